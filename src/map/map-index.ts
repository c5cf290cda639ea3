import type { WalkIndex } from '../finders/walk/index.js';
import type { Graph } from '../graph/graph.js';
import { successorsByName, type Successors } from './successors.js';

/** What the threads of `map` share. Its arrays are in shared buffers. */
export interface MapIndex {
  readonly graph: Graph;
  readonly seeds: WalkIndex;
  readonly successors: Successors;
}

/** O(nodes + edges). Nothing of it is stored but the graph and the seeds. */
export function buildMapIndex(graph: Graph, seeds: WalkIndex): MapIndex {
  return { graph, seeds, successors: successorsByName(graph) };
}
