import { Command } from 'commander';
import { CHROMOSOME_X } from './support/data.js';
import { HAPLOTYPES } from './support/human-inputs.js';
import { writePopulationGfa } from './support/population-gfa.js';
import { simulatePopulation, type Population } from './support/population.js';
import { Random } from './support/random.js';
import { readSequences } from './support/sequences.js';
import { simulateGenome } from './support/variation-graph.js';

const CONTIG_BASES: number = 50_000_000;

function* randomContigs(bases: number): Generator<Buffer> {
  const random = new Random(1);
  for (let left = bases; left > 0; left -= CONTIG_BASES) yield simulateGenome(Math.min(left, CONTIG_BASES), random);
}

function* populations(sequences: Iterable<Buffer>, haplotypes: number): Generator<[string, Population]> {
  let contig = 0;
  for (const sequence of sequences) yield [`chr${++contig}`, simulatePopulation(sequence, haplotypes, contig)];
}

await new Command('node dist/bench/simulate.js')
  .description('Writes a GFA with simulated variants and haplotypes to standard output.')
  .argument('[fasta]', 'the sequences, of up to 500 Mbp in all', CHROMOSOME_X)
  .option('--haplotypes <count>', 'W lines for each sequence', (text) => Number(text), HAPLOTYPES)
  .option('--random <bases>', 'take random contigs of 50 Mbp instead, of any length in all', Number)
  .action(async (fasta: string, { haplotypes, random }: { haplotypes: number; random?: number }) => {
    const sequences = random === undefined ? await readSequences(fasta) : randomContigs(random);
    writePopulationGfa('-', populations(sequences, haplotypes));
  })
  .parseAsync();
