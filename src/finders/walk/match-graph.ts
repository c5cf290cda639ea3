import { branches, compareNodes, turnMask, type Graph } from '../../graph/graph.js';
import { ROOMY, withRoom } from '../../memory/arrays.js';
import { distance, greater, lesser } from '../../text/integers.js';
import type { Criteria } from '../finder.js';
import type { Aligner } from './aligner.js';
import { entryPosition, exitPosition, segmentAt, type Chains } from './chains.js';

/** The fields of a piece in `MatchGraph.pieces`. A piece is known by the index of its first field. */
export const enum Piece {
  FirstNode,
  /** Where it starts in the text; read it with `>>> 0`. */
  Position,
  /** Its query interval. */
  Start,
  End,
  LastNode,
  /** Its first arrival, or `NONE` if matches start here. */
  Arrivals,
  /** With a span: the nodes before it on its walks, or the span if there are more. Otherwise 0. */
  NodesBefore,
  Size,
}

/** The fields of an arrival, an edge into a piece, in `MatchGraph.arrivals`. */
export const enum Arrival {
  From,
  Next,
  Size,
}

export const NONE: number = -1;
/** Up to this many pieces are searched one by one, which beats hashing them. */
const FEW_PIECES: number = 12;

/**
 * All the matches that start at one query position, as an acyclic graph. A *piece* is a stretch of a match inside one
 * chain. Walks that reach the same node at the same query position share their pieces from there on, so the size is
 * polynomial even when the number of walks is not.
 */
export class MatchGraph {
  pieces: Int32Array = new Int32Array(ROOMY * Piece.Size);
  arrivals: Int32Array = new Int32Array(ROOMY * Arrival.Size);
  /** The pieces whose end is an end of a MEM, `endCount` of them. */
  ends: Int32Array = new Int32Array(ROOMY);
  endCount: number = 0;
  /** At least the number of nodes on any one walk. */
  nodeBound: number = 0;
  /** The longest piece, or `NONE`. */
  longest: number = NONE;
  private piecesUsed: number = 0;
  private arrivalsUsed: number = 0;
  private latestStart: number = 0;
  /** Open addressing over the first `hashedUsed` fields' pieces, filled only when a search needs it. */
  private slots: Int32Array = new Int32Array(256);
  private slotMask: number = 0;
  private hashedUsed: number = 0;
  private readonly graph: Graph;
  private readonly chains: Chains;
  private readonly aligner: Aligner;
  private readonly turns: number;
  private readonly followsEdges: boolean;
  private readonly endsAtBranches: boolean;
  private readonly span: number;
  /** Mode `super` must see how far the longer walks reach, too. */
  private readonly stopsAtSpan: boolean;

  constructor(graph: Graph, chains: Chains, aligner: Aligner, { mode, strand, span }: Criteria) {
    this.graph = graph;
    this.chains = chains;
    this.aligner = aligner;
    this.turns = turnMask(strand);
    this.followsEdges = mode !== 'node';
    this.endsAtBranches = mode === 'all';
    this.span = span;
    this.stopsAtSpan = span > 0 && mode !== 'super';
  }

  clear(): void {
    this.piecesUsed = this.arrivalsUsed = this.hashedUsed = this.endCount = this.nodeBound = this.latestStart = 0;
  }

  /** Starts matches at a place, unless they start there already. */
  addStart(node: number, position: number, start: number): void {
    if (this.find(node, position, start, 0) === NONE) this.addPiece(node, position, start, 0);
  }

