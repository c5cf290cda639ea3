import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { available, scratchFile, SHARED } from './support/data.js';
import { alternate, median, panmem, type CommandLine } from './support/measure.js';
import { printTable, ratio, seconds } from './support/table.js';
import type { ThreadTimes } from './support/thread-times.js';
import { COVID, gzipped, MILLION_READS, readsOf } from './workloads.js';

function threadTimes(reads: readonly string[]): ThreadTimes {
  const [node, ...args] = panmem('find', COVID, ...reads, '-t', 2, '-o', scratchFile('output'));
  const runs = [0, 1, 2].map((): ThreadTimes => {
    rmSync(scratchFile('output'), { force: true });
    return JSON.parse(
      String(spawnSync(node, ['--import', new URL('support/thread-times.js', import.meta.url).href, ...args]).stderr),
    );
  });
  const middle = (key: keyof ThreadTimes): number => median(runs.map((times) => times[key]));
  return { total: middle('total'), coordinator: middle('coordinator'), io: middle('io') };
}

/** What does not spread over the threads: start-up, the coordinator, and reading and writing. */
export async function run(): Promise<void> {
  if (!available('the overheads', [COVID, 'taskset', '/proc/self/schedstat'])) return;
  const paperJob = panmem('find', COVID, join(SHARED, 'cases/queries/paper.fa.gz'), '-k', 12, '--strand', 'forward');
  const [ours, bare] = alternate([paperJob, [process.execPath, '-e', '0']], 21);
  printTable(
    ["the paper's job", '`node -e 0`', 'ratio'],
    [[seconds(ours.seconds), seconds(bare.seconds), ratio(ours.seconds / bare.seconds)]],
  );

  const reads = await readsOf(COVID, MILLION_READS);
  const find = (threads: number): CommandLine => panmem('find', COVID, reads, '-t', threads);
  // At `-t 1` a second core still takes the coordinator, the I/O and the compiler.
  const runs = alternate([find(2), find(1), ['taskset', '-c', '0', ...find(1)]], 7);
  printTable(
    ['1 M reads', 'time', 'of `-t 2`'],
    ['`-t 2`', '`-t 1`', '`-t 1`, held to one core'].map((name, i) => [
      name,
      seconds(runs[i].seconds),
      ratio(runs[i].seconds / runs[0].seconds),
    ]),
  );

  const inputs = {
    '1 M': [reads],
    '10 M': Array<string>(10).fill(reads),
    '10 M, gzipped': Array<string>(10).fill(await gzipped(reads)),
  };
  const rows = Object.entries(inputs).map(([name, files]) => {
    const { total, coordinator, io } = threadTimes(files);
    const share = (part: number): string => `${seconds(part)}, ${((100 * part) / total).toFixed(1)}%`;
    return [name, seconds(total), share(coordinator), share(io)];
  });
  printTable(['reads', 'CPU time', 'coordinator thread', 'I/O threads'], rows);
}
