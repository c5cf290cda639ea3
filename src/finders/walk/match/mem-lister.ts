import { compareNodes, type Graph } from '../../../graph/graph.js';
import { NumberList, ROOMY, withRoom } from '../../../memory/arrays.js';
import { distance } from '../../../text/integers.js';
import { Verdict, type MemSink } from '../../finder.js';
import { entryPosition } from '../../../graph/unitigs.js';
import type { MatchGraph } from './match-graph.js';
import { sortNearlySorted, type Order } from './nearly-sorted.js';
import { Arc, NONE, Vertex } from './vertices.js';
import { WalkCounts } from './walk-counts.js';

/** Chooses among the ends of the matches from one start, which it is asked about in ascending order. */
export interface EndFilter {
  keeps(end: number): boolean;
}

/** Spells out the walks of a match graph, in output order and one at a time, or counts them if the sink prefers. */
export class MemLister implements Order {
  private readonly graph: Graph;
  private readonly matches: MatchGraph;
  private readonly counts: WalkCounts = new WalkCounts();
  /** Filled from the end towards the start. */
  private walk: Uint32Array = new Uint32Array(ROOMY);
  /** Pairs of an arc still to be taken and where the walk started when it was passed over. */
  private readonly untaken: NumberList = new NumberList(ROOMY);
  private sources: Int32Array = new Int32Array(ROOMY);

  constructor(graph: Graph, matches: MatchGraph) {
    this.graph = graph;
    this.matches = matches;
  }

  /**
   * Sends the MEMs that end at `leastEnd` or later. `origin` is the query's place in the batch. A count also takes in
   * `omitted` MEMs that the graph lacks, which needs all to have one end. False means stop.
   */
  list(leastEnd: number, filter: EndFilter | undefined, origin: number, sink: MemSink, omitted: number = 0): boolean {
    const { matches } = this;
    const { ends, vertices } = matches;
    let endCount = 0;
    for (let i = 0; i < matches.endCount; i++)
      if (vertices[ends[i] + Vertex.End] >= leastEnd && matches.hasSpan(ends[i])) ends[endCount++] = ends[i];
    if (endCount === 0) return true;
    if (endCount > 1) sortNearlySorted(ends, endCount, this);
    if (sink.addCount !== undefined) return this.sendCounts(endCount, filter, origin, sink, omitted);
    if (matches.hasMerges) this.sortArcs();
    if (matches.nodeBound > this.walk.length) this.walk = withRoom(this.walk, matches.nodeBound);
    // In a guided graph, several vertices may end in one place.
    const wanted = (sink.guide === undefined && sink.endsWanted) || endCount;
    for (let i = 0; i < endCount; i++) {
      const end = vertices[ends[i] + Vertex.End];
      if (end < leastEnd || (filter !== undefined && !filter.keeps(end))) continue;
      if (i >= wanted && vertices[ends[i - wanted] + Vertex.End] === end) continue;
      const verdict = this.listWalksTo(ends[i], origin, sink);
      if (verdict === Verdict.StopQuery) return false;
      if (verdict === Verdict.SkipInterval) leastEnd = end + 1;
    }
    return true;
  }

  /** The output's order of two vertices' ends. */
  compare(a: number, b: number): number {
    const { matches } = this;
    const { vertices, arcs } = matches;
    const node = vertices[a + Vertex.LastNode];
    let order =
      vertices[a + Vertex.End] - vertices[b + Vertex.End] ||
      compareNodes(this.graph, node, vertices[b + Vertex.LastNode]) ||
      (matches.endPosition(a) - matches.endPosition(b)) * (node & 1 ? -1 : 1);
    // Two ends tie only in a guided graph, where each vertex has one walk.
    while (order === 0 && a !== b) {
      a = arcs[vertices[a + Vertex.Arcs] + Arc.From];
      b = arcs[vertices[b + Vertex.Arcs] + Arc.From];
      order = this.byLastNode.compare(a, b);
    }
    return order;
  }

  private readonly byLastNode: Order = {
    compare: (a, b) =>
      compareNodes(this.graph, this.matches.vertices[a + Vertex.LastNode], this.matches.vertices[b + Vertex.LastNode]),
  };

  /** Puts each vertex's arcs in the order of the nodes they come from. */
  private sortArcs(): void {
    const { vertices, arcs, startsUsed, verticesUsed } = this.matches;
    const sources = (this.sources = withRoom(this.sources, arcs.length));
    for (let vertex = startsUsed; vertex < verticesUsed; vertex += Vertex.Size) {
      const first = vertices[vertex + Vertex.Arcs];
      if (arcs[first + Arc.Next] === NONE) continue;
      let count = 0;
      for (let at = first; at !== NONE; at = arcs[at + Arc.Next]) sources[count++] = arcs[at + Arc.From];
      sortNearlySorted(sources, count, this.byLastNode);
      count = 0;
      for (let at = first; at !== NONE; at = arcs[at + Arc.Next]) arcs[at + Arc.From] = sources[count++];
    }
  }

  private sendCounts(
    endCount: number,
    filter: EndFilter | undefined,
    origin: number,
    sink: MemSink,
    omitted: number,
  ): boolean {
    const { matches, counts } = this;
    const { ends, vertices } = matches;
    counts.load(matches, Infinity);
    for (let i = 0; i < endCount;) {
      const end = vertices[ends[i] + Vertex.End];
      let count = omitted;
      while (i < endCount && vertices[ends[i] + Vertex.End] === end) count += counts.walksTo(ends[i++]);
      if (filter !== undefined && !filter.keeps(end)) continue;
      if (sink.addCount?.(vertices[Vertex.Start] - origin, end - origin, count) === Verdict.StopQuery) return false;
    }
    return true;
  }

  /** A depth-first search backwards. Every branch of it reaches a start, so its time is that of its output. */
  private listWalksTo(lastVertex: number, origin: number, sink: MemSink): Verdict {
    const { walk, untaken } = this;
    const { vertices, arcs } = this.matches;
    const end = vertices[lastVertex + Vertex.End] - origin;
    let from = walk.length;
    untaken.length = 0;
    for (let vertex = lastVertex; ;) {
      const first = vertices[vertex + Vertex.FirstNode];
      const step = 2 - 4 * (first & 1);
      for (let node = vertices[vertex + Vertex.LastNode]; node !== first; node -= step) walk[--from] = node;
      walk[--from] = first;

      let arc = vertices[vertex + Vertex.Arcs];
      if (arc === NONE) {
        const offset = distance(vertices[vertex + Vertex.Position], entryPosition(this.graph.labelStarts, first));
        const verdict = sink.add(vertices[vertex + Vertex.Start] - origin, end, offset, walk, from, walk.length);
        if (verdict !== Verdict.Continue || untaken.length === 0) return verdict;
        from = untaken.items[--untaken.length];
        arc = untaken.items[--untaken.length];
      }
      if (arcs[arc + Arc.Next] !== NONE) {
        untaken.push(arcs[arc + Arc.Next]);
        untaken.push(from);
      }
      vertex = arcs[arc + Arc.From];
    }
  }
}
