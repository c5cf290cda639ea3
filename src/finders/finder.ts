import type { Graph } from '../graph/graph.js';
import type { Advance } from '../io/phases.js';
import type { PackedLetters } from '../text/letters.js';
import type { Mode, Strand } from '../types.js';

/** Which MEMs a finder reports. */
export interface Criteria {
  /** The paper's κ, at least 1. */
  readonly minLength: number;
  readonly strand: Strand;
  readonly mode: Mode;
  /** The exact number of nodes in a walk, or 0 for any. */
  readonly span: number;
  /** The most matches that a MEM's query interval may have, or 0 for any number. */
  readonly maxOcc?: number;
}

/** The SMEMs of both strands, which `map` and `filter` start from. */
export function smemCriteria(minLength: number): Criteria {
  return { minLength, strand: 'both', mode: 'super', span: 0 };
}

/** Queries that are searched together (the paper's Corollary 1). */
export interface Queries {
  readonly count: number;
  /** The queries end to end, with no separator. Query `i` has `[starts[i], starts[i + 1])` and may be empty. */
  readonly letters: PackedLetters;
  readonly starts: Uint32Array;
  /** `bothStrands(letters)`, made once for a batch that threads share so that none needs its own. */
  readonly strands?: Int32Array;
}

/** A sink's answer to a MEM. */
export const enum Verdict {
  Continue,
  /** The sink wants no other walk to this place in the graph, for this start and end. A finder may still send them. */
  SkipEnd,
  /** The sink wants no other MEM with this start and end. A finder may still send them. */
  SkipInterval,
  /** The finder must send no more MEMs of this query. */
  StopQuery,
}

/**
 * Follows a walk through the haplotypes, a node at a time. The state is the walk's last node and the range `[from, to)`,
 * which has a member for each place that follows the walk. A caller may save the range and put it back.
 */
export interface WalkGuide {
  /** Walks that fewer places follow are not wanted. At least 1. */
  readonly least: number;
  from: number;
  to: number;
  /** Sets the range to that of the walk of one node. */
  begin(node: number): void;
  /** Turns the range of a walk that ends in `node` into that of the walk that goes on to `next`. */
  extend(node: number, next: number): void;
}

/** Only `add` binds a finder. The other members let it skip work, and the sink must be right if it ignores them. */
export interface MemSink {
  /**
   * Takes the match of `query[start, end)` that begins at `offset` in the first of the nodes `walk[from, to)`.
   * `walk` is the finder's scratch space: it is valid only during the call.
   */
  add(start: number, end: number, offset: number, walk: Uint32Array, from: number, to: number): Verdict;
  /** If set, a finder may call this once for an interval in place of `add` for each of its `count` MEMs. */
  readonly addCount?: (start: number, end: number, count: number) => Verdict;
  /** If set, no MEM from `start` that ends after the returned position is wanted. Starts come in ascending order. */
  readonly furthestEnd?: (start: number) => number;
  /** If set, the sink stops the query within this many more MEMs. */
  readonly wanted?: () => number;
  /** If set, only the MEMs of an interval that end in its first so many places are wanted, and one for each place. */
  readonly endsWanted?: number;
  /** If set, MEMs whose walk it rules out are not wanted. */
  readonly guide?: WalkGuide;
}

/** One thread's view of a shared index, with that thread's scratch space. */
export interface Finder {
  /** Takes the next batch, which stays valid until the next call. */
  load(queries: Queries): void;
  /**
   * Sends one query's MEMs to the sink, each once, in the order of `mem-order.ts`. Queries come in ascending order,
   * and the same one may be asked for twice in a row. A finder may search the next queries ahead, for a sink with this
   * one's wishes.
   */
  search(query: number, sink: MemSink): void;
  /** As `search`, for the MEMs that start in `[from, to)`. It lets several threads share one long query. */
  searchSlice?(query: number, from: number, to: number, sink: MemSink): void;
}

/** Runs `FinderKind.buildStep` once for each step, on any threads, and gives the results in order. `phase` is for people. */
export type RunSteps = (steps: readonly unknown[], phase?: string) => Promise<unknown[]>;

/**
 * An algorithm. Its `Index` is a tree of plain objects and arrays whose leaves are numbers and typed arrays on shared
 * buffers: that is what reaches a worker without a copy and what an index file can store.
 */
export interface FinderKind<Index extends object = object> {
  /** Raised whenever the meaning of `Index` changes, so that a stored one is rebuilt and not misread. */
  readonly layout: number;
  /** For a finder with several layouts: the one that this release would give an index, which may be another release's. */
  layoutOf?(index: object): number;
  build(graph: Graph, criteria: Criteria, runSteps: RunSteps, advance?: Advance): Index | Promise<Index>;
  /** One step of a parallel `build`. Its result is copied to the caller, but for shared buffers. */
  buildStep?(step: unknown): unknown;
  /** Whether an index that was built for other criteria will do for these. */
  serves(index: Index, criteria: Criteria): boolean;
  attach(graph: Graph, index: Index, criteria: Criteria): Finder;
}
