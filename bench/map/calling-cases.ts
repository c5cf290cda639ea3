/** The donors whose variants are called: their pairs, the graph that panmem gets, and the truth. */
import { readFileSync, writeFileSync } from 'node:fs';
import { cached } from '../support/cache.js';
import { CHROMOSOME_20, scratchFile, sharedData } from '../support/data.js';
import { DonorHaplotype, variantsInVcf, vcfText, type Variant, type VcfRecord } from '../support/donor.js';
import { contigOf, humanFasta } from '../support/human-inputs.js';
import { MATE_LENGTH, type PairFiles } from '../support/illumina.js';
import { measure } from '../support/measure.js';
import { writeRecords } from '../support/noisy-reads.js';
import { flip, readBytes, stepsOf } from '../support/plain-graph.js';
import { sized } from '../support/quick.js';
import { parseAlignments } from '../support/replay.js';
import { readSequences } from '../support/sequences.js';
import type { Truth } from './calls.js';
import { MHC } from './inputs.js';
import { pairsOf } from './pair-inputs.js';

export interface CallingInputs extends Truth {
  /** The graph, and the options of `panmem map` that go with it. */
  readonly graph: readonly string[];
  readonly pairs: PairFiles;
}

export interface CallingCase {
  readonly name: string;
  readonly needs: readonly string[];
  inputs(): Promise<CallingInputs>;
}

export const CHM13: string = sharedData('MHC-CHM13.fa.gz');
export const COX: string = sharedData('MHC-COX.vcf.gz');
const MHC_VARIANTS: string = sharedData('MHC.vcf.gz');
const CLASS_2: string = sharedData('MHC-class2.bed');
const CONTIG: string = 'CHM13#0#0';
const DEPTH: number = 30;
/** Pairs come from the intervals that count, and from this far on either side. */
const FLANK: number = 100_000;

export function mhcReference(): Promise<string> {
  return cached('MHC-CHM13.fa', (path) => writeFileSync(path, readBytes(CHM13)));
}

function class2Intervals(): Truth['intervals'] {
  const lines = readFileSync(CLASS_2, 'utf8').matchAll(/\t(\d+)\t(\d+)/g);
  return Array.from(lines, ([, start, end]) => [Number(start), Number(end)]);
}

function simulatedSpan(): [number, number] {
  const bounds = class2Intervals().flat();
  return [Math.min(...bounds) - FLANK, Math.max(...bounds) + FLANK];
}

async function mhcHaplotype(variants: readonly Variant[]): Promise<DonorHaplotype> {
  return new DonorHaplotype(CONTIG, (await readSequences(CHM13))[0], variants, simulatedSpan());
}

/** The donor has one copy of the reference, and one with `variants`. */
async function mhcInputs(name: string, variants: Variant[], graph: string, vcf: string): Promise<CallingInputs> {
  const [start, end] = simulatedSpan();
  const count = sized(Math.round((DEPTH * (end - start)) / (2 * MATE_LENGTH)));
  const pairs = await pairsOf(`MHC-${name}`, count, () => Promise.all([[], variants].map(mhcHaplotype)));
  const truth = { reference: await mhcReference(), vcf, contig: CONTIG, intervals: class2Intervals() };
  return { ...truth, pairs, graph: [graph, '--onto', 'CHM13'] };
}

/** The MHC graph without one haplotype, nor the segments and links that only it takes. */
function writeGraphWithout(path: string, sample: string, haplotype: number): void {
  const lines = readBytes(MHC)
    .toString()
    .split('\n')
    .filter((line) => !line.startsWith(`W\t${sample}\t${haplotype}\t`))
    .map((line) => line.split('\t'));
  const taken = new Set<string>();
  for (const [type, , , , , , walk] of lines) {
    if (type !== 'W') continue;
    stepsOf(walk).forEach((step, i, steps) => {
      taken.add(step.slice(1));
      if (i > 0) taken.add(steps[i - 1] + step).add(flip(step) + flip(steps[i - 1]));
    });
  }
  const step = (name: string, sign: string): string => (sign === '+' ? '>' : '<') + name;
  const kept = lines.filter(([type, name, sign, to, toSign]) =>
    type === 'L' ? taken.has(step(name, sign) + step(to, toSign)) : type !== 'S' || taken.has(name),
  );
  writeFileSync(path, kept.map((fields) => fields.join('\t')).join('\n'));
}

