// The course of any job over files of reads, from the check of its arguments to the end of its threads.
import type { Job, JobKind, Sums } from '../engine/job.js';
import { runJob, writeJob, type JobRun, type RunOptions, type RunSummary } from '../engine/pipeline/coordinator.js';
import { threadsFor, TINY_JOB_BYTES } from '../engine/pipeline/dispatcher.js';
import type { OutputChunk, OutputTarget } from '../engine/pipeline/output-writer.js';
import { ReadFiles, storedSize, type Reading } from '../engine/pipeline/read-files.js';
import { Threads } from '../engine/threads/threads.js';
import type { InputOptions } from '../io/input.js';
import { isStandardInput } from '../io/raw-input.js';
import type { CommonOptions, Reads, SearchOptions, Source } from '../types.js';
import { inputOptions, threadLimit } from './options.js';
import { toSources } from './reads.js';
import { checkStandardInput } from './sources.js';

/** What a caller asks for, with its options checked. */
export interface JobRequest<J extends Job, Counts extends Sums> extends Reading {
  readonly kind: JobKind<J, Counts>;
  readonly graph: Source;
  readonly reads: Reads;
  readonly options: CommonOptions &
    Pick<SearchOptions, 'threads' | 'vcf' | 'onVariants'> &
    Pick<RunOptions<Counts>, 'onProgress' | 'batchBytes'>;
  /** Reads the graph and makes the job. The files have been checked by then. */
  open(threads: Threads, options: InputOptions, files: ReadFiles): Promise<J>;
}

/** The files and threads of one request. */
class Resources<J extends Job, Counts extends Sums> {
  private readonly files: ReadFiles;
  private readonly threads: Threads;
  private readonly options: RunOptions<Counts>;
  private readonly graphBytes: number;

  constructor(private readonly request: JobRequest<J, Counts>) {
    const { graph, reads, options } = request;
    const sources = toSources(reads);
    checkStandardInput({ 'the graph': graph, 'the variants': options.vcf, 'the reads': sources.find(isStandardInput) });
    this.options = { ...inputOptions(options), onProgress: options.onProgress, batchBytes: options.batchBytes };
    this.threads = new Threads(threadLimit(options));
    this.graphBytes = storedSize(graph);
    this.files = new ReadFiles(sources, this.options.warn, request);
  }

  async open(): Promise<JobRun<J, Counts>> {
    const { request, files, threads, options } = this;
    const knownBytes = [this.graphBytes, files.storedBytes].map((bytes) => (bytes === Infinity ? 0 : bytes));
    if (knownBytes[1] > TINY_JOB_BYTES) threads.warm(threadsFor(Math.max(...knownBytes)));
    await files.check();
    return { kind: request.kind, job: await request.open(threads, options, files), files, threads, options };
  }

  async close(): Promise<void> {
    this.files.close();
    await this.threads.close();
  }
}

/**
 * What `keep` makes of each chunk of the output, which is valid only during that call. The request is made at the first
 * chunk, so that a bad option rejects there and the sources are released.
 */
export async function* yieldOutput<J extends Job, Counts extends Sums, T>(
  makeRequest: () => JobRequest<J, Counts>,
  keep: (chunk: Omit<OutputChunk, 'release'>) => T,
): AsyncGenerator<T, void> {
  const resources = new Resources(makeRequest());
  try {
    for await (const chunk of runJob(await resources.open())) yield keep(chunk);
  } finally {
    await resources.close();
  }
}

/** The commands' way to the same output: with no copy, and compressed and written by the workers. */
export async function writeOutput<J extends Job, Counts extends Sums>(
  request: JobRequest<J, Counts>,
  targets: readonly OutputTarget[],
): Promise<RunSummary<Counts>> {
  const resources = new Resources(request);
  try {
    return await writeJob(await resources.open(), targets);
  } finally {
    await resources.close();
  }
}
