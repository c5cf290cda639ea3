import type { Chunk, ReadChunker } from '../formats/reads/read-chunker.js';
import { ReadParser } from '../formats/reads/read-parser.js';
import type { Job } from './job.js';
import type { Work, WorkResult } from './tasks.js';
import { LongQuery } from './long-query.js';
import { Mailbox } from './mailbox.js';
import type { WorkerPool } from './pool.js';
import type { ReadFiles } from './read-files.js';
import { OUTPUT_BYTES, Slots, type Slot } from './slots.js';
import type { Threads } from './threads.js';
import { TinyJobs } from './tiny-jobs.js';

/** What the dispatcher has done, in input order. */
export type Ticket =
  /** A file begins or, without a name, ends. */
  | { readonly kind: 'file'; readonly name?: string }
  | { readonly kind: 'task'; readonly slot: Slot; readonly fraction: number | undefined; readonly sliceOf?: LongQuery }
  | { readonly kind: 'slices done'; readonly query: LongQuery }
  | { readonly kind: 'fault'; readonly error: unknown }
  | { readonly kind: 'end' };

/** Input up to this size is a tiny job, and a longer record is shared among the threads. */
export const TINY_JOB_BYTES: number = 256 << 10;
const LEAST_BATCH_BYTES: number = 1 << 10;
const MOST_BATCH_BYTES: number = 2 << 20;

/** Enough threads for each to have a tiny job's worth of input, even if that is compressed fourfold. */
export function threadsFor(storedBytes: number): number {
  return Math.max(2, Math.ceil((4 * storedBytes) / TINY_JOB_BYTES));
}

/** Cuts the input into tasks and starts them, as far ahead as there are free slots. */
export class Dispatcher {
  readonly tickets: Mailbox<Ticket> = new Mailbox();
  readonly slots: Slots;
  /** Stores of long queries that are done. */
  readonly spareStores: Int32Array[] = [];
  private pool: WorkerPool | undefined;
  private readonly tinyJobs: TinyJobs;
  private parser: ReadParser | undefined;
  private batchBytes: number;
  /** Passed from one long record to the next, so that not every slot grows to a chromosome's size. */
  private longRecordSpace: Uint8Array | undefined;
  private stopped: boolean = false;

  /** `fixedBatchBytes` turns off the sizing of batches by their output. */
  constructor(
    private readonly job: Job,
    private readonly files: ReadFiles,
    private readonly threads: Threads,
    private readonly fixedBatchBytes: number | undefined,
  ) {
    // Each thread has a task running and one waiting, while one slot is being read into and one written out.
    this.slots = new Slots(2 * threads.limit + 2);
    this.batchBytes = fixedBatchBytes ?? TINY_JOB_BYTES;
    this.tinyJobs = new TinyJobs(job);
  }

  /** Never rejects: a fault becomes a ticket, so that it is raised in its turn. */
  async dispatchAll(): Promise<void> {
    try {
      for (let file; (file = await this.files.next());) await this.dispatchFile(file);
      this.tickets.put({ kind: 'end' });
    } catch (error) {
      this.tickets.put({ kind: 'fault', error });
    }
  }

  /** Makes whoever waits for a ticket or a slot throw `error`. */
  interrupt(error: unknown): void {
    this.stopped = true;
    this.tickets.fail(error);
    this.slots.fail(error);
    this.files.close();
    if (this.pool) void this.threads.discard(this.pool);
  }

  /** For when every task has ended. */
  finish(): void {
    if (this.pool) this.threads.giveBack(this.pool);
    this.pool = undefined;
  }

  private async dispatchFile(file: ReadChunker): Promise<void> {
    const { job } = this;
    const { format } = file;
    // The limit and the `qf` tag both need to know the MEMs before a slice.
    const canSlice = job.finder === 'walk' && job.maxMems === 0 && job.format !== 'compact';
    this.tickets.put({ kind: 'file', name: file.input.name });
    for (let isFirst = true, chunk: Chunk | undefined; !chunk?.isLast; isFirst = false) {
      const slot = await this.slots.take();
      const fractionBefore = this.files.fractionRead();
      slot.bytes = this.longRecordSpace ?? slot.bytes;
      this.longRecordSpace = undefined;
      chunk = await file.next(slot, this.batchBytes);
      if (canSlice && chunk.oversized && chunk.text.length > (this.fixedBatchBytes ?? TINY_JOB_BYTES)) {
        this.parser ??= new ReadParser(job.shard);
        const query = new LongQuery(job, this.parser, chunk.text, format, this.spareStores.pop());
        this.longRecordSpace = slot.bytes;
        slot.bytes = new Uint8Array(0);
        this.slots.release(slot);
        await this.dispatchSlices(query, fractionBefore);
        continue;
      }
      const work: Work = { kind: 'chunk', text: chunk.text, format };
      const isTiny = isFirst && chunk.isLast && !chunk.oversized && !this.pool && !this.threads.isWarm;
      const result = isTiny ? await this.tinyJobs.attempt(work, slot.output) : undefined;
      if (result) slot.events.put({ result });
      else this.submit(work, slot, chunk.text.length);
      this.tickets.put({ kind: 'task', slot, fraction: this.files.fractionRead() });
    }
    this.tickets.put({ kind: 'file' });
  }

  private async dispatchSlices(query: LongQuery, fractionBefore: number | undefined): Promise<void> {
    const { batch } = query;
    const { length } = batch.letters;
    const fractionAfter = this.files.fractionRead() ?? 0;
    for (let from = 0, to; from < length; from = to) {
      const slot = await this.slots.take();
      to = Math.min(length, from + Math.min(this.batchBytes, Math.ceil(length / (4 * this.threads.limit))));
      this.submit({ kind: 'slice', batch, from, to }, slot, to - from);
      const fraction =
        fractionBefore === undefined ? undefined : fractionBefore + ((fractionAfter - fractionBefore) * to) / length;
      this.tickets.put({ kind: 'task', slot, fraction, sliceOf: query });
    }
    this.tickets.put({ kind: 'slices done', query });
  }

  private submit(work: Work, slot: Slot, inputBytes: number): void {
    if (this.stopped) return;
    const pool = (this.pool ??= this.threads.borrow(threadsFor(this.files.storedBytes)));
    pool.onDrainRequest = ({ slot, length }) => {
      this.slots.all[slot].drainedBytes += length;
      this.slots.all[slot].events.put({ full: length });
    };
    slot.drainedBytes = 0;
    pool
      .run<WorkResult>({ kind: 'search', job: this.job, work, slot: slot.id, output: slot.output, gate: slot.gate })
      .then(
        (result) => {
          this.resizeBatches(inputBytes, slot.drainedBytes + result.outputBytes);
          slot.events.put({ result });
        },
        (error: unknown) => slot.events.put({ error }),
      );
  }

  /** A task whose output overflows its slot must wait for its turn, so batches are kept small enough not to. */
  private resizeBatches(inputBytes: number, outputBytes: number): void {
    if (this.fixedBatchBytes !== undefined) return;
    const fitting = Math.floor(((OUTPUT_BYTES / 2) * inputBytes) / (outputBytes + 1));
    this.batchBytes = Math.max(LEAST_BATCH_BYTES, Math.min(MOST_BATCH_BYTES, 2 * this.batchBytes, fitting));
  }
}
