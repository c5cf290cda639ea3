import { ROOMY, withRoom } from '../../../memory/arrays.js';
import { greater } from '../../../text/integers.js';
import { sortNearlySorted, type Order } from './nearly-sorted.js';
import { Arc, NONE, Vertex, type Vertices } from './vertices.js';

/** Up to this many vertices are sorted by comparing them. */
const FEW_VERTICES: number = 16;
/** So are more, if their ends lie further apart than this on average. */
const WIDEST_SPACING: number = 8;

/** Counts the walks of a match graph without listing them. */
export class WalkCounts implements Order {
  /** By vertex: the walks that lead through it, and how the number of matches changes after its end. */
  private walks: Float64Array = new Float64Array(ROOMY);
  private changes: Float64Array = new Float64Array(ROOMY);
  /** The vertices by their ends, so that each comes after those that lead to it. */
  private order: Int32Array = new Int32Array(ROOMY);
  /** While they are sorted: by end, where its vertices go in that order. */
  private slots: Int32Array = new Int32Array(ROOMY);
  private count: number = 0;
  private vertices: Int32Array = new Int32Array(0);
  /** The matches that are longer than the first `passed` vertices. */
  private passed: number = 0;
  private matches: number = 0;

  /** Counts up to `most` walks a vertex. O(arcs), and a sort. */
  load({ vertices, arcs, verticesUsed, startsUsed }: Vertices, most: number): void {
    const count = (this.count = verticesUsed / Vertex.Size);
    const order = (this.order = withRoom(this.order, count));
    const walks = (this.walks = withRoom(this.walks, verticesUsed));
    const changes = (this.changes = withRoom(this.changes, verticesUsed));
    this.vertices = vertices;
    this.passed = 0;
    this.matches = startsUsed / Vertex.Size;
    this.sortByEnds();
    for (let i = 0; i < count; i++) {
      const vertex = order[i];
      let sum = vertex < startsUsed ? 1 : 0;
      for (let arc = vertices[vertex + Vertex.Arcs]; arc !== NONE; arc = arcs[arc + Arc.Next]) {
        const before = arcs[arc + Arc.From];
        sum += walks[before];
        changes[before] += walks[before];
      }
      walks[vertex] = Math.min(sum, most);
      changes[vertex] = -sum;
    }
  }

  walksTo(vertex: number): number {
    return this.walks[vertex];
  }

  /** The matches that end at `end`, maximal or not: exactly if fewer than `most`. Ends must ascend. */
  matchesTo(end: number): number {
    const { order, vertices } = this;
    while (this.passed < this.count && vertices[order[this.passed] + Vertex.End] < end)
      this.matches += this.changes[order[this.passed++]];
    return this.matches;
  }

  compare(a: number, b: number): number {
    return this.vertices[a + Vertex.End] - this.vertices[b + Vertex.End];
  }

  /** The matches in a repeat are thousands of vertices in no order, with few distinct ends. */
  private sortByEnds(): void {
    const { vertices, order, count } = this;
    const start = vertices[Vertex.Start];
    let length = 0;
    for (let i = 0; i < count; i++) {
      order[i] = i * Vertex.Size;
      length = greater(length, vertices[order[i] + Vertex.End] - start);
    }
    if (count <= FEW_VERTICES || length > WIDEST_SPACING * count) return sortNearlySorted(order, count, this);
    const slots = (this.slots = withRoom(this.slots, length + 2)).fill(0, 0, length + 2);
    const used = count * Vertex.Size;
    for (let vertex = 0; vertex < used; vertex += Vertex.Size) slots[vertices[vertex + Vertex.End] - start + 1]++;
    for (let end = 0; end < length; end++) slots[end + 1] += slots[end];
    for (let vertex = 0; vertex < used; vertex += Vertex.Size)
      order[slots[vertices[vertex + Vertex.End] - start]++] = vertex;
  }
}
