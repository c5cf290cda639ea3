import type { Criteria } from '../finders/finder.js';
import type { HaplotypeIndex } from '../haplotypes/haplotype-filter.js';
import type { Graph } from '../graph/graph.js';
import type { FinderName, Shard, TextFormat } from '../types.js';

export type OutputFormat = TextFormat | 'compact' | 'records';

/** All that a thread needs to search. Its arrays are shared, so sending it copies no index. */
export interface Job {
  /** Lets a worker keep its finder from one task to the next. */
  readonly id: number;
  readonly graph: Graph;
  readonly finder: FinderName;
  readonly index: object;
  /** Set when only MEMs that occur in a haplotype are wanted. */
  readonly haplotypes: HaplotypeIndex | undefined;
  readonly criteria: Criteria;
  /** 0 for no limit. */
  readonly maxMems: number;
  readonly format: OutputFormat;
  readonly shard: Shard | undefined;
}
