/** Indexing a reference with a phased panel, beside what merely reading the two takes. */
import { statSync } from 'node:fs';
import { cached } from './support/cache.js';
import { available, CHROMOSOME_20, scratchFile } from './support/data.js';
import { contigOf, humanFasta, humanSequence } from './support/human-inputs.js';
import { alternate, countLines, measure, panmem, type Timing } from './support/measure.js';
import { simulatePopulation } from './support/population.js';
import { sized } from './support/quick.js';
import { cost, megabytes, printTable, ratioOf, seconds, type Row } from './support/table.js';
import { writePanel } from './vcf-panel.js';

const COLUMNS: readonly string[] = [
  'samples',
  'variants on',
  '`index --vcf`',
  'index file',
  '`bcftools view -Ou`',
  '`index` of the FASTA',
  'time, of those two',
];

async function panelRow(samples: number, megabases: number, rounds: number): Promise<Row> {
  const reference = await humanFasta('chr20');
  const bases = sized(1e6 * megabases);
  const panel = await cached(`chr20-${bases}-${samples}.vcf.gz`, async (path) => {
    const sequence = (await humanSequence('chr20')).subarray(0, bases);
    await writePanel(path, contigOf('chr20'), simulatePopulation(sequence, 2 * samples + 1));
  });
  const index = scratchFile('panel.pmi');
  const [ours, reading, bare] = alternate(
    [
      panmem('index', reference, '--vcf', panel, '-o', index, '-t', 2),
      ['bcftools', 'view', '-Ou', '-o', '/dev/null', panel],
      panmem('index', reference, '-o', scratchFile('reference.pmi'), '-t', 2),
    ],
    rounds,
  );
  const lines = countLines(measure(panmem('inspect', index, '--haplotypes')).output);
  if (lines !== 2 * samples + 1)
    throw new Error(`${lines} haplotypes, where ${samples} samples have ${2 * samples + 1}`);
  const both: Timing = { ...reading, rounds: reading.rounds.map((time, round) => time + bare.rounds[round]) };
  const size = megabytes(statSync(index).size / 1e6);
  return [
    samples,
    `${megabases} Mbp`,
    cost(ours),
    size,
    seconds(reading.seconds),
    seconds(bare.seconds),
    ratioOf(ours, both),
  ];
}

async function printPanels(panels: readonly Parameters<typeof panelRow>[]): Promise<void> {
  if (!available('indexing a panel', [CHROMOSOME_20, 'bcftools'])) return;
  const rows = [];
  for (const panel of panels) rows.push(await panelRow(...panel));
  printTable(COLUMNS, rows);
}

/** The whole chromosome, and a quarter of it, to show how the time grows. */
export function run(): Promise<void> {
  return printPanels([
    [300, 16, 3],
    [300, 64, 3],
  ]);
}

/** As many samples as the 1000 Genomes panel has. */
export function runManySamples(): Promise<void> {
  return printPanels([[3200, 16, 1]]);
}
