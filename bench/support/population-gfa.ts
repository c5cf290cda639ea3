import type { Population } from './population.js';
import { FileWriter } from './sequences.js';

/** The text of the sequence's own walk, from which every other haplotype's is copied in runs. */
interface ReferenceWalk {
  readonly text: Buffer;
  /** Where in `text` each site's step starts and ends. At an insertion there is none, so the two are equal. */
  readonly stepStarts: Uint32Array;
  readonly stepEnds: Uint32Array;
  /** The segment of each site's other allele, or 0 for a deletion. */
  readonly alternatives: Uint32Array;
}

function writeSegments(
  file: FileWriter,
  { sequence, starts, ends, alleles }: Population,
  before: number,
): [ReferenceWalk, number] {
  const sites = starts.length;
  const text = Buffer.allocUnsafe((2 * sites + 1) * `>${before + 3 * sites + 1}`.length);
  const [stepStarts, stepEnds, alternatives] = [0, 0, 0].map(() => new Uint32Array(sites));
  let [segment, used] = [before, 0];
  let lines = '';
  const addSegment = (label: string, after: readonly number[]): number => {
    lines += `S\t${++segment}\t${label}\n`;
    for (const from of after) lines += `L\t${from}\t+\t${segment}\t+\t0M\n`;
    return segment;
  };
  const addStep = (start: number, end: number, after: readonly number[]): number => {
    used += text.write(`>${addSegment(sequence.toString('latin1', start, end), after)}`, used, 'latin1');
    return segment;
  };
  let open: number[] = [];
  for (let site = 0; site < sites; site++) {
    const shared = addStep(site === 0 ? 0 : ends[site - 1], starts[site], open);
    stepStarts[site] = used;
    const own = starts[site] < ends[site] ? addStep(starts[site], ends[site], [shared]) : shared;
    stepEnds[site] = used;
    if (alleles[site] !== '') alternatives[site] = addSegment(alleles[site], [shared]);
    open = [own, alternatives[site] || shared];
    file.add(lines);
    lines = '';
  }
  addStep(ends.at(-1) ?? 0, sequence.length, open);
  file.add(lines);
  return [{ text: text.subarray(0, used), stepStarts, stepEnds, alternatives }, segment];
}

function writeWalks(file: FileWriter, contig: string, population: Population, reference: ReferenceWalk): void {
  const { sequence, haplotypes, starts, ends, alleles, carries } = population;
  const { text, stepStarts, stepEnds, alternatives } = reference;
  const longestStep = '>4294967295'.length;
  const walk = Buffer.allocUnsafe(text.length + longestStep * starts.length);
  for (let haplotype = 0; haplotype < haplotypes; haplotype++) {
    let [length, copied, used] = [sequence.length, 0, 0];
    for (let site = 0; site < starts.length; site++) {
      if (!carries(haplotype, site)) continue;
      length += alleles[site].length - (ends[site] - starts[site]);
      // The runs are too short for `Buffer.copy` to repay its call.
      for (const end = stepStarts[site]; copied < end;) walk[used++] = text[copied++];
      if (alternatives[site] !== 0) used += walk.write(`>${alternatives[site]}`, used, 'latin1');
      copied = stepEnds[site];
    }
    used += text.copy(walk, used, copied);
    const name = haplotype === 0 ? 'ref\t0' : `S${(haplotype + 1) >> 1}\t${2 - (haplotype % 2)}`;
    file.add(`W\t${name}\t${contig}\t0\t${length}\t`, walk.subarray(0, used), '\n');
  }
}

/**
 * Writes contigs as GFA, each with its haplotypes as `W` lines: `ref#0`, `S1#1`, `S1#2`, `S2#1` and so on. It holds one
 * contig and one line at a time, so the output may be a pipe (`-`) and of any size.
 */
export function writePopulationGfa(path: string, contigs: Iterable<readonly [name: string, Population]>): string {
  const file = new FileWriter(path);
  file.add('H\tVN:Z:1.1\tRS:Z:ref\n');
  let segments = 0;
  for (const [name, population] of contigs) {
    const [reference, total] = writeSegments(file, population, segments);
    writeWalks(file, name, population, reference);
    segments = total;
  }
  file.close();
  return path;
}
