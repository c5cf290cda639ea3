import { compareNodes, type Graph } from '../../graph/graph.js';
import { NumberList, ROOMY, withRoom } from '../../memory/arrays.js';
import { distance } from '../../text/integers.js';
import { Verdict, type MemSink } from '../finder.js';
import { entryPosition } from './chains.js';
import { Arrival, NONE, Piece, type MatchGraph } from './match-graph.js';

/** Ends come nearly sorted, so insertion sort is tried for this many moves an end. */
const MOVES_AN_END: number = 8;

/** Spells out the walks of a match graph, in output order and one at a time. */
export class MemLister {
  private readonly graph: Graph;
  /** Filled from the end towards the start. */
  private walk: Uint32Array = new Uint32Array(ROOMY);
  /** Pairs of an arrival still to be taken and where the walk started when it was passed over. */
  private readonly untaken: NumberList = new NumberList(ROOMY);

  constructor(graph: Graph) {
    this.graph = graph;
  }

  /** Sends the MEMs that end at `leastEnd` or later. `origin` is the query's place in the batch. False means stop. */
  list(matches: MatchGraph, leastEnd: number, origin: number, sink: MemSink): boolean {
    if (matches.endCount > 1) this.sortEnds(matches);
    if (matches.nodeBound > this.walk.length) this.walk = withRoom(this.walk, matches.nodeBound);
    for (let i = 0; i < matches.endCount; i++) {
      const piece = matches.ends[i];
      const end = matches.pieces[piece + Piece.End];
      if (end < leastEnd || !matches.hasSpan(piece)) continue;
      const verdict = this.listWalksTo(matches, piece, origin, sink);
      if (verdict === Verdict.StopQuery) return false;
      if (verdict === Verdict.SkipInterval) leastEnd = end + 1;
    }
    return true;
  }

  /** A depth-first search backwards. Every branch of it reaches a start, so its time is that of its output. */
  private listWalksTo({ pieces, arrivals }: MatchGraph, lastPiece: number, origin: number, sink: MemSink): Verdict {
    const { walk, untaken } = this;
    const end = pieces[lastPiece + Piece.End] - origin;
    let from = walk.length;
    untaken.length = 0;
    for (let piece = lastPiece; ;) {
      const first = pieces[piece + Piece.FirstNode];
      const step = 2 - 4 * (first & 1);
      for (let node = pieces[piece + Piece.LastNode]; node !== first; node -= step) walk[--from] = node;
      walk[--from] = first;

      let arrival = pieces[piece + Piece.Arrivals];
      if (arrival === NONE) {
        const offset = distance(pieces[piece + Piece.Position], entryPosition(this.graph.labelStarts, first));
        const verdict = sink.add(pieces[piece + Piece.Start] - origin, end, offset, walk, from, walk.length);
        if (verdict !== Verdict.Continue || untaken.length === 0) return verdict;
        from = untaken.items[--untaken.length];
        arrival = untaken.items[--untaken.length];
      }
      if (arrivals[arrival + Arrival.Next] !== NONE) {
        untaken.push(arrivals[arrival + Arrival.Next]);
        untaken.push(from);
      }
      piece = arrivals[arrival + Arrival.From];
    }
  }

  private compareEnds(matches: MatchGraph, a: number, b: number): number {
    const { pieces } = matches;
    const node = pieces[a + Piece.LastNode];
    return (
      pieces[a + Piece.End] - pieces[b + Piece.End] ||
      compareNodes(this.graph, node, pieces[b + Piece.LastNode]) ||
      (matches.endPosition(a) - matches.endPosition(b)) * (node & 1 ? -1 : 1)
    );
  }

  private sortEnds(matches: MatchGraph): void {
    const { ends, endCount } = matches;
    let movesLeft = MOVES_AN_END * endCount;
    for (let i = 1; i < endCount && movesLeft > 0; i++) {
      const piece = ends[i];
      let at = i;
      for (; at > 0 && this.compareEnds(matches, ends[at - 1], piece) > 0; at--) ends[at] = ends[at - 1];
      ends[at] = piece;
      movesLeft -= i - at;
    }
    if (movesLeft <= 0) this.sortManyEnds(matches);
  }

  private sortManyEnds(matches: MatchGraph): void {
    matches.ends.subarray(0, matches.endCount).sort((a, b) => this.compareEnds(matches, a, b));
  }
}
