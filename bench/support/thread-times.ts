// Preloaded into the command with `--import`: prints, as JSON on standard error, where its CPU time went. Linux only.
import { readdirSync, readFileSync, writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

/** Seconds of CPU time. */
export interface ThreadTimes {
  readonly total: number;
  /** Of each thread that is no worker: the coordinator, and Node's threads for I/O, compiling and collecting garbage. */
  readonly others: readonly number[];
}

/** The workers have ended by now, so every thread that is left is one of the others. */
function report(): void {
  // A thread that has just been joined can still be listed for a moment.
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
  const others = readdirSync('/proc/self/task').map(
    (thread) => Number(readFileSync(`/proc/self/task/${thread}/schedstat`, 'utf8').split(' ')[0]) / 1e9,
  );
  const { user, system } = process.cpuUsage();
  writeSync(2, JSON.stringify({ total: (user + system) / 1e6, others } satisfies ThreadTimes));
}

if (isMainThread) process.on('exit', report);
