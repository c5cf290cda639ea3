import { readFileSync } from 'node:fs';
import { available, CHROMOSOME_20, CHROMOSOME_X, sharedData } from '../support/data.js';
import { measure, panmem, type Measurement } from '../support/measure.js';
import { parseRecords, readBytes } from '../support/plain-graph.js';
import { sized } from '../support/quick.js';
import { parseAlignments, untrueLines, type AlignmentLine } from '../support/replay.js';
import { printTable, seconds, type Row } from '../support/table.js';
import { accuracyOf, CONFIDENT_QUALITY, percent, type Accuracy } from './accuracy.js';
import { MHC, noisyReadsOf, plainGraph, smallHumanGraph } from './inputs.js';
import { minimap2, type Preset } from './peers.js';

interface Trial {
  readonly name: string;
  /** Programs and files. */
  readonly needs: readonly string[];
  inputs(): Promise<[graph: string, reads: string]>;
  readonly measure: keyof typeof MEASURES;
  /** A linear reference goes to minimap2 too. */
  readonly preset?: Preset;
}

const MEASURES = {
  'well aligned': ({ wellAligned, reads }) => percent(wellAligned, reads),
  [`well aligned; quality ${CONFIDENT_QUALITY} or more; of those, misplaced` as const]: (found: Accuracy) =>
    `${percent(found.wellAligned, found.reads)}; ${percent(found.confident, found.reads)}; ${found.misplaced.length}`,
  'matches in first lines': ({ firstLineMatches }) => firstLineMatches.toLocaleString('en-US'),
  'letters matched': ({ matchedLetters, letters }, run) =>
    `${percent(matchedLetters, letters)} in ${seconds(run.seconds)}`,
} satisfies Record<string, (found: Accuracy, run: Measurement) => string>;

function simulated(name: string, length: number, errorRate: number, count: number = 500): Trial {
  const graph = sharedData(`${name}.gfa.gz`);
  return {
    name: `\`${name}\`, ${length < 1000 ? `${length} bp` : `${length / 1000} kb`} with ${100 * errorRate}% errors`,
    needs: [graph],
    inputs: async () => [graph, await noisyReadsOf(graph, { count: sized(count), length, errorRate })],
    measure: 'well aligned',
  };
}

function real(name: string, graph: string, reads: string, more: Partial<Trial> = {}): Trial {
  const files: [string, string] = [graph, sharedData(reads)];
  const needs = more.preset ? [...files, 'minimap2'] : files;
  return { name, needs, inputs: async () => files, measure: 'matches in first lines', ...more };
}

const TRIALS: readonly Trial[] = [
  ...[0.003, 0.05, 0.12].map((errorRate) => simulated('MHC', 15_000, errorRate)),
  real('`MHC`, all of `MHC-COX` as one query', MHC, 'MHC-COX.fa.gz', { measure: 'letters matched' }),
  ...['chr6-C4', 'LPA'].flatMap((name) => [0.003, 0.05].map((errorRate) => simulated(name, 15_000, errorRate))),
  simulated('DRB1', 5000, 0.05),
  simulated('dense-efg', 300, 0.02, 2000),
  {
    name: '5 Mbp of the chrX graph, 150 bp with 0.5% errors',
    needs: [CHROMOSOME_X],
    async inputs() {
      const graph = await smallHumanGraph();
      return [
        graph,
        await noisyReadsOf(graph, { count: sized(20_000), length: 150, errorRate: 0.005, from: /^S[1-8]#/ }),
      ];
    },
    measure: `well aligned; quality ${CONFIDENT_QUALITY} or more; of those, misplaced`,
  },
  real('`micb-kir3dl1`, real Illumina reads', sharedData('gbz/micb-kir3dl1.gfa.gz'), 'HG003-micb-kir3dl1.fq.gz'),
  real('chr20, real HiFi reads', CHROMOSOME_20, 'chr20-hifi.fa.gz', { preset: 'map-hifi' }),
  real('chr20, real Nanopore reads', CHROMOSOME_20, 'chr20-ont.fa.gz', { preset: 'map-ont' }),
];

const linesOf = ({ output }: Measurement): AlignmentLine[] => parseAlignments(readFileSync(output, 'utf8'));

async function row(trial: Trial): Promise<Row> {
  const { name, preset } = trial;
  const [graphFile, readsFile] = await trial.inputs();
  const [graph, reads] = [plainGraph(graphFile), parseRecords(readBytes(readsFile).toString())];
  const cell = (run: Measurement, lines: readonly AlignmentLine[]): string =>
    MEASURES[trial.measure](accuracyOf(graph, reads, lines), run);

  const ours = measure(panmem('map', graphFile, readsFile, '-t', 2));
  const lines = linesOf(ours);
  const untrue = untrueLines(graph, reads, lines);
  if (untrue.length > 0) throw new Error(`${name}: ${untrue.length} lines are not true, such as ${untrue[0]}`);

  const linear = preset && measure(minimap2(preset, graphFile, readsFile));
  return [name, trial.measure, cell(ours, lines), linear ? cell(linear, linesOf(linear)) : ''];
}

/** Every line of panmem's is also replayed, and one that is not true is an error. */
export async function run(): Promise<void> {
  const rows: Row[] = [];
  for (const trial of TRIALS) if (available(trial.name, trial.needs)) rows.push(await row(trial));
  printTable(['reads', 'measure', 'panmem', '`minimap2`'], rows);
}
