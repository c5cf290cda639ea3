import type { Loader } from '../../formats/reads/raw-chunk-reader.js';
import type { BatchText } from '../../formats/reads/mate-chunker.js';
import { ReadParser } from '../../formats/reads/read-parser.js';
import { MOST_CHUNK_BYTES } from '../../formats/reads/text-spaces.js';
import type { Crew } from '../threads/crew.js';
import type { Job, JobKind, SliceJoiner } from '../job.js';
import type { Work } from '../threads/tasks.js';
import { SharingWhenIdle } from './gzip-sharing.js';
import { LongQuery } from './long-query.js';
import { Mailbox } from './mailbox.js';
import type { ReadFiles } from './read-files.js';
import type { ReadInput } from './read-input.js';
import { OUTPUT_BYTES, Slots, type Slot } from './slots.js';
import type { Threads } from '../threads/threads.js';
import { TinyJobs } from './tiny-jobs.js';

/** What the dispatcher has done, in input order. */
type Dispatch =
  /** A file or a pair of files begins or, without names, ends. */
  | { readonly kind: 'file'; readonly names?: readonly string[] }
  | { readonly kind: 'task'; readonly slot: Slot; readonly fraction: number | undefined; readonly joiner?: SliceJoiner }
  | { readonly kind: 'slices done'; readonly query: LongQuery; readonly joiner?: SliceJoiner }
  | { readonly kind: 'fault'; readonly error: unknown }
  | { readonly kind: 'end' };

/** Input up to this size is a tiny job, and a longer record is shared among the threads. */
export const TINY_JOB_BYTES: number = 256 << 10;
const LEAST_BATCH_BYTES: number = 1 << 10;
/** Fewer letters are not worth a thread's start. */
const LEAST_SLICE_LETTERS: number = 32 << 10;

/** Enough threads for each to have a tiny job's worth of input, even if that is compressed fourfold. */
export function threadsFor(storedBytes: number): number {
  return Math.max(2, Math.ceil((4 * storedBytes) / TINY_JOB_BYTES));
}

/** Cuts the input into searches and starts them, as far ahead as there are free slots. */
export class Dispatcher {
  readonly dispatches: Mailbox<Dispatch> = new Mailbox();
  readonly slots: Slots;
  /** Stores of long queries that are done. */
  readonly spareStores: Int32Array[] = [];
  /** One for each search that may be unfinished: one a thread, and one that waits for whichever is free first. */
  private readonly permits: Mailbox<true> = new Mailbox();
  private readonly loader: Loader;
  private readonly tinyJobs: TinyJobs;
  private parser: ReadParser | undefined;
  private batchBytes: number;

  /** `fixedBatchBytes` turns off the sizing of batches by their output. */
  constructor(
    private readonly kind: JobKind,
    private readonly job: Job,
    private readonly files: ReadFiles,
    private readonly crew: Crew,
    private readonly threads: Threads,
    private readonly fixedBatchBytes: number | undefined,
  ) {
    const { limit } = threads;
    // For each thread, one slot is being filled, one compressed and one written. Slots are made only when needed.
    this.slots = new Slots(3 * limit + 2, job.outputCount ?? 1);
    for (let permit = 0; permit <= limit; permit++) this.permits.put(true);
    // Each thread has a load with its search, and loads end out of order.
    const depth = Math.ceil(1.5 * limit) + 1;
    const gzipSharing = new SharingWhenIdle(limit);
    this.loader = { spaces: files.spaces, depth, gzipSharing, load: (load) => crew.chore(load) };
    this.batchBytes = fixedBatchBytes ?? TINY_JOB_BYTES;
    this.tinyJobs = new TinyJobs(kind, job);
  }

  /** Never rejects: a fault becomes a dispatch, so that it is raised in its turn. */
  async dispatchAll(): Promise<void> {
    try {
      await this.files.check();
      for (let file; (file = await this.files.next());) await this.dispatchFile(file);
      this.dispatches.put({ kind: 'end' });
    } catch (error) {
      this.dispatches.put({ kind: 'fault', error });
    }
  }

  /** Makes whoever waits for a dispatch or a slot throw `error`. */
  interrupt(error: unknown): void {
    this.dispatches.fail(error);
    this.slots.fail(error);
    this.permits.fail(error);
    this.files.close();
  }

