import { branches } from '../../graph/graph.js';
import { NumberList } from '../../memory/arrays.js';
import { extendLeft, extendRight, Extensions, type BidirectionalBwt } from '../../text/bidirectional-bwt.js';
import { lowestBit } from '../../text/bit-vector.js';
import { LETTER_SET } from '../../text/symbols.js';
import type { CrossProducts } from './cross-products.js';
import { anySpanning, type PathIndex } from './path-index.js';

/** A string on the stack: its length, then its two ranks and its count in the queries and in the graph. */
const FRAME_SIZE: number = 7;

/** Whether one of the symbols next to a string in the queries differs from one next to it in the graph. */
function canDiffer(inQueries: number, inGraph: number): boolean {
  const symbols = inQueries | inGraph;
  return inGraph !== 0 && (branches(symbols) || (symbols & LETTER_SET) === 0);
}

/**
 * The traversal of Lemma 2 (Belazzougui, Cunial, Kärkkäinen and Mäkinen, 2020). From the empty string it follows Weiner
 * links through the strings that occur in both texts and are right-maximal in the two together. Those are nodes of
 * their joint suffix tree, and each costs O(1).
 */
export class MemStrings {
  private readonly stack: NumberList = new NumberList();
  private readonly queryLeft: Extensions = new Extensions();
  private readonly graphLeft: Extensions = new Extensions();
  private readonly right: Extensions = new Extensions();

  constructor(
    private readonly index: PathIndex,
    private readonly minLength: number,
    private readonly products: CrossProducts,
  ) {}

  /** Adds a cross product for each MEM string of the queries and each pair of symbols around it there. */
  traverse(queries: BidirectionalBwt): void {
    const { stack, queryLeft, graphLeft, right } = this;
    const graph = this.index.bwt;
    stack.extend(FRAME_SIZE).set([0, 0, 0, queries.length, 0, 0, graph.length]);
    while (stack.length > 0) {
      const frame = (stack.length -= FRAME_SIZE);
      const { items } = stack;
      const length = items[frame];
      const afterInQueries = extendRight(queries, items[frame + 1], items[frame + 2], items[frame + 3], right);
      const afterInGraph = extendRight(graph, items[frame + 4], items[frame + 5], items[frame + 6], right);
      if (!canDiffer(afterInQueries, afterInGraph)) continue;
      const beforeInQueries = extendLeft(queries, items[frame + 1], items[frame + 2], items[frame + 3], queryLeft);
      const beforeInGraph = extendLeft(graph, items[frame + 4], items[frame + 5], items[frame + 6], graphLeft);
      if (length >= this.minLength && canDiffer(beforeInQueries, beforeInGraph)) {
        const hasGraphSide = this.addGraphSide(length, beforeInGraph, beforeInQueries, afterInQueries);
        if (hasGraphSide) this.addQuerySide(queries, length, beforeInQueries);
      }
      for (let letters = beforeInQueries & beforeInGraph & LETTER_SET; letters !== 0; letters &= letters - 1)
        this.push(length + 1, lowestBit(letters));
    }
  }

  private push(length: number, letter: number): void {
    const { stack, queryLeft, graphLeft } = this;
    const frame = stack.length;
    const items = stack.extend(FRAME_SIZE);
    items[frame] = length;
    items[frame + 1] = queryLeft.forwardRanks[letter];
    items[frame + 2] = queryLeft.reverseRanks[letter];
    items[frame + 3] = queryLeft.counts[letter];
    items[frame + 4] = graphLeft.forwardRanks[letter];
    items[frame + 5] = graphLeft.reverseRanks[letter];
    items[frame + 6] = graphLeft.counts[letter];
  }

  /** Adds the intervals of the current string's contexts `cWd` in the graph that may give a MEM. */
  private addGraphSide(length: number, befores: number, beforeInQueries: number, afterInQueries: number): boolean {
    const { index, graphLeft, right, products } = this;
    let added = false;
    products.beginString();
    for (; befores !== 0; befores &= befores - 1) {
      const before = lowestBit(befores);
      if (!canDiffer(beforeInQueries, 1 << before)) continue;
      for (let afters = this.splitRight(index.bwt, graphLeft, before); afters !== 0; afters &= afters - 1) {
        const after = lowestBit(afters);
        const from = right.forwardRanks[after];
        const to = from + right.counts[after];
        if (!canDiffer(afterInQueries, 1 << after) || !anySpanning(index, from, to, length)) continue;
        products.addGraphContext(before, after, from, to);
        added = true;
      }
    }
    return added;
  }

  /** Adds the intervals of its contexts `aWb` in the queries. */
  private addQuerySide(queries: BidirectionalBwt, length: number, befores: number): void {
    const { right } = this;
    for (; befores !== 0; befores &= befores - 1) {
      const before = lowestBit(befores);
      for (let afters = this.splitRight(queries, this.queryLeft, before); afters !== 0; afters &= afters - 1) {
        const after = lowestBit(afters);
        const from = right.forwardRanks[after];
        this.products.addQueryContext(before, after, from, from + right.counts[after], length);
      }
    }
  }

  private splitRight(bwt: BidirectionalBwt, left: Extensions, before: number): number {
    return extendRight(bwt, left.forwardRanks[before], left.reverseRanks[before], left.counts[before], this.right);
  }
}
