import { nodeLength, type Graph } from '../../graph/graph.js';
import { localArray, sharedArray, type NumberList } from '../../memory/arrays.js';
import { buildBidirectionalBwt, type BidirectionalBwt } from '../../text/bidirectional-bwt.js';
import { buildRangeMinimum, listAtMost, minimumIndex, type RangeMinimum } from '../../text/range-minimum.js';
import type { Strand } from '../../types.js';
import { buildExtensionSets, type ExtensionSets } from './extension-sets.js';
import { buildPathText, leftFlankOf, pathCount, type PathLayout } from './path-text.js';

/** The graph's side of Lemmas 2 and 3. */
export interface PathIndex {
  /** The `strandCount` that it was built for. */
  readonly strands: number;
  readonly layout: PathLayout;
  readonly extensions: ExtensionSets;
  readonly bwt: BidirectionalBwt;
  readonly suffixArray: Int32Array;
  /**
   * The paper's D, by rank: how long a match that starts after the suffix's first symbol must be to touch every node
   * of its path. Empty when the paths are single nodes, since then any match does.
   */
  readonly spanningLengths: RangeMinimum;
}

/** The D of a suffix from which no match touches every node. */
export const NEVER: number = 2 ** 31 - 1;

export function strandCount(strand: Strand): number {
  return strand === 'both' ? 2 : 1;
}

/** How many letters a match from the start of a path needs to reach its last node. */
export function spanningLength(graph: Graph, { nodes, nodeStarts }: PathLayout, path: number): number {
  let length = 1;
  for (let step = nodeStarts[path]; step < nodeStarts[path + 1] - 1; step++) length += nodeLength(graph, nodes[step]);
  return length;
}

function buildSpanningLengths(graph: Graph, layout: PathLayout, suffixArray: Int32Array): Int32Array {
  const byPosition = localArray(Int32Array, suffixArray.length).fill(NEVER);
  for (let path = 0; path < pathCount(layout); path++) {
    const flank = leftFlankOf(layout, path);
    const length = spanningLength(graph, layout, path);
    const firstLength = nodeLength(graph, layout.nodes[layout.nodeStarts[path]]);
    for (let offset = 0; offset < firstLength; offset++) byPosition[flank + offset] = length - offset;
  }
  const byRank = sharedArray(Int32Array, suffixArray.length);
  for (let rank = 0; rank < byRank.length; rank++) byRank[rank] = byPosition[suffixArray[rank]];
  return byRank;
}

/** Indexes T_L for each L of `spans`, or T_nodes. O(the text's length). */
export function buildPathIndex(graph: Graph, strand: Strand, spans: readonly number[] | 'nodes'): PathIndex {
  const extensions = buildExtensionSets(graph, strand);
  const { text, layout } =
    spans === 'nodes' ? buildPathText(graph, strand, [1]) : buildPathText(graph, strand, spans, extensions);
  const suffixArray = sharedArray(Int32Array, text.length);
  const bwt = buildBidirectionalBwt(text, suffixArray, sharedArray);
  const singleNodes = layout.nodes.length === pathCount(layout);
  const lengths = singleNodes ? sharedArray(Int32Array, 0) : buildSpanningLengths(graph, layout, suffixArray);
  return {
    strands: strandCount(strand),
    layout,
    extensions,
    bwt,
    suffixArray,
    spanningLengths: buildRangeMinimum(lengths),
  };
}

/** Whether `listSpanning` would find anything. O(1). */
export function anySpanning({ spanningLengths }: PathIndex, from: number, to: number, length: number): boolean {
  const { values } = spanningLengths;
  return values.length === 0 || values[minimumIndex(spanningLengths, from, to)] <= length;
}

/** Appends the ranks in `[from, to)` at which a match of `length` letters touches every node of its path. */
export function listSpanning(index: PathIndex, from: number, to: number, length: number, ranks: NumberList): void {
  if (index.spanningLengths.values.length > 0) listAtMost(index.spanningLengths, from, to, length, ranks);
  else for (let rank = from; rank < to; rank++) ranks.push(rank);
}
