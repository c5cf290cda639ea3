import { optionName, UsageError } from '../errors.js';
import type { MapPlan } from '../jobs/map/map-job.js';
import { fragmentsOf } from '../map/pair/fragments.js';
import { DEFAULT_MAX_GAP } from '../map/parameters.js';
import type {
  AlignmentFormat,
  AlignmentProgress,
  CommonOptions,
  FragmentLength,
  GraphOptions,
  SearchOptions,
  Source,
} from '../types.js';
import { checkOptions } from './option-rules.js';
import { DEFAULTS } from './options.js';
import { shardOf, type ReportOptions } from './report-options.js';

export interface MapOptions {
  /** Adds up to this many alignments of a read in other places. Default 0. */
  readonly secondary?: number;
  /** The longest insertion or deletion that one alignment holds. Default 20,000. */
  readonly maxGap?: number;
  /** Adds minimap2's short `cs` to each alignment. */
  readonly cs?: boolean;
  /** Reports a read with no alignment too. SAM and BAM always do. */
  readonly unmapped?: boolean;
}

export interface MapStreamOptions extends CommonOptions, MapOptions {
  /** Takes the reads as mates: from two files in step, or side by side in one source. */
  readonly paired?: boolean;
  /** With `paired`. By default it is learnt from the first pairs. */
  readonly fragment?: FragmentLength;
  /** Called after each batch. The last call has the totals. */
  readonly onProgress?: (progress: AlignmentProgress) => void;
}

export interface AlignmentReportOptions
  extends
    MapStreamOptions,
    GraphOptions,
    Pick<SearchOptions, 'minLength' | 'onto' | 'threads'>,
    Pick<ReportOptions, 'shard' | 'batchBytes'> {
  /** Default `gaf`. The others give alignments on the reference. */
  readonly format?: AlignmentFormat;
  /** A `.dict`, a `.fai` or a SAM header, which gives the reference's contigs their order, lengths and names. */
  readonly dict?: Source;
  /** For SAM and BAM: an `@RG` line, or one for each file or pair of files. */
  readonly readGroup?: string | readonly string[];
  /** For SAM and BAM: adds the comment of a read's header as tags. */
  readonly copyComments?: boolean;
}

/** @internal */
export function mappingPlan(options: AlignmentReportOptions, format: MapPlan['format']): MapPlan {
  const { fragment, paired } = options;
  if (fragment && !paired) throw new UsageError(`${optionName('fragment')} needs ${optionName('paired')}`);
  return {
    settings: {
      minLength: options.minLength ?? DEFAULTS.minLength,
      secondary: options.secondary ?? 0,
      maxGap: options.maxGap ?? DEFAULT_MAX_GAP,
      fragments: fragment && fragmentsOf(fragment.mean, fragment.deviation),
    },
    onto: [options.onto ?? []].flat(),
    format,
    paired: Boolean(paired),
    unmapped: Boolean(options.unmapped),
    cs: Boolean(options.cs),
    copyComments: Boolean(options.copyComments),
    shard: shardOf(options),
  };
}

/** @internal */
export function planAlignmentReport(options: AlignmentReportOptions): MapPlan {
  checkOptions('reportAlignments', options);
  const format = options.format ?? DEFAULTS.format;
  const needless =
    (format === 'gaf' && options.dict !== undefined && 'dict') ||
    ((format === 'gaf' || format === 'paf') && (['readGroup', 'copyComments'] as const).find((name) => options[name]));
  if (needless) {
    const formats = `${optionName('format', 'sam')} or ${optionName('format', 'bam')}`;
    throw new UsageError(`${optionName(needless)} does nothing for ${format.toUpperCase()}; it goes with ${formats}`);
  }
  return mappingPlan(options, format);
}
