import { nodeLength, overlapBetween, type Graph } from '../../graph/graph.js';
import { anchorsWithin, type Anchor } from '../chain/anchors.js';
import type { NearbyNodes } from '../nearby-nodes.js';
import type { OrientedRead } from '../oriented-read.js';
import { LONGEST_GAP } from '../scores.js';
import { readLetters, walkLetters } from '../cigar.js';
import { concatenated, tallyOf, type Alignment } from './alignment.js';
import { clipped } from './clipping.js';
import { FEW_LOOSE_LETTERS, fillGap } from './gap-filling.js';
import { WalkText } from './walk-text.js';

/** An end may have strayed into a wrong allele, so it is also tried with some letters less: with many, if all else fails. */
const LONGEST_STRAY: number = 24;
const CUT_BACKS: readonly number[] = [0, 10, LONGEST_STRAY, 200];

const MOST_INVERTED_PLACES: number = 3;

/** Alignments that follow each other with nothing between, and the sum of their scores. */
interface Joined {
  readonly parts: Alignment[];
  score: number;
}

function scored(parts: Alignment[]): Joined {
  return { parts, score: parts.reduce((sum, { cigar }) => sum + tallyOf(cigar).score, 0) };
}

/** Two alignments, and a walk of `length` letters from the end of one to the start of the other. */
interface Bridge {
  readonly left: Alignment;
  readonly right: Alignment;
  readonly walk: number[];
  readonly length: number;
}

function gapLength({ left, right, length }: Bridge): number {
  return Math.abs(right.start - left.end - length);
}

/** Joins alignments across the insertions and deletions that are too long for the waves. */
export class GapJoiner {
  constructor(
    private readonly graph: Graph,
    private readonly nearby: NearbyNodes,
  ) {}

  /**
   * Takes disjoint alignments in the read's order, and joins those that score more together. A short one that fits neither
   * neighbour may lie inside an insertion, and is then dropped. An inversion, which the read's anchors show, is no gap.
   */
  join(alignments: readonly Alignment[], read: OrientedRead, anchors: readonly Anchor[]): readonly Alignment[] {
    if (alignments.length < 2) return alignments;
    const lines: Joined[] = [];
    for (const alignment of alignments) {
      let line = scored([alignment]);
      for (let i = lines.length - 1; i >= 0; i--) {
        const before = lines[i];
        const left = before.parts[before.parts.length - 1];
        if (alignment.start - left.end > 2 * LONGEST_GAP) break;
        const crossing = this.bestCrossing(left, alignment, read, anchors);
        const score = before.score - tallyOf(left.cigar).score + (crossing?.score ?? 0);
        if (!crossing || score < Math.max(before.score, line.score)) continue;
        before.parts.pop();
        before.parts.push(...crossing.parts);
        before.score = score;
        line = before;
        lines.length = i;
        break;
      }
      lines.push(line);
    }
    return lines.map(({ parts }) => this.whole(parts));
  }

  /** An end that lies in an overlap needed its node only while it stood alone, so a joined walk is trimmed again. */
  private whole(parts: readonly Alignment[]): Alignment {
    if (parts.length === 1) return parts[0];
    const joined = concatenated(parts);
    return clipped(this.graph, joined, joined.start, joined.end) ?? joined;
  }

  /** The two alignments, maybe cut back, with one more between them. */
  private bestCrossing(
    left: Alignment,
    right: Alignment,
    read: OrientedRead,
    anchors: readonly Anchor[],
  ): Joined | undefined {
    let best: Joined | undefined;
    for (const cutBack of CUT_BACKS) {
      const before = cutBack === 0 ? left : clipped(this.graph, left, left.start, left.end - cutBack);
      const after = cutBack === 0 ? right : clipped(this.graph, right, right.start + cutBack, right.end);
      const bridge = before && after && this.shortestBridge(before, after);
      if (!bridge) continue;
      const loose = Math.min(bridge.length, bridge.right.start - bridge.left.end);
      if (loose > FEW_LOOSE_LETTERS && this.isInverted(bridge, anchors)) break;
      if (gapLength(bridge) > LONGEST_GAP || loose > LONGEST_GAP) continue;
      const crossing = scored([bridge.left, this.cross(bridge, read), bridge.right]);
      if (!best || crossing.score > best.score) best = crossing;
      if (cutBack === LONGEST_STRAY) break;
    }
    return best;
  }

  private shortestBridge(left: Alignment, right: Alignment): Bridge | undefined {
    const direct = this.bridge(left, right);
    const rest = this.pastEndOf(left, right);
    const overDuplication = rest && this.bridge(left, rest);
    if (!direct || !overDuplication) return direct ?? overDuplication;
    return gapLength(direct) <= gapLength(overDuplication) ? direct : overDuplication;
  }

  private bridge(left: Alignment, right: Alignment): Bridge | undefined {
    const { nearby } = this;
    nearby.begin(left.walk[left.walk.length - 1], left.endOffset);
    do {
      const length = nearby.origin + right.startOffset;
      if (nearby.node === right.walk[0] && length >= 0) return { left, right, walk: nearby.walk(), length };
    } while (nearby.next(2 * LONGEST_GAP));
    return undefined;
  }

  /** After a tandem duplication, `right` goes over the end of `left` again. Gives its part from there on. */
  private pastEndOf(left: Alignment, right: Alignment): Alignment | undefined {
    const { graph } = this;
    const { walk, startOffset } = right;
    const last = left.walk[left.walk.length - 1];
    let step = 0;
    let position = left.endOffset;
    for (; walk[step] !== last || position <= startOffset; step++) {
      if (step + 1 === walk.length || position - left.endOffset > startOffset + LONGEST_GAP) return undefined;
      position += nodeLength(graph, walk[step]) - overlapBetween(graph, walk[step], walk[step + 1]);
    }
    let at = right.start;
    let ahead = position - startOffset;
    for (const run of right.cigar) {
      if (ahead < walkLetters(run)) return clipped(graph, right, at + Math.min(ahead, readLetters(run)), right.end);
      ahead -= walkLetters(run);
      at += readLetters(run);
    }
    return undefined;
  }

  /** Whether some of the read's letters on a bridge match its walk backwards, and not as a simple repeat's would. */
  private isInverted({ left, right, walk }: Bridge, anchors: readonly Anchor[]): boolean {
    const nodes = new Set(walk);
    return anchorsWithin(anchors, left.end, right.start).some(({ node, offset, interval }) => {
      if (interval.places > MOST_INVERTED_PLACES || !nodes.has(node ^ 1)) return false;
      const forwards = nodeLength(this.graph, node) - 1 - offset;
      if ((node ^ 1) === walk[0] && forwards < left.endOffset) return false;
      return (node ^ 1) !== walk[walk.length - 1] || forwards < right.startOffset;
    });
  }

  private cross({ left, right, walk, length }: Bridge, read: OrientedRead): Alignment {
    const text = new WalkText(this.graph, walk);
    const cigar = fillGap(
      new Uint8Array(right.start - left.end).map((_, i) => read.letter(left.end + i)),
      new Uint8Array(length).map((_, i) => text.letter(left.endOffset + i)),
    );
    return {
      start: left.end,
      end: right.start,
      walk,
      startOffset: left.endOffset,
      endOffset: right.startOffset,
      cigar,
    };
  }
}
