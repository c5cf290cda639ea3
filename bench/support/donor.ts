/** The genome that reads are simulated from: copies of a reference's contigs, each with variants of its own. */
import type { Population } from './population.js';
import { readBytes } from './plain-graph.js';

/** Replaces the reference's letters `[start, end)`. */
export interface Variant {
  readonly start: number;
  readonly end: number;
  readonly allele: string;
}

/** One copy of a contig, spelled out, that can say where on the reference each of its letters lies. */
export class DonorHaplotype {
  readonly letters: Buffer;
  /** For each run that is copied from the reference, where it begins here and there, and where it ends there. */
  private readonly runs: (readonly [own: number, start: number, end: number])[] = [];

  /** `variants` are in order. One that overlaps the one before is left out. */
  constructor(
    readonly contig: string,
    reference: Buffer,
    variants: readonly Variant[],
    [from, to]: readonly [number, number] = [0, reference.length],
  ) {
    const letters = Buffer.alloc(variants.reduce((sum, { allele }) => sum + allele.length, to - from));
    let [copied, used] = [from, 0];
    const copyUpTo = (end: number): void => {
      this.runs.push([used, copied, end]);
      used += reference.copy(letters, used, copied, end);
    };
    for (const { start, end, allele } of variants) {
      if (start < copied || end > to) continue;
      copyUpTo(start);
      used += letters.write(allele, used, 'latin1');
      copied = end;
    }
    copyUpTo(to);
    this.letters = letters.subarray(0, used);
  }

  /** A letter of an allele counts as lying where the allele begins. */
  onReference(position: number): number {
    let [low, high] = [0, this.runs.length];
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (this.runs[middle][0] > position) high = middle;
      else low = middle;
    }
    const [own, start, end] = this.runs[low];
    return Math.min(start + position - own, end);
  }
}

export function variantsInPopulation({ starts, ends, alleles, carries }: Population, haplotype: number): Variant[] {
  return starts.flatMap((start, site) =>
    carries(haplotype, site) ? [{ start, end: ends[site], allele: alleles[site] }] : [],
  );
}

/** The variants of each haplotype of one sample, in a phased VCF of one contig. Symbolic alleles are left out. */
export function variantsInVcf(path: string, sample: number = 0): [Variant[], Variant[]] {
  const haplotypes: [Variant[], Variant[]] = [[], []];
  for (const line of readBytes(path).toString().split('\n')) {
    if (line === '' || line.startsWith('#')) continue;
    const [, position, , ref, alts, , , , , ...calls] = line.split('\t', 10 + sample);
    haplotypes.forEach((variants, haplotype) => {
      const allele = alts.split(',')[parseInt(calls[sample].split('|')[haplotype]) - 1];
      if (allele === undefined || allele.startsWith('<')) return;
      // Without its first letter, a gap does not overlap a SNP just before it.
      const shared = allele[0] === ref[0] ? 1 : 0;
      const start = Number(position) - 1;
      variants.push({ start: start + shared, end: start + ref.length, allele: allele.slice(shared) });
    });
  }
  return haplotypes;
}

export interface VcfRecord {
  readonly start: number;
  readonly ref: string;
  readonly alt: string;
  /** A genotype for each sample. */
  readonly calls: readonly string[];
}

export function vcfText(contig: string, samples: readonly string[], records: readonly VcfRecord[]): string {
  const lines = [
    ['##fileformat=VCFv4.2'],
    [`##contig=<ID=${contig}>`],
    ['##FORMAT=<ID=GT,Number=1,Type=String,Description="Genotype">'],
    ['#CHROM', 'POS', 'ID', 'REF', 'ALT', 'QUAL', 'FILTER', 'INFO', 'FORMAT', ...samples],
    ...records.map(({ start, ref, alt, calls }) => [contig, start + 1, '.', ref, alt, '.', '.', '.', 'GT', ...calls]),
  ];
  return lines.map((fields) => `${fields.join('\t')}\n`).join('');
}
