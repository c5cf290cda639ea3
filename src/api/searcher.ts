import { newJobId, type Job, type Sums } from '../engine/job.js';
import { runJob, type JobProgress, type JobRun } from '../engine/pipeline/coordinator.js';
import { ReadFiles, type Reading } from '../engine/pipeline/read-files.js';
import { BatchWorker } from '../engine/threads/batch-worker.js';
import { Threads } from '../engine/threads/threads.js';
import { optionName, UsageError } from '../errors.js';
import type { WalkIndex } from '../finders/walk/index.js';
import { warnOfOddLetters } from '../formats/messages.js';
import { AlignmentMaker, AlignmentRecordReader } from '../formats/output/alignment-records.js';
import { PlacementTags } from '../formats/output/placement-tags.js';
import { RecordReader, type MemRecord } from '../formats/output/records.js';
import { ReadParser, type TextTally } from '../formats/reads/read-parser.js';
import { onAbort } from '../io/abort.js';
import { claimStream, withSources } from '../io/claims.js';
import type { InputOptions } from '../io/input.js';
import { FIND } from '../jobs/find/find-job.js';
import type { FindJob } from '../jobs/find/plan.js';
import { MAP, type MapJob } from '../jobs/map/map-job.js';
import type { MapCounts } from '../jobs/map/map-runner.js';
import { buildMapIndex, type MapIndex } from '../map/context.js';
import { Mapper } from '../map/mapper.js';
import type { Alignment, CommonOptions, Mem, Progress, Reads, SearchOptions, Source } from '../types.js';
import { mappingPlan, type MapOptions, type MapStreamOptions } from './map-options.js';
import { progressOf } from './map-request.js';
import { memMaker } from './mem.js';
import { openFindJob } from './open-find-job.js';
import { withFragments } from './open-map-job.js';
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

/** What maps reads on the calling thread. */
interface LocalMapping {
  /** The options that it was made for. */
  readonly key: string;
  readonly mapper: Mapper;
  readonly maker: AlignmentMaker;
}

/** Makes a run of the reads in some files. */
type OpenRun<J extends Job, Counts extends Sums> = (
  openFiles: (reading?: Reading) => ReadFiles,
  options: InputOptions,
) => Promise<JobRun<J, Counts>>;

class PooledSearcher implements Searcher {
  private readonly streams: Set<AbortController> = new Set();
  private readonly space: Uint8Array = new Uint8Array(LOCAL_OUTPUT_BYTES);
  private readonly parser: ReadParser = new ReadParser();
  private readonly toMem: (record: MemRecord) => Mem;
  private mapIndex: MapIndex | undefined;
  private mapping: LocalMapping | undefined;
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
    return this.runOnPool(reads, options, this.memDecoder(), async (openFiles, input) => {
      checkOptions('stream', options, this.onWarning);
      const { job, threads } = this;
      return { kind: FIND, job, files: openFiles(), threads, options: { ...input, onProgress: options.onProgress } };
    });
  }

  map(sequence: string, name: string = '', options: MapOptions = {}): Alignment[] {
    checkOptions('map', options as MapOptions & CommonOptions, this.onWarning);
    const { mapper, maker } = this.localMapping(options);
    if (this.closed) throw this.closed;
    const batch = this.parser.parse(fastaRecord({ name, sequence }), 'fasta');
    mapper.load(batch);
    this.warnOfLetters(this.parser.tally(), name);
    return maker.alignmentsOf(batch, 0, mapper.mapRead(0));
  }

  mapStream(reads: Reads, options: MapStreamOptions = {}): AsyncGenerator<Alignment> {
    return this.runOnPool<Alignment, MapJob, MapCounts>(
      reads,
      options,
      alignmentDecoder(),
      async (openFiles, input) => {
        checkOptions('mapStream', options, this.onWarning);
        const { threads } = this;
        const planned = this.mapJob(options);
        const files = openFiles({ pairing: planned.paired ? 'paired' : undefined });
        const job = await withFragments(planned, files, threads, input);
        const onProgress = (progress: JobProgress<MapCounts>): void => options.onProgress?.(progressOf(job, progress));
        return { kind: MAP, job, files, threads, options: { ...input, onProgress } };
      },
    );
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

  private mapJob({ secondary, maxGap, cs, unmapped, paired, fragment }: MapStreamOptions): MapJob {
    const { graph, indexes, criteria, onto, haplotypes, nearestLetters } = this.job;
    if (!indexes.walk) throw new UsageError(`mapping needs a searcher with ${optionName('finder', 'walk')}`);
    const index = (this.mapIndex ??= buildMapIndex(graph, indexes.walk as WalkIndex));
    const { minLength } = criteria;
    const plan = mappingPlan({ minLength, onto, secondary, maxGap, cs, unmapped, paired, fragment }, 'records');
    return { ...plan, kind: 'map', id: newJobId(), graph, index, haplotypes, nearestLetters };
  }

  private localMapping({ secondary, maxGap, cs, unmapped }: MapOptions): LocalMapping {
    const key = [secondary, maxGap, cs, unmapped].join();
    if (this.mapping?.key === key) return this.mapping;
    const job = this.mapJob({ secondary, maxGap, cs, unmapped });
    const maker = new AlignmentMaker(job.graph, job, PlacementTags.of(job));
    return (this.mapping = { key, mapper: new Mapper(job.index, job.settings), maker });
  }

  private warnOfLetters(tally: TextTally | undefined, name: string): void {
    if (tally && this.onWarning) warnOfOddLetters(tally.letters, name || 'the query', this.onWarning);
  }

  /** `openRun` is called once the reads are in this one's charge, so that they are released if it throws. */
  private async *runOnPool<T, J extends Job, Counts extends Sums>(
    reads: Reads,
    given: CommonOptions,
    decode: Decode<T>,
    openRun: OpenRun<J, Counts>,
  ): AsyncGenerator<T> {
    const release = claimStream(reads);
    const controller = new AbortController();
    // A caller that has paused may never come back to reach the end of this function.
    controller.signal.addEventListener('abort', release);
    this.streams.add(controller);
    let stopListening: (() => void) | undefined;
    let files: ReadFiles | undefined;
    try {
      const { signal, onPhase, onWarning = this.onWarning } = Object(given) as CommonOptions;
      const options = inputOptions({ onWarning, onPhase, signal: controller.signal });
      const openFiles = (reading?: Reading): ReadFiles => {
        stopListening = onAbort(signal, () => controller.abort(signal?.reason));
        if (this.closed) throw this.closed;
        signal?.throwIfAborted();
        return (files = new ReadFiles(toSources(reads), options.warn, reading));
      };
      for await (const { bytes } of runJob(await openRun(openFiles, options))) {
        for (const result of decode(bytes)) {
          controller.signal.throwIfAborted();
          yield result;
        }
      }
    } finally {
      stopListening?.();
      files?.close();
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
