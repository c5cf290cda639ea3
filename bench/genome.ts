import { readFileSync, rmSync, statSync } from 'node:fs';
import { scratchFile } from './support/data.js';
import { measure, panmem } from './support/measure.js';
import { Random } from './support/random.js';
import { FileWriter, reverseComplementInPlace } from './support/sequences.js';
import { bytesABase, cost, megabytes, printTable } from './support/table.js';
import { simulateGenome } from './support/variation-graph.js';

const GENOME_CHROMOSOMES: number = 20;
const GENOME_BASES: number = 3_100_000_000;
const SAMPLES_A_CHROMOSOME: number = 5000;
const READ_LENGTH: number = 150;

/** A linear reference past 2^31 bases. Every sampled read must be found, whole, where it came from. Needs 17 GB. */
export function run(): void {
  const random = new Random(3100);
  const [reference, reads, index] = ['genome.fa', 'genome-reads.fa', 'genome.pmi'].map(scratchFile);
  const [referenceFile, readFile] = [new FileWriter(reference), new FileWriter(reads)];
  for (let chromosome = 1; chromosome <= GENOME_CHROMOSOMES; chromosome++) {
    const bases = simulateGenome(GENOME_BASES / GENOME_CHROMOSOMES, random);
    referenceFile.addFasta(`chr${chromosome}`, bases);
    for (let i = 0; i < SAMPLES_A_CHROMOSOME; i++) {
      const start = i === 0 ? bases.length - READ_LENGTH : random.below(bases.length - READ_LENGTH);
      const read = Buffer.from(bases.subarray(start, start + READ_LENGTH));
      if (i % 2) reverseComplementInPlace(read);
      readFile.addFasta(`${i % 2 ? '-' : '+'},chr${chromosome},${start}`, read);
    }
  }
  referenceFile.close();
  readFile.close();

  const build = measure(panmem('index', reference, '-o', index, '-t', 2));
  const { size } = statSync(index);
  rmSync(reference);
  const search = measure(panmem('find', index, reads, '-t', 2, '--format', 'paf', '--mode', 'super'));
  const placed = readFileSync(search.output, 'latin1')
    .split('\n')
    .map((line) => line.split('\t'))
    .filter((row) => row[0] === [row[4], row[5], row[7]].join() && Number(row[9]) === READ_LENGTH).length;
  const sampled = GENOME_CHROMOSOMES * SAMPLES_A_CHROMOSOME;
  if (placed !== sampled) throw new Error(`only ${placed} of ${sampled} reads were found where they came from`);
  printTable(
    ['3.1 Gbp reference', 'measured'],
    [
      ['index size', `${megabytes(size / 1e6)}, ${bytesABase(size, GENOME_BASES)}`],
      ['`panmem index -t 2`', `${cost(build)}, ${bytesABase(1e6 * build.megabytes, GENOME_BASES)}`],
      ['`find -t 2 --mode super`, loading included', cost(search)],
      [
        'reads found whole where they came from',
        `${placed.toLocaleString('en-US')} of ${sampled.toLocaleString('en-US')}`,
      ],
    ],
  );
}
