import type { TextTally } from '../../formats/reads/read-parser.js';
import { onAbort } from '../../io/abort.js';
import type { InputOptions } from '../../io/input.js';
import { beginPhase } from '../../io/phases.js';
import { addSums, type Job, type JobKind, type Notices, type ReadCounts, type Sums } from '../job.js';
import { Crew } from '../threads/crew.js';
import type { WorkResult } from '../threads/tasks.js';
import type { Threads } from '../threads/threads.js';
import { Dispatcher } from './dispatcher.js';
import { FileTally } from './file-tally.js';
import { Mailbox } from './mailbox.js';
import { OutputWriter, type OutputChunk, type OutputTarget } from './output-writer.js';
import type { ReadFiles } from './read-files.js';
import { outputOf, type Slot } from './slots.js';

/** The engine's counts and the job's. A count of oddities is absent while it is 0. */
export type Totals<Counts extends Sums> = ReadCounts & Counts & { skippedRecords?: number; loneReads?: number };

export type JobProgress<Counts extends Sums> = Totals<Counts> & { fraction: number | undefined };

export interface RunOptions<Counts extends Sums> extends InputOptions {
  readonly onProgress?: (progress: JobProgress<Counts>) => void;
  readonly batchBytes?: number;
}

/** A job, with the reads and the threads to run it on. */
export interface JobRun<J extends Job, Counts extends Sums> {
  readonly kind: JobKind<J, Counts>;
  readonly job: J;
  readonly files: ReadFiles;
  readonly threads: Threads;
  readonly options: RunOptions<Counts>;
}

export interface RunSummary<Counts extends Sums> {
  readonly totals: Totals<Counts>;
  /** The sums of the runners' `stages`. */
  readonly stages: Sums;
}

function looseChunk(bytes: Uint8Array): OutputChunk {
  return { output: 0, bytes: outputOf([bytes]), release: () => undefined };
}

/** One run of a job over its files: puts the tasks' output and errors back in input order. */
class Coordinator<J extends Job, Counts extends Sums> implements RunSummary<Counts> {
  readonly totals: Totals<Counts>;
  readonly stages: Sums = {};
  private readonly crew: Crew;
  private readonly dispatcher: Dispatcher;
  private readonly notices: Notices<Counts> | undefined;
  private readonly stopListening: () => void;

  constructor(private readonly run: JobRun<J, Counts>) {
    const { kind, job, files, threads } = run;
    const { signal, warn, batchBytes } = run.options;
    this.totals = { reads: 0, bases: 0, ...kind.noCounts(job) };
    this.crew = new Crew(job, threads);
    this.dispatcher = new Dispatcher(kind, job, files, this.crew, threads, batchBytes);
    this.notices = kind.notices?.(job, warn);
    this.stopListening = onAbort(signal, () => this.stop(signal?.reason));
  }

  /** Ends the run, and makes whatever is waiting for it throw `error`. */
  stop(error: unknown = new Error('the search has ended')): void {
    this.stopListening();
    this.dispatcher.interrupt(error);
    this.crew.dismiss(error);
  }

  /** Has the crew write each output to its target. None is ended before all are written. */
  async writeTo(targets: readonly OutputTarget[]): Promise<void> {
    const isCompressed = this.run.kind.isCompressed?.(this.run.job);
    const writers = targets.map(
      (target) =>
        new OutputWriter(isCompressed ? { ...target, isCompressed } : target, this.crew, (error) => this.stop(error)),
    );
    for await (const chunk of this.chunks()) {
      const writer = writers[chunk.output];
      writer.add(chunk);
      // Plain text in a stream is then whole up to any later error. Of several pipes, one program may read each in turn.
      if (writers.length === 1 && writer.isPlainStream) await writer.flush();
    }
    await Promise.all(writers.map((writer) => writer.flush()));
    await Promise.all(writers.map((writer) => writer.end()));
  }

