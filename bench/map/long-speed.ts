import { readFileSync, writeFileSync } from 'node:fs';
import { cached } from '../support/cache.js';
import { available, CHROMOSOME_20, CHROMOSOME_X } from '../support/data.js';
import { humanFasta, humanGraph } from '../support/human-inputs.js';
import { alternate, panmem, type Timing } from '../support/measure.js';
import { truthOf } from '../support/noisy-reads.js';
import { readBytes } from '../support/plain-graph.js';
import { IS_QUICK, sized } from '../support/quick.js';
import { parseAlignments, type AlignmentLine } from '../support/replay.js';
import { savedIndex } from '../support/saved-index.js';
import { cost, printTable, ratioOf, type Row } from '../support/table.js';
import { isWellAligned, percent } from './accuracy.js';
import { firstHaplotypeOf, MHC, NANOPORE, noisyReadsOf } from './inputs.js';
import { minimap2, minimap2Index, type Preset } from './peers.js';

const READS = { count: sized(4000), length: 15_000 };

interface Race {
  readonly name: string;
  readonly graph: string;
  /** What minimap2 gets. */
  readonly linear: string;
  readonly preset: Preset;
  readonly reads: string;
  readonly areReal?: boolean;
}

function firstLines({ output }: Timing): AlignmentLine[] {
  const lines = parseAlignments(readFileSync(output, 'utf8'));
  return lines.filter(({ name }, i) => name !== lines[i - 1]?.name);
}

function wellAligned(ours: Timing): string {
  const good = firstLines(ours).filter((line) => isWellAligned(line, truthOf(line.name)?.edits ?? 0));
  return `${percent(good.length, READS.count)} well aligned`;
}

function shareOfMatches(ours: Timing, theirs: Timing): string {
  const [own, all] = [ours, theirs].map((run) => firstLines(run).reduce((sum, { matches }) => sum + matches, 0));
  return `${percent(own, all)} of minimap2's matches`;
}

function row({ name, graph, linear, preset, reads, areReal }: Race): Row {
  const [ours, theirs] = alternate([panmem('map', graph, reads, '-t', 2), minimap2(preset, linear, reads)]);
  const accuracy = areReal ? shareOfMatches(ours, theirs) : wellAligned(ours);
  return [name, accuracy, cost(ours), cost(theirs), ratioOf(theirs, ours)];
}

async function mhcRace(errorRate: number, preset: Preset): Promise<Race> {
  const [linear, reads] = [await firstHaplotypeOf(MHC), await noisyReadsOf(MHC, { ...READS, errorRate })];
  return { name: `\`MHC\`, ${100 * errorRate}% errors, indexing included`, graph: MHC, linear, preset, reads };
}

async function chromosomeRace(): Promise<Race> {
  const region = IS_QUICK ? 'chrX7' : 'chrX';
  const graph = await humanGraph(region);
  return {
    name: 'chrX graph, 0.3% errors',
    graph: savedIndex(graph).path,
    linear: await minimap2Index('map-hifi', await humanFasta(region)),
    preset: 'map-hifi',
    // The simulator holds every haplotype that it draws from, so it gets six of them.
    reads: await noisyReadsOf(graph, { ...READS, errorRate: 0.003, from: /^S[1-3]#/ }),
  };
}

async function nanoporeRace(): Promise<Race> {
  const fasta = await humanFasta('chr20');
  const reads = await cached('chr20-ont-ten-times.fa', (path) =>
    writeFileSync(path, readBytes(NANOPORE).toString().repeat(10)),
  );
  const [graph, linear] = [savedIndex(fasta).path, await minimap2Index('map-ont', fasta)];
  return { name: 'chr20, real Nanopore reads, ten times', graph, linear, preset: 'map-ont', reads, areReal: true };
}

/** Long reads, beside minimap2. */
export async function run(): Promise<void> {
  const rows: Row[] = [];
  if (available('the speed on MHC', [MHC, 'minimap2']))
    rows.push(row(await mhcRace(0.003, 'map-hifi')), row(await mhcRace(0.05, 'map-ont')));
  if (available('the speed on chrX', [CHROMOSOME_X, 'minimap2'])) rows.push(row(await chromosomeRace()));
  if (available('the speed on real reads', [CHROMOSOME_20, NANOPORE, 'minimap2'])) rows.push(row(await nanoporeRace()));
  printTable(['long reads', 'accuracy', 'panmem', '`minimap2 -c`', 'ratio'], rows);
}
