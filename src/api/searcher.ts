import { BatchSearcher } from '../engine/search/batch-searcher.js';
import { runJob, type RunOptions } from '../engine/pipeline/coordinator.js';
import type { Job } from '../engine/job.js';
import { ReadFiles } from '../engine/pipeline/read-files.js';
import { MappingConsumer } from '../engine/search/mapping.js';
import { Threads } from '../engine/threads/threads.js';
import { UsageError } from '../errors.js';
import { walkFinder, type WalkIndex } from '../finders/walk/index.js';
import { warnOfOddLetters } from '../formats/messages.js';
import { AlignmentRecordReader } from '../formats/output/alignment-records.js';
import { QueryContext } from '../formats/output/consumer.js';
import { OutputBuffer } from '../formats/output/output-buffer.js';
import { RecordReader, type MemRecord } from '../formats/output/records.js';
import { onAbort } from '../io/abort.js';
import { claimStream, withSources } from '../io/claims.js';
import type {
  Alignment,
  AlignmentProgress,
  CommonOptions,
  Mem,
  Progress,
  Reads,
  SearchOptions,
  Source,
} from '../types.js';
import { mappingPlan, type MapOptions } from './map-options.js';
import { memMaker } from './mem.js';
import { mappingJob, openJob } from './open-job.js';
import { checkOptions } from './option-rules.js';
import { inputOptions, planSearch, threadLimit } from './options.js';
import { fastaRecord, toSources } from './reads.js';

export interface SearcherOptions extends SearchOptions {
  /** Gives each MEM its `positions`. */
  readonly positions?: boolean;
}

export interface StreamOptions extends CommonOptions {
  /** Called after each batch. The last call has the totals. */
  readonly onProgress?: (progress: Progress) => void;
}

export interface MapStreamOptions extends CommonOptions, MapOptions {
  /** Called after each batch. The last call has the totals. */
  readonly onProgress?: (progress: AlignmentProgress) => void;
}

/** An indexed graph, with the options to search it by. */
export interface Searcher {
  /** One sequence's MEMs, in output order, found on the calling thread. */
  find(sequence: string, name?: string): Mem[];
  /** Many reads' MEMs, in output order, found by a pool of threads that runs only a little ahead of the caller. */
  stream(reads: Reads, options?: StreamOptions): AsyncIterable<Mem>;
  /**
   * One read's alignments, as `panmem map` orders them, found on the calling thread. Of the searcher's options, only
   * `minLength` and `onto` bear on them, and its finder must be `walk`.
   */
  map(sequence: string, name?: string, options?: MapOptions): Alignment[];
  /** Many reads' alignments, as `stream` gives their MEMs. */
  mapStream(reads: Reads, options?: MapStreamOptions): AsyncIterable<Alignment>;
  /** Stops the threads and any unfinished streams. The searcher cannot be used afterwards. */
  close(): Promise<void>;
}

const LOCAL_OUTPUT_BYTES: number = 1 << 16;

/** Turns a job's output into objects, a chunk at a time. */
type Decode<T> = (chunk: Uint8Array) => Iterable<T>;

function alignmentDecoder(): Decode<Alignment> {
  const reader = new AlignmentRecordReader();
  return (chunk) => reader.read(chunk);
}

class PooledSearcher implements Searcher {
  private readonly streams: Set<AbortController> = new Set();
  private readonly space: Uint8Array = new Uint8Array(LOCAL_OUTPUT_BYTES);
  private readonly toMem: (record: MemRecord) => Mem;
  /** For the options that mapping was last asked with. */
  private mapping: { readonly job: Job; readonly local: BatchSearcher } | undefined;
  private closed: UsageError | undefined;

  constructor(
    private readonly job: Job,
    private readonly local: BatchSearcher,
    private readonly threads: Threads,
    private readonly onWarning: CommonOptions['onWarning'],
  ) {
    this.toMem = memMaker(job);
  }

  find(sequence: string, name: string = ''): Mem[] {
    return this.runHere(this.local, sequence, name, this.memDecoder());
  }

  stream(reads: Reads, options: StreamOptions = {}): AsyncGenerator<Mem> {
    return this.runOnPool(reads, options, this.memDecoder(), () => {
      checkOptions('stream', options, this.onWarning);
      return this.job;
    });
  }

