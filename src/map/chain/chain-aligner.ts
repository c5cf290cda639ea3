import type { GaplessAligner } from '../align/gapless.js';
import type { TrailAligner } from '../align/trail-aligner.js';
import { lengthOf, Operation, operationOf } from '../cigar.js';
import type { MapContext } from '../context.js';
import type { Hit } from '../hit.js';
import type { OrientedRead } from '../oriented-read.js';
import { ALIGNING, CHAINING, MATCH } from '../parameters.js';
import { anchorsWithin, type Anchor } from './anchors.js';
import { isInverted } from './inversions.js';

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

function shiftBetween(left: Anchor, right: Anchor): number {
  return Math.abs(right.distance - left.distance - (right.at - left.at));
}

/** Turns a chain into hits: one, unless it holds an inversion, or a stretch that costs more than one side gains. */
export class ChainAligner {
  constructor(
    private readonly context: MapContext,
    private readonly gapless: GaplessAligner,
    private readonly aligner: TrailAligner,
  ) {}

  /** The hits are disjoint, and lie in `read[from, to)`. `all` are the anchors of all the read's chains, in its order. */
  align(read: OrientedRead, anchors: readonly Anchor[], from: number, to: number, all: readonly Anchor[]): Hit[] {
    const hits: Hit[] = [];
    const remainders = this.betweenInversions(read, anchors, from, to, all);
    for (let rest; (rest = remainders.pop());) {
      if (rest.anchors.length === 0) continue;
      const hit = this.alignFromSurest(read, rest, all);
      if (!hit) continue;
      hits.push(hit);
      const cuts = rest.cuts + 1;
      remainders.push(
        { anchors: anchorsWithin(rest.anchors, rest.from, hit.start), from: rest.from, to: hit.start, cuts },
        { anchors: anchorsWithin(rest.anchors, hit.end, rest.to), from: hit.end, to: rest.to, cuts },
      );
    }
    return hits;
  }

  private betweenInversions(
    read: OrientedRead,
    anchors: readonly Anchor[],
    from: number,
    to: number,
    all: readonly Anchor[],
  ): Remainder[] {
    const remainders: Remainder[] = [];
    let first = 0;
    for (let i = 1; i < anchors.length; i++) {
      if (
        !isInverted(this.context, anchors[i - 1], anchors[i], all) ||
        this.fitsForwards(read, anchors[i - 1], anchors[i])
      )
        continue;
      const middle = (anchors[i - 1].end + anchors[i].start) >> 1;
      remainders.push({ anchors: anchors.slice(first, i), from, to: middle, cuts: 0 });
      [first, from] = [i, middle];
    }
    remainders.push({ anchors: anchors.slice(first), from, to, cuts: 0 });
    return remainders;
  }

  /** A palindrome matches both ways. */
  private fitsForwards(read: OrientedRead, left: Anchor, right: Anchor): boolean {
    const hit = this.aligner.align(read, [left, right], 0, left.at, right.at + 1);
    const outside = left.end - left.at + right.at - right.start;
    return (
      hit !== undefined &&
      hit.matches - outside > CHAINING.forwardShare * (right.start - left.end) &&
      hit.fineScore > MATCH * outside
    );
  }

  private alignFromSurest(read: OrientedRead, rest: Remainder, all: readonly Anchor[]): Hit | undefined {
    const { from, to, cuts } = rest;
    const anchors = withoutLooseEnds(rest.anchors, read.isNoisy ? ALIGNING.noisyMargin : ALIGNING.wideMargin);
    const margin = cuts < CHAINING.mostFreeCuts ? 0 : anchors.length >> 2;
    let surest = margin;
    for (let i = margin; i < anchors.length - margin; i++) if (trust(anchors[i]) > trust(anchors[surest])) surest = i;
    const { at, node, offset, interval } = anchors[surest];
    const isWhole = interval.end - interval.start === read.length && to - from === read.length;
    const exact = isWhole ? this.gapless.align(read, at, node, offset, 1) : undefined;
    const points = anchors.map(({ at, node, offset, distance }) => ({ at, node, offset, distance }));
    const hit = exact ?? this.aligner.align(read, points, surest, from, to);
    if (!hit || !read.isNoisy || !isPoorWithLongGaps(hit)) return hit;
    // In a satellite that the graph lacks, any copy fits about as badly, so most SMEMs lie in other copies. Long gaps then only hop
    // between copies, and are no alleles.
    const smems = new Set(anchorsOn(hit, all).map(({ interval }) => interval));
    if (anchors.length > CHAINING.ownShare * smems.size) return hit;
    return this.aligner.align(read, [points[surest]], 0, from, to);
  }
}

/** Those that lie within a hit both in the read and in the graph, on any diagonal. */
function anchorsOn({ start, end, walk, startOffset, endOffset }: Hit, all: readonly Anchor[]): Anchor[] {
  const nodes = new Set(walk);
  return anchorsWithin(all, start, end).filter(
    ({ node, offset }) => nodes.has(node) && (walk.length > 1 || (offset >= startOffset && offset < endOffset)),
  );
}

function isPoorWithLongGaps({ cigar, matches, edits }: Hit): boolean {
  const inLongGaps = cigar.reduce(
    (sum, run) =>
      sum + (operationOf(run) >= Operation.Insertion && lengthOf(run) >= CHAINING.longGap ? lengthOf(run) : 0),
    0,
  );
  return inLongGaps > 0 && edits - inLongGaps > CHAINING.poorShare * (matches + edits - inLongGaps);
}

/**
 * In a tandem repeat, an error makes the last anchor or two lie in a wrong copy. An extension finds the shift to them by itself
 * if it is real, so they are left out.
 */
function withoutLooseEnds(anchors: readonly Anchor[], margin: number): readonly Anchor[] {
  const isLoose = (i: number, letters: number): boolean => {
    const shift = shiftBetween(anchors[i - 1], anchors[i]);
    return shift >= ALIGNING.longShift && shift <= margin && letters <= CHAINING.looseEnd;
  };
  let [first, stop] = [0, anchors.length];
  const [{ start }, { end }] = [anchors[0], anchors[stop - 1]];
  for (let i = anchors.length - 1; i > 0 && end - anchors[i].start <= CHAINING.looseEnd; i--)
    if (isLoose(i, end - anchors[i].start)) stop = i;
  for (let i = 1; i < stop && anchors[i - 1].end - start <= CHAINING.looseEnd; i++)
    if (isLoose(i, anchors[i - 1].end - start)) first = i;
  return anchors.slice(first, stop);
}
