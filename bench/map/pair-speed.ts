/** Pairs to SAM from saved indexes, beside the fastest linear mappers. */
import { cached } from '../support/cache.js';
import { available, CHROMOSOME_20 } from '../support/data.js';
import { humanFasta, humanGraph } from '../support/human-inputs.js';
import { humanLikeChromosomes, REAL_CHROMOSOMES, writeHumanLike } from '../support/human-like.js';
import type { PairFiles } from '../support/illumina.js';
import { alternate, measure, panmem, type CommandLine, type Timing } from '../support/measure.js';
import { sized } from '../support/quick.js';
import { savedIndex } from '../support/saved-index.js';
import { cost, printTable, ratioOf, type Row } from '../support/table.js';
import { PAIRS, pairsOf, pairsOfChromosome20, simulatedDonor } from './pair-inputs.js';
import { bwaMem, minibwaMap, strobealign } from './peers.js';
import { inBand, tallyOf } from './placement.js';

const PEERS = { 'minibwa map': minibwaMap, strobealign };

function ours(graph: string, pairs: PairFiles, ...options: string[]): CommandLine {
  return panmem('map', savedIndex(graph).path, ...pairs, '--paired', '--format', 'sam', '-t', 2, ...options);
}

/** A row for each mapper, with its time over that of each of `commands`. `slow` runs once, for every round. */
async function printRace(
  title: string,
  commands: Record<string, CommandLine>,
  [fasta, pairs]: [string, PairFiles],
  slow?: [name: string, command: CommandLine],
): Promise<void> {
  const entrants = Object.entries(commands);
  for (const [name, command] of Object.entries(PEERS))
    if (available(name, [name.split(' ')[0]])) entrants.push([`\`${name}\``, await command(fasta, pairs)]);
  const timings: Timing[] = alternate(entrants.map(([, command]) => command));
  if (slow) {
    const run = measure(slow[1]);
    entrants.push(slow);
    timings.push({ ...run, rounds: timings[0].rounds.map(() => run.seconds) });
  }
  const own = timings.slice(0, Object.keys(commands).length);
  const rows: Row[] = [];
  for (const [i, timing] of timings.entries()) {
    const { reads, unmapped, misplaced } = await tallyOf(timing.output);
    if (reads !== 2 * PAIRS) throw new Error(`${entrants[i][0]} wrote ${reads} reads of ${2 * PAIRS}`);
    const ratios = own.map((over) => (i < own.length ? '' : ratioOf(timing, over)));
    rows.push([entrants[i][0], cost(timing), unmapped + inBand(misplaced, 0), ...ratios]);
  }
  printTable([title, 'run', 'misplaced reads', ...Object.keys(commands).map((name) => `over ${name}`)], rows);
}

export async function runChromosome(): Promise<void> {
  if (!available('the speed of pairs', [CHROMOSOME_20, 'bwa'])) return;
  const [fasta, graph] = [await humanFasta('chr20'), await humanGraph('chr20')];
  const pairs = await pairsOfChromosome20(PAIRS);
  const commands = { panmem: ours(fasta, pairs), 'panmem, graph': ours(graph, pairs, '--onto', 'ref') };
  await printRace('chr20', commands, [fasta, pairs], ['`bwa mem`, one run', await bwaMem(fasta, pairs)]);
}

export async function runGenome(): Promise<void> {
  if (!available('pairs on 560 Mbp', REAL_CHROMOSOMES)) return;
  const bases = sized(560e6);
  const name = `human${bases / 1e6}`;
  const fasta = await cached(`${name}.fa`, (path) => writeHumanLike(path, bases));
  const pairs = await pairsOf(name, PAIRS, async () =>
    Array.from(await humanLikeChromosomes(bases), ([contig, sequence]) => simulatedDonor(contig, sequence)).flat(),
  );
  await printRace('560 Mbp', { panmem: ours(fasta, pairs) }, [fasta, pairs]);
}
