import { statSync } from 'node:fs';
import { shapeFiles, type ShapeName } from './support/hard-shapes.js';
import { alternate, countLines, panmem, type CommandLine } from './support/measure.js';
import { printTable, ratio, seconds } from './support/table.js';

const LIMIT_SECONDS: number = 30;
const SLOW_SECONDS: number = 1;

/** The last two are the lines of output at each size. */
type Row = readonly [name: string, shape: ShapeName, options: string, small: number, large: number];

const ROWS: readonly Row[] = [
  ['knots', 'knots', '--mode all', 2000, 20_165],
  ['runs of A', 'runs-of-a', '--mode all', 0, 0],
  ['copies', 'copies', '--max-occ 5', 3484, 36_801],
  ['copies', 'copies', '--max-mems 1', 2000, 20_000],
  ['equal bubbles', 'equal-bubbles', '--format count', 1000, 1000],
  ['equal bubbles', 'equal-bubbles', '--format bed', 1000, 1000],
  ['recombinant', 'recombinant', '--haplotypes-only', 24_808, 217_598],
  ['successors', 'successors', '--mode super', 2000, 20_000],
  ['successors', 'successors-few-reads', '--mode all', 125_104, 1_251_698],
  ['predecessors', 'predecessors', '--mode super', 2000, 20_000],
  ['predecessors', 'predecessors-few-reads', '--mode all', 124_992, 1_250_630],
];

/** Being stopped at the limit is a result, and no failure. */
function limited(command: CommandLine): CommandLine {
  return ['sh', '-c', `timeout ${LIMIT_SECONDS} "$@" || [ $? = 124 ]`, 'sh', ...command];
}

/** The time, and the bytes read and written; nothing if the run was stopped. */
async function time(
  shape: ShapeName,
  scale: number,
  options: string,
  lines: number,
): Promise<{ time: number; bytes: number } | undefined> {
  const files = await shapeFiles(shape, scale);
  const [result] = alternate(
    [limited(panmem('find', ...files, '-k', 20, '-t', 1, ...options.split(' ')))],
    3,
    SLOW_SECONDS,
  );
  if (result.seconds >= LIMIT_SECONDS) return undefined;
  const found = countLines(result.output);
  if (found !== lines) throw new Error(`${shape} at ${scale}×, ${options}: ${found} lines, where there are ${lines}`);
  return { time: result.seconds, bytes: [...files, result.output].reduce((sum, file) => sum + statSync(file).size, 0) };
}

/** Whether time grows faster than input plus output, on shapes that invite it. */
export async function run(): Promise<void> {
  const rows: string[][] = [];
  for (const [name, shape, options, smallLines, largeLines] of ROWS) {
    const small = await time(shape, 1, options, smallLines);
    const large = small && (await time(shape, 10, options, largeLines));
    const cells = [small, large].map((size) =>
      size ? `${(size.bytes / 1e6).toFixed(1)} MB, ${seconds(size.time)}` : `over ${LIMIT_SECONDS} s`,
    );
    const growth =
      small && large ? [ratio(large.bytes / small.bytes), `**${ratio(large.time / small.time)}**`] : ['', ''];
    rows.push([name, `\`${options}\``, ...cells, ...growth]);
  }
  printTable(['shape', 'options', 'small', 'ten times as large', 'growth in bytes', 'growth in time'], rows);
}
