// What the engine asks of a job: reads in, bytes out.
import type { Warn } from '../errors.js';
import type { OutputBuffer } from '../formats/output/output-buffer.js';
import type { Parsing, ReadBatch } from '../formats/reads/read-parser.js';

/** All that a thread needs for its share of the work. It is plain data on shared arrays, so sending it copies no index. */
export interface Job extends Parsing {
  /** Names its `JobKind` to a worker. */
  readonly kind: string;
  /** From `newJobId`. It lets a worker keep its runner from one run to the next. */
  readonly id: number;
  /** How many outputs it writes side by side. Default 1. */
  readonly outputCount?: number;
}

let lastJobId: number = 0;

export function newJobId(): number {
  return ++lastJobId;
}

/** Numbers that add up over batches. */
export type Sums = Record<string, number>;

/** What the engine counts itself. */
export type ReadCounts = { reads: number; bases: number };

/** One thread's part of a job. */
export interface Runner<Counts extends Sums = Sums> {
  /** What each stage has done. The engine takes these after each batch, and sets them to 0. */
  readonly stages?: Sums;
  /** Writes the batch's output, and returns its counts. */
  run(batch: ReadBatch): Counts;
  /** The same for `[from, to)` of the batch's only read. */
  runSlice?(batch: ReadBatch, from: number, to: number): SliceResult<Counts>;
  /** How far the running batch has come, with the read at hand counted whole. */
  soFar?(): ReadCounts & Counts;
}

export interface SliceResult<Counts extends Sums = Sums> {
  readonly counts: Counts;
  /** For the read's `SliceJoiner`. */
  readonly intervals?: Uint32Array;
}

/** Takes the results of a long read's slices in order, and gives the output that only the whole read has. */
export interface SliceJoiner<Counts extends Sums = Sums> {
  add(slice: SliceResult<Counts>): void;
  finish(): Uint8Array;
}

/** Says what a run's totals give reason to say. */
export interface Notices<Counts extends Sums = Sums> {
  /** After each batch, and whenever one `overflows`, with megabytes of output before its end. */
  observe?(totals: ReadCounts & Counts, overflows: boolean): void;
  finish?(totals: ReadCounts & Counts): void;
}

/** The code of one kind of job. `start` is called on each thread, and the rest on the coordinator's. */
export interface JobKind<J extends Job = Job, Counts extends Sums = Sums> {
  start(job: J, outputs: readonly OutputBuffer[]): Runner<Counts> | Promise<Runner<Counts>>;
  noCounts(job: J): Counts;
  notices?(job: J, warn: Warn): Notices<Counts>;
  /** Whether threads may share one long read, by `Runner.runSlice`. */
  takesSlices?(job: J): boolean;
  joinSlices?(job: J, batch: ReadBatch): SliceJoiner<Counts> | undefined;
  /** Bytes that go before the first output. */
  header?(job: J): Uint8Array | undefined;
  /** Whether the output is BGZF wherever it goes. It gets its end marker only on success. */
  isCompressed?(job: J): boolean;
}

/** Adds `part` to `sums`, which gains the names that it lacks. */
export function addSums(sums: Sums, part: Readonly<Sums> | undefined): void {
  for (const name in part) sums[name] = (sums[name] ?? 0) + part[name];
}
