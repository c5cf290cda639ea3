import { rmSync, statSync } from 'node:fs';
import { available, scratchFile } from './support/data.js';
import { shapeFiles, type ShapeName } from './support/hard-shapes.js';
import {
  alternate,
  CommandFailure,
  panmem,
  TIMED_OUT,
  within,
  type CommandLine,
  type Timing,
} from './support/measure.js';
import { IS_QUICK } from './support/quick.js';
import { requireLines } from './support/race.js';
import { REPEAT_SHAPES, type Files } from './support/repeat-shapes.js';
import { savedIndex } from './support/saved-index.js';
import { printTable, ratio, ratioOf, seconds, type Row } from './support/table.js';

const LIMIT_SECONDS: number = 30;
const SCALES: readonly number[] = IS_QUICK ? [1, 1] : [1, 10];

/** The last two are the lines of output at each size. */
type Case<Shape> = readonly [name: string, shape: Shape, options: string, small: number, large: number];

const SHAPES: readonly Case<ShapeName>[] = [
  ['knots', 'knots', '--mode all', 2000, 20_165],
  ['runs of A', 'runs-of-a', '--mode all', 0, 0],
  ['copies', 'copies', '--max-occ 5', 3484, 36_801],
  ['copies', 'copies', '--max-mems 1', 2000, 20_000],
  ['equal bubbles', 'equal-bubbles', '--format bed', 1000, 1000],
  ['recombinant', 'recombinant', '--haplotypes-only', 24_808, 217_598],
  ['successors', 'successors', '--mode super', 2000, 20_000],
  ['successors', 'successors-few-reads', '--mode all', 125_104, 1_251_698],
  ['predecessors', 'predecessors', '--mode super', 2000, 20_000],
];

const REPEATS: readonly Case<keyof typeof REPEAT_SHAPES>[] = [
  ['telomeres', 'telomeres', '--mode super --format bed', 1761, 1766],
  ['satellite', 'satellite', '--mode super --format bed', 34_354, 31_900],
  ['close strains', 'strains', '--mode super --format bed', 34_652, 34_322],
  ['telomeric read', 'telomeric-read', '--max-occ 10', 0, 0],
  ['Alu-like copies', 'alus', '--max-occ 10', 93_193, 279_006],
];

function find(files: Files, ...options: string[]): CommandLine {
  return panmem('find', ...files, '-k', 20, '-t', 1, ...options);
}

/** Nothing if a run was stopped at the limit, which is a result and no failure. */
function alternateWithinLimit(commands: readonly CommandLine[]): Timing[] | undefined {
  try {
    return alternate(commands.map((command) => within(LIMIT_SECONDS, command)));
  } catch (error) {
    if (error instanceof CommandFailure && error.status === TIMED_OUT) return undefined;
    throw error;
  }
}

/** Times both sizes and checks their lines. The timings of the `others` follow theirs. */
function timeSizes(
  [name, , options, ...lines]: Case<string>,
  sizes: readonly Files[],
  others: readonly CommandLine[] = [],
): Timing[] | undefined {
  const timings = alternateWithinLimit([...sizes.map((files) => find(files, ...options.split(' '))), ...others]);
  SCALES.forEach((scale, i) => {
    if (timings) requireLines(`${name} at ${scale}×, ${options}`, timings[i].output, lines[scale > 1 ? 1 : 0]);
  });
  return timings;
}

function growthCells(timings: readonly Timing[] | undefined): string[] {
  if (!timings) return ['', `over ${LIMIT_SECONDS} s`, ''];
  return [seconds(timings[0].seconds), seconds(timings[1].seconds), ratioOf(timings[1], timings[0])];
}

const GROWTH_COLUMNS: readonly string[] = ['small', 'ten times as large', 'growth in time'];

/** Whether time grows faster than input plus output, on shapes that invite it. */
export async function runShapes(): Promise<void> {
  const rows: Row[] = [];
  for (const shapeCase of SHAPES) {
    const [name, shape, options] = shapeCase;
    const sizes = [await shapeFiles(shape, SCALES[0]), await shapeFiles(shape, SCALES[1])];
    const timings = timeSizes(shapeCase, sizes);
    const bytes = timings?.map(({ output }, i) =>
      [...sizes[i], output].reduce((sum, file) => sum + statSync(file).size, 0),
    );
    rows.push([name, `\`${options}\``, ...growthCells(timings), bytes ? ratio(bytes[1] / bytes[0]) : '']);
  }
  printTable(['shape', 'options', ...GROWTH_COLUMNS, 'growth in bytes'], rows);
}

function indexingRow(name: string, sizes: readonly Files[]): Row {
  const index = scratchFile('repeat.pmi');
  const timings = alternateWithinLimit(sizes.map(([graph]) => panmem('index', graph, '-o', index, '-t', 1)));
  rmSync(index, { force: true });
  const [small, large] = sizes.map(([graph]) => statSync(graph).size);
  return [name, ...growthCells(timings), ratio(large / small)];
}

/** Whether a read pays for every copy of a repeat, and whether `--max-occ` costs more than it saves. */
export async function runRepeats(): Promise<void> {
  const [rows, indexingRows, filterRows]: Row[][] = [[], [], []];
  for (const repeatCase of REPEATS) {
    const [name, shape, options] = repeatCase;
    if (shape === 'alus' && !available(name, ['bcalm'])) continue;
    const sizes = [await REPEAT_SHAPES[shape](SCALES[0]), await REPEAT_SHAPES[shape](SCALES[1])];
    const saved = sizes.map(([graph, reads]): Files => [savedIndex(graph).path, reads]);
    const unfiltered = options.includes('--max-occ') ? saved.map((files) => find(files)) : [];
    const timings = timeSizes(repeatCase, saved, unfiltered);
    rows.push([name, `\`${options}\``, ...growthCells(timings), growthCells(timeSizes(repeatCase, sizes))[2]]);
    if (sizes[0][0] !== sizes[1][0]) indexingRows.push(indexingRow(name, sizes));
    if (timings && unfiltered.length > 0)
      filterRows.push([
        name,
        ...[0, 1].flatMap((i) => [seconds(timings[i + 2].seconds), ratioOf(timings[i], timings[i + 2])]),
      ]);
  }
  printTable(['from a saved index', 'options', ...GROWTH_COLUMNS, 'with indexing'], rows);
  printTable(['`panmem index`', ...GROWTH_COLUMNS, 'growth in bytes'], indexingRows);
  printTable(
    ['without `--max-occ`', 'small', 'with it, of that', 'ten times as large', 'with it, of that'],
    filterRows,
  );
}
