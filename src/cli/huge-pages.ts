import { readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { namesDescriptor } from '../io/raw-input.js';
import { ENDING_SIGNALS, PARENT_VARIABLE } from './signals.js';

/*
 * A large index is slow to fill and to search in 4 kB pages. Many Linux systems give huge pages only to programs that
 * ask, and the only way for Node to ask is a setting that glibc reads as the process starts. So for a large graph the
 * command starts again with that setting.
 */
const TUNABLE: string = 'glibc.malloc.hugetlb';
const LARGE_GRAPH_BYTES: number = 50_000_000;

function wouldHelp(files: readonly string[]): boolean {
  if (process.env.GLIBC_TUNABLES?.includes(TUNABLE)) return false;
  // Descriptors past the standard three, as process substitution makes, would not reach the new process.
  const paths = process.argv.map((argument) => argument.replace(/^-[^/]*/, ''));
  if (paths.some((path) => namesDescriptor(path) && /\d$/.test(path))) return false;
  try {
    return (
      files.reduce((bytes, file) => bytes + statSync(file).size, 0) >= LARGE_GRAPH_BYTES &&
      readFileSync('/sys/kernel/mm/transparent_hugepage/enabled', 'latin1').includes('[madvise]')
    );
  } catch {
    return false;
  }
}

/** Runs the whole command in a process with huge pages, if that helps. False means that this one must do the work. */
export async function runWithHugePages(...graphFiles: string[]): Promise<boolean> {
  if (!wouldHelp(graphFiles)) return false;
  const { spawn } = createRequire(import.meta.url)('node:child_process') as typeof import('node:child_process');
  const tunables = [process.env.GLIBC_TUNABLES, `${TUNABLE}=1`].filter(Boolean).join(':');
  const child = spawn(process.execPath, [...process.execArgv, ...process.argv.slice(1)], {
    stdio: 'inherit',
    env: { ...process.env, GLIBC_TUNABLES: tunables, [PARENT_VARIABLE]: `${process.pid}` },
  });
  let received: NodeJS.Signals | undefined;
  const passOn = (signal: NodeJS.Signals): void => {
    received = signal;
    child.kill(signal === 'SIGHUP' ? 'SIGTERM' : signal);
  };
  for (const signal of ENDING_SIGNALS) process.on(signal, passOn);
  await new Promise((resolve) => child.on('exit', resolve).on('error', resolve));
  for (const signal of ENDING_SIGNALS) process.off(signal, passOn);
  // A hang-up can end the second process only as it starts, before it has touched anything.
  const neverRan = child.pid === undefined || (child.signalCode === 'SIGHUP' && !ENDING_SIGNALS.includes('SIGHUP'));
  if (neverRan && !received) return false;
  if (child.signalCode) process.kill(process.pid, received ?? child.signalCode);
  process.exitCode = child.exitCode ?? 1;
  return true;
}
