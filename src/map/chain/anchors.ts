import { nodeLength, overlapBetween, type Graph } from '../../graph/graph.js';
import { PairTable } from '../../memory/pair-table.js';
import { firstWhere } from '../first-where.js';

/** An interval is followed up in at most this many places, the first in the order of `find`'s output. */
export const MOST_PLACES: number = 16;
/** A longer match gives several anchors, so that the distances between neighbours stay short. */
const LONGEST_ANCHOR: number = 256;

/** An interval of the read that matches exactly. */
export interface MatchedInterval {
  readonly start: number;
  readonly end: number;
  /** It comes from an excerpt of the read, and need not be maximal. */
  readonly isExcerpt: boolean;
  /** In how many places its matches end. `MOST_PLACES` means that there may be more. */
  places: number;
}

/** The read's letter `at` faces the letter at `offset` in `node`. */
export interface Point {
  readonly at: number;
  readonly node: number;
  readonly offset: number;
}

/** The same letter of a read of `readLength`, with the read and the graph both on their other strand. */
export function mirroredPoint(graph: Graph, { at, node, offset }: Point, readLength: number): Point {
  return { at: readLength - 1 - at, node: node ^ 1, offset: nodeLength(graph, node) - 1 - offset };
}

/** The part `[start, end)` of one match, placed by its middle letter. That is far from the ends, which may stray. */
export interface Anchor extends Point {
  readonly start: number;
  readonly end: number;
  readonly interval: MatchedInterval;
}

/** Of anchors in the read's order, those whose points lie in `read[from, to)`. The others cost only a bisection. */
export function anchorsWithin(anchors: readonly Anchor[], from: number, to: number): Anchor[] {
  const firstFrom = (position: number): number => firstWhere(anchors, ({ at }) => at >= position);
  return anchors.slice(firstFrom(from), firstFrom(to));
}

/** Turns one read's matches into anchors. */
export class AnchorList {
  anchors: Anchor[] = [];
  intervals: MatchedInterval[] = [];
  takesExcerpts: boolean = false;
  /** By node and read position: the last anchor's offset. Matches that part only near an end share their anchors. */
  private readonly placed: PairTable = new PairTable();

  constructor(private readonly graph: Graph) {}

  clear(): void {
    this.anchors = [];
    this.intervals = [];
    this.takesExcerpts = false;
    this.placed.clear();
  }

  /** Takes a match as `MemSink.add` does. Those of one interval come together. */
  add(start: number, end: number, offset: number, walk: Uint32Array, from: number, to: number): void {
    const { graph, placed } = this;
    let interval = this.intervals.at(-1);
    if (interval?.start !== start || interval.end !== end)
      this.intervals.push((interval = { start, end, isExcerpt: this.takesExcerpts, places: 0 }));
    if (interval.places === MOST_PLACES) return;
    interval.places++;
    const length = Math.ceil((end - start) / Math.ceil((end - start) / LONGEST_ANCHOR)) | 0;
    // The node `walk[step]` begins at the read position `entry`.
    for (let anchorStart = start, step = from, entry = start - offset; anchorStart < end; anchorStart += length) {
      const anchorEnd = Math.min(end, anchorStart + length);
      const at = (anchorStart + anchorEnd) >> 1;
      for (; step + 1 < to && at >= entry + nodeLength(graph, walk[step]); step++)
        entry += nodeLength(graph, walk[step]) - overlapBetween(graph, walk[step], walk[step + 1]);
      const node = walk[step];
      if (placed.get(node, at) === at - entry) continue;
      placed.setLast(node, at, at - entry);
      this.anchors.push({ at, node, offset: at - entry, start: anchorStart, end: anchorEnd, interval });
    }
  }
}
