import { edgeOverlap, segmentCount, type Graph } from '../graph/graph.js';
import { ENDLESS, longestWalks } from '../graph/longest-walks.js';
import type { GraphSummary } from '../types.js';
import { checkIndexability } from './indexability.js';

export function summarizeGraph(graph: Graph, haplotypes: number = 0): GraphSummary {
  const { edgeStarts, edgeTargets } = graph;
  let edges = 0;
  let maxDegree = 0;
  let overlaps = 0;
  let maxOverlap = 0;
  for (let node = 0; node < 2 * segmentCount(graph); node++) {
    maxDegree = Math.max(maxDegree, edgeStarts[node + 1] - edgeStarts[node]);
    // Of an edge and its mirror, this counts the one that leaves the smaller node. A hairpin is its own mirror.
    for (let edge = edgeStarts[node]; edge < edgeStarts[node + 1]; edge++) {
      if (node > (edgeTargets[edge] ^ 1)) continue;
      edges++;
      if (edgeOverlap(graph, edge) > 0) overlaps++;
      maxOverlap = Math.max(maxOverlap, edgeOverlap(graph, edge));
    }
  }
  const { blocks, witness } = checkIndexability(graph);
  const size = blocks?.measure();
  return {
    nodes: segmentCount(graph),
    edges,
    bases: graph.letters.length,
    haplotypes,
    maxDegree,
    acyclic: blocks !== undefined || !longestWalks(graph, 'both').includes(ENDLESS),
    blocks: size?.count ?? null,
    height: size?.height ?? null,
    indexable: witness === undefined,
    witness: witness ?? null,
    overlaps,
    maxOverlap,
  };
}
