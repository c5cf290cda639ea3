/** The errors of `filter` under several settings, on an index the size of a human genome. */
import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { available, scratchFile } from '../support/data.js';
import { DonorHaplotype } from '../support/donor.js';
import { HumanLikeFile, REAL_CHROMOSOMES, writeHumanLike } from '../support/human-like.js';
import { pairFilesIn, simulatePairs } from '../support/illumina.js';
import { countLines, measure, panmem } from '../support/measure.js';
import { addErrors, writeRecords } from '../support/noisy-reads.js';
import { sized } from '../support/quick.js';
import { Random } from '../support/random.js';
import { mutate } from '../support/sequences.js';
import { printTable } from '../support/table.js';
import { BACTERIA, bacterialPairs, percent } from './inputs.js';

const BASES: number = sized(3.1e9);
const PAIRS: number = sized(200_000);
const LONG_READS = { count: sized(10_000), length: 1000, errorRate: 0.05 };
/** The pairs come from many such parts of the genome. */
const PART_LETTERS: number = 20_000;
const DONOR_SNPS: number = 1e-3;
const SETTINGS: readonly (readonly [minLength: number, minCover: number])[] = [
  [20, 0],
  [20, 0.5],
  [31, 0],
  [31, 0.25],
  [31, 0.5],
];

/** Parts of the genome, from anywhere in it, as a donor has them. */
function donorParts(genome: HumanLikeFile, count: number, length: number, random: Random): Buffer[] {
  const chromosomes = genome.chromosomes.filter((chromosome) => chromosome.length >= length);
  return Array.from({ length: count }, () => {
    const chromosome = random.pick(chromosomes);
    const letters = Buffer.from(
      genome.letters({ chromosome, start: random.between(0, chromosome.length - length) }, length),
    );
    mutate(letters, DONOR_SNPS, random);
    return letters;
  });
}

async function measureSettings(folder: string): Promise<void> {
  const [fasta, index, pairs, long] = ['genome.fa', 'index.pmi', 'pairs', 'long.fa'].map((name) => join(folder, name));
  const genome = new HumanLikeFile(await writeHumanLike(fasta, BASES), BASES);
  const random = new Random(1);
  const parts = donorParts(genome, PAIRS / 100, PART_LETTERS, random);
  simulatePairs(
    pairs,
    parts.map((part) => new DonorHaplotype('human', part, [])),
    PAIRS,
    1,
  );
  const { count, length, errorRate } = LONG_READS;
  writeRecords(
    long,
    donorParts(genome, count, length, random).map((part, i) => [`r${i}`, addErrors(`${part}`, errorRate, random).read]),
  );
  genome.close();
  const bacteria = await bacterialPairs(sized(1_000_000));
  measure(panmem('index', fasta, '-o', index, '-k', 20, '-t', 2));
  rmSync(fasta);

  const rows = SETTINGS.map(([minLength, minCover]) => {
    const lines = (...args: string[]): number =>
      countLines(measure(panmem('filter', index, ...args, '-k', minLength, '--min-cover', minCover, '-t', 2)).output);
    return [
      minLength,
      `${minCover}`,
      percent(lines(...pairFilesIn(pairs), '--paired', '--invert'), 8 * PAIRS),
      percent(lines(long, '--invert'), 2 * count),
      percent(lines(...bacteria, '--paired'), 2 * countLines(bacteria[0])),
    ];
  });
  printTable(
    ['`-k`', '`--min-cover`', 'human pairs missed', 'human long reads missed', 'bacterial pairs matched'],
    rows,
  );
}

export async function run(): Promise<void> {
  if (!available('the defaults of filter', [...REAL_CHROMOSOMES, ...BACTERIA])) return;
  const folder = scratchFile('filter-defaults');
  mkdirSync(folder);
  await measureSettings(folder).finally(() => rmSync(folder, { recursive: true }));
}
