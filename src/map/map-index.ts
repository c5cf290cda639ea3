import type { WalkIndex } from '../finders/walk/index.js';
import type { Graph } from '../graph/graph.js';
import { segmentRanks, successorsByName, type Successors } from './successors.js';

/** What the threads of `map` share. Its arrays are in shared buffers. */
export interface MapIndex {
  readonly graph: Graph;
  readonly seeds: WalkIndex;
  /** For `nodeRank`. */
  readonly ranks: Uint32Array;
  readonly successors: Successors;
}

/** O(nodes + edges), and a sort if the segments are not in the order of their names. */
export function buildMapIndex(graph: Graph, seeds: WalkIndex): MapIndex {
  const ranks = segmentRanks(graph);
  return { graph, seeds, ranks, successors: successorsByName(graph, ranks) };
}
