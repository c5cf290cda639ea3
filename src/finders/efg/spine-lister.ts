import { compareNodes, nodeLength, type Graph } from '../../graph/graph.js';
import { NumberList, withRoom } from '../../memory/arrays.js';
import { Verdict, type MemSink, type WalkGuide } from '../finder.js';
import { SpanPruner } from './span-pruner.js';
import type { Spine } from './spine.js';

/** MEMs on up to this many nodes are Lemma 3's. A walk that is sent has as much spare room after it. */
const SHORT_SPAN: number = 3;
const NONE: number = -1;

const enum Vertex {
  /** The largest end of a MEM through the vertex. */
  FarthestEnd,
  /** The heads of its lists of outgoing links and of right ends, the farthest first. */
  FirstLink,
  FirstRightEnd,
  /** The start from which it was last reached. The fields below are about that start. */
  Start,
  /** The least and the most nodes in a walk from the start up to and including the vertex. */
  Fewest,
  Most,
  /** The head of its list of ways in, which is in the order of their nodes. */
  FirstWay,
  Size,
}

/** A way into a vertex. */
const enum Way {
  Node,
  /** The vertex that it comes from, or `~leftEnd`. */
  Origin,
  Next,
  Size,
}

/** `0, 1, … count - 1` in the order of `compare`. */
function sortedIndices(count: number, compare: (a: number, b: number) => number): number[] {
  const indices: number[] = [];
  for (let index = 0; index < count; index++) indices.push(index);
  return indices.sort(compare);
}

/**
 * Multiplies out a spine, one start at a time and in the order of `mem-order.ts`, holding one walk at a time.
 *
 * For each start it first goes forward, to find the right ends that are far enough and the ways to them. From each of
 * those ends it then goes back along every way. Only a span or the sink's guide can make one a dead end.
 */
export class SpineLister {
  private readonly minNodes: number;
  private readonly maxNodes: number;
  private readonly pruner: SpanPruner | undefined;
  private vertices: Int32Array = new Int32Array(0);
  private nextLinks: Int32Array = new Int32Array(0);
  /** For each link, the start for which it was last made a way. */
  private linkStarts: Int32Array = new Int32Array(0);
  /** Right ends are known by their index in `rightOrder`, which is their order in the output. */
  private nextRightEnds: Int32Array = new Int32Array(0);
  private rightOrder: number[] = [];
  /** By start and, within it, last node first. Those before `nextLeft` are done. */
  private leftOrder: number[] = [];
  private nextLeft: number = 0;
  private ways: Int32Array = new Int32Array(0);
  private waysLength: number = 0;
  /** Pairs of a vertex and a number of nodes, in the order of that number. */
  private readonly queue: NumberList = new NumberList();
  private readonly reachedEnds: NumberList = new NumberList();
  private walk: Uint32Array = new Uint32Array(0);
  /** For each place in `walk`, the next way to try there. */
  private untried: Int32Array = new Int32Array(0);
  /** For each place in `walk`, the guide's range for the nodes from there on. */
  private ranges: Float64Array = new Float64Array(0);

  constructor(
    private readonly graph: Graph,
    private readonly spine: Spine,
    span: number,
  ) {
    this.minNodes = Math.max(SHORT_SPAN + 1, span);
    this.maxNodes = span === 0 ? 2 ** 30 : span;
    this.pruner = span > SHORT_SPAN ? new SpanPruner(spine, span) : undefined;
  }

  /** Takes the spine as it now is. */
  prepare(): void {
    const { nodes, linkSources, linkTargets, leftEnds, rightEnds } = this.spine;
    this.leftOrder = sortedIndices(leftEnds.count, this.compareLeftEnds);
    this.rightOrder = sortedIndices(rightEnds.count, this.compareRightEnds);
    this.nextLeft = 0;
    const vertices = (this.vertices = withRoom(this.vertices, Vertex.Size * nodes.length));
    vertices.fill(NONE, 0, Vertex.Size * nodes.length);
    this.nextLinks = withRoom(this.nextLinks, linkSources.length);
    this.linkStarts = withRoom(this.linkStarts, linkSources.length).fill(NONE, 0, linkSources.length);
    this.nextRightEnds = withRoom(this.nextRightEnds, rightEnds.count);
    this.ways = withRoom(this.ways, Way.Size * (linkSources.length + leftEnds.count));
    this.walk = withRoom(this.walk, nodes.length + 2 + SHORT_SPAN);
    this.untried = withRoom(this.untried, nodes.length + 2);
    this.ranges = withRoom(this.ranges, 2 * (nodes.length + 2));
    if (leftEnds.count > 0) this.pruner?.prepare();

    for (let place = 0; place < rightEnds.count; place++) {
      const vertex = Vertex.Size * rightEnds.vertices.items[this.rightOrder[place]];
      this.nextRightEnds[place] = vertices[vertex + Vertex.FirstRightEnd];
      vertices[vertex + Vertex.FirstRightEnd] = place;
      vertices[vertex + Vertex.FarthestEnd] = this.endAt(place);
    }
    for (let link = linkSources.length - 1; link >= 0; link--) {
      const source = Vertex.Size * linkSources.items[link];
      this.nextLinks[link] = vertices[source + Vertex.FirstLink];
      vertices[source + Vertex.FirstLink] = link;
      vertices[source + Vertex.FarthestEnd] = Math.max(
        vertices[source + Vertex.FarthestEnd],
        this.farthestFrom(linkTargets.items[link]),
      );
    }
  }