  private async dispatchFile(file: ReadInput): Promise<void> {
    this.dispatches.put({ kind: 'file', names: file.names });
    for (let isFirst = true, chunk: BatchText | undefined; !chunk?.isLast; isFirst = false) {
      await this.permits.take();
      const slot = await this.slots.take();
      const fractionBefore = this.files.fractionRead();
      chunk = await file.next(this.loader, this.batchBytes);
      if (isFirst && !chunk.isLast) await this.files.inflateAhead(this.loader, this.threads.limit);
      const { reads, bytes, spaces } = chunk;
      const release = (): void => spaces.forEach((space) => space.release());
      const query = this.toLongQuery(chunk, file.number);
      if (query) {
        release();
        this.slots.release(slot);
        this.permits.put(true);
        await this.dispatchSlices(query, fractionBefore);
        continue;
      }
      const work: Work = { kind: 'chunk', input: file.number, ...reads };
      const isTiny = isFirst && chunk.isLast && !chunk.oversized && !this.crew.hasStarted && !this.threads.isWarm;
      const done = isTiny ? await this.tinyJobs.attempt(work) : undefined;
      if (done) slot.events.put(done);
      void (done ? Promise.resolve() : this.search(work, slot, bytes)).then(() => {
        release();
        this.permits.put(true);
      });
      this.dispatches.put({ kind: 'task', slot, fraction: this.files.fractionRead() });
    }
    this.dispatches.put({ kind: 'file' });
  }

  private toLongQuery({ reads, bytes, oversized }: BatchText, input: number): LongQuery | undefined {
    const { job } = this;
    if (!oversized || !this.kind.takesSlices?.(job) || bytes <= (this.fixedBatchBytes ?? TINY_JOB_BYTES))
      return undefined;
    const parser = (this.parser ??= new ReadParser(job));
    const batch = parser.parseText(reads, input);
    // Mates in SAM or BAM come as one chunk.
    return batch.count > 1 ? undefined : new LongQuery(batch, parser.tally(), this.spareStores.pop());
  }

  private async dispatchSlices(query: LongQuery, fractionBefore: number | undefined): Promise<void> {
    const { batch } = query;
    const { length } = batch.letters;
    const joiner = batch.count > 0 ? this.kind.joinSlices?.(this.job, batch) : undefined;
    const fractionAfter = this.files.fractionRead() ?? 0;
    const share = Math.max(LEAST_SLICE_LETTERS, Math.ceil(length / (4 * this.threads.limit)));
    for (let from = 0, to; from < length; from = to) {
      await this.permits.take();
      const slot = await this.slots.take();
      to = Math.min(length, from + Math.min(this.batchBytes, share));
      void this.search({ kind: 'slice', batch, from, to }, slot, to - from).then(() => this.permits.put(true));
      const fraction =
        fractionBefore === undefined ? undefined : fractionBefore + ((fractionAfter - fractionBefore) * to) / length;
      this.dispatches.put({ kind: 'task', slot, fraction, joiner });
    }
    this.dispatches.put({ kind: 'slices done', query, joiner });
  }

  /** Never rejects: the outcome goes to the slot. */
  private async search(work: Work, slot: Slot, inputBytes: number): Promise<void> {
    let drainedBytes = 0;
    try {
      const result = await this.crew.search({ work, outputs: slot.outputs }, (overflow, resume) => {
        drainedBytes += overflow.length;
        slot.events.put({ overflow, resume });
      });
      this.resizeBatches(inputBytes, drainedBytes + Math.max(...result.outputBytes));
      slot.events.put({ result, bytes: slot.outputs.map((space, i) => space.subarray(0, result.outputBytes[i])) });
    } catch (error) {
      slot.events.put({ error });
    }
  }

  /** A search whose output overflows its slot must wait for its turn, so batches are kept small enough not to. */
  private resizeBatches(inputBytes: number, outputBytes: number): void {
    if (this.fixedBatchBytes !== undefined || inputBytes === 0) return;
    const fitting = Math.floor(((OUTPUT_BYTES / 2) * inputBytes) / (outputBytes + 1));
    this.batchBytes = Math.max(LEAST_BATCH_BYTES, Math.min(MOST_CHUNK_BYTES, 2 * this.batchBytes, fitting));
  }
}