  /**
   * Follows every match to its end, and lists the valid ends from `leastEnd` to `mostEnd`. The query, or its stretch
   * without `N`, stops at `queryEnd`. Pieces that `known` has are not entered. O(pieces' edges + letters / 16).
   */
  grow(queryEnd: number, leastEnd: number, mostEnd: number, known: MatchGraph | undefined): void {
    const { aligner, span, followsEdges } = this;
    const { lastNodes } = this.chains;
    const { labelStarts } = this.graph;
    const horizon = lesser(queryEnd, mostEnd + 1);
    let longestLength = 0;
    this.longest = NONE;
    for (let piece = 0; piece < this.piecesUsed; piece += Piece.Size) {
      const { pieces } = this;
      const node = pieces[piece + Piece.FirstNode];
      const position = pieces[piece + Piece.Position] >>> 0;
      const start = pieces[piece + Piece.Start];
      const reverse = node & 1;
      let last = followsEdges ? lastNodes[node] : node;
      const room = distance(exitPosition(labelStarts, last), position);
      const limit = lesser(room, horizon - start);
      // An edge is only taken if the first letter after it agrees.
      const isChecked = limit === 1 && pieces[piece + Piece.Arrivals] !== NONE;
      const length = isChecked ? 1 : aligner.agree(reverse, position, start, limit);
      const end = start + length;
      if (end > mostEnd || (length < room && end < leastEnd)) continue;
      if (length < room && last !== node) {
        last = 2 * segmentAt(this.chains, labelStarts, reverse ? position - length : position + length - 1) + reverse;
      }
      pieces[piece + Piece.End] = end;
      pieces[piece + Piece.LastNode] = last;
      if (length > longestLength) {
        longestLength = length;
        this.longest = piece;
      }
      const ownNodes = (distance(last, node) >> 1) + 1;
      const nodes = span === 0 ? 0 : pieces[piece + Piece.NodesBefore] + ownNodes;
      this.nodeBound += ownNodes;
      const isEnd = length < room || end === queryEnd || !followsEdges || this.branchOut(piece, nodes, known);
      if (isEnd && end >= leastEnd) {
        if (this.endCount === this.ends.length) this.ends = withRoom(this.ends, this.endCount + 1);
        this.ends[this.endCount++] = piece;
      }
    }
  }

  get pieceCount(): number {
    return this.piecesUsed / Piece.Size;
  }

  /** Whether the walks to a piece's end have the span that was asked for, if any was. */
  hasSpan(piece: number): boolean {
    const { pieces, span } = this;
    const ownNodes = (distance(pieces[piece + Piece.LastNode], pieces[piece + Piece.FirstNode]) >> 1) + 1;
    return span === 0 || pieces[piece + Piece.NodesBefore] + ownNodes === span;
  }

  /** Where a piece ends in the text. */
  endPosition(piece: number): number {
    const { pieces } = this;
    const length = pieces[piece + Piece.End] - pieces[piece + Piece.Start];
    return (pieces[piece + Piece.Position] >>> 0) + (pieces[piece + Piece.FirstNode] & 1 ? -length : length);
  }

  /** Continues a piece into each successor that has the query's next letter, and says whether a MEM can end here. */
  private branchOut(piece: number, nodes: number, known: MatchGraph | undefined): boolean {
    const { edgeStarts, edgeTargets, labelStarts } = this.graph;
    const { firstLetters } = this.chains;
    const last = this.pieces[piece + Piece.LastNode];
    const end = this.pieces[piece + Piece.End];
    const letter = this.aligner.letter(end);
    const continues = !this.stopsAtSpan || nodes < this.span;
    const nodesBefore = lesser(nodes, this.span);
    // The usual case: no piece starts this late, so none can be a twin of the new ones.
    const mayExist = end <= this.latestStart;
    let extension = 0;
    for (let edge = edgeStarts[last], stop = edgeStarts[last + 1]; edge < stop; edge++) {
      const target = edgeTargets[edge];
      if ((target ^ last) & this.turns) continue;
      extension |= 1 << firstLetters[target];
      if (firstLetters[target] !== letter || !continues) continue;
      const position = entryPosition(labelStarts, target);
      if (known !== undefined && known.find(target, position, end, NONE) !== NONE) continue;
      const twin = mayExist ? this.find(target, position, end, nodesBefore) : NONE;
      this.addArrival(twin === NONE ? this.addPiece(target, position, end, nodesBefore) : twin, piece);
    }
    return (extension & (1 << letter)) === 0 || (this.endsAtBranches && branches(extension));
  }

