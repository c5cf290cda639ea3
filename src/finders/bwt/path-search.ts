import { nodeLength, type Graph } from '../../graph/graph.js';
import { localArray, type NumberList } from '../../memory/arrays.js';
import type { Extensions } from '../../text/bidirectional-bwt.js';
import { minimumIndex, type RangeMinimum } from '../../text/range-minimum.js';
import type { Strand } from '../../types.js';
import type { ExtensionSets } from './extension-sets.js';
import { pathCount, spanningLength, type PathList, type PathText } from './path-text.js';

/** What is stored about a text of paths, whichever structure indexes its symbols. */
export interface IndexedPaths {
  /** The `strandCount` that it was built for. */
  readonly strands: number;
  readonly layout: PathList;
  readonly extensions: ExtensionSets;
  /**
   * The paper's D, by rank: how long a match that starts after the suffix's first symbol must be to touch every node
   * of its path. Empty when the paths are single nodes, since then any match does.
   */
  readonly spanningLengths: RangeMinimum;
}

/**
 * The graph's side of Lemmas 2 and 3, on one thread: a bidirectional index of a text of paths. A string is known by
 * its two ranks, its count and a `sample`, which means something only to the index that gave it. The empty string is
 * `(0, 0, rows, 0)`.
 */
export interface PathSearch {
  readonly paths: IndexedPaths;
  readonly rows: number;
  /** Hears of coming steps to the left from `forwardRanks[0, leftSteps)`, and to the right. It may overwrite the ranks. */
  prefetch?(forwardRanks: Int32Array, leftSteps: number, reverseRanks: Int32Array, rightSteps: number): void;
  /** Puts each symbol before the string. Returns those that occur there, as a set. */
  extendLeft(forwardRank: number, reverseRank: number, count: number, into: Extensions): number;
  /** As `extendLeft`, with the symbol after the string. */
  extendRight(forwardRank: number, reverseRank: number, count: number, into: Extensions): number;
  /** The sample of an extension that the last `extendLeft` found, given that of the string. */
  sampleLeft(symbol: number, sample: number): number;
  /** The same for the last `extendRight`, whose string had `length` symbols. */
  sampleRight(symbol: number, sample: number, length: number): number;
  /**
   * Takes the ranks `[from, to)` of a context `cWd`, where `W` has `length` letters. Appends a path and an offset in it
   * for each occurrence of `W` there that touches every node of that path.
   */
  locate(from: number, to: number, sample: number, length: number, places: NumberList): void;
}

/** The D of a suffix from which no match touches every node. */
export const NEVER: number = 2 ** 31 - 1;

export function strandCount(strand: Strand): number {
  return strand === 'both' ? 2 : 1;
}

export function hasSingleNodes(layout: PathList): boolean {
  return layout.nodes.length === pathCount(layout);
}

/** D in the order of the text, and of its terminator. */
export function spanningLengthsByPosition(graph: Graph, { text, layout, flankPositions }: PathText): Int32Array {
  const lengths = localArray(Int32Array, text.length + 1).fill(NEVER);
  for (let path = 0; path < pathCount(layout); path++) {
    const length = spanningLength(graph, layout, path);
    const firstLength = nodeLength(graph, layout.nodes[layout.nodeStarts[path]]);
    for (let offset = 0; offset < firstLength; offset++) lengths[flankPositions[path] + offset] = length - offset;
  }
  return lengths;
}

/** Whether `locate` would find anything. O(1). */
export function anySpanning({ spanningLengths }: IndexedPaths, from: number, to: number, length: number): boolean {
  const { values } = spanningLengths;
  return values.length === 0 || values[minimumIndex(spanningLengths, from, to)] <= length;
}
