import type { OutputFormat } from '../engine/job.js';
import { UsageError } from '../errors.js';
import type { Progress, SearchOptions, Shard, TextFormat } from '../types.js';
import { checkChoice, checkWhole, DEFAULTS, planSearch, TEXT_FORMATS, type SearchPlan } from './options.js';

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

/** Report options that are checked and complete. */
export interface ReportPlan extends SearchPlan {
  readonly format: OutputFormat;
  readonly shard?: Shard;
}

export function planReport(options: ReportOptions): ReportPlan {
  const { compact, shard, batchBytes } = options;
  const format = checkChoice('format', options.format ?? DEFAULTS.format, TEXT_FORMATS);
  const plan = compact ? compactPlan(planSearch(options), format) : planSearch(options);
  if (shard) checkWhole('the shard', shard.index, checkWhole('the number of shards', shard.count));
  if (batchBytes !== undefined) checkWhole('batchBytes', batchBytes);
  return { ...plan, format: compact ? 'compact' : format, shard: shard && { index: shard.index, count: shard.count } };
}
