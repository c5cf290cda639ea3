import type { FindPlan } from '../jobs/find/plan.js';
import type { Progress, SearchOptions, Shard, TextFormat } from '../types.js';
import { checkConflicts } from './conflicts.js';
import { checkOptions } from './option-rules.js';
import { DEFAULTS, planSearch } from './options.js';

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

/** A plain copy, which can be sent to a thread. */
export function shardOf({ shard }: Pick<ReportOptions, 'shard'>): Shard | undefined {
  return shard ? { index: shard.index, count: shard.count } : undefined;
}

/** @internal */
export function planReport(options: ReportOptions): FindPlan {
  checkOptions('reportMems', options);
  const { compact } = options;
  const search = planSearch(options, options.format ?? DEFAULTS.format);
  const plan = { ...search, shard: shardOf(options) };
  if (!compact) return plan;
  checkConflicts(plan, { compact });
  return { ...plan, format: 'compact', criteria: { ...plan.criteria, mode: 'maximal' } };
}
