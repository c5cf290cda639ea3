import { nodeLength, nodeLetter, segmentCount, type Graph } from '../../graph/graph.js';
import { NumberList, sharedArray } from '../../memory/arrays.js';
import { N } from '../../text/letters.js';
import { isLetter } from '../../text/symbols.js';

/**
 * The paper's trie T_v of the reversed labels of each forward node's predecessors, flattened: its leaves in order,
 * each with the depth at which it parts from the leaf before. 16 bytes a segment and 8 a link.
 */
export interface PredecessorTries {
  /** The leaves of segment `s` whose labels end with the letter `code` start at `starts[4 * s + code]`. */
  readonly starts: Uint32Array;
  readonly leaves: Uint32Array;
  readonly partingDepths: Uint32Array;
}

/** The code of the letter that has `depth` letters after it in the node's label, or -1 before the first. */
function letterFromEnd(graph: Graph, node: number, depth: number): number {
  const offset = nodeLength(graph, node) - 1 - depth;
  return offset < 0 ? -1 : nodeLetter(graph, node, offset);
}

function commonSuffix(graph: Graph, a: number, b: number): number {
  const limit = Math.min(nodeLength(graph, a), nodeLength(graph, b));
  let depth = 0;
  while (depth < limit && letterFromEnd(graph, a, depth) === letterFromEnd(graph, b, depth)) depth++;
  return depth;
}

/** For a graph whose links are all forward. O(nH log H). */
export function buildPredecessorTries(graph: Graph): PredecessorTries {
  const { edgeStarts, edgeTargets } = graph;
  const starts = sharedArray(Uint32Array, N * segmentCount(graph) + 1);
  const leaves = new NumberList();
  const partingDepths = new NumberList();
  const byReversedLabel = (a: number, b: number): number => {
    const depth = commonSuffix(graph, a, b);
    return letterFromEnd(graph, a, depth) - letterFromEnd(graph, b, depth);
  };
  for (let segment = 0; segment < segmentCount(graph); segment++) {
    const mirrored = edgeTargets.subarray(edgeStarts[2 * segment + 1], edgeStarts[2 * segment + 2]);
    const sorted = Array.from(mirrored, (node) => node ^ 1).sort(byReversedLabel);
    for (let code = 0, i = 0; code < N; code++) {
      for (; i < sorted.length && letterFromEnd(graph, sorted[i], 0) === code; i++) {
        leaves.push(sorted[i]);
        partingDepths.push(i > 0 ? commonSuffix(graph, sorted[i - 1], sorted[i]) : 0);
      }
      starts[N * segment + code + 1] = leaves.length;
    }
  }
  return { starts, leaves: leaves.toShared(), partingDepths: partingDepths.toShared() };
}

/**
 * Visits each predecessor of `node` whose label ends as `query[0, position)` does, with the number of letters that
 * agree. O(visits + the largest such number).
 */
export function matchPredecessors(
  graph: Graph,
  { starts, leaves, partingDepths }: PredecessorTries,
  node: number,
  query: Uint8Array,
  position: number,
  visit: (predecessor: number, matched: number) => void,
): void {
  if (position === 0 || !isLetter(query[position - 1])) return;
  const subtree = N * (node >> 1) + query[position - 1] - 1;
  // The query follows the trie for `deepest` letters, of which the current leaf shares `matched`. Only a leaf that
  // shares them all is compared, and only beyond them.
  for (let leaf = starts[subtree], deepest = 0, matched = 0; leaf < starts[subtree + 1]; leaf++) {
    matched = Math.min(matched, partingDepths[leaf]);
    if (matched === deepest) {
      for (; matched < position; matched++) {
        const symbol = query[position - 1 - matched];
        if (!isLetter(symbol) || symbol !== letterFromEnd(graph, leaves[leaf], matched) + 1) break;
      }
      deepest = matched;
    }
    visit(leaves[leaf], matched);
  }
}
