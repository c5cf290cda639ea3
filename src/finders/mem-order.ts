import { compareNodes, nodeLength, overlapBetween, type Graph } from '../graph/graph.js';

/** Where a match of `length` letters ends in the last of the nodes `walk[from, to)`. */
export function endOffset(
  graph: Graph,
  length: number,
  offset: number,
  walk: Uint32Array,
  from: number,
  to: number,
): number {
  let end = offset + length;
  for (let step = from; step < to - 1; step++)
    end -= nodeLength(graph, walk[step]) - overlapBetween(graph, walk[step], walk[step + 1]);
  return end;
}

/**
 * MEMs are ordered by start, then by end, then by this rule: by the walk's last node, then by where the match ends in
 * that node, then by the other nodes from last to first. Reading walks backwards lets a finder list them in order
 * from a graph of matches, without holding them.
 *
 * Compares two matches of the same `length`, whose walks are `walks[fromA, toA)` and `walks[fromB, toB)`.
 */
export function comparePlacements(
  graph: Graph,
  length: number,
  walks: Uint32Array,
  offsetA: number,
  fromA: number,
  toA: number,
  offsetB: number,
  fromB: number,
  toB: number,
): number {
  let order =
    compareNodes(graph, walks[toA - 1], walks[toB - 1]) ||
    endOffset(graph, length, offsetA, walks, fromA, toA) - endOffset(graph, length, offsetB, walks, fromB, toB);
  // Equal lengths that end in one place run out of nodes together.
  for (let a = toA - 2, b = toB - 2; order === 0 && a >= fromA; a--, b--)
    order = compareNodes(graph, walks[a], walks[b]);
  return order;
}
