import { closeSync, fstatSync, openSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { isTerminal } from './terminal.js';

/** In a process that the command started for itself, holds the first process's id. */
export const PARENT_VARIABLE: string = 'PANMEM_PARENT';
const parent: string | undefined = process.env[PARENT_VARIABLE];

const WATCH_MILLISECONDS: number = 20;
const GRACE_MILLISECONDS: number = 2000;

function hasControllingTerminal(): boolean {
  try {
    closeSync(openSync('/dev/tty', 'r'));
    return true;
  } catch {
    return false;
  }
}

/** Most shells put the program that they ran in `_`, and Linux shows whether a script above us ignores SIGHUP. */
function showsNohup(): boolean {
  if (basename(process.env._ ?? '') === 'nohup') return true;
  try {
    return /^SigIgn:\s*\w*[13579bdf]$/m.test(readFileSync(`/proc/${process.ppid}/status`, 'latin1'));
  } catch {
    return false;
  }
}

/**
 * `nohup` ignores SIGHUP, but Node undoes that before any script runs. What remains to be seen is that `nohup` takes
 * the standard streams off the terminal, though on BSD and macOS not the input.
 */
function isAttachedToTerminal(): boolean {
  if ((process.platform === 'linux' ? [0, 1, 2] : [1, 2]).some(isTerminal)) return true;
  // The hang-up ends a pipe's writer too, and to go on would pass off a part of its text as the whole.
  return fstatSync(0).isFIFO() && hasControllingTerminal() && !showsNohup();
}

/** A second process leaves the judgement to the first, which passes a hang-up on as SIGTERM. */
const endsOnHangUp: boolean = parent === undefined && isAttachedToTerminal();

/** The signals that end this run. Whoever has something to clean up listens, and then raises the signal again. */
export const ENDING_SIGNALS: readonly NodeJS.Signals[] = endsOnHangUp
  ? ['SIGINT', 'SIGTERM', 'SIGHUP']
  : ['SIGINT', 'SIGTERM'];

/**
 * The first process cannot pass on a SIGKILL. A thread watches for its end, since the main one may be in a loop for
 * minutes. SIGTERM comes first, so that a partial output file is removed.
 */
function endWithParent(id: number): void {
  const { Worker } = createRequire(import.meta.url)('node:worker_threads') as typeof import('node:worker_threads');
  const watch = `
    const timer = setInterval(() => {
      if (process.ppid === ${id}) return;
      clearInterval(timer);
      process.kill(process.pid, 'SIGTERM');
      setTimeout(() => process.kill(process.pid, 'SIGKILL'), ${GRACE_MILLISECONDS});
    }, ${WATCH_MILLISECONDS});`;
  if (process.ppid !== id) process.kill(process.pid, 'SIGTERM');
  // By default a thread reserves 512 MB of address space for its code, which a cluster's `ulimit -v` counts.
  const watcher = new Worker(watch, { eval: true, execArgv: [], resourceLimits: { codeRangeSizeMb: 16 } });
  watcher.on('error', () => undefined).unref();
}

/** Decides what ends this process. Call it first: until then a hang-up ends even a run under `nohup`. */
export function setUpSignals(): void {
  if (!endsOnHangUp) process.on('SIGHUP', () => undefined);
  if (parent !== undefined) endWithParent(Number(parent));
}
