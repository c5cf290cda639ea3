import type { Graph } from '../../graph/graph.js';
import { NumberList, ROOMY } from '../../memory/arrays.js';
import { greater, lesser } from '../../text/integers.js';
import type { Criteria } from '../finder.js';
import type { Aligner } from './aligner.js';
import { exitPosition, segmentAt, type Chains } from './chains.js';
import { MatchGraph, NONE, Piece } from './match-graph.js';

/** The fields of a start in `StartFinder.starts`. */
const enum Start {
  Node,
  Position,
  /** The start before it with the same query position, or 0. */
  Next,
  Size,
}

/** Bounds the table of starts by query position. A smaller stride than κ allows is always safe. */
const MAX_STRIDE: number = 1024;

/**
 * Turns one seed's hits into the valid left ends that the seed owns.
 *
 * Seeds are `stride` = κ − 2 `radius` apart, so every MEM holds a whole one, and belongs to the first. A seed therefore
 * owns the starts that lie from `radius` to `radius + stride − 1` letters before its middle.
 */
export class StartFinder {
  readonly stride: number;
  readonly radius: number;
  /** The query positions of the starts found lie in `[least, most]`. */
  least: number = 0;
  most: number = -1;
  private readonly graph: Graph;
  private readonly chains: Chains;
  private readonly aligner: Aligner;
  private readonly minLength: number;
  private readonly forwardOnly: boolean;
  private readonly followsEdges: boolean;
  private readonly leftward: MatchGraph;
  private readonly starts: NumberList = new NumberList(ROOMY);
  /** The last start at each query position modulo `MAX_STRIDE`, or 0. */
  private readonly lastStarts: Int32Array = new Int32Array(MAX_STRIDE);
  /** The text of the last hit's chain. A read's hits mostly fall in the same one. */
  private chainStart: number = 0;
  private chainEnd: number = 0;
  /** A piece that is known to match, by its strand's sign, its diagonal and the seeds' middles that it explains. */
  private knownSign: number = 0;
  private knownDiagonal: number = 0;
  private knownFrom: number = 0;
  private knownTo: number = 0;

  constructor(graph: Graph, chains: Chains, aligner: Aligner, radius: number, criteria: Criteria) {
    this.graph = graph;
    this.chains = chains;
    this.aligner = aligner;
    this.radius = radius;
    this.stride = Math.min(MAX_STRIDE, criteria.minLength - 2 * radius);
    this.minLength = criteria.minLength;
    this.forwardOnly = criteria.strand === 'forward';
    this.followsEdges = criteria.mode !== 'node';
    this.leftward = new MatchGraph(graph, chains, aligner, { ...criteria, span: 0 });
    this.clear();
  }

  clear(): void {
    for (let start = this.least; start <= this.most; start++) this.lastStarts[start & (MAX_STRIDE - 1)] = 0;
    this.least = 0x7fffffff;
    this.most = -1;
    this.starts.length = Start.Size;
  }

  /** Takes a candidate: the batch's letter `middle` may face the text's letter `position`. The query is `[from, to)`. */
  addHit(middle: number, position: number, from: number, to: number): void {
    const onDiagonal = ((position - Math.imul(this.knownSign, middle)) | 0) === this.knownDiagonal;
    if (!onDiagonal || middle < this.knownFrom || middle >= this.knownTo) this.verifyHit(middle, position, from, to);
  }

  /** Most hits only continue a match that has been found. This notes its longest piece, to pass them over. */
  ignoreInside({ pieces, longest }: MatchGraph): void {
    if (longest === NONE || pieces[longest + Piece.End] <= this.knownTo) return;
    const start = pieces[longest + Piece.Start];
    const reverse = pieces[longest + Piece.FirstNode] & 1;
    this.knownSign = 1 - 2 * reverse;
    this.knownDiagonal = (pieces[longest + Piece.Position] - reverse - Math.imul(this.knownSign, start)) | 0;
    this.knownFrom = start + this.radius + this.stride;
    this.knownTo = pieces[longest + Piece.End];
  }

