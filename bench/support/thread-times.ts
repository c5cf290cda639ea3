// Preloaded into the command with `--import`: prints, as JSON on standard error, where its CPU time went. Linux only.
import { readdirSync, readFileSync, writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

export interface ThreadTimes {
  /** Seconds of CPU time. */
  readonly total: number;
  readonly coordinator: number;
  /** Node's I/O threads, which carry out the coordinator's reads and writes, and inflate gzip. */
  readonly io: number;
}

function report(): void {
  const stat = (thread: string, file: string): string => readFileSync(`/proc/self/task/${thread}/${file}`, 'utf8');
  const seconds = (thread: string): number => Number(stat(thread, 'schedstat').split(' ')[0]) / 1e9;
  const movesData = (thread: string): boolean => Number(/wchar: (\d+)/.exec(stat(thread, 'io'))?.[1]) > 1e6;
  const others = readdirSync('/proc/self/task').filter((thread) => thread !== `${process.pid}`);
  const { user, system } = process.cpuUsage();
  const io = others.filter(movesData).reduce((sum, thread) => sum + seconds(thread), 0);
  writeSync(
    2,
    JSON.stringify({ total: (user + system) / 1e6, coordinator: seconds(`${process.pid}`), io } satisfies ThreadTimes),
  );
}

if (isMainThread) process.on('exit', report);
