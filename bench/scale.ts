import { readFileSync, rmSync, statSync } from 'node:fs';
import { available, scratchFile } from './support/data.js';
import { alternate, measure, panmem, type Measurement } from './support/measure.js';
import { Random } from './support/random.js';
import { FileWriter, reverseComplementInPlace, simulateReads } from './support/sequences.js';
import { megabytes, printTable, ratio, seconds } from './support/table.js';
import { simulateGenome, writeVariationGraph } from './support/variation-graph.js';
import { K12, MILLION_READS } from './workloads.js';

const CHROMOSOME_BASES: number = 250_000_000;
const GENOME_CHROMOSOMES: number = 20;
const GENOME_BASES: number = 3_100_000_000;
const SAMPLES_A_CHROMOSOME: number = 5000;
const READ_LENGTH: number = 150;

const perBase = (bytes: number, bases: number): string => `${(bytes / bases).toFixed(2)} bytes a base`;
const cost = (run: Measurement): string => `${seconds(run.seconds)}, ${megabytes(run.megabytes)}`;

function addRecord(file: FileWriter, name: string, bases: Buffer): void {
  file.add(`>${name}\n`);
  for (let at = 0; at < bases.length; at += 80) file.add(bases.subarray(at, at + 80), '\n');
}

function indexRows(graph: string, index: string, bases: number): { build: Measurement; rows: string[][] } {
  const build = measure(panmem('index', graph, '-o', index, '-t', 2));
  const { size } = statSync(index);
  const rows = [
    ['index size', `${megabytes(size / 1e6)}, ${perBase(size, bases)}`],
    ['`panmem index -t 2`', `${cost(build)}, ${perBase(1e6 * build.megabytes, bases)}`],
  ];
  return { build, rows };
}

/** A simulated chromosome's graph: the index's size, its build against `bwa index`, its loading, and threads' memory. */
export async function runChromosome(): Promise<void> {
  if (!available('the chromosome', ['bwa', K12])) return;
  const random = new Random(250);
  const genome = simulateGenome(CHROMOSOME_BASES, random);
  const graph = writeVariationGraph(scratchFile('chromosome.gfa'), genome, 200, 1, random);
  const reads = simulateReads(scratchFile('chromosome.fq'), [genome], MILLION_READS);
  const [linear, index] = [scratchFile('chromosome.fa'), scratchFile('chromosome.pmi')];
  const file = new FileWriter(linear);
  addRecord(file, 'chromosome', genome);
  file.close();

  const { build, rows } = indexRows(graph, index, CHROMOSOME_BASES);
  const bwa = measure(['bwa', 'index', linear]);
  const [load, piped, discarded] = alternate(
    [
      panmem('find', index, '/dev/null'),
      ['sh', '-c', 'cat "$0" | cat > /dev/null', index],
      ['sh', '-c', 'cat "$0" > /dev/null', index],
    ],
    5,
  );
  const [two, eight] = [2, 8].map((threads) => measure(panmem('find', index, reads, '-t', threads)));
  measure(panmem('index', K12, '-o', index));
  const bacterialBases = JSON.parse(readFileSync(measure(panmem('inspect', index, '--json')).output, 'utf8')).bases;
  printTable(
    ['250 Mbp graph', 'measured'],
    [
      ...rows,
      ['`bwa index` on the linear sequence', `${cost(bwa)}; ${ratio(bwa.seconds / build.seconds)} our time`],
      ['loading the index (`find` with no reads)', seconds(load.seconds)],
      [
        '`cat` of it to `/dev/null`',
        `${seconds(discarded.seconds)}; loading takes ${ratio(load.seconds / discarded.seconds)} that`,
      ],
      [
        '`cat` of it through a pipe',
        `${seconds(piped.seconds)}; loading takes ${ratio(load.seconds / piped.seconds)} that`,
      ],
      ['`find -t 2`, 1 M reads', cost(two)],
      ['each further thread, up to 8', megabytes((eight.megabytes - two.megabytes) / 6)],
      ['for comparison, the index of E. coli K-12', perBase(statSync(index).size, bacterialBases)],
    ],
  );
}

/** A linear reference past 2^31 bases. Every sampled read must be found, whole, where it came from. Needs 17 GB. */
export function runGenome(): void {
  const random = new Random(3100);
  const [reference, reads, index] = ['genome.fa', 'genome-reads.fa', 'genome.pmi'].map(scratchFile);
  const [referenceFile, readFile] = [new FileWriter(reference), new FileWriter(reads)];
  for (let chromosome = 1; chromosome <= GENOME_CHROMOSOMES; chromosome++) {
    const bases = simulateGenome(GENOME_BASES / GENOME_CHROMOSOMES, random);
    addRecord(referenceFile, `chr${chromosome}`, bases);
    for (let i = 0; i < SAMPLES_A_CHROMOSOME; i++) {
      const start = i === 0 ? bases.length - READ_LENGTH : random.below(bases.length - READ_LENGTH);
      const read = Buffer.from(bases.subarray(start, start + READ_LENGTH));
      if (i % 2) reverseComplementInPlace(read);
      addRecord(readFile, `${i % 2 ? '-' : '+'},chr${chromosome},${start}`, read);
    }
  }
  referenceFile.close();
  readFile.close();

  const { rows } = indexRows(reference, index, GENOME_BASES);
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
      ...rows,
      ['`find -t 2 --mode super`, loading included', cost(search)],
      [
        'reads found whole where they came from',
        `${placed.toLocaleString('en-US')} of ${sampled.toLocaleString('en-US')}`,
      ],
    ],
  );
}
