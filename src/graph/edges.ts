import { sharedArray, sharedCopy } from '../memory/arrays.js';
import type { Graph } from './graph.js';

/** Adjacency lists from links given as pairs of nodes. Each link gives an edge and its mirror; repeats are dropped. */
export function buildEdges(nodeCount: number, links: Uint32Array): Pick<Graph, 'edgeStarts' | 'edgeTargets'> {
  const edgeStarts = sharedArray(Uint32Array, nodeCount + 1);
  const targets = sharedArray(Uint32Array, links.length);
  for (let i = 0; i < links.length; i += 2) {
    edgeStarts[links[i]]++;
    edgeStarts[links[i + 1] ^ 1]++;
  }
  for (let node = 1; node <= nodeCount; node++) edgeStarts[node] += edgeStarts[node - 1];
  for (let i = 0; i < links.length; i += 2) {
    targets[--edgeStarts[links[i]]] = links[i + 1];
    targets[--edgeStarts[links[i + 1] ^ 1]] = links[i] ^ 1;
  }

  let kept = 0;
  for (let node = 0; node < nodeCount; node++) {
    const start = edgeStarts[node];
    const end = edgeStarts[node + 1];
    if (end - start > 2) targets.subarray(start, end).sort();
    else if (end - start === 2 && targets[start] > targets[start + 1]) {
      const first = targets[start];
      targets[start] = targets[start + 1];
      targets[start + 1] = first;
    }
    edgeStarts[node] = kept;
    for (let edge = start, previous = -1; edge < end; edge++) {
      if (targets[edge] !== previous) targets[kept++] = previous = targets[edge];
    }
  }
  edgeStarts[nodeCount] = kept;
  return { edgeStarts, edgeTargets: kept === targets.length ? targets : sharedCopy(targets, kept) };
}
