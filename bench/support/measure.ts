import { spawnSync } from 'node:child_process';
import { closeSync, openSync, readFileSync, readSync, rmSync } from 'node:fs';
import { CLI, scratchFile } from './data.js';
import { IS_QUICK } from './quick.js';

/** A program and its arguments. */
export type CommandLine = readonly string[];

export interface Measurement {
  readonly seconds: number;
  /** Peak resident memory. */
  readonly megabytes: number;
  /** The file with its standard output, which the next measurement may replace. */
  readonly output: string;
}

/** GNU time, which reports peak memory. */
export const TIME: string = '/usr/bin/time';

const ROUNDS: number = 3;

export function panmem(...args: (string | number)[]): CommandLine {
  return [process.execPath, CLI, ...args.map(String), '--quiet'];
}

/** A pipeline of bash, which finds `args` in `$1`, `$2` and so on. It fails if any of its commands does. */
export function pipeline(script: string, ...args: readonly string[]): CommandLine {
  return ['bash', '-o', 'pipefail', '-c', script, 'bash', ...args];
}

export class CommandFailure extends Error {
  constructor(
    command: CommandLine,
    readonly status: number | null,
    stderr: string,
  ) {
    super(`${command.join(' ')} failed with status ${status}: ${stderr.slice(-2000)}`);
  }
}

/** The status of a command that `within` has ended. */
export const TIMED_OUT: number = 124;

/** The command, ended and so a failure if it takes longer than this. */
export function within(seconds: number, command: CommandLine): CommandLine {
  return ['timeout', '--verbose', '--kill-after=10', String(seconds), ...command];
}

/** Runs a whole process once, with its standard output going to a file. A failure is an error. */
export function measure(command: CommandLine, output: string = scratchFile('output')): Measurement {
  if (output !== '/dev/null') rmSync(output, { force: true });
  const report = scratchFile('time');
  const descriptor = openSync(output, 'w');
  const began = performance.now();
  const { status, stderr } = spawnSync(TIME, ['-f', '%M', '-o', report, ...command], {
    cwd: scratchFile(''),
    stdio: ['ignore', descriptor, 'pipe'],
    maxBuffer: 1 << 28,
  });
  const seconds = (performance.now() - began) / 1000;
  closeSync(descriptor);
  if (status !== 0) throw new CommandFailure(command, status, String(stderr));
  return { seconds, megabytes: (Number(readFileSync(report, 'utf8')) * 1024) / 1e6, output };
}

const measured: Map<string, Measurement> = new Map();

/** Runs a slow command the first time that any row or section asks for it. Its output stays to the end. */
export function measureOnce(command: CommandLine): Measurement {
  const key = JSON.stringify(command);
  if (!measured.has(key)) measured.set(key, measure(command, scratchFile(`once${measured.size}`)));
  return measured.get(key) as Measurement;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The medians of several runs of one command, and the output of the last. */
export interface Timing extends Measurement {
  /** The seconds that it took in each round. */
  readonly rounds: readonly number[];
}

/** Runs the commands in turn, `rounds` times over, so that a drift in the machine's speed hits all alike. */
export function alternate(commands: readonly CommandLine[], rounds: number = ROUNDS): Timing[] {
  const runs = Array.from({ length: IS_QUICK ? 1 : rounds }, () =>
    commands.map((command, i) => measure(command, scratchFile(`output${i}`))),
  );
  return commands.map((_, i) => timingOf(runs.map((round) => round[i])));
}

function timingOf(runs: readonly Measurement[]): Timing {
  const rounds = runs.map(({ seconds }) => seconds);
  const megabytes = median(runs.map((run) => run.megabytes));
  return { seconds: median(rounds), megabytes, output: runs[runs.length - 1].output, rounds };
}

export function requireSameOutput(runs: readonly Measurement[]): void {
  for (const { output } of runs.slice(1)) measure(['cmp', runs[0].output, output], '/dev/null');
}

/** A file's lines, but for empty ones and those that begin with `except`. */
export function countLines(path: string, except: string = '\n'): number {
  const block = Buffer.alloc(1 << 22);
  const skipped = except.charCodeAt(0);
  const descriptor = openSync(path, 'r');
  let lines = 0;
  for (let length, previous = 10; (length = readSync(descriptor, block)) > 0;) {
    for (let i = 0; i < length; previous = block[i++])
      if (previous === 10 && block[i] !== 10 && block[i] !== skipped) lines++;
  }
  closeSync(descriptor);
  return lines;
}
