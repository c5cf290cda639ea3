import { nodeLength, type Graph } from '../graph/graph.js';
import { ROOMY, withRoom } from '../memory/arrays.js';
import { MinHeap } from '../memory/min-heap.js';
import { ABSENT, PairTable } from '../memory/pair-table.js';
import { WALKING } from './parameters.js';
import { entryOffset, type Successors } from './successors.js';

/**
 * Visits the nodes ahead of a place, nearest first, by Dijkstra's algorithm. The first visit is to the rest of the
 * place's own node, which a cycle may lead to once more.
 */
export class NearbyNodes {
  node: number = 0;
  /** The node's offset `i` lies `origin + i` letters after the place. Inside an overlap, a later node too begins before it. */
  origin: number = 0;
  /** The number of the way into it. */
  way: number = 0;
  /** Its keys count from the start of the place's node, since they cannot be negative. */
  private readonly heap: MinHeap = new MinHeap();
  private readonly visited: PairTable = new PairTable();
  /** Each way into a node that has been seen: its edge, and the way before it. Way 0 is the place itself. */
  private edges: Int32Array = new Int32Array(ROOMY);
  private before: Int32Array = new Int32Array(ROOMY);
  private ways: number = 0;
  private visits: number = 0;
  private firstNode: number = 0;
  private firstOffset: number = 0;

  constructor(
    private readonly graph: Graph,
    private readonly successors: Successors,
  ) {}

  /** Makes the first visit. */
  begin(node: number, offset: number): void {
    this.node = this.firstNode = node;
    this.firstOffset = offset;
    // −0 would make the engine keep this field, and all that is computed from it, in floating point.
    this.origin = -offset | 0;
    this.heap.size = this.way = this.visits = 0;
    this.ways = 1;
    this.visited.clear();
  }

  /** Moves to the next node that begins within `radius` letters, which must not grow. False if there is none. */
  next(radius: number): boolean {
    const { heap, visited, firstOffset } = this;
    const { edgeStarts, edgeTargets, edgeOverlaps } = this.successors;
    const exit = (this.origin + nodeLength(this.graph, this.node)) | 0;
    const isBlunt = edgeOverlaps.length === 0;
    const stop = isBlunt && exit > radius ? 0 : edgeStarts[this.node + 1] | 0;
    let edge = edgeStarts[this.node] | 0;
    if (this.ways + stop - edge > this.edges.length) {
      this.edges = withRoom(this.edges, this.ways + stop - edge);
      this.before = withRoom(this.before, this.edges.length);
    }
    const { edges, before } = this;
    for (; edge < stop; edge++) {
      const origin = isBlunt ? exit : (exit - edgeOverlaps[edge]) | 0;
      if (origin > radius) continue;
      edges[this.ways] = edge;
      before[this.ways] = this.way;
      heap.push(firstOffset + origin, this.ways++);
    }
    while (heap.size > 0 && heap.leastKey <= firstOffset + radius && this.visits < WALKING.mostVisits) {
      const origin = (heap.leastKey - firstOffset) | 0;
      const way = heap.pop();
      const node = edgeTargets[edges[way]] | 0;
      if (visited.get(node, 0) !== ABSENT) continue;
      visited.setLast(node, 0, way);
      this.visits++;
      this.way = way;
      this.node = node;
      this.origin = origin;
      return true;
    }
    return false;
  }

  /** The `way` of the node that the current one was entered from. */
  get wayBefore(): number {
    return this.before[this.way];
  }

  /** The offset at which the current node was entered. */
  get entry(): number {
    return this.way === 0 ? this.firstOffset : entryOffset(this.successors, this.edges[this.way]);
  }

  /** A shortest walk from the place's node to the current one. */
  walk(): number[] {
    const walk: number[] = [];
    for (let way = this.way; way > 0; way = this.before[way])
      walk.push(this.successors.edgeTargets[this.edges[way]] | 0);
    walk.push(this.firstNode);
    return walk.reverse();
  }
}