  map(sequence: string, name: string = '', options: MapOptions = {}): Alignment[] {
    checkOptions('map', options as MapOptions & CommonOptions, this.onWarning);
    return this.runHere(this.mappingWith(options).local, sequence, name, alignmentDecoder());
  }

  mapStream(reads: Reads, options: MapStreamOptions = {}): AsyncGenerator<Alignment> {
    return this.runOnPool(reads, options, alignmentDecoder(), () => {
      checkOptions('mapStream', options, this.onWarning);
      return this.mappingWith(options).job;
    });
  }

  async close(): Promise<void> {
    this.closed ??= new UsageError('the searcher is closed');
    for (const controller of this.streams) controller.abort(this.closed);
    await this.threads.close();
  }

  private memDecoder(): Decode<Mem> {
    const { toMem } = this;
    const reader = new RecordReader();
    return function* (chunk) {
      for (const record of reader.read(chunk)) yield toMem(record);
    };
  }

  private mappingWith({ secondary = 0 }: MapOptions): { job: Job; local: BatchSearcher } {
    if (this.mapping?.job.mapping?.secondary === secondary) return this.mapping;
    const { graphOptions, criteria, onto } = this.job;
    const plan = mappingPlan({ ...graphOptions, minLength: criteria.minLength, onto, secondary }, 'aligned records');
    const job = mappingJob(this.mapping?.job ?? this.job, plan);
    // `BatchSearcher.create` loads its parts on demand, which `map` cannot wait for.
    const [output, query] = [new OutputBuffer(), new QueryContext()];
    const consumer = new MappingConsumer(job, output, query, 'records');
    const finder = walkFinder.attach(job.graph, job.indexes.walk as WalkIndex, job.criteria);
    return (this.mapping = { job, local: new BatchSearcher(job, finder, consumer, output, query) });
  }

  private runHere<T>(searcher: BatchSearcher, sequence: string, name: string, decode: Decode<T>): T[] {
    if (this.closed) throw this.closed;
    const results: T[] = [];
    const drain = (length: number): void => {
      for (const result of decode(this.space.subarray(0, length))) results.push(result);
    };
    const text = fastaRecord({ name, sequence });
    const { outputBytes, letters } = searcher.run({ kind: 'chunk', text, format: 'fasta' }, this.space, drain);
    drain(outputBytes);
    if (this.onWarning) warnOfOddLetters(letters, name || 'the query', this.onWarning);
    return results;
  }

  /** `checkedJob` is called once the reads are in this one's charge, so that they are released if it throws. */
  private async *runOnPool<T>(
    reads: Reads,
    given: StreamOptions | MapStreamOptions,
    decode: Decode<T>,
    checkedJob: () => Job,
  ): AsyncGenerator<T> {
    const release = claimStream(reads);
    const controller = new AbortController();
    // A caller that has paused may never come back to reach the end of this function.
    controller.signal.addEventListener('abort', release);
    this.streams.add(controller);
    let stopListening: (() => void) | undefined;
    try {
      const job = checkedJob();
      const { signal, onPhase, onWarning = this.onWarning } = given;
      const onProgress = given.onProgress as RunOptions['onProgress'];
      const options = inputOptions({ onWarning, onPhase, signal: controller.signal });
      stopListening = onAbort(signal, () => controller.abort(signal?.reason));
      if (this.closed) throw this.closed;
      signal?.throwIfAborted();
      const files = new ReadFiles(toSources(reads), options.warn);
      for await (const chunk of runJob(job, files, this.threads, { ...options, onProgress })) {
        for (const result of decode(chunk)) {
          controller.signal.throwIfAborted();
          yield result;
        }
      }
    } finally {
      stopListening?.();
      this.streams.delete(controller);
      release();
    }
  }
}

async function open(graph: Source, options: SearcherOptions): Promise<Searcher> {
  checkOptions('openSearcher', options);
  const plan = { ...planSearch(options), positions: Boolean(options.positions) };
  const threads = new Threads(threadLimit(options));
  try {
    const job = await openJob(graph, plan, threads, inputOptions(options));
    return new PooledSearcher(job, await BatchSearcher.create(job), threads, options.onWarning);
  } catch (error) {
    await threads.close();
    throw error;
  }
}

/** Reads a graph, a FASTA reference or a saved index, and builds whatever index the options need. */
export function openSearcher(graph: Source, options: SearcherOptions = {}): Promise<Searcher> {
  return withSources([graph], () => open(graph, options));
}
