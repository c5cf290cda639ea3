import { nodeLength, overlapBetween, type Graph } from '../../graph/graph.js';
import { advanceAfter } from '../hit.js';
import type { OrientedRead } from '../oriented-read.js';
import type { Point } from '../point.js';

/**
 * A walk that a read is to be aligned to, while it grows to the right. Its *marks* tie places between two letters of the read to
 * such places in the walk's string. They ascend in both, and the last one lies in the last node.
 */
export class Trail {
  walk: number[];
  ats: number[];
  positions: number[];
  /** Where the last node begins in the walk's string. */
  origin: number = 0;

  constructor(
    private readonly graph: Graph,
    public read: OrientedRead,
    { at, node, offset }: Point,
  ) {
    this.walk = [node];
    this.ats = [at];
    this.positions = [offset];
  }

  get node(): number {
    return this.walk[this.walk.length - 1];
  }

  /** The last mark, in the read and in the walk's string. */
  get at(): number {
    return this.ats[this.ats.length - 1];
  }

  get position(): number {
    return this.positions[this.positions.length - 1];
  }

  /** The last mark, as the point of the letter after it. */
  get end(): Point {
    return { at: this.at, node: this.node, offset: this.position - this.origin };
  }

  /** The letters that the walk spells. */
  get length(): number {
    return (this.origin + nodeLength(this.graph, this.node)) | 0;
  }

  step(node: number): void {
    this.origin = (this.length - overlapBetween(this.graph, this.node, node)) | 0;
    this.walk.push(node);
  }

  /** Adds a mark, and drops the nodes that lie wholly after it. */
  mark(at: number, position: number): void {
    const { walk } = this;
    while (walk.length > 1 && position < this.origin) this.stepBack();
    this.ats.push(at);
    this.positions.push(position);
  }

  /** Goes back to when it had so many marks and nodes. */
  rewind(marks: number, steps: number): void {
    this.ats.length = this.positions.length = marks;
    while (this.walk.length > steps) this.stepBack();
  }

  /** Becomes the same trail of the read's reverse complement. */
  turn(): void {
    const { graph, walk, ats, positions, length } = this;
    for (let i = 0; i < walk.length; i++) walk[i] ^= 1;
    for (let i = 0; i < ats.length; i++) {
      ats[i] = this.read.length - ats[i];
      positions[i] = length - positions[i];
    }
    walk.reverse();
    ats.reverse();
    positions.reverse();
    this.origin = (length - nodeLength(graph, this.node)) | 0;
    this.read = this.read.mirror;
  }

  private stepBack(): void {
    this.origin -= advanceAfter(this.graph, this.walk, this.walk.length - 2);
    this.walk.pop();
  }
}
