import type { MessagePort } from 'node:worker_threads';
import type { ReadBatch, ReadText, TextTally } from '../../formats/reads/read-parser.js';
import type { FinderName } from '../../types.js';
import type { Chore } from './chores.js';
import type { Job, SliceResult, Sums } from '../job.js';
import type { Outcome } from './outcome.js';

export type Work =
  | ({ readonly kind: 'chunk'; readonly input?: number } & ReadText)
  /** The part `[from, to)` of the batch's only read. */
  | { readonly kind: 'slice'; readonly batch: ReadBatch; readonly from: number; readonly to: number };

/** Its counts are the runner's and the engine's. */
export interface WorkResult extends SliceResult {
  readonly stages?: Sums;
  /** Of a chunk. */
  readonly tally?: TextTally;
  /** The bytes at the start of each output space that have not been drained. */
  readonly outputBytes: readonly number[];
}

/** Makes a thread a member of a job's crew. From then on it takes `Order`s on the port, until that is closed. */
export interface JoinTask {
  readonly kind: 'join';
  readonly job: Job;
  readonly port: MessagePort;
  /** Counts the orders. A thread that waits in the middle of a search cannot listen to the port, and sleeps on this. */
  readonly orderCount: Int32Array;
  /** The pool's: see `stop-guard.ts`. */
  readonly guard: Int32Array;
}

export interface BuildTask {
  readonly kind: 'build';
  readonly finder: FinderName;
  readonly step: unknown;
}

export type Task = JoinTask | BuildTask;

export interface Search {
  readonly work: Work;
  readonly outputs: readonly Uint8Array[];
}

/** Chores are done first. A member that is waiting with a full output space gets only chores, or `resume`. */
export interface Order {
  readonly chores?: readonly Chore[];
  readonly search?: Search;
  readonly resume?: true;
}

/** A search's word that the space of one `output` holds `length` bytes, and that it waits for them to be taken. */
export interface Overflow {
  readonly length: number;
  readonly output: number;
  readonly soFar: Sums | undefined;
}

export interface Reply {
  /** Of all the chores that the member was holding. */
  readonly chores?: readonly Outcome<unknown>[];
  readonly search?: Outcome<WorkResult>;
  readonly overflow?: Overflow;
}
