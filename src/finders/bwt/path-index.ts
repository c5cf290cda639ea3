import type { Graph } from '../../graph/graph.js';
import { NumberList, sharedArray } from '../../memory/arrays.js';
import {
  buildBidirectionalBwt,
  extendLeft,
  extendRight,
  type BidirectionalBwt,
  type Extensions,
} from '../../text/bidirectional-bwt.js';
import { buildRangeMinimum, listAtMost } from '../../text/range-minimum.js';
import type { Strand } from '../../types.js';
import { buildExtensionSets } from './extension-sets.js';
import {
  hasSingleNodes,
  spanningLengthsByPosition,
  strandCount,
  type IndexedPaths,
  type PathSearch,
} from './path-search.js';
import { buildPathText, leftFlankOf, pathAt, type PathLayout } from './path-text.js';

/** A text of paths in a plain bidirectional BWT, with its whole suffix array. */
export interface PathIndex extends IndexedPaths {
  readonly layout: PathLayout;
  readonly bwt: BidirectionalBwt;
  readonly suffixArray: Int32Array;
}

/** Indexes T_L for each L of `spans`, or T_nodes. O(the text's length). */
export function buildPathIndex(
  graph: Graph,
  strand: Strand,
  spans: readonly number[] | 'nodes',
  advance?: (done: number) => void,
): PathIndex {
  const extensions = buildExtensionSets(graph, strand);
  const pathText =
    spans === 'nodes' ? buildPathText(graph, strand, [1]) : buildPathText(graph, strand, spans, extensions);
  const { text, layout } = pathText;
  const suffixArray = sharedArray(Int32Array, text.length);
  const bwt = buildBidirectionalBwt(text, suffixArray, sharedArray, advance);
  const lengths = sharedArray(Int32Array, hasSingleNodes(layout) ? 0 : text.length);
  if (lengths.length > 0) {
    const byPosition = spanningLengthsByPosition(graph, pathText);
    for (let rank = 0; rank < lengths.length; rank++) lengths[rank] = byPosition[suffixArray[rank]];
  }
  advance?.(1);
  return {
    strands: strandCount(strand),
    layout,
    extensions,
    bwt,
    suffixArray,
    spanningLengths: buildRangeMinimum(lengths),
  };
}

/** Every step is O(1), and no sample is needed. */
export class BwtSearch implements PathSearch {
  readonly rows: number;
  private readonly ranks: NumberList = new NumberList();

  constructor(readonly paths: PathIndex) {
    this.rows = paths.bwt.length;
  }

  extendLeft(forwardRank: number, reverseRank: number, count: number, into: Extensions): number {
    return extendLeft(this.paths.bwt, forwardRank, reverseRank, count, into);
  }

  extendRight(forwardRank: number, reverseRank: number, count: number, into: Extensions): number {
    return extendRight(this.paths.bwt, forwardRank, reverseRank, count, into);
  }

  sampleLeft(): number {
    return 0;
  }

  sampleRight(): number {
    return 0;
  }

  /** Lemma 1 lists just the wanted ranks. */
  locate(from: number, to: number, _sample: number, length: number, places: NumberList): void {
    const { ranks } = this;
    const { layout, spanningLengths, suffixArray } = this.paths;
    ranks.length = 0;
    if (spanningLengths.values.length > 0) listAtMost(spanningLengths, from, to, length, ranks);
    else for (let rank = from; rank < to; rank++) ranks.push(rank);
    for (let i = 0; i < ranks.length; i++) {
      const position = suffixArray[ranks.items[i]];
      const path = pathAt(layout, position);
      places.push(path);
      places.push(position - leftFlankOf(layout, path));
    }
  }
}
