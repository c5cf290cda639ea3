import type { Plan } from '../engine/job.js';
import type { Progress, SearchOptions, Shard, TextFormat } from '../types.js';
import { checkConflicts } from './conflicts.js';
import { SEARCH_NAMES, warnOfUnknownOptions, type OptionNames } from './option-names.js';
import { checkChoice, checkWhole, DEFAULTS, planSearch, TEXT_FORMATS } from './options.js';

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

const REPORT_NAMES: OptionNames<ReportOptions> = {
  ...SEARCH_NAMES,
  format: true,
  compact: true,
  shard: true,
  batchBytes: true,
  onProgress: true,
};

export function planReport(options: ReportOptions): Plan {
  warnOfUnknownOptions('reportMems', options, REPORT_NAMES);
  const { compact, shard, batchBytes } = options;
  const search = planSearch(options, checkChoice('format', options.format ?? DEFAULTS.format, TEXT_FORMATS));
  if (shard) checkWhole('the shard', shard.index, checkWhole('the number of shards', shard.count));
  if (batchBytes !== undefined) checkWhole('batchBytes', batchBytes);
  const plan = { ...search, shard: shard && { index: shard.index, count: shard.count } };
  if (!compact) return plan;
  checkConflicts(plan, { compact });
  return { ...plan, format: 'compact', criteria: { ...plan.criteria, mode: 'maximal' } };
}