  /** For a new query. */
  forget(): void {
    this.knownTo = 0;
  }

  private verifyHit(middle: number, position: number, from: number, to: number): void {
    const { aligner, radius } = this;
    const difference =
      aligner.letter(middle) ^ ((this.graph.letters.words[(position >>> 4) + 1] >> ((position & 15) << 1)) & 3);
    const reverse = difference & 1;
    if (difference !== 3 * reverse || (reverse === 1 && this.forwardOnly)) return;
    if (position < this.chainStart || position >= this.chainEnd) this.enterChain(position);

    // Going left, the middle letter included: the seed owns lengths in (radius, reach].
    const reach = radius + this.stride;
    const leftOrigin = position + 1 - reverse;
    const leftRoom = reverse ? this.chainEnd - leftOrigin : leftOrigin - this.chainStart;
    const mirrored = aligner.mirror - middle - 1;
    const left = aligner.agree(reverse ^ 1, leftOrigin, mirrored, lesser(leftRoom, lesser(reach, middle - from) + 1));
    if (left > reach) return;
    if (left === leftRoom)
      return this.followLeft(2 * this.segmentAt(position) + (reverse ^ 1), leftOrigin, mirrored, from);
    if (left <= radius) return;

    // A chance hit nearly always fails soon on the right too, and is cheapest to drop here.
    const start = middle + 1 - left;
    const missing = this.minLength - left;
    const rightRoom = this.chainEnd - this.chainStart - leftRoom;
    const right = aligner.agree(reverse, leftOrigin, middle + 1, lesser(rightRoom, lesser(missing, to - middle - 1)));
    if (right < missing && right < rightRoom) return;
    const origin = reverse ? leftOrigin + left : leftOrigin - left;
    this.addStart(start, 2 * this.segmentAt(origin - reverse) + reverse, origin);
  }

  /** Clears `matches` and gives it the starts at one query position. False if there are none. */
  handOver(start: number, matches: MatchGraph): boolean {
    const { items } = this.starts;
    let entry = this.lastStarts[start & (MAX_STRIDE - 1)];
    if (entry === 0) return false;
    matches.clear();
    for (; entry !== 0; entry = items[entry + Start.Next]) {
      matches.addStart(items[entry + Start.Node], items[entry + Start.Position], start);
    }
    return true;
  }

  /** A left end is a right end on the other strand of both the query and the graph. */
  private followLeft(node: number, position: number, mirrored: number, from: number): void {
    const { leftward } = this;
    const { mirror } = this.aligner;
    leftward.clear();
    leftward.addStart(node, position, mirrored);
    leftward.grow(mirror - from, mirrored + this.radius + 1, mirrored + this.radius + this.stride, undefined);
    for (let i = 0; i < leftward.endCount; i++) {
      const piece = leftward.ends[i];
      const { pieces } = leftward;
      this.addStart(
        mirror - pieces[piece + Piece.End],
        pieces[piece + Piece.LastNode] ^ 1,
        leftward.endPosition(piece),
      );
    }
  }

  private addStart(start: number, node: number, position: number): void {
    const entry = this.starts.length;
    const items = this.starts.extend(Start.Size);
    items[entry + Start.Node] = node;
    items[entry + Start.Position] = position;
    items[entry + Start.Next] = this.lastStarts[start & (MAX_STRIDE - 1)];
    this.lastStarts[start & (MAX_STRIDE - 1)] = entry;
    this.least = lesser(this.least, start);
    this.most = greater(this.most, start);
  }

  private segmentAt(position: number): number {
    return segmentAt(this.chains, this.graph.labelStarts, position);
  }

  private enterChain(position: number): void {
    const { lastNodes } = this.chains;
    const node = 2 * this.segmentAt(position);
    this.chainStart = exitPosition(this.graph.labelStarts, this.followsEdges ? lastNodes[node + 1] : node + 1);
    this.chainEnd = exitPosition(this.graph.labelStarts, this.followsEdges ? lastNodes[node] : node);
  }
}
