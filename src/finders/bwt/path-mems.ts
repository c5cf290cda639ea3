import { nodeLength, type Graph } from '../../graph/graph.js';
import { localArray, NumberList } from '../../memory/arrays.js';
import { buildBidirectionalBwt } from '../../text/bidirectional-bwt.js';
import { Verdict, type Criteria, type MemSink, type Queries } from '../finder.js';
import { comparePlacements } from '../mem-order.js';
import { CrossProducts, NO_PRODUCT } from './cross-products.js';
import { endsMem } from './extension-sets.js';
import { MemStrings } from './mem-strings.js';
import { hasSingleNodes, type PathSearch } from './path-search.js';
import { spanningLength, type PathList } from './path-text.js';
import { QueryText } from './query-text.js';

const enum Place {
  Path,
  Offset,
  Size,
}

/**
 * The MEMs between a batch and a text of paths (Lemmas 2 and 3), as a cursor over those that start at one place in a
 * query. They are located and sorted one end at a time, when the cursor gets there. Only those of that end are held
 * one by one, and they are fewer than the text has symbols.
 */
export class PathMems {
  private readonly products: CrossProducts = new CrossProducts();
  private readonly strings: MemStrings;
  private readonly layout: PathList;
  /** The text's flanks let every branching end through, as Definition 1 does. Some modes must then drop a few. */
  private readonly checksEnds: boolean;
  /** Whether every occurrence in a product's intervals is reported. */
  private readonly keepsAll: boolean;
  /** The products that the cursor has not reached, the next one last. */
  private readonly unreached: NumberList = new NumberList();
  /** The MEMs of the product that it is in, and those of them that it has not passed, the next one last. */
  private readonly places: NumberList = new NumberList();
  private readonly unsent: number[] = [];
  private symbols: Uint8Array = new Uint8Array(0);
  /** The start, in the query and in the batch's text. */
  private start: number = 0;
  private position: number = 0;
  private length: number = 0;
  private longest: number = 0;
  private counted: number = 0;

  constructor(
    private readonly graph: Graph,
    private readonly index: PathSearch,
    private readonly criteria: Criteria,
  ) {
    const { minLength, mode, span } = criteria;
    this.strings = new MemStrings(index, minLength, this.products);
    this.layout = index.paths.layout;
    this.checksEnds = (mode === 'maximal' || mode === 'super') && graph.edgeTargets.length > 0;
    this.keepsAll = !this.checksEnds && span <= 1 && hasSingleNodes(this.layout);
  }

  /** Indexes the batch and finds its MEM strings. The result is what `moveTo` takes. */
  load(queries: Queries): QueryText {
    const text = new QueryText(queries);
    const suffixArray = localArray(Int32Array, text.symbols.length);
    this.symbols = text.symbols;
    this.products.clear();
    this.strings.traverse(buildBidirectionalBwt(text.symbols, suffixArray));
    this.products.finish(suffixArray);
    return text;
  }

  /**
   * Puts the cursor before the MEMs from `start` in the query to `minEnd` or beyond. In mode `super` only the longest
   * of them count. Returns false if there is clearly none.
   */
  moveTo(text: QueryText, query: number, start: number, minEnd: number): boolean {
    const { products, unreached, unsent } = this;
    if (unsent.length > 0) unsent.length = 0;
    unreached.length = this.longest = 0;
    this.start = start;
    this.position = text.startOf(query) + start;
    let product = products.longestAt(this.position);
    for (; product !== NO_PRODUCT && this.endOf(product) >= minEnd; product = products.shorter(product)) {
      if (this.criteria.mode !== 'super') {
        unreached.push(product);
        continue;
      }
      // Where ends are checked, only the MEMs themselves show whether a product has any.
      if (!this.checksEnds) unreached.push(product);
      else if (!this.enter(product)) continue;
      this.longest = this.endOf(product);
      return true;
    }
    return unreached.length > 0;
  }

  /** In mode `super`, the end of the MEMs that `moveTo` found, or 0. */
  farthestEnd(): number {
    return this.longest;
  }

  private endOf(product: number): number {
    return this.start + this.products.lengthOf(product);
  }

  /** Locates and sorts a product's MEMs. Returns whether it has any. */
  private enter(product: number): boolean {
    const { products, places, unsent } = this;
    this.length = products.lengthOf(product);
    const before = this.symbols[this.position - 1];
    const after = this.symbols[this.position + this.length];
    places.length = 0;
    products.forEachInterval(product, before, after, this.locate);
    for (let place = 0; place < places.length; place += Place.Size)
      if (!this.checksEnds || this.isMaximal(place, before, after)) unsent.push(place);
    if (unsent.length > 1) unsent.sort(this.lastFirst);
    return unsent.length > 0;
  }

