/** Calls variants from a mapper's output with bcftools, and sets them against the truth. */
import { readFileSync } from 'node:fs';
import { scratchFile } from '../support/data.js';
import { measure, pipeline } from '../support/measure.js';

/** What a set of calls is judged by. Both files are of one contig. */
export interface Truth {
  /** Plain FASTA. */
  readonly reference: string;
  readonly vcf: string;
  readonly contig: string;
  /** In order. Only variants that begin in these count. */
  readonly intervals: readonly (readonly [start: number, end: number])[];
}

interface Allele {
  /** From 1, as in VCF. */
  readonly position: number;
  readonly ref: string;
  readonly alt: string;
}

export interface WrongCall extends Allele {
  readonly fault: 'false' | 'missed';
}

const LEAST_QUALITY: number = 20;

/** Each allele apart, with its gap leftmost, so that two ways to write it are one. */
function allelesIn(vcf: string, { reference, intervals }: Truth): Map<string, Allele> {
  const script = `bcftools norm -m- -f "$1" -Ou "$2" | bcftools query -i 'GT="alt"' -f '%POS %REF %ALT\\n'`;
  const lines = readFileSync(measure(pipeline(script, reference, vcf), scratchFile('alleles')).output, 'utf8');
  const alleles = new Map<string, Allele>();
  for (const [line, digits, ref, alt] of lines.toUpperCase().matchAll(/(\d+) (\S+) (\S+)/g)) {
    const position = Number(digits);
    if (intervals.some(([start, end]) => position > start && position <= end))
      alleles.set(line, { position, ref, alt });
  }
  return alleles;
}

/** Genotypes are not compared: a call is right if the donor has its allele. */
export function wrongCalls(sam: string, truth: Truth): WrongCall[] {
  const { reference, contig, intervals } = truth;
  const [bam, calls] = [scratchFile('sorted.bam'), scratchFile('calls.vcf')];
  const region = `${contig}:${intervals[0][0] + 1}-${intervals[intervals.length - 1][1]}`;
  measure(pipeline('samtools sort -l 0 -o "$2" "$1" && samtools index "$2"', sam, bam), '/dev/null');
  const call = `bcftools mpileup -Ou -f "$1" -r "$2" "$3" | bcftools call -mv | bcftools view -i 'QUAL>=${LEAST_QUALITY}'`;
  measure(pipeline(call, reference, region, bam), calls);
  const [called, expected] = [allelesIn(calls, truth), allelesIn(truth.vcf, truth)];
  if (called.size === 0 || expected.size === 0) throw new Error(`no variant in ${region}, in ${sam} or ${truth.vcf}`);
  const only = (some: Map<string, Allele>, others: Map<string, Allele>, fault: WrongCall['fault']): WrongCall[] =>
    [...some].flatMap(([key, allele]) => (others.has(key) ? [] : [{ ...allele, fault }]));
  return [...only(called, expected, 'false'), ...only(expected, called, 'missed')].sort(
    (a, b) => a.position - b.position,
  );
}

export const ERROR_COLUMNS: readonly string[] = ['SNP errors (false + missed)', 'indel errors (false + missed)'];

/** The errors among SNPs, and among indels. */
export function countErrors(wrong: readonly WrongCall[]): { count: number; cell: string }[] {
  return [true, false].map((isSnp) => {
    const ofKind = wrong.filter(({ ref, alt }) => (ref.length === alt.length) === isSnp);
    const missed = ofKind.filter(({ fault }) => fault === 'missed').length;
    return { count: ofKind.length, cell: `${ofKind.length} (${ofKind.length - missed} + ${missed})` };
  });
}
