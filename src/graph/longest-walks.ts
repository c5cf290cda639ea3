import { localArray } from '../memory/arrays.js';
import type { Strand } from '../types.js';
import { segmentCount, turnMask, type Graph } from './graph.js';

/** The length of the longest walk from a node that leads to a cycle. */
export const ENDLESS: number = 2 ** 32 - 1;

/** For each node, how many nodes the longest walk from it has. Peels the graph from its sinks: O(nodes + edges). */
export function longestWalks(graph: Graph, strand: Strand): Uint32Array {
  const { edgeStarts, edgeTargets } = graph;
  const turns = turnMask(strand);
  const nodeCount = 2 * segmentCount(graph);
  const longest = localArray(Uint32Array, nodeCount).fill(ENDLESS);
  const openSuccessors = localArray(Uint32Array, nodeCount);
  const queue = localArray(Uint32Array, nodeCount);
  let queued = 0;
  for (let node = 0; node < nodeCount; node++) {
    for (let edge = edgeStarts[node]; edge < edgeStarts[node + 1]; edge++)
      if (((node ^ edgeTargets[edge]) & turns) === 0) openSuccessors[node]++;
    if (openSuccessors[node] === 0) longest[(queue[queued++] = node)] = 1;
  }
  // The queue is in order of length, so a node's last successor to leave it is its longest.
  for (let next = 0; next < queued; next++) {
    const node = queue[next];
    for (let edge = edgeStarts[node ^ 1]; edge < edgeStarts[(node ^ 1) + 1]; edge++) {
      const previous = edgeTargets[edge] ^ 1;
      if (((node ^ previous) & turns) === 0 && --openSuccessors[previous] === 0)
        longest[(queue[queued++] = previous)] = longest[node] + 1;
    }
  }
  return longest;
}
