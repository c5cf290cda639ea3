// What to tell the user about what was taken from VCF files, and what was not.
import { InputError } from '../../errors.js';
import { segmentCount, segmentName, type Graph } from '../../graph/graph.js';
import { counted, grouped, shortList } from '../../io/numbers.js';
import type { VariantSummary } from '../../types.js';
import type { Panel } from '../../variants/panel.js';
import { quote } from '../messages.js';
import type { PassedOver } from './alleles.js';
import type { VcfReader } from './vcf.js';

const SHOWN_NAMES: number = 3;

const PASSED_OVER: Readonly<Record<PassedOver, string>> = {
  symbolic: 'symbolic, other than <DEL>, <CN0>, <INV> and <DUP:TANDEM>',
  breakends: 'with a breakend',
  unsized: 'with neither SVLEN nor END',
  outside: 'past an end of the contig',
};

function sum(counts: Iterable<number>): number {
  return [...counts].reduce((a, b) => a + b, 0);
}

function strayNames({ strayRecords }: VcfReader): string {
  return shortList([...strayRecords.keys()], SHOWN_NAMES, (name) => quote(Buffer.from(name, 'latin1')));
}

export function requireSomeContig(reader: VcfReader, reference: Graph, referenceName: string): void {
  if (reader.records > 0 || !reader.firstStray) return;
  const contigs = Array.from({ length: segmentCount(reference) }, (_, contig) => contig);
  const names = shortList(contigs, SHOWN_NAMES, (contig) => JSON.stringify(segmentName(reference, contig)));
  throw new InputError(
    `no contig of the variants is in the reference: they have ${strayNames(reader)}, and ${referenceName} has ${names}; ` +
      'give the matching reference, or rename them with bcftools annotate --rename-chrs',
    reader.firstStray.file,
    reader.firstStray.line,
  );
}

export function graphWarnings(reader: VcfReader): string[] {
  const { strayRecords, alleles } = reader;
  const warnings = [];
  if (strayRecords.size > 0) {
    warnings.push(
      `left out ${counted(sum(strayRecords.values()), 'record')} on ${counted(strayRecords.size, 'contig')} that the ` +
        `reference lacks: ${strayNames(reader)}`,
    );
  }
  const reasons = (Object.keys(PASSED_OVER) as PassedOver[]).filter((reason) => alleles.passedOver[reason] > 0);
  if (reasons.length > 0) {
    const clauses = reasons.map((reason) => `${grouped(alleles.passedOver[reason])} ${PASSED_OVER[reason]}`);
    const total = counted(sum(Object.values(alleles.passedOver)), 'allele');
    warnings.push(`passed over ${total} (${clauses.join('; ')}); haplotypes follow the reference there`);
  }
  return warnings;
}

export function haplotypeWarnings({ clashes, unphased }: Panel): string[] {
  const warnings = [];
  if (clashes > 0) {
    warnings.push(
      `${counted(clashes, 'called allele clashes', 'called alleles clash')} with an earlier one on the same haplotype, ` +
        'which keeps the earlier; the graph has both',
    );
  }
  if (unphased.length > 0) {
    warnings.push(
      `${counted(unphased.length, 'sample has', 'samples have')} no haplotypes, since most heterozygous calls are ` +
        `unphased (${shortList(unphased, SHOWN_NAMES, (name) => quote(name))}); the alleles stay in the graph`,
    );
  }
  return warnings;
}

export function summarize({ records, strayRecords, alleles, samples }: VcfReader, panel?: Panel): VariantSummary {
  return {
    records,
    alleles: alleles.taken,
    samples: samples.size,
    strayRecords: sum(strayRecords.values()),
    passedOverAlleles: sum(Object.values(alleles.passedOver)),
    ...(panel && { haplotypes: panel.haplotypes, unphasedSamples: panel.unphased.length, clashes: panel.clashes }),
  };
}
