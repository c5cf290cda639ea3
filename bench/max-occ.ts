import { available, scratchFile, sharedData } from './support/data.js';
import { K, PYLORI, pyloriFiles } from './support/de-bruijn.js';
import { readNumber, rows } from './support/intervals.js';
import { alternate, measure, panmem } from './support/measure.js';
import { writeRecords } from './support/noisy-reads.js';
import { sized } from './support/quick.js';
import { savedIndex } from './support/saved-index.js';
import { printTable, ratioOf, seconds, type Row } from './support/table.js';
import { COVID, readsOf } from './workloads.js';

/** A count costs most at the two extremes: where one match more is too many, and where it follows thousands. */
const LIMITS: readonly number[] = [1, 2, 10, 2000];
/** The ratios are near 1, so noise matters more than elsewhere. */
const ROUNDS: number = 5;

/** The check takes whole reads from the start, until their lines' intervals have this many letters. */
const CHECKED_LETTERS: number = 5_000_000;

const intervalOf = ([read, , start, end]: readonly string[]): string => `${read}:${start}-${end}`;

/** The lines before the first that `isPast`. */
async function firstLines(
  gaf: string,
  isPast: (row: readonly string[], before?: readonly string[]) => boolean,
): Promise<string[][]> {
  const lines: string[][] = [];
  for await (const row of rows(gaf)) {
    if (isPast(row, lines.at(-1))) break;
    lines.push(row);
  }
  return lines;
}

/** The matches of each line's interval, maximal or not. Searched on its own, an interval has them all as its SMEMs. */
async function matchCounts(lines: readonly string[][], index: string, fastq: string): Promise<Map<string, number>> {
  const reads: string[] = [];
  let line = 0;
  for await (const [text] of rows(fastq))
    if (line++ % 4 === 1 && reads.push(text) > readNumber(lines[lines.length - 1][0])) break;
  const intervals = new Map(lines.map((row) => [intervalOf(row), reads[readNumber(row[0])].slice(+row[2], +row[3])]));
  writeRecords(scratchFile('intervals.fa'), intervals);
  const { output } = measure(panmem('find', index, scratchFile('intervals.fa'), '--mode', 'super', '--format', 'bed'));
  const counts = new Map<string, number>();
  for await (const [name, , , count] of rows(output)) counts.set(name, parseInt(count));
  return counts;
}

/** Throws unless each limit has kept exactly those of the first reads' lines whose interval has few enough matches. */
async function requireRareLines(limited: readonly string[], all: string, index: string, reads: string): Promise<void> {
  let letters = 0;
  const lines = await firstLines(
    all,
    (row, before) => (letters += +row[9]) > CHECKED_LETTERS && row[0] !== before?.[0],
  );
  const counts = await matchCounts(lines, index, reads);
  const lastRead = readNumber(lines[lines.length - 1][0]);
  for (const [i, most] of LIMITS.entries()) {
    const expected = lines.filter((row) => (counts.get(intervalOf(row)) as number) <= most);
    const found = await firstLines(limited[i], ([name]) => readNumber(name) > lastRead);
    if (expected.length === 0 || found.join('\n') !== expected.join('\n'))
      throw new Error(
        `--max-occ ${most} gave the first reads ${found.length} lines, which are not their ${expected.length}`,
      );
  }
}

async function costOfLimits(name: string, graph: string, reads: string, ...options: (string | number)[]): Promise<Row> {
  const index = savedIndex(graph).path;
  const find = ['find', index, reads, '-t', 2, ...options];
  const [plain, ...limited] = alternate(
    [panmem(...find), ...LIMITS.map((most) => panmem(...find, '--max-occ', most))],
    ROUNDS,
  );
  await requireRareLines(
    limited.map(({ output }) => output),
    plain.output,
    index,
    reads,
  );
  return [name, seconds(plain.seconds), ...limited.map((run) => ratioOf(run, plain))];
}

/** What `--max-occ` costs on real graphs, in the modes where it must count most. */
export async function run(): Promise<void> {
  const table: Row[] = [];
  for (const [name, graph, count, mode] of [
    ['covid100', COVID, 1_000_000, 'all'],
    ['chr6-C4', sharedData('chr6-C4.gfa.gz'), 600_000, 'all'],
    ['DRB1', sharedData('DRB1.gfa.gz'), 60_000, 'all'],
    ['MHC', sharedData('MHC.gfa.gz'), 8000, 'maximal'],
  ] as const) {
    if (!available(name, [graph])) continue;
    const reads = await readsOf(graph, { count: sized(count) });
    table.push(
      await costOfLimits(`${name}, ${count.toLocaleString('en-US')} reads, ${mode}`, graph, reads, '--mode', mode),
    );
  }
  if (available('the de Bruijn graph', ['bcalm', ...PYLORI])) {
    const { fasta, graph } = await pyloriFiles();
    const reads = await readsOf(fasta, { count: sized(100), length: 15_000, substitutions: 15 });
    table.push(await costOfLimits('H. pylori, de Bruijn graph, 100 of 15 kb, all', graph, reads, '-k', K));
  }
  printTable(
    ['graph, reads and mode', 'without', ...LIMITS.map((most) => `N = ${most.toLocaleString('en-US')}`)],
    table,
  );
}
