/** What `filter` is measured on. */
import { pairsOf } from '../map/pair-inputs.js';
import { bacterium } from '../support/data.js';
import { DonorHaplotype } from '../support/donor.js';
import type { PairFiles } from '../support/illumina.js';
import { readSequences } from '../support/sequences.js';

/** Their G and C make up from 33% to 51%. */
export const BACTERIA: readonly string[] = [
  bacterium('E.Coli', 'MG1655-K12'),
  bacterium('H.Pylori', 'G27'),
  bacterium('S.Aureus', 'COL'),
  bacterium('V.Cholerae', 'O395'),
];

export function bacterialPairs(count: number): Promise<PairFiles> {
  return pairsOf('bacteria', count, async () => {
    const genomes = await Promise.all(BACTERIA.map(readSequences));
    return genomes.flat().map((sequence, i) => new DonorHaplotype(`b${i}`, sequence, []));
  });
}

export function percent(part: number, whole: number): string {
  return `${Number(((100 * part) / whole).toPrecision(2))}%`;
}
