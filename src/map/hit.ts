import { nodeLength, overlapBetween, type Graph } from '../graph/graph.js';
import { lengthOf, Operation, operationOf, type Cigar } from './cigar.js';
import { gapCost } from './costs.js';
import type { Interval, OrientedRead } from './oriented-read.js';
import { COSTS, leastScore, MATCH } from './parameters.js';
import type { Point } from './point.js';

/**
 * A part of a read, aligned to a walk. The CIGAR turns the walk, from `startOffset` in its first node to `endOffset` in its
 * last, into `read[start, end)`. It begins and ends with `=` or `X`, and the walk has no needless node.
 */
export class Hit {
  readonly start: number;
  readonly end: number;
  readonly walk: readonly number[];
  readonly startOffset: number;
  readonly endOffset: number;
  readonly cigar: Cigar;
  /** The letters under `=`, and those under the other three operations. */
  readonly matches: number;
  readonly edits: number;
  /** The letters of the walk that are aligned. */
  readonly walkLetters: number;
  /** In the units of `COSTS`, with the clips. */
  readonly fineScore: number;
  /** Set while it has not been aligned with gaps, though they may raise its score to `hope`: a point to start that from. */
  unsettled: Point | undefined = undefined;
  hope: number;
  /** Whether its mate has been looked for beside it. */
  isSearched: boolean = false;
  /** What its mate's hits add to its score, at best. */
  pairScore: number = 0;
  quality: number = 0;
  /** False for another place of a part of the read that has a better one. */
  isPrimary: boolean = true;

  /**
   * The CIGAR starts `position` letters into the walk, of which the needless nodes are left out. `unknowns` of its mismatches
   * have an `N`. O(runs + nodes).
   */
  constructor(
    graph: Graph,
    { length: readLength, costs }: OrientedRead,
    start: number,
    walk: readonly number[],
    position: number,
    cigar: Cigar,
    unknowns: number,
  ) {
    let matches = 0;
    let mismatches = 0;
    let inserted = 0;
    let deleted = 0;
    let cost = 0;
    for (let i = 0; i < cigar.length; i++) {
      const length = lengthOf(cigar[i]) | 0;
      const operation = operationOf(cigar[i]);
      if (operation === Operation.Match) matches += length;
      else if (operation === Operation.Mismatch) mismatches += length;
      else {
        cost += gapCost(costs, length);
        if (operation === Operation.Insertion) inserted += length;
        else deleted += length;
      }
    }
    this.start = start;
    this.end = start + matches + mismatches + inserted;
    this.cigar = cigar;
    this.matches = matches;
    this.edits = mismatches + inserted + deleted;
    this.walkLetters = matches + mismatches + deleted;
    cost += costs.mismatch * (mismatches - unknowns) + costs.unknown * unknowns;
    this.fineScore = this.hope = MATCH * matches - cost - clipCost(this, readLength);

    let first = 0;
    let offset = position;
    for (let advance; first + 1 < walk.length && offset >= (advance = advanceAfter(graph, walk, first)); first++)
      offset -= advance;
    this.startOffset = offset | 0;
    let last = first;
    for (offset += this.walkLetters; offset > nodeLength(graph, walk[last]); last++)
      offset -= advanceAfter(graph, walk, last);
    this.endOffset = offset | 0;
    this.walk = last - first + 1 === walk.length ? walk : walk.slice(first, last + 1);
  }

  /** The tag `AS`. */
  get score(): number {
    return Math.floor(this.fineScore / MATCH);
  }
}

/** Whether it may be a line. */
export function isEnough(hit: Hit, readLength: number): boolean {
  return hit.fineScore + clipCost(hit, readLength) >= leastScore(readLength);
}

export function clipCost({ start, end }: Interval, readLength: number): number {
  return (start > 0 ? COSTS.clip : 0) + (end < readLength ? COSTS.clip : 0);
}

/** How many letters after the start of a walk's node the next one starts. */
export function advanceAfter(graph: Graph, walk: readonly number[], step: number): number {
  return (nodeLength(graph, walk[step]) - overlapBetween(graph, walk[step], walk[step + 1])) | 0;
}

export interface PairedHits {
  readonly first: readonly Hit[];
  readonly second: readonly Hit[];
  /** Whether the mates' first hits face inward, at a likely distance in the graph. */
  readonly isProper: boolean;
}
