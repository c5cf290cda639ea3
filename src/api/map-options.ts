import type { MapPlan } from '../jobs/map/map-job.js';
import { DEFAULT_MAX_GAP } from '../map/parameters.js';
import type { AlignmentFormat, AlignmentProgress, CommonOptions, GraphOptions, SearchOptions } from '../types.js';
import { checkOptions } from './option-rules.js';
import { DEFAULTS } from './options.js';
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

/** @internal */
export function mappingPlan(options: AlignmentReportOptions, format: MapPlan['format']): MapPlan {
  return {
    settings: {
      minLength: options.minLength ?? DEFAULTS.minLength,
      secondary: options.secondary ?? 0,
      maxGap: DEFAULT_MAX_GAP,
    },
    onto: [options.onto ?? []].flat(),
    format,
    unmapped: Boolean(options.unmapped),
    shard: shardOf(options),
  };
}

/** @internal */
export function planAlignmentReport(options: AlignmentReportOptions): MapPlan {
  checkOptions('reportAlignments', options);
  return mappingPlan(options, options.format ?? DEFAULTS.format);
}
