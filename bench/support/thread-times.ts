// Preloaded into the command with `--import`: prints, as JSON on standard error, where its CPU time went. Linux only.
import { readdirSync, readFileSync, writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

/** Seconds of CPU time. */
export interface ThreadTimes {
  readonly total: number;
  readonly coordinator: number;
  /** Of Node's threads for files and zlib, together. */
  readonly io: number;
  /** Of V8's threads for compiling and collecting garbage, together. */
  readonly compilers: number;
}

const IO_THREADS: number = 4;
const sum = (times: number[]): number => times.reduce((total, time) => total + time, 0);

/** The workers have ended by now, so every thread that is left is Node's own. They are listed as they began: the I/O threads last. */
function report(): void {
  // A thread that has just been joined can still be listed for a moment.
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
  const [coordinator, ...others] = readdirSync('/proc/self/task').map(
    (thread) => Number(readFileSync(`/proc/self/task/${thread}/schedstat`, 'utf8').split(' ')[0]) / 1e9,
  );
  const { user, system } = process.cpuUsage();
  const [compilers, io] = [sum(others.slice(0, -IO_THREADS)), sum(others.slice(-IO_THREADS))];
  writeSync(2, JSON.stringify({ total: (user + system) / 1e6, coordinator, io, compilers } satisfies ThreadTimes));
}

if (isMainThread) process.on('exit', report);
