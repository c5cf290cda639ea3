import { counted } from '../io/numbers.js';
import type { VariantSummary } from '../types.js';

/** What was taken from the VCF files, and what was left out and why. */
export function describeVariants(summary: VariantSummary): string {
  const { records, alleles, samples, haplotypes } = summary;
  const ofSamples =
    haplotypes === undefined
      ? `no haplotypes, which this run does not use, of ${counted(samples, 'sample')}`
      : `${counted(haplotypes, 'haplotype')} of ${counted(samples, 'sample')}`;
  const omissions: [count: number | undefined, noun: string, cause: string][] = [
    [summary.strayRecords, 'record', 'on contigs that the reference lacks'],
    [summary.passedOverAlleles, 'allele', 'without a usable sequence'],
    [summary.unphasedSamples, 'sample', 'for want of phase'],
    [summary.clashes, 'called allele', 'in a clash with an earlier one'],
  ];
  const leftOut = omissions.flatMap(([count, noun, cause]) => (count ? [`${counted(count, noun)} ${cause}`] : []));
  return (
    `took ${counted(records, 'VCF record')}, ${counted(alleles, 'allele')} and ${ofSamples}; ` +
    `left out ${leftOut.join(', ') || 'nothing'}`
  );
}
