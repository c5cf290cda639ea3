import { runJob } from '../engine/coordinator.js';
import { threadsFor, TINY_JOB_BYTES } from '../engine/dispatcher.js';
import { ReadFiles, storedSize } from '../engine/read-files.js';
import { Threads } from '../engine/threads.js';
import { UsageError } from '../errors.js';
import { claimStream, isStandardInput } from '../io/raw-input.js';
import type { Reads, Source } from '../types.js';
import { openJob } from './open-job.js';
import { inputOptions, threadLimit } from './options.js';
import { toSources } from './reads.js';
import { planReport, type ReportOptions } from './report-options.js';

async function* report(graph: Source, reads: Reads, options: ReportOptions): AsyncGenerator<Uint8Array, void> {
  const { batchBytes, onProgress } = options;
  const plan = planReport(options);
  const sources = toSources(reads);
  if (isStandardInput(graph) && sources.some(isStandardInput)) {
    throw new UsageError('the graph and the reads cannot both be standard input ("-")');
  }
  const threads = new Threads(threadLimit(options));
  const graphBytes = storedSize(graph);
  const files = new ReadFiles(sources, inputOptions(options).warn);
  try {
    const knownBytes = [graphBytes, files.storedBytes].map((bytes) => (bytes === Infinity ? 0 : bytes));
    if (knownBytes[1] > TINY_JOB_BYTES) threads.warm(threadsFor(Math.max(...knownBytes)));
    await files.checkFormats();
    const job = await openJob(graph, plan, threads, inputOptions(options));
    yield* runJob(job, files, threads, { ...inputOptions(options), onProgress, batchBytes });
  } finally {
    files.close();
    await threads.close();
  }
}

/**
 * The text that `panmem find` prints, in pieces that need not end with a line. Each piece is valid only until the next
 * is asked for: write it out, or copy it.
 */
export async function* reportMems(
  graph: Source,
  reads: Reads,
  options: ReportOptions = {},
): AsyncGenerator<Uint8Array, void> {
  const releases = [graph, reads].map(claimStream);
  try {
    yield* report(graph, reads, options);
  } finally {
    for (const release of releases) release();
  }
}
