import { available, sharedData } from './support/data.js';
import { K, PYLORI, pyloriFiles } from './support/de-bruijn.js';
import { rows } from './support/intervals.js';
import { alternate, panmem } from './support/measure.js';
import { sized } from './support/quick.js';
import { savedIndex } from './support/saved-index.js';
import { printTable, ratioOf, seconds, type Row } from './support/table.js';
import { COVID, readsOf } from './workloads.js';

/** A count costs most at the two extremes: where one match more is too many, and where it follows thousands. */
const LIMITS: readonly number[] = [1, 2, 10, 2000];
/** The ratios are near 1, so noise matters more than elsewhere. */
const ROUNDS: number = 5;

/** Throws unless the filtered lines are some of the others, in their order. */
async function requireSubset(filtered: string, all: string): Promise<void> {
  const lines = rows(all);
  for await (const row of rows(filtered)) {
    const line = row.join();
    for (let next = await lines.next(); next.value?.join() !== line; next = await lines.next())
      if (next.done) throw new Error(`--max-occ gave a line that the search without it lacks: ${line}`);
  }
  await lines.return(undefined);
}

async function costOfLimits(name: string, graph: string, reads: string, ...options: (string | number)[]): Promise<Row> {
  const find = ['find', savedIndex(graph).path, reads, '-t', 2, ...options];
  const [plain, ...limited] = alternate(
    [panmem(...find), ...LIMITS.map((most) => panmem(...find, '--max-occ', most))],
    ROUNDS,
  );
  await requireSubset(limited[0].output, plain.output);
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
