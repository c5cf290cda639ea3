import { readFileSync, writeFileSync } from 'node:fs';
import { gapless, readRows, simulateRows, toFasta } from './experiment/inputs.js';
import { available, scratchFile, sharedData } from './support/data.js';
import { alternate, countLines, panmem, TIME, type Measurement } from './support/measure.js';
import { readSequences, simulateReads } from './support/sequences.js';
import { megabytes, printTable, ratio, seconds } from './support/table.js';

const FILTERED_READS: number = 1_000_000;

function written(name: string, rows: readonly string[]): string {
  writeFileSync(scratchFile(name), toFasta(rows));
  return scratchFile(name);
}

/** From the `M` and `X` lines of what `build` wrote. */
function widestBlock({ output }: Measurement): number {
  const text = readFileSync(output, 'latin1');
  const numbers = (line: RegExp): number[] => (line.exec(text)?.[1] ?? '').split('\t').map(Number);
  const bounds = [...numbers(/^X\t(.*)/m), numbers(/^M\t(.*)/m)[1] + 1];
  return Math.max(...bounds.slice(1).map((bound, block) => bound - bounds[block]));
}

async function buildAgainstBwa(): Promise<void> {
  const names = ['covid100', 'dense-efg'];
  const paths = names.map((name) => sharedData(`${name}.msa.fa.gz`));
  if (!available('build against bwa index', [TIME, 'bwa', ...paths])) return;
  const table = [];
  for (const [i, path] of paths.entries()) {
    const rows = await readRows(path, Infinity, console.error);
    const [ours, bwa] = alternate([panmem('build', path), ['bwa', 'index', written('rows.fa', rows.map(gapless))]]);
    const times = [seconds(ours.seconds), seconds(bwa.seconds), ratio(ours.seconds / bwa.seconds)];
    table.push([names[i], rows.length, rows[0].length, widestBlock(ours), megabytes(ours.megabytes), ...times]);
  }
  printTable(['alignment', 'rows', 'columns', 'widest block', 'memory', '`build`', '`bwa index`', 'ratio'], table);
}

function buildAtScale(): void {
  if (!available('build at scale', [TIME])) return;
  const rows = simulateRows(1000);
  const sizes = [100, 300, 1000];
  const runs = alternate(sizes.map((size) => panmem('build', written(`${size}.msa.fa`, rows.slice(0, size)))));
  printTable(
    ['simulated rows', 'widest block', 'memory', '`build`', 'for each cell'],
    runs.map((run, i) => [
      sizes[i],
      widestBlock(run),
      megabytes(run.megabytes),
      seconds(run.seconds),
      `${Math.round((1e9 * run.seconds) / (sizes[i] * rows[0].length))} ns`,
    ]),
  );
}

async function filterAgainstPlain(): Promise<void> {
  const names = ['covid100', 'chr6-C4'];
  const graphs = names.map((name) => sharedData(`${name}.gfa.gz`));
  if (!available('the haplotype filter', [TIME, ...graphs])) return;
  const table = [];
  for (const [i, graph] of graphs.entries()) {
    const haplotypes = await readSequences(graph);
    for (const count of [FILTERED_READS / 100, FILTERED_READS]) {
      const find = ['find', graph, simulateReads(scratchFile('reads.fq'), haplotypes, { count }), '-t', 2];
      const [plain, filtered] = alternate([panmem(...find), panmem(...find, '--haplotypes-only')]);
      const mems = [countLines(plain.output), countLines(filtered.output)];
      const times = [seconds(plain.seconds), seconds(filtered.seconds), ratio(filtered.seconds / plain.seconds)];
      table.push([names[i], count, ...mems, ...times]);
    }
  }
  printTable(['graph', 'reads', 'MEMs', 'kept', 'plain', '`--haplotypes-only`', 'ratio'], table);
}

/** Prints the two tables of docs/build.md, and then the one of docs/haplotypes.md. */
export async function run(): Promise<void> {
  await buildAgainstBwa();
  buildAtScale();
  await filterAgainstPlain();
}
