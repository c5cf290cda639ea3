import type { MemSink, Queries, WalkGuide } from '../../../finders/finder.js';

/** Judges MEMs for one thread, and leaves what it learns of each in the query's context, for the consumer. */
export interface MemFilter {
  /** False for one that only learns. */
  readonly mayDrop: boolean;
  /** These two tell a finder beforehand of some MEMs that would be dropped. */
  readonly guide?: WalkGuide;
  readonly furthestEnd?: MemSink['furthestEnd'];
  beginQuery?(queries: Queries, query: number): void;
  keepsInterval?(start: number, end: number): boolean;
  /** With this, MEMs of one interval can fare differently, so they must be listed even to be counted. */
  keepsWalk?(walk: Uint32Array, from: number, to: number, offset: number, length: number): boolean;
}

/** The filter that keeps what both keep. The first is asked first, and its hints to the finder win. */
export function bothFilters(a: MemFilter, b: MemFilter): MemFilter {
  return {
    mayDrop: a.mayDrop || b.mayDrop,
    guide: a.guide ?? b.guide,
    furthestEnd: a.furthestEnd ?? b.furthestEnd,
    beginQuery(queries, query) {
      a.beginQuery?.(queries, query);
      b.beginQuery?.(queries, query);
    },
    keepsInterval: both(a.keepsInterval, b.keepsInterval),
    keepsWalk: both(a.keepsWalk, b.keepsWalk),
  };
}

type Test<Arguments extends unknown[]> = ((...values: Arguments) => boolean) | undefined;

function both<Arguments extends unknown[]>(a: Test<Arguments>, b: Test<Arguments>): Test<Arguments> {
  return a && b ? (...values) => a(...values) && b(...values) : (a ?? b);
}
