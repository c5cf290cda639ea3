import { nodeLength, type Graph } from '../../graph/graph.js';
import { localArray, NumberList } from '../../memory/arrays.js';
import { buildBidirectionalBwt } from '../../text/bidirectional-bwt.js';
import { Verdict, type Criteria, type MemSink, type Queries } from '../finder.js';
import { comparePlacements } from '../mem-order.js';
import { CrossProducts, NO_PRODUCT } from './cross-products.js';
import { endsMem } from './extension-sets.js';
import { MemStrings } from './mem-strings.js';
import { listSpanning, spanningLength, type PathIndex } from './path-index.js';
import { leftFlankOf, pathAt } from './path-text.js';
import { QueryText } from './query-text.js';

const enum Mem {
  Length,
  Offset,
  /** The walk is `layout.nodes[From, To)`. */
  From,
  To,
  Size,
}

/**
 * The MEMs between a batch and the paths of a `PathIndex` (Lemmas 2 and 3), as a cursor over those that start at one
 * place in a query. Only those are ever held one by one, and they are fewer than the index has symbols.
 */
export class PathMems {
  private readonly products: CrossProducts = new CrossProducts();
  private readonly strings: MemStrings;
  private readonly ranks: NumberList = new NumberList();
  private readonly mems: NumberList = new NumberList();
  /** The MEMs that the cursor has not passed, the next one last. */
  private readonly unsent: number[] = [];
  private start: number = 0;

  constructor(
    private readonly graph: Graph,
    private readonly index: PathIndex,
    private readonly criteria: Criteria,
  ) {
    this.strings = new MemStrings(index, criteria.minLength, this.products);
  }

  /** Indexes the batch and finds its MEM strings. The result is what `moveTo` takes. */
  load(queries: Queries): QueryText {
    const text = new QueryText(queries);
    const suffixArray = localArray(Int32Array, text.symbols.length);
    this.products.clear();
    this.strings.traverse(buildBidirectionalBwt(text.symbols, suffixArray));
    this.products.finish(suffixArray);
    return text;
  }

  /**
   * Puts the cursor before the MEMs from `start` in the query to `minEnd` or beyond. In mode `super` only the longest
   * of them count.
   */
  moveTo(text: QueryText, query: number, start: number, minEnd: number): void {
    const { products, ranks, unsent } = this;
    const position = text.startOf(query) + start;
    if (unsent.length > 0) unsent.length = 0;
    this.mems.length = 0;
    this.start = start;
    for (let product = products.longestAt(position); product !== NO_PRODUCT; product = products.shorter(product)) {
      const length = products.lengthOf(product);
      if (start + length < minEnd || (this.criteria.mode === 'super' && unsent.length > 0)) break;
      const before = text.symbols[position - 1];
      const after = text.symbols[position + length];
      ranks.length = 0;
      products.forEachInterval(product, before, after, this.listRanks);
      for (let i = 0; i < ranks.length; i++) this.add(this.index.suffixArray[ranks.items[i]], length, before, after);
    }
    if (unsent.length > 1) unsent.sort(this.lastFirst);
  }

  private readonly listRanks = (from: number, to: number, length: number): void =>
    listSpanning(this.index, from, to, length, this.ranks);

  private readonly lastFirst = (a: number, b: number): number => {
    const { items } = this.mems;
    return (
      items[b + Mem.Length] - items[a + Mem.Length] ||
      -this.compare(
        a,
        this.index.layout.nodes,
        items[a + Mem.From],
        items[b + Mem.Offset],
        items[b + Mem.From],
        items[b + Mem.To],
      )
    );
  };

  /** Compares a MEM, whose walk is in `walks` from `at` on, with another placement of the same length. */
  private compare(mem: number, walks: Uint32Array, at: number, offset: number, from: number, to: number): number {
    const { items } = this.mems;
    const end = at + items[mem + Mem.To] - items[mem + Mem.From];
    return comparePlacements(
      this.graph,
      items[mem + Mem.Length],
      walks,
      items[mem + Mem.Offset],
      at,
      end,
      offset,
      from,
      to,
    );
  }

  /** Adds the match that starts after `position` in the paths' text, if the mode reports it. */
  private add(position: number, length: number, before: number, after: number): void {
    const { graph, mems } = this;
    const { layout, extensions } = this.index;
    const { mode } = this.criteria;
    const path = pathAt(layout, position);
    const offset = position - leftFlankOf(layout, path);
    const from = layout.nodeStarts[path];
    const to = layout.nodeStarts[path + 1];
    // The text's flanks let every branching end through, as Definition 1 does.
    if (mode === 'maximal' || mode === 'super') {
      const last = layout.nodes[to - 1];
      const fillsLast = offset + length === spanningLength(graph, layout, path) - 1 + nodeLength(graph, last);
      if (offset === 0 && !endsMem(mode, extensions.left[layout.nodes[from]], before)) return;
      if (fillsLast && !endsMem(mode, extensions.right[last], after)) return;
    }
    const mem = mems.length;
    const items = mems.extend(Mem.Size);
    items[mem + Mem.Length] = length;
    items[mem + Mem.Offset] = offset;
    items[mem + Mem.From] = from;
    items[mem + Mem.To] = to;
    this.unsent.push(mem);
  }

  /** The end of the longest MEM that the cursor has not passed, or 0. */
  farthestEnd(): number {
    return this.unsent.length > 0 ? this.start + this.mems.items[this.unsent[0] + Mem.Length] : 0;
  }

  /**
   * Whether the cursor is before a MEM that precedes the given one, which has the same start. Up to a path's worth of
   * `walk[to..]` is overwritten.
   */
  precedes(end: number, offset: number, walk: Uint32Array, from: number, to: number): boolean {
    if (this.unsent.length === 0) return false;
    const { items } = this.mems;
    const mem = this.unsent[this.unsent.length - 1];
    const ownEnd = this.start + items[mem + Mem.Length];
    if (ownEnd !== end) return ownEnd < end;
    walk.set(this.index.layout.nodes.subarray(items[mem + Mem.From], items[mem + Mem.To]), to);
    return this.compare(mem, walk, to, offset, from, to) < 0;
  }

  /** Passes the next MEM, and sends it if it has the wanted span. */
  sendNext(sink: MemSink): Verdict {
    const { items } = this.mems;
    const { span } = this.criteria;
    const mem = this.unsent.pop() as number;
    const end = this.start + items[mem + Mem.Length];
    const from = items[mem + Mem.From];
    const to = items[mem + Mem.To];
    if (span !== 0 && span !== to - from) return Verdict.Continue;
    return sink.add(this.start, end, items[mem + Mem.Offset], this.index.layout.nodes, from, to);
  }

  /** As `sendNext`, for all that are left. Returns false if the sink stopped the query. */
  sendRest(sink: MemSink): boolean {
    while (this.unsent.length > 0) if (this.sendNext(sink) === Verdict.StopQuery) return false;
    return true;
  }
}
