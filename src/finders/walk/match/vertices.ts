import { ROOMY, withRoom } from '../../../memory/arrays.js';
import { distance, greater } from '../../../text/integers.js';

/** The fields of a vertex in `Vertices.vertices`. A vertex is known by the index of its first field. */
export const enum Vertex {
  FirstNode,
  /** Where it starts in the text; read it with `>>> 0`. */
  Position,
  /** Its query interval, which includes its overlap with the node before. */
  Start,
  End,
  LastNode,
  /** The first arc into it, or `NONE` if matches start here. */
  Arcs,
  /** With a span: the nodes before it on its walks, or the span if there are more. Otherwise 0. */
  NodesBefore,
  Size,
}

/** The fields of an arc in `Vertices.arcs`. The arcs into one vertex form a list. */
export const enum Arc {
  From,
  Next,
  Size,
}

export const NONE: number = -1;
/** Up to this many vertices are searched one by one, which beats hashing them. */
const FEW_VERTICES: number = 12;

/** The storage of a `MatchGraph`. */
export class Vertices {
  vertices: Int32Array = new Int32Array(ROOMY * Vertex.Size);
  arcs: Int32Array = new Int32Array(ROOMY * Arc.Size);
  /** The fields of `vertices` that are in use, and those of them that belong to starts, which come first. */
  verticesUsed: number = 0;
  startsUsed: number = 0;
  protected latestStart: number = 0;
  private arcsUsed: number = 0;
  /** Open addressing over the first `hashedUsed` fields' vertices, filled only when a search needs it. */
  private slots: Int32Array = new Int32Array(256);
  private slotMask: number = 0;
  private hashedUsed: number = 0;

  clear(): void {
    this.verticesUsed = this.startsUsed = this.arcsUsed = this.hashedUsed = this.latestStart = 0;
  }

  /** Forgets all but the starts, to grow from them again. */
  rewind(): void {
    this.verticesUsed = this.startsUsed;
    this.arcsUsed = this.hashedUsed = 0;
  }

  /** Starts matches at a place, unless they start there already. All starts have one query position. */
  addStart(node: number, position: number, start: number): void {
    if (this.find(node, position, start, 0) === NONE) this.addVertex(node, position, start, 0);
    this.startsUsed = this.verticesUsed;
  }

  /** Whether two walks share a vertex. */
  get hasMerges(): boolean {
    return this.arcsUsed * Vertex.Size > (this.verticesUsed - this.startsUsed) * Arc.Size;
  }

  /** How many nodes a vertex touches. */
  nodeCount(vertex: number): number {
    return (distance(this.vertices[vertex + Vertex.LastNode], this.vertices[vertex + Vertex.FirstNode]) >> 1) + 1;
  }

  /** Where a vertex ends in the text. */
  endPosition(vertex: number): number {
    const { vertices } = this;
    const length = vertices[vertex + Vertex.End] - vertices[vertex + Vertex.Start];
    return (vertices[vertex + Vertex.Position] >>> 0) + (vertices[vertex + Vertex.FirstNode] & 1 ? -length : length);
  }

  protected addVertex(node: number, position: number, start: number, nodesBefore: number): number {
    const vertex = this.verticesUsed;
    this.verticesUsed += Vertex.Size;
    if (this.verticesUsed > this.vertices.length) this.vertices = withRoom(this.vertices, this.verticesUsed);
    const { vertices } = this;
    vertices[vertex + Vertex.FirstNode] = node;
    vertices[vertex + Vertex.Position] = position;
    vertices[vertex + Vertex.Start] = start;
    vertices[vertex + Vertex.Arcs] = NONE;
    vertices[vertex + Vertex.NodesBefore] = nodesBefore;
    this.latestStart = greater(this.latestStart, start);
    return vertex;
  }

  protected addArc(vertex: number, from: number): void {
    const arc = this.arcsUsed;
    this.arcsUsed += Arc.Size;
    if (this.arcsUsed > this.arcs.length) this.arcs = withRoom(this.arcs, this.arcsUsed);
    this.arcs[arc + Arc.From] = from;
    this.arcs[arc + Arc.Next] = this.vertices[vertex + Vertex.Arcs];
    this.vertices[vertex + Vertex.Arcs] = arc;
  }

  private isAt(vertex: number, node: number, position: number, start: number, nodesBefore: number): boolean {
    const { vertices } = this;
    return (
      vertices[vertex + Vertex.Start] === start &&
      vertices[vertex + Vertex.FirstNode] === node &&
      vertices[vertex + Vertex.Position] === (position | 0) &&
      vertices[vertex + Vertex.NodesBefore] === nodesBefore
    );
  }

  /** The vertex that starts at a place and query position, or `NONE`. */
  protected find(node: number, position: number, start: number, nodesBefore: number): number {
    if (this.verticesUsed > FEW_VERTICES * Vertex.Size) return this.findHashed(node, position, start, nodesBefore);
    for (let vertex = 0; vertex < this.verticesUsed; vertex += Vertex.Size) {
      if (this.isAt(vertex, node, position, start, nodesBefore)) return vertex;
    }
    return NONE;
  }

  private findHashed(node: number, position: number, start: number, nodesBefore: number): number {
    if (this.hashedUsed < this.verticesUsed) this.hashNewVertices();
    const { slots, slotMask } = this;
    for (let slot = this.homeSlot(position, start); ; slot = (slot + 1) & slotMask) {
      const vertex = slots[slot];
      if (vertex === NONE || this.isAt(vertex, node, position, start, nodesBefore)) return vertex;
    }
  }

  private homeSlot(position: number, start: number): number {
    return Math.imul(Math.imul(position, 0x2c1b3c6d) ^ start, 0x9e3779b1) >>> Math.clz32(this.slotMask);
  }

  private hashNewVertices(): void {
    const count = this.verticesUsed / Vertex.Size;
    if (this.hashedUsed === 0 || 2 * count > this.slotMask) {
      this.slotMask = (4 << (32 - Math.clz32(count))) - 1;
      this.slots = withRoom(this.slots, this.slotMask + 1).fill(NONE, 0, this.slotMask + 1);
      this.hashedUsed = 0;
    }
    const { vertices, slots, slotMask } = this;
    for (let vertex = this.hashedUsed; vertex < this.verticesUsed; vertex += Vertex.Size) {
      let slot = this.homeSlot(vertices[vertex + Vertex.Position], vertices[vertex + Vertex.Start]);
      while (slots[slot] !== NONE) slot = (slot + 1) & slotMask;
      slots[slot] = vertex;
    }
    this.hashedUsed = this.verticesUsed;
  }
}
