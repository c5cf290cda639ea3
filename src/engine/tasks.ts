import type { LetterCounts } from '../formats/messages.js';
import type { ReadBatch, ReadFormat } from '../formats/reads/read-parser.js';
import type { Counts, FinderName } from '../types.js';
import type { Job } from './job.js';

export type Work =
  | { readonly kind: 'chunk'; readonly text: Uint8Array; readonly format: ReadFormat }
  /** The MEMs that start in `[from, to)` of the batch's only query. */
  | { readonly kind: 'slice'; readonly batch: ReadBatch; readonly from: number; readonly to: number };

export interface WorkResult extends Counts {
  /** The bytes at the start of the output space that have not been drained. */
  readonly outputBytes: number;
  readonly lines: number;
  readonly letters: LetterCounts;
  /** For a slice in format `count`: the intervals that its MEMs cover. */
  readonly covered?: Uint32Array;
}

/** The values of a task's `gate`, on which its worker sleeps while the output space is full. */
export const enum Gate {
  Open,
  Shut,
}

export interface SearchTask {
  readonly kind: 'search';
  readonly job: Job;
  readonly work: Work;
  readonly slot: number;
  readonly output: Uint8Array;
  readonly gate: Int32Array;
}

export interface BuildTask {
  readonly kind: 'build';
  readonly finder: FinderName;
  readonly step: unknown;
}

export type Task = SearchTask | BuildTask;

/** A worker's word that a slot's output space holds `length` bytes and it is waiting at the gate. */
export interface DrainRequest {
  readonly slot: number;
  readonly length: number;
}