  private readonly compareLeftEnds = (a: number, b: number): number => {
    const { positions, nodes } = this.spine.leftEnds;
    return positions.items[a] - positions.items[b] || compareNodes(this.graph, nodes.items[b], nodes.items[a]);
  };

  private readonly compareRightEnds = (a: number, b: number): number => {
    const { positions, nodes, letters, vertices } = this.spine.rightEnds;
    const vertexNodes = this.spine.nodes.items;
    return (
      positions.items[a] - positions.items[b] ||
      compareNodes(this.graph, nodes.items[a], nodes.items[b]) ||
      letters.items[a] - letters.items[b] ||
      compareNodes(this.graph, vertexNodes[vertices.items[a]], vertexNodes[vertices.items[b]])
    );
  };

  private endAt(place: number): number {
    return this.spine.rightEnds.positions.items[this.rightOrder[place]];
  }

  private farthestFrom(vertex: number): number {
    return this.vertices[Vertex.Size * vertex + Vertex.FarthestEnd];
  }

  private startsAt(left: number, start: number): boolean {
    return left < this.leftOrder.length && this.spine.leftEnds.positions.items[this.leftOrder[left]] === start;
  }

  /** The end of the longest MEM from `start`, of any span, or 0. Starts are asked for in ascending order. */
  farthestEnd(start: number): number {
    const { positions, vertices } = this.spine.leftEnds;
    const { leftOrder } = this;
    while (this.nextLeft < leftOrder.length && positions.items[leftOrder[this.nextLeft]] < start) this.nextLeft++;
    let farthest = 0;
    for (let left = this.nextLeft; this.startsAt(left, start); left++)
      farthest = Math.max(farthest, this.farthestFrom(vertices.items[leftOrder[left]]));
    return farthest;
  }

  /**
   * Sends the MEMs from the start that `farthestEnd` was last given to `minEnd` or beyond. Returns false if the sink
   * stopped the query.
   */
  send(start: number, minEnd: number, sink: MemSink): boolean {
    this.goForward(start, minEnd);
    let skippedEnd = NONE;
    for (const place of this.reachedEnds.view().sort()) {
      if (this.endAt(place) === skippedEnd) continue;
      const verdict = this.goBack(start, this.rightOrder[place], sink);
      if (verdict === Verdict.StopQuery) return false;
      if (verdict === Verdict.SkipInterval) skippedEnd = this.endAt(place);
    }
    return true;
  }

  private goForward(start: number, minEnd: number): void {
    const { vertices, queue, reachedEnds } = this;
    const { nodes, linkTargets, leftEnds } = this.spine;
    queue.length = reachedEnds.length = this.waysLength = 0;
    for (let left = this.nextLeft; this.startsAt(left, start); left++) {
      const leftEnd = this.leftOrder[left];
      const vertex = leftEnds.vertices.items[leftEnd];
      if (this.reach(vertex, 2, start, minEnd)) this.addWay(vertex, leftEnds.nodes.items[leftEnd], ~leftEnd);
    }
    for (let next = 0; next < queue.length; next += 2) {
      const vertex = queue.items[next];
      const nodeCount = queue.items[next + 1];
      const record = Vertex.Size * vertex;
      for (let link = vertices[record + Vertex.FirstLink]; link !== NONE; link = this.nextLinks[link]) {
        const target = linkTargets.items[link];
        if (!this.reach(target, nodeCount + 1, start, minEnd) || this.linkStarts[link] === start) continue;
        this.linkStarts[link] = start;
        this.addWay(target, nodes.items[vertex], vertex);
      }
      if (nodeCount !== vertices[record + Vertex.Fewest]) continue;
      let place = vertices[record + Vertex.FirstRightEnd];
      for (; place !== NONE && this.endAt(place) >= minEnd; place = this.nextRightEnds[place]) reachedEnds.push(place);
    }
  }

