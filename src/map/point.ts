import { nodeLength, type Graph } from '../graph/graph.js';

/** The read's letter `at` faces the letter at `offset` in `node`. */
export interface Point {
  readonly at: number;
  readonly node: number;
  readonly offset: number;
}

/** The same letter of a read of `readLength`, with the read and the graph both on their other strand. */
export function mirroredPoint(graph: Graph, { at, node, offset }: Point, readLength: number): Point {
  return { at: readLength - 1 - at, node: node ^ 1, offset: nodeLength(graph, node) - 1 - offset };
}
