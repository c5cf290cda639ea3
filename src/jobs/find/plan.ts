import type { Job } from '../../engine/job.js';
import type { Criteria } from '../../finders/finder.js';
import type { FinderIndexes } from '../../finders/registry.js';
import type { NearestLetters } from '../../haplotypes/positions/nearest-letters.js';
import type { Haplotypes } from '../../haplotypes/haplotypes.js';
import type { PlaceIndex } from '../../haplotypes/positions/places.js';
import type { StringIndex } from '../../haplotypes/strings/string-index.js';
import type { Graph } from '../../graph/graph.js';
import type { FinderName, GraphOptions, SearchOptions, Shard, TextFormat } from '../../types.js';

export type OutputFormat = TextFormat | 'compact' | 'records';

/** The options of `find`, checked and complete. */
export interface FindPlan {
  readonly graphOptions: GraphOptions;
  readonly finder: FinderName;
  readonly criteria: Criteria;
  /** The options that turn a filter on, and no others. */
  readonly filters: SearchOptions;
  /** The names that choose haplotypes for positions, if any do. */
  readonly onto: readonly string[];
  /** Whether MEMs are given positions on linear sequences, as in PAF. */
  readonly positions: boolean;
  /** 0 for no limit. */
  readonly maxMems: number;
  readonly format: OutputFormat;
  readonly shard?: Shard;
}

export interface FindJob extends Job, FindPlan {
  readonly kind: 'find';
  readonly graph: Graph;
  readonly indexes: FinderIndexes;
  /** For `haplotypesOnly`. */
  readonly stringIndex?: StringIndex;
  /** For `minSupport`, and for the two below. */
  readonly haplotypes?: Haplotypes;
  /** For positions on haplotypes. Without it they are on segments. */
  readonly placeIndex?: PlaceIndex;
  /** For placing MEMs by the nearest letter of the haplotypes that `onto` chooses. */
  readonly nearestLetters?: NearestLetters;
}

export type MemCounts = { mems: number; limitedReads: number };
