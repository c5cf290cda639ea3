import { newJobId, type Job, type JobKind, type Sums } from '../engine/job.js';
import { runJob, type JobProgress } from '../engine/pipeline/coordinator.js';
import { ReadFiles } from '../engine/pipeline/read-files.js';
import { BatchWorker } from '../engine/threads/batch-worker.js';
import { Threads } from '../engine/threads/threads.js';
import { optionName, UsageError } from '../errors.js';
import type { WalkIndex } from '../finders/walk/index.js';
import { warnOfOddLetters } from '../formats/messages.js';
import { alignmentOf, AlignmentRecordReader } from '../formats/output/alignment-records.js';
import { PlacementTags } from '../formats/output/placement-tags.js';
import { RecordReader, type MemRecord } from '../formats/output/records.js';
import { ReadParser, type TextTally } from '../formats/reads/read-parser.js';
import { onAbort } from '../io/abort.js';
import { claimStream, withSources } from '../io/claims.js';
import { FIND } from '../jobs/find/find-job.js';
import type { FindJob } from '../jobs/find/plan.js';
import { MAP, type MapJob } from '../jobs/map/map-job.js';
import { buildMapIndex } from '../map/map-index.js';
import { Mapper } from '../map/mapper.js';
import { asBuffer } from '../memory/arrays.js';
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
import { openFindJob } from './open-find-job.js';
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

/** A job that maps reads, and its parts for the calling thread. */
interface Mapping {
  readonly job: MapJob;
  readonly mapper: Mapper;
  readonly tags: PlacementTags | undefined;
}

class PooledSearcher implements Searcher {
  private readonly streams: Set<AbortController> = new Set();
  private readonly space: Uint8Array = new Uint8Array(LOCAL_OUTPUT_BYTES);
  private readonly parser: ReadParser = new ReadParser();
  private readonly toMem: (record: MemRecord) => Mem;
  /** For the options that mapping was last asked with. */
  private mapping: Mapping | undefined;
  private closed: UsageError | undefined;

  constructor(
    private readonly job: FindJob,
    private readonly local: BatchWorker,
    private readonly threads: Threads,
    private readonly onWarning: CommonOptions['onWarning'],
  ) {
    this.toMem = memMaker(job);
  }

  find(sequence: string, name: string = ''): Mem[] {
    if (this.closed) throw this.closed;
    const decode = this.memDecoder();
    const mems: Mem[] = [];
    const drain = (length: number): void => {
      for (const mem of decode(this.space.subarray(0, length))) mems.push(mem);
    };
    const text = fastaRecord({ name, sequence });
    const { outputBytes, tally } = this.local.run({ kind: 'chunk', text, format: 'fasta' }, [this.space], drain);
    drain(outputBytes[0]);
    this.warnOfLetters(tally, name);
    return mems;
  }

  stream(reads: Reads, options: StreamOptions = {}): AsyncGenerator<Mem> {
    return this.runOnPool(FIND, reads, options, this.memDecoder(), () => {
      checkOptions('stream', options, this.onWarning);
      return this.job;
    });
  }

  map(sequence: string, name: string = '', options: MapOptions = {}): Alignment[] {
    checkOptions('map', options as MapOptions & CommonOptions, this.onWarning);
    const { job, mapper, tags } = this.mappingWith(options);
    if (this.closed) throw this.closed;
    const batch = this.parser.parse(fastaRecord({ name, sequence }), 'fasta');
    const query = asBuffer(batch.text).toString('utf8', batch.names[0], batch.names[1]);
    mapper.load(batch);
    this.warnOfLetters(this.parser.tally(), name);
    return mapper.mapRead(0).map((hit) => alignmentOf(job.graph, query, hit, tags));
  }

  mapStream(reads: Reads, options: MapStreamOptions = {}): AsyncGenerator<Alignment> {
    return this.runOnPool(MAP, reads, options, alignmentDecoder(), () => {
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

  private mappingWith({ secondary = 0 }: MapOptions): Mapping {
    if (this.mapping?.job.settings.secondary === secondary) return this.mapping;
    const { graph, indexes, criteria, onto, haplotypes, nearestLetters } = this.job;
    if (!indexes.walk) throw new UsageError(`mapping needs a searcher with ${optionName('finder', 'walk')}`);
    const index = this.mapping?.job.index ?? buildMapIndex(graph, indexes.walk as WalkIndex);
    const plan = mappingPlan({ minLength: criteria.minLength, onto, secondary }, 'records');
    const job: MapJob = { ...plan, kind: 'map', id: newJobId(), graph, index, haplotypes, nearestLetters };
    return (this.mapping = { job, mapper: new Mapper(index, job.settings), tags: PlacementTags.of(job) });
  }

  private warnOfLetters(tally: TextTally | undefined, name: string): void {
    if (tally && this.onWarning) warnOfOddLetters(tally.letters, name || 'the query', this.onWarning);
  }

  /** `checkedJob` is called once the reads are in this one's charge, so that they are released if it throws. */
  private async *runOnPool<T, J extends Job, Counts extends Sums>(
    kind: JobKind<J, Counts>,
    reads: Reads,
    given: CommonOptions & { readonly onProgress?: (progress: JobProgress<Counts>) => void },
    decode: Decode<T>,
    checkedJob: () => J,
  ): AsyncGenerator<T> {
    const release = claimStream(reads);
    const controller = new AbortController();
    // A caller that has paused may never come back to reach the end of this function.
    controller.signal.addEventListener('abort', release);
    this.streams.add(controller);
    let stopListening: (() => void) | undefined;
    try {
      const job = checkedJob();
      const { signal, onPhase, onProgress, onWarning = this.onWarning } = given;
      const options = inputOptions({ onWarning, onPhase, signal: controller.signal });
      stopListening = onAbort(signal, () => controller.abort(signal?.reason));
      if (this.closed) throw this.closed;
      signal?.throwIfAborted();
      const files = new ReadFiles(toSources(reads), options.warn);
      for await (const { bytes } of runJob({
        kind,
        job,
        files,
        threads: this.threads,
        options: { ...options, onProgress },
      })) {
        for (const result of decode(bytes)) {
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
    const job = await openFindJob(graph, plan, threads, inputOptions(options));
    return new PooledSearcher(job, await BatchWorker.start(FIND, job), threads, options.onWarning);
  } catch (error) {
    await threads.close();
    throw error;
  }
}

/** Reads a graph, a FASTA reference or a saved index, and builds whatever index the options need. */
export function openSearcher(graph: Source, options: SearcherOptions = {}): Promise<Searcher> {
  return withSources([graph, options?.vcf], () => open(graph, options));
}