  private addPiece(node: number, position: number, start: number, nodesBefore: number): number {
    const piece = this.piecesUsed;
    this.piecesUsed += Piece.Size;
    if (this.piecesUsed > this.pieces.length) this.pieces = withRoom(this.pieces, this.piecesUsed);
    const { pieces } = this;
    pieces[piece + Piece.FirstNode] = node;
    pieces[piece + Piece.Position] = position;
    pieces[piece + Piece.Start] = start;
    pieces[piece + Piece.Arrivals] = NONE;
    pieces[piece + Piece.NodesBefore] = nodesBefore;
    this.latestStart = greater(this.latestStart, start);
    return piece;
  }

  /** Keeps a piece's arrivals in the order of the nodes they come from, which is the output's order. */
  private addArrival(piece: number, from: number): void {
    const arrival = this.arrivalsUsed;
    this.arrivalsUsed += Arrival.Size;
    if (this.arrivalsUsed > this.arrivals.length) this.arrivals = withRoom(this.arrivals, this.arrivalsUsed);
    const { pieces, arrivals } = this;
    let before = NONE;
    let after = pieces[piece + Piece.Arrivals];
    while (after !== NONE) {
      const other = pieces[arrivals[after + Arrival.From] + Piece.LastNode];
      if (compareNodes(this.graph, other, pieces[from + Piece.LastNode]) >= 0) break;
      before = after;
      after = arrivals[after + Arrival.Next];
    }
    arrivals[arrival + Arrival.From] = from;
    arrivals[arrival + Arrival.Next] = after;
    if (before === NONE) pieces[piece + Piece.Arrivals] = arrival;
    else arrivals[before + Arrival.Next] = arrival;
  }

  private isAt(piece: number, node: number, position: number, start: number, nodesBefore: number): boolean {
    const { pieces } = this;
    return (
      pieces[piece + Piece.Start] === start &&
      pieces[piece + Piece.FirstNode] === node &&
      pieces[piece + Piece.Position] === (position | 0) &&
      (nodesBefore === NONE || pieces[piece + Piece.NodesBefore] === nodesBefore)
    );
  }

  /** The piece that starts at a place and query position, or `NONE`. A `nodesBefore` of `NONE` matches any. */
  private find(node: number, position: number, start: number, nodesBefore: number): number {
    if (this.piecesUsed > FEW_PIECES * Piece.Size) return this.findHashed(node, position, start, nodesBefore);
    for (let piece = 0; piece < this.piecesUsed; piece += Piece.Size) {
      if (this.isAt(piece, node, position, start, nodesBefore)) return piece;
    }
    return NONE;
  }

  private findHashed(node: number, position: number, start: number, nodesBefore: number): number {
    if (this.hashedUsed < this.piecesUsed) this.hashNewPieces();
    const { slots, slotMask } = this;
    for (let slot = this.homeSlot(position, start); ; slot = (slot + 1) & slotMask) {
      const piece = slots[slot];
      if (piece === NONE || this.isAt(piece, node, position, start, nodesBefore)) return piece;
    }
  }

  private homeSlot(position: number, start: number): number {
    return Math.imul(Math.imul(position, 0x2c1b3c6d) ^ start, 0x9e3779b1) >>> Math.clz32(this.slotMask);
  }

  private hashNewPieces(): void {
    const count = this.pieceCount;
    if (this.hashedUsed === 0 || 2 * count > this.slotMask) {
      this.slotMask = (4 << (32 - Math.clz32(count))) - 1;
      this.slots = withRoom(this.slots, this.slotMask + 1).fill(NONE, 0, this.slotMask + 1);
      this.hashedUsed = 0;
    }
    const { pieces, slots, slotMask } = this;
    for (let piece = this.hashedUsed; piece < this.piecesUsed; piece += Piece.Size) {
      let slot = this.homeSlot(pieces[piece + Piece.Position], pieces[piece + Piece.Start]);
      while (slots[slot] !== NONE) slot = (slot + 1) & slotMask;
      slots[slot] = piece;
    }
    this.hashedUsed = this.piecesUsed;
  }
}
