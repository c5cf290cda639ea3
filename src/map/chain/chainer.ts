import { ROOMY, withRoom } from '../../memory/arrays.js';
import { ABSENT, PairTable } from '../../memory/pair-table.js';
import type { NearbyNodes } from '../nearby-nodes.js';
import { gapCost } from '../costs.js';
import { ALIGNING, CHAINING, COSTS, MATCH, SEEDING } from '../parameters.js';
import type { Anchor } from './anchors.js';

/** Anchors that follow each other in the read and in the graph. */
export interface Chain {
  readonly anchors: readonly Anchor[];
  /** In the units of `COSTS`. */
  readonly score: number;
}

/**
 * Co-linear chaining on a graph. A chain scores the letters that its anchors cover, less the cost of the difference
 * between each step's length in the read and in the graph. A short search from each anchor measures the latter, so it
 * needs no haplotypes and no order of the nodes. O(anchors × the nodes that one search visits).
 */
export class Chainer {
  /** Where the last anchor ends in the read. */
  private end: number = 0;
  private isNoisy: boolean = false;
  /** Where in the read a sure chain has last been. */
  private sureEnd: number = 0;
  private anchors: readonly Anchor[] = [];
  /** For each anchor: the best chain that ends with it, by its score and the anchor before. */
  private scores: Float64Array = new Float64Array(ROOMY);
  private before: Int32Array = new Int32Array(ROOMY);
  /** The anchors by node and offset; each one's rank there; and where each node's begin. */
  private byPlace: number[] = [];
  private ranks: Int32Array = new Int32Array(ROOMY);
  private readonly firstInNode: PairTable = new PairTable();

  constructor(
    private readonly nearby: NearbyNodes,
    private readonly maxGap: number,
  ) {}

  /** Sorts the anchors, and returns chains that share none, best first. */
  chains(anchors: Anchor[], isNoisy: boolean): Chain[] {
    this.isNoisy = isNoisy;
    this.sureEnd = -CHAINING.shadow;
    this.anchors = anchors.sort((a, b) => a.at - b.at);
    this.scores = withRoom(this.scores, anchors.length);
    this.before = withRoom(this.before, anchors.length).fill(ABSENT, 0, anchors.length);
    this.end = 0;
    for (let anchor = 0; anchor < anchors.length; anchor++) {
      const { start, end } = anchors[anchor];
      this.scores[anchor] = MATCH * (end - start);
      this.end = Math.max(this.end, end);
    }
    this.indexByPlace();
    for (let anchor = 0; anchor + 1 < anchors.length; anchor++) this.offerToSuccessors(anchor);
    return this.traceChains();
  }

  private indexByPlace(): void {
    const { anchors, firstInNode } = this;
    const byPlace: number[] = (this.byPlace = []);
    const ranks = (this.ranks = withRoom(this.ranks, anchors.length));
    for (let anchor = 0; anchor < anchors.length; anchor++) byPlace.push(anchor);
    byPlace.sort((a, b) => anchors[a].node - anchors[b].node || anchors[a].offset - anchors[b].offset);
    firstInNode.clear();
    for (let rank = 0; rank < byPlace.length; rank++) {
      const { node } = anchors[byPlace[rank]];
      ranks[byPlace[rank]] = rank;
      if (firstInNode.get(node, 0) === ABSENT) firstInNode.setLast(node, 0, rank);
    }
  }

  private offerToSuccessors(source: number): void {
    const { anchors, byPlace, nearby, scores } = this;
    const from = anchors[source];
    if (scores[source] >= CHAINING.sureScore && from.interval.places === 1) this.sureEnd = from.end;
    const isStray = this.isStray(source);
    const near = isStray ? strayReach(from) : this.nearOf(source);
    const reach = isStray ? near : (near + this.affordableGap(source)) | 0;
    let radius = reach;
    let fitting = 0;
    let seen = 0;
    nearby.begin(from.node, from.offset);
    for (let rank = this.ranks[source] + 1; ; rank = this.firstInNode.get(nearby.node, 0)) {
      for (; rank !== ABSENT && rank < byPlace.length; rank++) {
        const target = byPlace[rank];
        const to = anchors[target];
        const inGraph = nearby.origin + to.offset;
        if (to.node !== nearby.node || inGraph > radius) break;
        if (++seen > CHAINING.mostSeen) return;
        const inRead = to.at - from.at;
        if (inRead <= 0 || inRead > reach || inGraph <= 0) continue;
        const difference = Math.abs(inRead - inGraph);
        if (difference > this.maxGap && !continues(from, to)) continue;
        const score =
          scores[source] + (this.isNoisy ? noisyStepScore(from, to, difference) : stepScore(from, to, difference));
        if (score > scores[target]) {
          scores[target] = score;
          this.before[target] = source;
          to.distance = from.distance + inGraph;
        }
        if (8 * difference <= inRead && to.end > from.end)
          radius = Math.min(radius, ++fitting < CHAINING.enoughFitting ? inGraph + near : inGraph);
      }
      if (!nearby.next(radius)) return;
    }
  }

