import { InputError, type Warn } from '../errors.js';
import { warnOfOddLetters, type LetterCounts } from '../formats/messages.js';
import type { Counts, Progress } from '../types.js';
import { Dispatcher } from './dispatcher.js';
import type { Job } from './job.js';
import type { WorkResult } from './tasks.js';
import type { ReadFiles } from './read-files.js';
import type { Slot } from './slots.js';
import type { Threads } from './threads.js';

export interface RunOptions {
  readonly warn: Warn;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  readonly batchBytes?: number;
}

/** What is known of one file from its tasks so far. */
class FileTally {
  private lines: number = 0;
  private letters: LetterCounts = { length: 0, aminoAcids: 0, gaps: 0 };
  private readonly warned: Set<string> = new Set();

  constructor(
    private readonly name: string,
    private readonly warn: Warn,
  ) {}

  add({ lines, letters }: Pick<WorkResult, 'lines' | 'letters'>): void {
    this.lines += lines;
    this.letters = {
      length: this.letters.length + letters.length,
      aminoAcids: this.letters.aminoAcids + letters.aminoAcids,
      gaps: this.letters.gaps + letters.gaps,
    };
    warnOfOddLetters(this.letters, this.name, (message) => {
      if (!this.warned.has(message)) this.warn(message);
      this.warned.add(message);
    });
  }

  /** Errors of a chunk count lines from the chunk's first; this places them in the file. */
  place(error: unknown): unknown {
    if (!(error instanceof InputError) || error.line === undefined) return error;
    return new InputError(error.reason, this.name, this.lines + error.line);
  }
}

/** Passes on a task's output as it comes, and returns its result. */
async function* drainTask(slot: Slot): AsyncGenerator<Uint8Array, WorkResult> {
  for (;;) {
    const event = await slot.events.take();
    if ('error' in event) throw event.error;
    const length = 'full' in event ? event.full : event.result.outputBytes;
    if (length > 0) yield slot.output.subarray(0, length);
    if ('result' in event) return event.result;
    slot.openGate();
  }
}

/**
 * Runs a job and gives its output in input order. Each piece is valid until the next is asked for, and no work runs
 * further ahead of the reader than the slots allow.
 */
export async function* runJob(
  job: Job,
  files: ReadFiles,
  threads: Threads,
  options: RunOptions,
): AsyncGenerator<Uint8Array> {
  const { signal, warn, onProgress } = options;
  const dispatcher = new Dispatcher(job, files, threads, options.batchBytes);
  const abort = (): void => dispatcher.interrupt(signal?.reason);
  const counts: Counts = { reads: 0, bases: 0, mems: 0, limitedReads: 0 };
  let file: FileTally | undefined;
  let fraction: number | undefined;
  signal?.addEventListener('abort', abort);
  try {
    signal?.throwIfAborted();
    void dispatcher.dispatchAll();
    for (let ticket; (ticket = await dispatcher.tickets.take()).kind !== 'end';) {
      if (ticket.kind === 'fault') throw ticket.error;
      if (ticket.kind === 'file') {
        file = ticket.name === undefined ? undefined : new FileTally(ticket.name, warn);
        continue;
      }
      if (ticket.kind === 'task') {
        const result = yield* drainTask(ticket.slot);
        dispatcher.slots.release(ticket.slot);
        ticket.sliceOf?.addSlice(result);
        file?.add(result);
        for (const key of ['reads', 'bases', 'mems', 'limitedReads'] as const) counts[key] += result[key];
        fraction = ticket.fraction;
      } else {
        const line = ticket.query.finish();
        if (line.length > 0) yield line;
        dispatcher.spareStores.push(ticket.query.store);
        file?.add(ticket.query);
        counts.reads += ticket.query.batch.count;
      }
      onProgress?.({ ...counts, fraction });
    }
    dispatcher.finish();
  } catch (error) {
    throw file ? file.place(error) : error;
  } finally {
    signal?.removeEventListener('abort', abort);
    dispatcher.interrupt(new Error('the search has ended'));
  }
}
