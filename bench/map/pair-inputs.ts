/** The donors and simulated pairs on which `map --paired` is measured. */
import { cached } from '../support/cache.js';
import { PANEL } from '../support/data.js';
import { DonorHaplotype, variantsInPopulation, variantsInVcf } from '../support/donor.js';
import { contigOf, HAPLOTYPES, humanSequence } from '../support/human-inputs.js';
import { pairFilesIn, simulatePairs, type PairFiles } from '../support/illumina.js';
import { measure, pipeline } from '../support/measure.js';
import { simulatePopulation } from '../support/population.js';
import { sized } from '../support/quick.js';
import { Random } from '../support/random.js';
import { mutate } from '../support/sequences.js';

export const PAIRS: number = sized(500_000);

/** SNPs that only the donor has, for each letter. */
const PRIVATE_SNPS: number = 1e-4;

/** Two further haplotypes of the population that `humanGraph` holds: they have its alleles, mixed in another way. */
export function simulatedDonor(contig: string, sequence: Buffer): DonorHaplotype[] {
  const population = simulatePopulation(sequence, HAPLOTYPES + 2);
  return [HAPLOTYPES, HAPLOTYPES + 1].map((number) => {
    const haplotype = new DonorHaplotype(contig, sequence, variantsInPopulation(population, number));
    mutate(haplotype.letters, PRIVATE_SNPS, new Random(number));
    return haplotype;
  });
}

/** The count is also the seed, so a smaller set is no part of a larger one, and can be tuned on. */
export async function pairsOf(name: string, count: number, donor: () => Promise<DonorHaplotype[]>): Promise<PairFiles> {
  return pairFilesIn(
    await cached(`${name}-pairs-${count}`, async (folder) => simulatePairs(folder, await donor(), count, count)),
  );
}

export function pairsOfChromosome20(count: number): Promise<PairFiles> {
  return pairsOf('chr20', count, async () => simulatedDonor(contigOf('chr20'), await humanSequence('chr20')));
}

/** Pairs of the panel's first sample, from the part of chromosome 20 that the panel covers. */
export function pairsOfPanelDonor(count: number): Promise<PairFiles> {
  return pairsOf('panel-donor', count, async () => {
    const sequence = await humanSequence('chr20');
    return variantsInVcf(PANEL).map(
      (variants) => new DonorHaplotype(contigOf('chr20'), sequence, variants, [1e6, 4e6]),
    );
  });
}

/** The panel without that sample, and without the alleles that only it has. */
export function panelWithoutDonor(): Promise<string> {
  const script = 'bcftools view -s "^$(bcftools query -l "$1" | sed -n 1p)" --min-ac 1 -Oz "$1"';
  return cached('panel-without-donor.vcf.gz', (path) => measure(pipeline(script, PANEL), path));
}
