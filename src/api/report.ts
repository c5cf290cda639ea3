import { runJob } from '../engine/coordinator.js';
import { threadsFor, TINY_JOB_BYTES } from '../engine/dispatcher.js';
import { ReadFiles, storedSize } from '../engine/read-files.js';
import { Threads } from '../engine/threads.js';
import { UsageError } from '../errors.js';
import { claimStream, isStandardInput } from '../io/raw-input.js';
import type { Progress, Reads, SearchOptions, Shard, Source, TextFormat } from '../types.js';
import {
  checkChoice,
  checkWhole,
  DEFAULTS,
  inputOptions,
  planSearch,
  TEXT_FORMATS,
  threadLimit,
  type SearchPlan,
} from './options.js';
import { Pangenome } from './pangenome.js';
import { toSources } from './reads.js';

export interface ReportOptions extends SearchOptions {
  /** Default `gaf`. */
  readonly format?: TextFormat;
  /** Gives only the maximal matches, with tags from which `expandCompact` restores mode `all`. */
  readonly compact?: boolean;
  /** Takes one share of the reads: `index` from 1 to `count`. */
  readonly shard?: Shard;
  /** The bytes of input in a task. By default they follow the size of the output. */
  readonly batchBytes?: number;
  /** Called after each task. The last call has the totals. */
  readonly onProgress?: (progress: Progress) => void;
}

/** Mode `all` follows from the maximal matches only if all of them are there. */
function compactPlan(plan: SearchPlan, format: string): SearchPlan {
  const { criteria } = plan;
  const conflict =
    (format !== 'gaf' && `--format ${format}`) ||
    (criteria.mode !== 'all' && `--mode ${criteria.mode}`) ||
    (criteria.span > 0 && '--span') ||
    (plan.haplotypesOnly && '--haplotypes-only');
  if (conflict)
    throw new UsageError(`--compact encodes the whole of --mode all as GAF, so it does not go with ${conflict}`);
  return { ...plan, criteria: { ...criteria, mode: 'maximal' } };
}

async function* report(graph: Source, reads: Reads, options: ReportOptions): AsyncGenerator<Uint8Array, void> {
  const { compact, shard, batchBytes, onProgress } = options;
  const format = checkChoice('format', options.format ?? DEFAULTS.format, TEXT_FORMATS);
  const plan = compact ? compactPlan(planSearch(options), format) : planSearch(options);
  if (shard) checkWhole('the shard', shard.index, checkWhole('the number of shards', shard.count));
  if (batchBytes !== undefined) checkWhole('batchBytes', batchBytes);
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
    const pangenome = await Pangenome.open(graph, inputOptions(options));
    if (format === 'paf' && pangenome.graph.edgeTargets.length > 0) {
      throw new UsageError('--format paf is for references without links, and this graph has some; use --format gaf');
    }
    const job = await pangenome.job(
      plan,
      threads,
      compact ? 'compact' : format,
      shard && { index: shard.index, count: shard.count },
    );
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
