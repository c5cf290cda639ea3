import type { Graph } from '../../graph/graph.js';
import { anchorsWithin, mirroredPoint, type Anchor, type Point } from '../chain/anchors.js';
import type { NearbyNodes } from '../nearby-nodes.js';
import type { OrientedRead } from '../oriented-read.js';
import type { Successors } from '../successors.js';
import { mirrored, type Alignment } from './alignment.js';
import { clipped } from './clipping.js';
import { extend } from './extension.js';
import { withGapsShifted } from './old-shifting.js';
import { GapJoiner } from './long-gaps.js';
import { Wavefront } from './wavefront.js';

/**
 * How far the score may fall before an extension ends. An accurate read then stops at an inversion of some tens of letters.
 * A noisy one, whose anchors cover under half of it, has poor intervals to get through.
 */
const ACCURATE_DROP: number = 45;
const NOISY_DROP: number = 120;
/**
 * Each alignment cuts the anchors in two, as a pivot does in quicksort, and evenly spaced breaks would make that quadratic.
 * So after this many cuts, the first anchor is chosen from the middle half.
 */
const MOST_FREE_CUTS: number = 48;

/** Anchors that are still to be aligned, within `read[from, to)`. */
interface Remainder {
  readonly anchors: readonly Anchor[];
  readonly from: number;
  readonly to: number;
  readonly cuts: number;
}

function trust({ interval: { start, end, places } }: Anchor): number {
  return (end - start) / places;
}

/** Aligns every letter between and beyond a chain's anchors. */
export class ChainAligner {
  private readonly wavefront: Wavefront;
  private readonly joiner: GapJoiner;
  private read!: OrientedRead;
  private drop: number = 0;
  private readAnchors: readonly Anchor[] = [];

  constructor(
    private readonly graph: Graph,
    successors: Successors,
    nearby: NearbyNodes,
  ) {
    this.wavefront = new Wavefront(graph, successors);
    this.joiner = new GapJoiner(graph, nearby);
  }

  /** The anchors are those of all chains, in the read's order. */
  beginRead(read: OrientedRead, anchors: readonly Anchor[]): void {
    let covered = 0;
    let reached = 0;
    for (const { start, end } of anchors) {
      covered += Math.max(0, end - Math.max(start, reached));
      reached = Math.max(reached, end);
    }
    this.drop = 2 * covered > read.length ? ACCURATE_DROP : NOISY_DROP;
    this.read = read;
    this.readAnchors = anchors;
  }

  /**
   * Alignments within `read[from, to)`, in order and disjoint: more than one if the chain cannot be aligned whole. None
   * has more than `mostEdits` between two anchors.
   */
  align(anchors: readonly Anchor[], from: number, to: number, mostEdits: number): Alignment[] {
    this.wavefront.allow(this.drop, mostEdits);
    const parts: Alignment[] = [];
    const remainders: Remainder[] = [{ anchors, from, to, cuts: 0 }];
    for (let rest; (rest = remainders.pop());) {
      const part = rest.anchors.length > 0 ? this.extendBothWays(rest) : undefined;
      if (!part) continue;
      parts.push(part);
      const cuts = rest.cuts + 1;
      remainders.push(
        { anchors: anchorsWithin(rest.anchors, rest.from, part.start), from: rest.from, to: part.start, cuts },
        { anchors: anchorsWithin(rest.anchors, part.end, rest.to), from: part.end, to: rest.to, cuts },
      );
    }
    parts.sort((a, b) => a.start - b.start);
    return this.joiner
      .join(parts, this.read, this.readAnchors)
      .map((alignment) => withGapsShifted(this.graph, alignment, this.read));
  }

  /** Starts from the anchor that is least likely to be wrong. */
  private extendBothWays({ anchors, from, to, cuts }: Remainder): Alignment | undefined {
    const { graph, read, wavefront } = this;
    const margin = cuts < MOST_FREE_CUTS ? 0 : anchors.length >> 2;
    let first = margin;
    for (let i = margin; i < anchors.length - margin; i++) if (trust(anchors[i]) > trust(anchors[first])) first = i;
    let letters = 0;
    for (const { start, end } of anchors) letters += end - start;
    const flip = (point: Point): Point => mirroredPoint(graph, point, read.length);
    const { at, node, offset } = flip(anchors[first]);
    const leftward: Alignment = { start: at, end: at, walk: [node], startOffset: offset, endOffset: offset, cigar: [] };
    wavefront.begin(read.mirror, anchors.slice(0, first).reverse().map(flip), read.length - from);
    extend(leftward, wavefront, first, letters >> 1);
    const alignment = mirrored(graph, leftward, read.length);
    const ahead = anchors.slice(first + 1).map(({ at, node, offset }): Point => ({ at, node, offset }));
    wavefront.begin(read, ahead, to);
    extend(alignment, wavefront, ahead.length, letters >> 1);
    return clipped(graph, alignment, from, to);
  }
}
