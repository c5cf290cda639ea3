import { branches } from '../../graph/graph.js';
import { NumberList } from '../../memory/arrays.js';
import { extendLeft, extendRight, Extensions, type BidirectionalBwt } from '../../text/bidirectional-bwt.js';
import { lowestBit } from '../../text/bit-vector.js';
import { LETTER_SET, SEPARATOR } from '../../text/symbols.js';
import type { CrossProducts } from './cross-products.js';
import { anySpanning, type PathSearch } from './path-search.js';

/** A string on the stack. */
const enum Frame {
  Length,
  QueryForward,
  QueryReverse,
  QueryCount,
  GraphForward,
  GraphReverse,
  GraphCount,
  GraphSample,
  /** The symbols that follow it in each text, or `UNKNOWN`. */
  AfterInQueries,
  AfterInGraph,
  Size,
}

/** Strings leave the stack in groups of this many, so that the graph's index can fetch their memory all at once. */
const GROUP_SIZE: number = 32;
/** No set of symbols that extend a string has the separator. */
const UNKNOWN: number = 1 << SEPARATOR;

/** Whether one of the symbols next to a string in the queries differs from one next to it in the graph. */
function canDiffer(inQueries: number, inGraph: number): boolean {
  const symbols = inQueries | inGraph;
  return inGraph !== 0 && (branches(symbols) || (symbols & LETTER_SET) === 0);
}

/**
 * The traversal of Lemma 2 (Belazzougui, Cunial, Kärkkäinen and Mäkinen, 2020). From the empty string it follows Weiner
 * links through the strings that occur in both texts and are right-maximal in the two together. Those are nodes of
 * their joint suffix tree, and each costs O(1) steps in either index.
 */
export class MemStrings {
  private readonly stack: NumberList = new NumberList();
  private readonly group: Uint32Array = new Uint32Array(GROUP_SIZE * Frame.Size);
  private readonly forwardRanks: Int32Array = new Int32Array(GROUP_SIZE);
  private readonly reverseRanks: Int32Array = new Int32Array(GROUP_SIZE);
  private readonly queryLeft: Extensions = new Extensions();
  private readonly graphLeft: Extensions = new Extensions();
  private readonly right: Extensions = new Extensions();

  constructor(
    private readonly graph: PathSearch,
    private readonly minLength: number,
    private readonly products: CrossProducts,
  ) {}

  /** Adds a cross product for each MEM string of the queries and each pair of symbols around it there. */
  traverse(queries: BidirectionalBwt): void {
    const { graph, stack, group } = this;
    const root = stack.extend(Frame.Size).fill(0, 0, Frame.Size);
    root[Frame.QueryCount] = queries.length;
    root[Frame.GraphCount] = graph.rows;
    root[Frame.AfterInQueries] = root[Frame.AfterInGraph] = UNKNOWN;
    while (stack.length > 0) {
      const end = Math.min(stack.length, group.length);
      group.set(stack.items.subarray(stack.length - end, stack.length));
      stack.length -= end;
      this.announce(end);
      for (let frame = 0; frame < end; frame += Frame.Size) this.visit(queries, frame);
    }
  }

  /** Tells the graph's index of the steps that `group[0, end)` will take. */
  private announce(end: number): void {
    const { graph, group, forwardRanks, reverseRanks } = this;
    if (graph.prefetch === undefined) return;
    let leftSteps = 0;
    let rightSteps = 0;
    for (let frame = 0; frame < end; frame += Frame.Size) {
      forwardRanks[leftSteps++] = group[frame + Frame.GraphForward];
      if (group[frame + Frame.AfterInGraph] === UNKNOWN) reverseRanks[rightSteps++] = group[frame + Frame.GraphReverse];
    }
    graph.prefetch(forwardRanks, leftSteps, reverseRanks, rightSteps);
  }