  /** Whether an anchor is short and follows no other, where a sure chain has the read. Most anchors of a repeat are. */
  private isStray(source: number): boolean {
    return (
      this.before[source] === ABSENT &&
      !this.anchors[source].interval.isRareExcerpt &&
      this.scores[source] <= MATCH * SEEDING.longestExcerpt &&
      this.anchors[source].start < this.sureEnd + CHAINING.shadow
    );
  }

  /** How far any other anchor looks: about as far as the next few intervals lie in the read, which in a noisy one may be far. */
  private nearOf(source: number): number {
    const { anchors } = this;
    const { at, interval } = anchors[source];
    // A second place may have only excerpts for anchors, and not every one.
    if (interval.isExcerpt) return CHAINING.leastNear + 3 * SEEDING.excerptSpacing;
    let next = source + 1;
    for (let count = 0; next + 1 < anchors.length && count < CHAINING.nearAnchors; next++)
      if (anchors[next].at !== anchors[next + 1].at && anchors[next].interval.places <= CHAINING.fewPlaces) count++;
      else if (anchors[next].at - at > CHAINING.mostNear) break;
    const most = this.isNoisy && interval.places <= CHAINING.fewPlaces ? CHAINING.mostNear : CHAINING.usualNear;
    return Math.min(most, CHAINING.leastNear + anchors[next].at - at);
  }

  /** The longest gap that both the chain so far and the rest of the read can pay for. None after a step that lost. */
  private affordableGap(source: number): number {
    const { anchors, scores, before } = this;
    if (before[source] !== ABSENT && scores[source] <= scores[before[source]]) return 0;
    const funds = Math.min(scores[source], MATCH * (this.end - anchors[source].end)) - COSTS.longGapOpen;
    return Math.min(Math.max(0, funds) / COSTS.longGapExtend, this.maxGap + CHAINING.mostLoose);
  }

  /** The anchors that a chain may end with, best first: those from which none goes on to a higher score. */
  private lastAnchors(): number[] {
    const { anchors, scores, before } = this;
    const goesOn = new Uint8Array(anchors.length);
    const lasts: number[] = [];
    for (let anchor = anchors.length - 1; anchor >= 0; anchor--) {
      if (!goesOn[anchor]) lasts.push(anchor);
      if (before[anchor] !== ABSENT && scores[anchor] > scores[before[anchor]]) goesOn[before[anchor]] = 1;
    }
    return lasts.sort((a, b) => scores[b] - scores[a] || a - b);
  }

  private traceChains(): Chain[] {
    const { anchors, scores, before } = this;
    const isTaken = new Uint8Array(anchors.length);
    const chains: Chain[] = [];
    for (const last of this.lastAnchors()) {
      const members: Anchor[] = [];
      let anchor = last;
      for (; anchor !== ABSENT && !isTaken[anchor]; anchor = before[anchor]) {
        isTaken[anchor] = 1;
        members.push(anchors[anchor]);
      }
      if (members.length === 0) continue;
      chains.push({ anchors: members.reverse(), score: scores[last] - (anchor === ABSENT ? 0 : scores[anchor]) });
    }
    return chains.sort((a, b) => b.score - a.score);
  }
}

/** A rival that matters has anchors close together, so its chain loses little by starting at two that are. */
function strayReach({ interval }: Anchor): number {
  return CHAINING.leastNear + (interval.isExcerpt ? SEEDING.excerptSpacing : CHAINING.leastNear);
}

/** A shortest walk may skip letters that the read's own has, so within one match a difference means nothing. */
function continues(from: Anchor, to: Anchor): boolean {
  return from.interval === to.interval && from.end === to.start && to.interval.places === 1;
}

function stepScore(from: Anchor, to: Anchor, difference: number): number {
  const gain = MATCH * (to.end - Math.max(from.end, to.start));
  if (continues(from, to) || (difference === 0 && to.start <= from.end)) return gain;
  return gain - Math.max(COSTS.mismatch, gapCost(COSTS, difference));
}

/** A noisy read's diagonal drifts. But its anchors are short, and in a satellite most are by chance, so a long gap needs several. */
function noisyStepScore(from: Anchor, to: Anchor, difference: number): number {
  const beyondDrift = difference - (((to.at - from.at) * CHAINING.drift) | 0);
  const doubt = Math.min(2 * COSTS.longGapOpen, Math.max(0, beyondDrift - ALIGNING.longShift) * COSTS.mismatch);
  return stepScore(from, to, Math.max(Math.sign(difference), beyondDrift)) - doubt;
}
