import { branches, isBlunt, turnMask, type Graph } from '../../../graph/graph.js';
import { ROOMY, withRoom } from '../../../memory/arrays.js';
import { distance, greater, lesser } from '../../../text/integers.js';
import type { WalkGuide } from '../../finder.js';
import type { Comparer } from './comparer.js';
import { exitPosition, positionIn, segmentAt, type Unitigs } from '../../../graph/unitigs.js';
import { Follow, type Hubs } from './hubs.js';
import type { Reaches } from './reaches.js';
import { Arc, NONE, Vertex, Vertices } from './vertices.js';
import type { SearchContext } from '../search-context.js';

export const enum Purpose {
  /** The starts are those of matches, whose walks are wanted, with the criteria's span. */
  Listing,
  /** The same, with any span. */
  Counting,
  /** The starts lie anywhere in a match, and only where its walks end is wanted. */
  Probing,
}

/** A graph is large with this many vertices for each entry that a bucket may have. */
const VERTICES_AN_ENTRY: number = 8;

/**
 * All the matches that start at one query position, as an acyclic graph. A *vertex* is the part of a match inside one
 * unitig. Walks that reach the same node at the same query position share their vertices from there on, so the size is
 * polynomial even when the number of walks is not.
 */
export class MatchGraph extends Vertices {
  /** The vertices whose end is an end of a MEM, `endCount` of them. */
  ends: Int32Array = new Int32Array(ROOMY);
  endCount: number = 0;
  /** The greatest end of a MEM, or 0. */
  furthest: number = 0;
  /** At least the number of nodes on any one walk. */
  nodeBound: number = 0;
  /** In a listing that follows every match: the longest vertex, or `NONE`. */
  longest: number = NONE;
  /** With a guide: the range of each vertex's one walk, at the index of the vertex's first field. */
  private ranges: Uint32Array = new Uint32Array(0);
  private guide: WalkGuide | undefined;
  private leastEnd: number = 0;
  private queryEnd: number = 0;
  private readonly graph: Graph;
  private readonly unitigs: Unitigs;
  private readonly comparer: Comparer;
  private readonly hubs: Hubs;
  private readonly reaches: Reaches;
  /** With more fields of vertices than this, a graph whose walks meet asks `reaches` before it goes on. */
  private readonly largeSize: number;
  private readonly hubDegree: number;
  private readonly follow: Follow;
  private readonly isProbe: boolean;
  private readonly isBlunt: boolean;
  private readonly turns: number;
  private readonly followsEdges: boolean;
  private readonly endsAtBranches: boolean;
  private readonly span: number;
  /** Mode `super` must see how far the longer walks reach, too. */
  private readonly stopsAtSpan: boolean;

  constructor(
    { graph, unitigs, comparer, hubs, reaches, tuning, criteria }: SearchContext,
    purpose: Purpose,
    follow: Follow,
  ) {
    super();
    this.guide = undefined;
    this.graph = graph;
    this.unitigs = unitigs;
    this.comparer = comparer;
    this.hubs = hubs;
    this.reaches = reaches;
    this.largeSize = purpose === Purpose.Probing ? 2 ** 30 : VERTICES_AN_ENTRY * tuning.crowdSize * Vertex.Size;
    this.hubDegree = tuning.hubDegree;
    this.follow = follow;
    this.isProbe = purpose === Purpose.Probing;
    this.isBlunt = isBlunt(graph);
    this.turns = turnMask(criteria.strand);
    this.followsEdges = criteria.mode !== 'node';
    this.endsAtBranches = criteria.mode === 'all';
    this.span = purpose === Purpose.Listing ? criteria.span : 0;
    this.stopsAtSpan = this.span > 0 && criteria.mode !== 'super';
  }

  /**
   * Follows every match to its end, and lists the valid ends from `leastEnd` to `mostEnd`. The query, or its stretch
   * without `N`, stops at `queryEnd`. O(vertices' edges + letters / 16).
   *
   * With a guide, walks share no vertices, and each is dropped as soon as the guide rules it out.
   */
  grow(queryEnd: number, leastEnd: number, mostEnd: number, guide: WalkGuide | undefined): void {
    const { comparer, span, followsEdges } = this;
    const { lastNodes } = this.unitigs;
    const { labelStarts } = this.graph;
    const horizon = lesser(queryEnd, mostEnd + 1);
    let longestLength = 0;
    this.guide = guide;
    this.leastEnd = leastEnd;
    this.queryEnd = queryEnd;
    this.endCount = this.nodeBound = this.furthest = 0;
    this.longest = NONE;
    for (let vertex = 0; vertex < this.verticesUsed; vertex += Vertex.Size) {
      const { vertices } = this;
      const start = vertices[vertex + Vertex.Start];
      const node = vertices[vertex + Vertex.FirstNode];
      const position = vertices[vertex + Vertex.Position] >>> 0;
      const reverse = node & 1;
      let last = followsEdges ? lastNodes[node] : node;
      const room = distance(exitPosition(labelStarts, last), position);
      const limit = lesser(room, horizon - start);
      // An edge is only taken if the first letter after it agrees.
      const length = limit === 1 && vertex >= this.startsUsed ? 1 : comparer.agree(reverse, position, start, limit);
      const end = (vertices[vertex + Vertex.End] = start + length);
      vertices[vertex + Vertex.LastNode] = last;
      if (end > mostEnd || (length < room && end < leastEnd)) continue;
      if (length < room && last !== node) last = this.endInside(vertex);
      if (length > longestLength) {
        longestLength = length;
        this.longest = vertex;
      }
      if (guide !== undefined && !this.isGuided(vertex, guide)) continue;
      if (vertex > this.largeSize && end < leastEnd && length === room && this.fallsShort(last, end)) continue;
      const ownNodes = (distance(last, node) >> 1) + 1;
      const nodes = span === 0 ? 0 : vertices[vertex + Vertex.NodesBefore] + ownNodes;
      this.nodeBound += ownNodes;
      const isEnd = length < room || end === queryEnd || !followsEdges || this.branchOut(vertex, nodes);
      if (isEnd && end >= leastEnd) this.addEnd(vertex, end);
    }
  }

