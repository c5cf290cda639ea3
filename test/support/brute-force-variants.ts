// "Variants as a graph" of the specification, read literally, on strings.
import { reverseComplement } from './brute-force.js';

export interface TestRecord {
  contig: string;
  position: number;
  ref: string;
  alts: string[];
  info?: string;
  format?: string;
  calls?: string[];
}

export function toVcf(records: TestRecord[], samples: string[] = []) {
  const header = ['#CHROM', 'POS', 'ID', 'REF', 'ALT', 'QUAL', 'FILTER', 'INFO'];
  const lines = records.map(({ contig, position, ref, alts, info = '.', format = 'GT', calls }) =>
    [contig, position, '.', ref, alts.join(), '.', '.', info, ...(samples.length > 0 ? [format, ...calls] : [])].join(
      '\t',
    ),
  );
  if (samples.length > 0) header.push('FORMAT', ...samples);
  return ['##fileformat=VCFv4.3', header.join('\t'), ...lines, ''].join('\n');
}

export const toFasta = (contigs: Record<string, string>) =>
  Object.entries(contigs)
    .map(([name, letters]) => `>${name}\n${letters}\n`)
    .join('');

/** For each ALT, `{ start, end, letters }`, or nothing if a haplotype follows the reference there. */
export function allelesOf(reference: string, { position, ref: written, alts, info = '' }: TestRecord) {
  return alts.map((text) => {
    let [start, ref, alt] = [position - 1, written.toUpperCase(), text.toUpperCase()];
    if (!/^[ACGTN]+$/.test(alt)) {
      const size = Math.abs(Number(/SVLEN=(-?\d+)/.exec(info)?.[1] ?? Number(/END=(\d+)/.exec(info)?.[1]) - position));
      if (!(position + size <= reference.length)) return undefined;
      [start, ref] = [position, reference.slice(position, position + size)];
      alt = { '<DEL>': '', '<CN0>': '', '<INV>': reverseComplement(ref), '<DUP:TANDEM>': ref + ref }[text] ?? ref;
    }
    while (ref && alt && ref[0] === alt[0]) [start, ref, alt] = [start + 1, ref.slice(1), alt.slice(1)];
    while (ref && alt && ref.at(-1) === alt.at(-1)) [ref, alt] = [ref.slice(0, -1), alt.slice(0, -1)];
    return ref || alt ? { start, end: start + ref.length, letters: alt } : undefined;
  });
}

export function clash(a, b) {
  const [aInserts, bInserts] = [a.start === a.end, b.start === b.end];
  if (aInserts && bInserts) return a.start === b.start;
  return a.start < b.end && b.start < a.end;
}

export function applied(reference: string, alleles, from = 0, to = reference.length) {
  let [text, at] = ['', from];
  for (const { start, end, letters } of alleles.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    text += reference.slice(at, start) + letters;
    at = end;
  }
  return text + reference.slice(at, to);
}

/** The reference with each set of alleles that go together. */
export function allStrings(reference: string, records: TestRecord[]): Set<string> {
  let sets = [[]];
  for (const allele of records.flatMap((record) => allelesOf(reference, record)).filter(Boolean)) {
    sets = sets.flatMap((set) => (set.some((other) => clash(other, allele)) ? [set] : [set, [...set, allele]]));
  }
  return new Set(sets.map((set) => applied(reference, set)));
}

/** One haplotype of a sample whose calls are all phased and whole, and how many alleles it had to refuse. */
export function haplotypeOf(reference: string, records: TestRecord[], sample: number, haplotype: number) {
  const taken = [];
  let clashes = 0;
  for (const record of records) {
    const allele = allelesOf(reference, record)[Number(record.calls[sample].split(/[|/:]/)[haplotype]) - 1];
    if (allele && taken.some((other) => clash(other, allele))) clashes++;
    else if (allele) taken.push(allele);
  }
  return { letters: applied(reference, taken), clashes };
}
