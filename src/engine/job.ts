import type { Criteria } from '../finders/finder.js';
import type { HaplotypeIndex } from '../haplotypes/haplotype-filter.js';
import type { Graph } from '../graph/graph.js';
import type { FinderName, Shard, TextFormat } from '../types.js';

export type OutputFormat = TextFormat | 'compact' | 'records';

/** Whether a format says how many MEMs there are, and not which. */
export function onlyCounts(format: OutputFormat): boolean {
  return format === 'bed' || format === 'count';
}

/** Options that are checked and complete. */
export interface Plan {
  readonly finder: FinderName;
  readonly criteria: Criteria;
  readonly haplotypesOnly: boolean;
  /** 0 for no limit. */
  readonly maxMems: number;
  readonly format: OutputFormat;
  readonly shard?: Shard;
}

/** All that a thread needs to search. Its arrays are shared, so sending it copies no index. */
export interface Job extends Plan {
  /** Lets a worker keep its finder from one task to the next. */
  readonly id: number;
  readonly graph: Graph;
  readonly index: object;
  /** Set under `haplotypesOnly`. */
  readonly haplotypeIndex?: HaplotypeIndex;
}
