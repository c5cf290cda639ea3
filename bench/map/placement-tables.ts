/** How often simulated reads are misplaced, and whether their qualities say so. */
import { basename, dirname } from 'node:path';
import { available, CHROMOSOME_20, PANEL } from '../support/data.js';
import { humanFasta, humanGraph } from '../support/human-inputs.js';
import type { PairFiles } from '../support/illumina.js';
import { measure, measureOnce, panmem } from '../support/measure.js';
import { sized } from '../support/quick.js';
import { savedIndex } from '../support/saved-index.js';
import { printTable, type Row } from '../support/table.js';
import { CONFIDENT_QUALITY, percent } from './accuracy.js';
import { CALLING_CASES, mhcReference } from './calling-cases.js';
import { noisyReadsOf } from './inputs.js';
import { PAIRS, pairsOfChromosome20, pairsOfPanelDonor, panelWithoutDonor } from './pair-inputs.js';
import { bwaMem, peerOutput } from './peers.js';
import { bandName, BANDS, claimedIn, inBand, tallyOf, type Tally } from './placement.js';

const FEWER_PAIRS: number = sized(100_000);

const ourTally = (...args: string[]): Promise<Tally> =>
  tallyOf(measure(panmem('map', ...args, '--format', 'sam', '-t', 2)).output);

async function bwaTally(fasta: string, reads: readonly string[]): Promise<Tally> {
  const name = `${basename(dirname(reads[0]))}${reads.length === 1 ? `-first-on-${basename(fasta)}` : ''}.bwa.sam`;
  return tallyOf(await peerOutput(name, await bwaMem(fasta, reads)));
}

/** Two sections ask for it. */
function pairsTally(graph: string, pairs: PairFiles): Promise<Tally> {
  const command = panmem('map', savedIndex(graph).path, ...pairs, '--paired', '--format', 'sam', '-t', 2);
  return tallyOf(measureOnce(command).output);
}

function placementRow(pairs: string, mapper: string, { reads, unmapped, proper, mapped, misplaced }: Tally): Row {
  const shares = [inBand(mapped, 20), proper].map((count) => percent(count, reads, 2));
  return [pairs, mapper, unmapped + inBand(misplaced, 0), shares[0], inBand(misplaced, 20), shares[1]];
}

export async function runPlacement(): Promise<void> {
  if (!available('the placement of pairs', [CHROMOSOME_20, 'bwa'])) return;
  const [fasta, graph] = [await humanFasta('chr20'), await humanGraph('chr20')];
  const pairs = await pairsOfChromosome20(PAIRS);
  const rows = [
    placementRow('chr20', '`bwa mem`', await bwaTally(fasta, pairs)),
    placementRow('', 'panmem', await pairsTally(fasta, pairs)),
    placementRow('', 'panmem, graph', await ourTally(savedIndex(graph).path, ...pairs, '--paired', '--onto', 'ref')),
  ];
  if (available('the real panel', [PANEL, 'bcftools'])) {
    const [donor, panel] = [await pairsOfPanelDonor(FEWER_PAIRS), await panelWithoutDonor()];
    rows.push(
      placementRow("the panel's donor", '`bwa mem`', await bwaTally(fasta, donor)),
      placementRow('', 'panmem, `--vcf`', await ourTally(fasta, ...donor, '--paired', '--vcf', panel)),
    );
  }
  printTable(['pairs', 'mapper', 'misplaced reads', 'quality 20 or more', 'of those, misplaced', 'proper'], rows);
}

async function printBands(fasta: string): Promise<void> {
  const [pairs, index] = [await pairsOfChromosome20(PAIRS), savedIndex(fasta).path];
  const noisy = async (count: number, length: number, errorRate: number): Promise<Tally> =>
    ourTally(index, await noisyReadsOf(fasta, { count: sized(count), length, errorRate }));
  const tallies = {
    'first mates alone': await ourTally(index, pairs[0]),
    pairs: await pairsTally(fasta, pairs),
    '1 kb, 10% errors': await noisy(20_000, 1000, 0.1),
    '10 kb, 1% errors': await noisy(5000, 10_000, 0.01),
  };
  const number = (value: number): string =>
    value.toLocaleString('en-US', { maximumFractionDigits: value < 10 ? 1 : 0 });
  const rows = BANDS.map((band) => [
    bandName(band),
    ...Object.values(tallies).map((tally) => {
      const [wrong, all] = [tally.misplaced, tally.mapped].map((counts) => number(inBand(counts, ...band)));
      return `${wrong} of ${all} (${number(claimedIn(tally, band))})`;
    }),
  ]);
  printTable(['quality', ...Object.keys(tallies)], rows);
}

/** No read of chromosome 20 belongs on the MHC, and every one of COX does. */
async function printStrangers(): Promise<void> {
  const reference = await mhcReference();
  const sets = {
    'from outside it (chr20)': await pairsOfChromosome20(FEWER_PAIRS),
    'from inside it (COX)': (await CALLING_CASES.COX.inputs()).pairs,
  };
  const confident = ({ mapped, reads }: Tally): string => percent(inBand(mapped, CONFIDENT_QUALITY), reads, 2);
  const rows: Row[] = [];
  for (const [name, [reads]] of Object.entries(sets))
    rows.push([name, confident(await ourTally(reference, reads)), confident(await bwaTally(reference, [reads]))]);
  printTable([`single reads with quality ${CONFIDENT_QUALITY} or more on the MHC`, 'panmem', '`bwa mem`'], rows);
}

export async function runQualities(): Promise<void> {
  if (!available('the qualities', [CHROMOSOME_20])) return;
  await printBands(await humanFasta('chr20'));
  if (available('reads from outside the reference', [...CALLING_CASES.COX.needs, 'bwa'])) await printStrangers();
}