  private readonly locate = (from: number, to: number, sample: number, length: number): void =>
    this.index.locate(from, to, sample, length, this.places);

  private readonly count = (from: number, to: number): void => {
    this.counted += to - from;
  };

  private isMaximal(place: number, before: number, after: number): boolean {
    const { graph, layout } = this;
    const { left, right } = this.index.paths.extensions;
    const path = this.places.items[place + Place.Path];
    const offset = this.places.items[place + Place.Offset];
    if (offset === 0 && !endsMem('maximal', left[layout.nodes[layout.nodeStarts[path]]], before)) return false;
    const last = layout.nodes[layout.nodeStarts[path + 1] - 1];
    const fillsLast = offset + this.length === spanningLength(graph, layout, path) - 1 + nodeLength(graph, last);
    return !fillsLast || endsMem('maximal', right[last], after);
  }

  private readonly lastFirst = (a: number, b: number): number => {
    const { items } = this.places;
    const { nodes, nodeStarts } = this.layout;
    const pathA = items[a + Place.Path];
    const pathB = items[b + Place.Path];
    return comparePlacements(
      this.graph,
      this.length,
      nodes,
      items[b + Place.Offset],
      nodeStarts[pathB],
      nodeStarts[pathB + 1],
      items[a + Place.Offset],
      nodeStarts[pathA],
      nodeStarts[pathA + 1],
    );
  };

  /** Whether the cursor is before a MEM. It enters no product that ends after `maxEnd` to find one. */
  private hasNext(maxEnd: number): boolean {
    const { unreached, unsent } = this;
    while (unsent.length === 0 && unreached.length > 0 && this.endOf(unreached.items[unreached.length - 1]) <= maxEnd)
      this.enter(unreached.items[--unreached.length]);
    return unsent.length > 0;
  }

  /**
   * Whether the cursor is before a MEM that precedes the given one, which has the same start. Up to a path's worth of
   * `walk[to..]` is overwritten.
   */
  precedes(end: number, offset: number, walk: Uint32Array, from: number, to: number): boolean {
    if (!this.hasNext(end)) return false;
    if (this.start + this.length !== end) return this.start + this.length < end;
    const { items } = this.places;
    const { nodes, nodeStarts } = this.layout;
    const place = this.unsent[this.unsent.length - 1];
    const path = items[place + Place.Path];
    let ownTo = to;
    for (let step = nodeStarts[path]; step < nodeStarts[path + 1]; step++) walk[ownTo++] = nodes[step];
    const ownOffset = items[place + Place.Offset];
    return comparePlacements(this.graph, this.length, walk, ownOffset, to, ownTo, offset, from, to) < 0;
  }

  /** Passes the MEM that the cursor is before, and sends it if it has the wanted span. */
  sendNext(sink: MemSink): Verdict {
    const { start, unsent } = this;
    const { items } = this.places;
    const { nodes, nodeStarts } = this.layout;
    const { span } = this.criteria;
    const place = unsent.pop() as number;
    const from = nodeStarts[items[place + Place.Path]];
    const to = nodeStarts[items[place + Place.Path] + 1];
    if (span !== 0 && span !== to - from) return Verdict.Continue;
    const verdict = sink.add(start, start + this.length, items[place + Place.Offset], nodes, from, to);
    if (verdict === Verdict.SkipInterval) unsent.length = 0;
    return verdict;
  }

  /** As `sendNext`, for all that are left. Returns false if the sink stopped the query. */
  sendRest(sink: MemSink): boolean {
    while (this.hasNext(Infinity)) if (this.sendNext(sink) === Verdict.StopQuery) return false;
    return true;
  }

  /**
   * As `sendRest`, right after `moveTo`, where these are all the MEMs from the start. A sink that takes counts gets the
   * sizes of the intervals if every occurrence is a MEM, and nothing is located.
   */
  countOrSendAll(sink: MemSink): boolean {
    if (sink.addCount === undefined || !this.keepsAll) return this.sendRest(sink);
    const { products, unreached, symbols, position } = this;
    while (unreached.length > 0) {
      const product = unreached.items[--unreached.length];
      this.counted = 0;
      products.forEachInterval(
        product,
        symbols[position - 1],
        symbols[position + products.lengthOf(product)],
        this.count,
      );
      if (sink.addCount(this.start, this.endOf(product), this.counted) === Verdict.StopQuery) return false;
    }
    return true;
  }
}
