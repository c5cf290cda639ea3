import { compareNodes, edgeOverlap, isBlunt, segmentCount, type Graph } from '../graph/graph.js';
import { sharedArray, sharedCopy } from '../memory/arrays.js';

/**
 * The graph's edges, with each node's in the order of their targets' names. Ties between alignments go to the one that
 * is met first, and with this order that does not depend on the order of a file's lines.
 */
export type Successors = Pick<Graph, 'edgeStarts' | 'edgeTargets' | 'edgeOverlaps'>;

/** Each segment's rank by name. Empty if that is its number, as in most graphs. */
export function segmentRanks(graph: Graph): Uint32Array {
  const count = segmentCount(graph);
  let segment = 1;
  while (segment < count && compareNodes(graph, 2 * segment - 2, 2 * segment) < 0) segment++;
  if (segment >= count) return sharedArray(Uint32Array, 0);
  const ranks = sharedArray(Uint32Array, count);
  const segments = new Uint32Array(count).map((_, i) => i).sort((a, b) => compareNodes(graph, 2 * a, 2 * b));
  for (let rank = 0; rank < count; rank++) ranks[segments[rank]] = rank;
  return ranks;
}

/** A node's number if the segments were in the order of their names. */
export function nodeRank(ranks: Uint32Array, node: number): number {
  return ranks.length === 0 ? node : (ranks[node >> 1] << 1) | (node & 1);
}

/** O(edges). Nothing is copied if the edges are in that order already. */
export function successorsByName(graph: Graph, ranks: Uint32Array = segmentRanks(graph)): Successors {
  const { edgeStarts } = graph;
  let { edgeTargets, edgeOverlaps } = graph;
  const rankOf = (edge: number): number => nodeRank(ranks, graph.edgeTargets[edge]);
  for (let node = 0; node < 2 * ranks.length; node++) {
    const first = edgeStarts[node];
    const stop = edgeStarts[node + 1];
    let edge = first + 1;
    while (edge < stop && rankOf(edge - 1) < rankOf(edge)) edge++;
    if (edge >= stop) continue;
    if (edgeTargets === graph.edgeTargets) {
      edgeTargets = sharedCopy(edgeTargets);
      edgeOverlaps = sharedCopy(edgeOverlaps);
    }
    const edges = Array.from({ length: stop - first }, (_, i) => first + i).sort((a, b) => rankOf(a) - rankOf(b));
    for (let i = 0; i < edges.length; i++) {
      edgeTargets[first + i] = graph.edgeTargets[edges[i]];
      if (!isBlunt(graph)) edgeOverlaps[first + i] = edgeOverlap(graph, edges[i]);
    }
  }
  return { edgeStarts, edgeTargets, edgeOverlaps };
}

/** Where an edge enters its target. */
export function entryOffset({ edgeOverlaps }: Successors, edge: number): number {
  return edgeOverlaps.length === 0 ? 0 : edgeOverlaps[edge] | 0;
}
