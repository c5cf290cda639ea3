import type { OutputFormat, Plan } from '../engine/job.js';
import type { AlignmentFormat, AlignmentProgress, CommonOptions, GraphOptions, SearchOptions } from '../types.js';
import { checkOptions } from './option-rules.js';
import { DEFAULTS, planSearch } from './options.js';
import { shardOf, type ReportOptions } from './report-options.js';

export interface MapOptions {
  /** Adds up to this many alignments of a read in other places. Default 0. */
  readonly secondary?: number;
}

export interface AlignmentReportOptions
  extends
    CommonOptions,
    GraphOptions,
    MapOptions,
    Pick<SearchOptions, 'minLength' | 'onto' | 'threads'>,
    Pick<ReportOptions, 'shard' | 'batchBytes'> {
  /** Default `gaf`. `paf` is for a reference without links. */
  readonly format?: AlignmentFormat;
  /** Gives a read with no alignment a line of its name, its length and `*`. */
  readonly unmapped?: boolean;
  /** Called after each task. The last call has the totals. */
  readonly onProgress?: (progress: AlignmentProgress) => void;
}

/**
 * The plan that maps reads. Its seeds are `walk`'s SMEMs on both strands, unfiltered.
 * @internal
 */
export function mappingPlan(options: AlignmentReportOptions, format: OutputFormat): Plan {
  const { minLength, onto, subranges, nodeIds } = options;
  return {
    ...planSearch({ minLength, onto, subranges, nodeIds, mode: 'super', finder: 'walk' }),
    format,
    mapping: { secondary: options.secondary ?? 0, unmapped: Boolean(options.unmapped) },
  };
}

/** @internal */
export function planAlignmentReport(options: AlignmentReportOptions): Plan {
  checkOptions('reportAlignments', options);
  return { ...mappingPlan(options, `aligned ${options.format ?? DEFAULTS.format}`), shard: shardOf(options) };
}