  /** Whether the matches that leave a node at `at` are many, and all end before `leastEnd`. */
  private fallsShort(node: number, at: number): boolean {
    const { reaches, leastEnd } = this;
    if (!this.hasMerges || leastEnd > this.queryEnd) return leastEnd > this.queryEnd;
    reaches.prepare(this.vertices[Vertex.Start], leastEnd);
    return reaches.furthest(node, at, leastEnd) < leastEnd;
  }

  /** Sets and returns the last node of a vertex that stops short of its unitig's end. */
  private endInside(vertex: number): number {
    const reverse = this.vertices[vertex + Vertex.FirstNode] & 1;
    const segment = segmentAt(this.unitigs, this.graph.labelStarts, this.endPosition(vertex) - 1 + reverse);
    return (this.vertices[vertex + Vertex.LastNode] = 2 * segment + reverse);
  }

  private addEnd(vertex: number, end: number): void {
    if (this.endCount === this.ends.length) this.ends = withRoom(this.ends, this.endCount + 1);
    this.ends[this.endCount++] = vertex;
    this.furthest = greater(this.furthest, end);
  }

  /** Whether the walks to a vertex's end have the span that was asked for, if any was. */
  hasSpan(vertex: number): boolean {
    return this.span === 0 || this.vertices[vertex + Vertex.NodesBefore] + this.nodeCount(vertex) === this.span;
  }

  /** Continues a vertex into each successor that has the query's next letter, and says whether a MEM can end here. */
  private branchOut(vertex: number, nodes: number): boolean {
    const { edgeStarts, edgeTargets } = this.graph;
    const { edgeLetters } = this.unitigs;
    const last = this.vertices[vertex + Vertex.LastNode];
    const end = this.vertices[vertex + Vertex.End];
    const letter = this.comparer.letter(end);
    const continues = !this.stopsAtSpan || nodes < this.span;
    const nodesBefore = lesser(nodes, this.span);
    // The usual case: no vertex starts this late, so none can be a twin of the new ones.
    const latestTwin = this.guide === undefined ? this.latestStart : -1;
    const first = edgeStarts[last];
    const stop = edgeStarts[last + 1];
    let extension = 0;
    if (stop - first > this.hubDegree) extension = this.leaveHub(vertex, continues, nodesBefore, latestTwin);
    else {
      for (let edge = first; edge < stop; edge++) {
        if ((edgeTargets[edge] ^ last) & this.turns) continue;
        extension |= 1 << edgeLetters[edge];
        if (edgeLetters[edge] === letter && continues) this.cross(vertex, edge, nodesBefore, latestTwin);
      }
    }
    return (extension & (1 << letter)) === 0 || (this.endsAtBranches && branches(extension));
  }

  private leaveHub(vertex: number, continues: boolean, nodesBefore: number, latestTwin: number): number {
    const { hubs, vertices } = this;
    // Where a match may be barred from an overlap, the best successors may be out of its reach.
    const follow = this.isBlunt || this.isProbe || vertex >= this.startsUsed ? this.follow : Follow.Every;
    const node = vertices[vertex + Vertex.LastNode];
    const extension = hubs.choose(node, vertices[vertex + Vertex.End], this.leastEnd, this.queryEnd, follow);
    for (let i = 0; continues && i < hubs.chosen.length; i++)
      this.cross(vertex, hubs.chosen.items[i], nodesBefore, latestTwin);
    return extension;
  }

  private cross(vertex: number, edge: number, nodesBefore: number, latestTwin: number): void {
    const { vertices, isProbe, graph } = this;
    const target = graph.edgeTargets[edge];
    const overlap = this.isBlunt ? 0 : graph.edgeOverlaps[edge];
    // A match's vertex begins with its overlap, so that walks with different overlaps meet. A probe may begin inside it.
    const start = vertices[vertex + Vertex.End] - (isProbe ? 0 : overlap);
    // A match that starts inside its first overlap has no need of its first node.
    if (start <= vertices[vertex + Vertex.Start]) return;
    const position = positionIn(graph.labelStarts, target, isProbe ? overlap : 0);
    const twin = start <= latestTwin ? this.find(target, position, start, nodesBefore) : NONE;
    const next = twin === NONE ? this.addVertex(target, position, start, nodesBefore) : twin;
    if (!isProbe) this.addArc(next, vertex);
  }

  /** Takes the guide through a vertex's nodes, and says whether enough haplotypes are left. */
  private isGuided(vertex: number, guide: WalkGuide): boolean {
    const { vertices } = this;
    const ranges = (this.ranges = withRoom(this.ranges, vertices.length));
    let node = vertices[vertex + Vertex.FirstNode];
    if (vertex < this.startsUsed) guide.begin(node);
    else {
      const before = this.arcs[vertices[vertex + Vertex.Arcs] + Arc.From];
      guide.from = ranges[before];
      guide.to = ranges[before + 1];
      guide.extend(vertices[before + Vertex.LastNode], node);
    }
    const step = 2 - 4 * (node & 1);
    for (; node !== vertices[vertex + Vertex.LastNode] && guide.to - guide.from >= guide.least; node += step)
      guide.extend(node, node + step);
    ranges[vertex] = guide.from;
    ranges[vertex + 1] = guide.to;
    return guide.to - guide.from >= guide.least;
  }
}
