/** Real human sequence, its simulated graph, and reads of both. */
import { cached } from './cache.js';
import { CHROMOSOME_20, CHROMOSOME_X } from './data.js';
import { writePopulationGfa } from './population-gfa.js';
import { placesOnHaplotypes, simulatePopulation } from './population.js';
import { sized } from './quick.js';
import { FileWriter, outsideGaps, placesIn, readSequences, simulateReads, type ReadRecipe } from './sequences.js';

export const HAPLOTYPES: number = 90;

/** The first 70 Mbp of chromosome X, the first 7, or all of chromosome 20. */
export type Region = 'chrX' | 'chrX7' | 'chr20';

/** Chromosome 20 has the name that its real variants use. */
export const contigOf = (region: Region): string => (region === 'chr20' ? '20' : 'chrX');

export const READS: Record<'short' | 'long', ReadRecipe> = {
  short: { count: sized(200_000), substitutions: 1 },
  long: { count: sized(4000), length: 15_000, substitutions: 15 },
};

const chromosomes: Record<string, Promise<Buffer[]>> = {};

export async function humanSequence(region: Region): Promise<Buffer> {
  const path = region === 'chr20' ? CHROMOSOME_20 : CHROMOSOME_X;
  const [sequence] = await (chromosomes[path] ??= readSequences(path));
  return region === 'chrX7' ? sequence.subarray(0, 7_000_000) : sequence;
}

export function humanFasta(region: Region): Promise<string> {
  return cached(`${region}.fa`, async (path) => {
    const file = new FileWriter(path);
    file.addFasta(contigOf(region), await humanSequence(region));
    file.close();
  });
}

/** The segments and links are the same for any number of haplotypes, even none. */
export function humanGraph(region: Region, haplotypes: number = HAPLOTYPES): Promise<string> {
  return cached(`${region}-${haplotypes}.gfa`, async (path) =>
    writePopulationGfa(path, [[contigOf(region), simulatePopulation(await humanSequence(region), haplotypes)]]),
  );
}

/** Reads from both strands of the sequence itself, or of the graph's 90 haplotypes. */
export function humanReads(region: Region, from: 'linear' | 'graph', set: keyof typeof READS): Promise<string> {
  return cached(`${region}-${from}-${set}-${READS[set].count}.fq`, async (path) => {
    const sequence = await humanSequence(region);
    const source =
      from === 'linear' ? placesIn([sequence]) : placesOnHaplotypes(simulatePopulation(sequence, HAPLOTYPES));
    simulateReads(path, outsideGaps(source), READS[set]);
  });
}