  /** No work runs further ahead of the chunks' release than the slots allow. */
  async *chunks(): AsyncGenerator<OutputChunk> {
    const { dispatcher, totals } = this;
    const { kind, job, options } = this.run;
    let file: FileTally | undefined;
    let fraction: number | undefined;
    const addText = (tally: TextTally): void => {
      file?.add(tally);
      if (tally.recordCounts?.skipped) addSums(totals, { skippedRecords: tally.recordCounts.skipped });
    };
    options.signal?.throwIfAborted();
    beginPhase(options, 'searching');
    void dispatcher.dispatchAll();
    const header = kind.header?.(job);
    if (header) yield looseChunk(header);
    try {
      for (let dispatch; (dispatch = await dispatcher.dispatches.take()).kind !== 'end';) {
        if (dispatch.kind === 'fault') throw dispatch.error;
        if (dispatch.kind === 'file') {
          file?.finish();
          file = dispatch.names && new FileTally(dispatch.names[0], options.warn, dispatch.names[1]);
          continue;
        }
        if (dispatch.kind === 'task') {
          const result = yield* this.chunksOf(dispatch.slot);
          dispatch.joiner?.add(result);
          if (result.tally) addText(result.tally);
          addSums(totals, result.counts);
          addSums(this.stages, result.stages);
          fraction = dispatch.fraction;
        } else {
          if (dispatch.joiner) yield looseChunk(dispatch.joiner.finish());
          dispatcher.spareStores.push(dispatch.query.store);
          addText(dispatch.query.tally);
          addSums(totals, { reads: dispatch.query.batch.count });
        }
        this.notices?.observe?.(totals, false);
        options.onProgress?.({ ...totals, fraction });
      }
      this.notices?.finish?.(totals);
    } catch (error) {
      throw file ? file.place(error) : error;
    }
  }

  /** Passes on a search's output as it comes, and returns its result. */
  private async *chunksOf(slot: Slot): AsyncGenerator<OutputChunk, WorkResult> {
    for (;;) {
      const event = await slot.events.take();
      if ('error' in event) throw event.error;
      if ('result' in event) {
        let holders = event.bytes.length;
        const release = (): void => {
          if (--holders === 0) this.dispatcher.slots.release(slot);
        };
        for (const [output, bytes] of event.bytes.entries()) yield { output, bytes, release };
        return event.result;
      }
      const { output, length, soFar } = event.overflow;
      const totals = { ...this.totals };
      addSums(totals, soFar);
      this.notices?.observe?.(totals, true);
      yield { output, bytes: slot.outputs[output].subarray(0, length), release: event.resume };
    }
  }
}

/** The blocks of a job whose one output is BGZF. The crew compresses as far ahead as the slots allow. */
async function* blocksOf(coordinator: {
  writeTo(targets: readonly OutputTarget[]): Promise<void>;
}): AsyncGenerator<OutputChunk> {
  const blocks = new Mailbox<OutputChunk | undefined>();
  const target: OutputTarget = {
    isCompressed: true,
    write: (bytes) => new Promise((release) => blocks.put({ output: 0, bytes, release })),
    failure: (error) => error as Error,
  };
  coordinator.writeTo([target]).then(
    () => blocks.put(undefined),
    (error: unknown) => blocks.fail(error),
  );
  for (let chunk; (chunk = await blocks.take());) yield chunk;
}

/** Runs a job and gives its output in input order. Each chunk is valid until the next is asked for. */
export async function* runJob<J extends Job, Counts extends Sums>(
  run: JobRun<J, Counts>,
): AsyncGenerator<Omit<OutputChunk, 'release'>> {
  const coordinator = new Coordinator(run);
  try {
    for await (const chunk of run.kind.isCompressed?.(run.job) ? blocksOf(coordinator) : coordinator.chunks()) {
      if (chunk.bytes.length > 0) yield chunk;
      chunk.release();
    }
  } finally {
    coordinator.stop();
  }
}

/** Runs a job into a target for each of its outputs, without copying them. */
export async function writeJob<J extends Job, Counts extends Sums>(
  run: JobRun<J, Counts>,
  targets: readonly OutputTarget[],
): Promise<RunSummary<Counts>> {
  const coordinator = new Coordinator(run);
  try {
    await coordinator.writeTo(targets);
    return { totals: coordinator.totals, stages: coordinator.stages };
  } finally {
    coordinator.stop();
  }
}