/** A haplotype's differences from the reference, as minimap2 aligns it. The graph's own alleles are too coarse. */
async function writeDifferences(path: string, haplotype: DonorHaplotype): Promise<void> {
  const [fasta, [reference]] = [scratchFile('haplotype.fa'), await readSequences(CHM13)];
  writeRecords(fasta, [['haplotype', haplotype.letters.toString('latin1')]]);
  const { output } = measure(['minimap2', '-c', '--cs', '-x', 'asm20', '--secondary=no', CHM13, fasta]);
  const lines = parseAlignments(readFileSync(output, 'utf8')).sort((a, b) => a.targetStart - b.targetStart);
  const records: VcfRecord[] = [];
  let covered = 0;
  const add = (start: number, ref: string, alt: string): void => {
    if (start >= covered) records.push({ start, ref, alt, calls: ['0|1'] });
  };
  for (const { targetStart, targetEnd, tags } of lines) {
    let at = targetStart;
    for (const [, kind, text] of tags['cs:Z'].toUpperCase().matchAll(/([-+*:])(\w+)/g)) {
      const before = reference.toString('latin1', at - 1, at);
      if (kind === '*') add(at++, text[0], text[1]);
      else if (kind === '+') add(at - 1, before, before + text);
      else if (kind === '-') add(at - 1, before + text, before);
      at += kind === ':' ? Number(text) : kind === '-' ? text.length : 0;
    }
    covered = Math.max(covered, targetEnd);
  }
  writeFileSync(path, vcfText(CONTIG, ['donor'], records));
}

/** A real haplotype of the graph, long alleles and all, which is taken out of the graph. */
function leftOut(sample: 'HG002' | 'HG005', haplotype: 1 | 2): CallingCase {
  const name = `${sample}-${haplotype}`;
  return {
    name: `\`MHC\`, donor ${sample}#${haplotype}, with long alleles`,
    needs: [MHC, CHM13, MHC_VARIANTS, CLASS_2, 'minimap2'],
    async inputs() {
      const variants = variantsInVcf(MHC_VARIANTS, sample === 'HG002' ? 0 : 1)[haplotype - 1];
      const graph = await cached(`MHC-without-${name}.gfa`, (path) => writeGraphWithout(path, sample, haplotype));
      const vcf = await cached(`MHC-${name}.vcf`, async (path) => writeDifferences(path, await mhcHaplotype(variants)));
      return mhcInputs(name, variants, graph, vcf);
    },
  };
}

export const NA12878: PairFiles = [sharedData('NA12878_1.fq.gz'), sharedData('NA12878_2.fq.gz')];
const NA12878_TRUTH: string = sharedData('NA12878.truth.vcf');

export const CALLING_CASES: Record<string, CallingCase> = {
  COX: {
    name: '`MHC`, donor COX',
    needs: [MHC, CHM13, COX, CLASS_2],
    inputs: () => mhcInputs('COX', variantsInVcf(COX)[1], MHC, COX),
  },
  'HG002-2': leftOut('HG002', 2),
  'HG005-1': leftOut('HG005', 1),
  NA12878: {
    name: 'chr20 as FASTA, real pairs of NA12878',
    needs: [CHROMOSOME_20, ...NA12878, NA12878_TRUTH],
    async inputs() {
      const reference = await humanFasta('chr20');
      const intervals = [[10_000_000, 10_100_000] as const];
      return {
        reference,
        vcf: NA12878_TRUTH,
        contig: contigOf('chr20'),
        intervals,
        graph: [reference],
        pairs: NA12878,
      };
    },
  },
};