  /** Notes that a walk of `nodeCount` nodes from the start ends with the vertex, unless no MEM can come of it. */
  private reach(vertex: number, nodeCount: number, start: number, minEnd: number): boolean {
    if (nodeCount >= this.maxNodes || this.farthestFrom(vertex) < minEnd) return false;
    if (this.pruner?.allows(vertex, nodeCount) === false) return false;
    const { vertices } = this;
    const record = Vertex.Size * vertex;
    if (vertices[record + Vertex.Start] !== start) {
      vertices[record + Vertex.Start] = start;
      vertices[record + Vertex.Fewest] = nodeCount;
      vertices[record + Vertex.FirstWay] = NONE;
    } else if (vertices[record + Vertex.Most] === nodeCount) {
      return true;
    }
    vertices[record + Vertex.Most] = nodeCount;
    this.queue.push(vertex);
    this.queue.push(nodeCount);
    return true;
  }

  private addWay(vertex: number, node: number, origin: number): void {
    const { ways, vertices } = this;
    const head = Vertex.Size * vertex + Vertex.FirstWay;
    const way = this.waysLength;
    this.waysLength += Way.Size;
    let previous = NONE;
    let next = vertices[head];
    for (; next !== NONE && compareNodes(this.graph, ways[next + Way.Node], node) < 0; next = ways[next + Way.Next])
      previous = next;
    ways[way + Way.Node] = node;
    ways[way + Way.Origin] = origin;
    ways[way + Way.Next] = next;
    if (previous === NONE) vertices[head] = way;
    else ways[previous + Way.Next] = way;
  }

  /** The first way into a vertex that has `after` nodes after it, or none if no walk there gives the wanted span. */
  private firstWay(vertex: number, after: number): number {
    const record = Vertex.Size * vertex;
    const { vertices } = this;
    const fits =
      vertices[record + Vertex.Most] + after >= this.minNodes &&
      vertices[record + Vertex.Fewest] + after <= this.maxNodes;
    return fits ? vertices[record + Vertex.FirstWay] : NONE;
  }

  /**
   * Whether enough haplotypes follow `walk[from, to)`, given that enough follow it without its first node. They count
   * in either direction, so the guide is led along the reverse complement.
   */
  private isFollowed(guide: WalkGuide, from: number, to: number): boolean {
    const { walk, ranges } = this;
    if (from === to - 1) {
      guide.begin(walk[from] ^ 1);
    } else {
      guide.from = ranges[2 * from + 2];
      guide.to = ranges[2 * from + 3];
      guide.extend(walk[from + 1] ^ 1, walk[from] ^ 1);
    }
    ranges[2 * from] = guide.from;
    ranges[2 * from + 1] = guide.to;
    return guide.to - guide.from >= guide.least;
  }

  /** Sends the MEMs that have this right end, until the sink says anything but `Continue`. */
  private goBack(start: number, rightEnd: number, sink: MemSink): Verdict {
    const { walk, untried, ways } = this;
    const { nodes, leftEnds, rightEnds } = this.spine;
    const { guide } = sink;
    const end = rightEnds.positions.items[rightEnd];
    const lastVertex = rightEnds.vertices.items[rightEnd];
    const to = nodes.length + 2;
    walk[to - 1] = rightEnds.nodes.items[rightEnd];
    walk[to - 2] = nodes.items[lastVertex];
    untried[to - 3] = this.firstWay(lastVertex, 1);
    if (untried[to - 3] === NONE) return Verdict.Continue;
    if (guide && !(this.isFollowed(guide, to - 1, to) && this.isFollowed(guide, to - 2, to))) return Verdict.Continue;
    // `walk(from, to)` is settled, and `walk[from]` is being chosen.
    for (let from = to - 3; from < to - 2;) {
      const way = untried[from];
      if (way === NONE) {
        from++;
        continue;
      }
      untried[from] = ways[way + Way.Next];
      walk[from] = ways[way + Way.Node];
      if (guide && !this.isFollowed(guide, from, to)) continue;
      const origin = ways[way + Way.Origin];
      if (origin >= 0) {
        untried[from - 1] = this.firstWay(origin, to - from - 1);
        from--;
      } else if (to - from >= this.minNodes && to - from <= this.maxNodes) {
        const offset = nodeLength(this.graph, walk[from]) - leftEnds.letters.items[~origin];
        const verdict = sink.add(start, end, offset, walk, from, to);
        if (verdict !== Verdict.Continue) return verdict;
      }
    }
    return Verdict.Continue;
  }
}