  /** Adds the string's products if it is a MEM string, and puts its Weiner links on the stack. */
  private visit(queries: BidirectionalBwt, frame: number): void {
    const { graph, group, queryLeft, graphLeft, right } = this;
    const length = group[frame + Frame.Length];
    const queryForward = group[frame + Frame.QueryForward];
    const queryReverse = group[frame + Frame.QueryReverse];
    const queryCount = group[frame + Frame.QueryCount];
    const graphForward = group[frame + Frame.GraphForward];
    const graphReverse = group[frame + Frame.GraphReverse];
    const graphCount = group[frame + Frame.GraphCount];
    const sample = group[frame + Frame.GraphSample];
    let afterInQueries = group[frame + Frame.AfterInQueries];
    let afterInGraph = group[frame + Frame.AfterInGraph];
    if (afterInQueries === UNKNOWN)
      afterInQueries = extendRight(queries, queryForward, queryReverse, queryCount, right);
    if (afterInGraph === UNKNOWN) afterInGraph = graph.extendRight(graphForward, graphReverse, graphCount, right);
    if (!canDiffer(afterInQueries, afterInGraph)) return;
    const beforeInQueries = extendLeft(queries, queryForward, queryReverse, queryCount, queryLeft);
    const beforeInGraph = graph.extendLeft(graphForward, graphReverse, graphCount, graphLeft);
    if (length >= this.minLength && canDiffer(beforeInQueries, beforeInGraph)) {
      const hasGraphSide = this.addGraphSide(length, sample, beforeInGraph, beforeInQueries, afterInQueries);
      if (hasGraphSide) this.addQuerySide(queries, length, beforeInQueries);
    }
    for (let letters = beforeInQueries & beforeInGraph & LETTER_SET; letters !== 0; letters &= letters - 1) {
      const letter = lowestBit(letters);
      // A string that keeps all its occurrences keeps what follows them, which saves most steps to the right.
      const keptInQueries = queryLeft.counts[letter] === queryCount ? afterInQueries : UNKNOWN;
      const keptInGraph = graphLeft.counts[letter] === graphCount ? afterInGraph : UNKNOWN;
      this.push(length + 1, letter, graph.sampleLeft(letter, sample), keptInQueries, keptInGraph);
    }
  }

  private push(length: number, letter: number, sample: number, afterInQueries: number, afterInGraph: number): void {
    const { stack, queryLeft, graphLeft } = this;
    const frame = stack.length;
    const items = stack.extend(Frame.Size);
    items[frame + Frame.Length] = length;
    items[frame + Frame.QueryForward] = queryLeft.forwardRanks[letter];
    items[frame + Frame.QueryReverse] = queryLeft.reverseRanks[letter];
    items[frame + Frame.QueryCount] = queryLeft.counts[letter];
    items[frame + Frame.GraphForward] = graphLeft.forwardRanks[letter];
    items[frame + Frame.GraphReverse] = graphLeft.reverseRanks[letter];
    items[frame + Frame.GraphCount] = graphLeft.counts[letter];
    items[frame + Frame.GraphSample] = sample;
    items[frame + Frame.AfterInQueries] = afterInQueries;
    items[frame + Frame.AfterInGraph] = afterInGraph;
  }

  /** Adds the intervals of the current string's contexts `cWd` in the graph that may give a MEM. */
  private addGraphSide(
    length: number,
    sample: number,
    befores: number,
    beforeInQueries: number,
    afterInQueries: number,
  ): boolean {
    const { graph, right, products } = this;
    const { forwardRanks, reverseRanks, counts } = this.graphLeft;
    let added = false;
    products.beginString();
    for (; befores !== 0; befores &= befores - 1) {
      const before = lowestBit(befores);
      if (!canDiffer(beforeInQueries, 1 << before)) continue;
      let afters = graph.extendRight(forwardRanks[before], reverseRanks[before], counts[before], right);
      for (; afters !== 0; afters &= afters - 1) {
        const after = lowestBit(afters);
        const from = right.forwardRanks[after];
        const to = from + right.counts[after];
        if (!canDiffer(afterInQueries, 1 << after) || !anySpanning(graph.paths, from, to, length)) continue;
        const contextSample = graph.sampleRight(after, graph.sampleLeft(before, sample), length + 1);
        products.addGraphContext(before, after, from, to, contextSample);
        added = true;
      }
    }
    return added;
  }

  /** Adds the intervals of its contexts `aWb` in the queries. */
  private addQuerySide(queries: BidirectionalBwt, length: number, befores: number): void {
    const { right } = this;
    const { forwardRanks, reverseRanks, counts } = this.queryLeft;
    for (; befores !== 0; befores &= befores - 1) {
      const before = lowestBit(befores);
      let afters = extendRight(queries, forwardRanks[before], reverseRanks[before], counts[before], right);
      for (; afters !== 0; afters &= afters - 1) {
        const after = lowestBit(afters);
        const from = right.forwardRanks[after];
        this.products.addQueryContext(before, after, from, from + right.counts[after], length);
      }
    }
  }
}
