import type { Graph } from '../../graph/graph.js';
import { withRoom } from '../../memory/arrays.js';
import { reverseComplementSymbols } from '../../text/symbols.js';
import { BwtSearch, type PathIndex } from '../bwt/path-index.js';
import { PathMems } from '../bwt/path-mems.js';
import type { QueryText } from '../bwt/query-text.js';
import { Verdict, type Criteria, type Finder, type MemSink, type Queries, type WalkGuide } from '../finder.js';
import type { PredecessorTries } from './predecessor-tries.js';
import { SpineFinder } from './spine-finder.js';
import { SpineLister } from './spine-lister.js';
import { Spine } from './spine.js';
import type { TripleTree } from './triple-tree.js';

/** It serves every κ, mode and span. */
export interface EfgIndex {
  /** T_1, T_2 and T_3 as one text. */
  readonly shortPaths: PathIndex;
  readonly tripleTree: TripleTree;
  readonly tries: PredecessorTries;
}

/** Passes long MEMs on to a sink, each after the short ones that precede it. */
class Merger implements MemSink {
  readonly guide: WalkGuide | undefined;

  constructor(
    private readonly shortMems: PathMems,
    private readonly sink: MemSink,
  ) {
    this.guide = sink.guide;
  }

  add(start: number, end: number, offset: number, walk: Uint32Array, from: number, to: number): Verdict {
    while (this.shortMems.precedes(end, offset, walk, from, to))
      if (this.shortMems.sendNext(this.sink) === Verdict.StopQuery) return Verdict.StopQuery;
    return this.sink.add(start, end, offset, walk, from, to);
  }
}

/** Theorem 1: the short MEMs of a batch by Lemma 3, merged with each query's long ones from its spine. */
export class EfgFinder implements Finder {
  private readonly shortMems: PathMems;
  private readonly spine: Spine = new Spine();
  private readonly spineFinder: SpineFinder;
  private readonly longMems: SpineLister;
  private text!: QueryText;
  private symbols: Uint8Array = new Uint8Array(0);

  constructor(
    graph: Graph,
    { shortPaths, tripleTree, tries }: EfgIndex,
    private readonly criteria: Criteria,
  ) {
    this.shortMems = new PathMems(graph, new BwtSearch(shortPaths), criteria);
    this.spineFinder = new SpineFinder(graph, tripleTree, tries, shortPaths.extensions, criteria.mode, this.spine);
    this.longMems = new SpineLister(graph, this.spine, criteria.span);
  }

  load(queries: Queries): void {
    this.text = this.shortMems.load(queries);
  }

  search(query: number, sink: MemSink): void {
    const { text, shortMems, longMems } = this;
    const { minLength, mode } = this.criteria;
    const lastStart = text.lengthOf(query) - minLength;
    if (lastStart < 0) return;
    this.findSpine(query);
    longMems.prepare();
    const merger = new Merger(shortMems, sink);
    // A supermaximal match is the longest from its start, and ends beyond `covered`, where earlier starts reach.
    for (let start = 0, covered = 0; start <= lastStart; start++) {
      const longEnd = longMems.farthestEnd(start);
      let minEnd = mode === 'super' ? Math.max(start + minLength, covered + 1, longEnd) : start + minLength;
      shortMems.moveTo(text, query, start, minEnd);
      if (mode === 'super') {
        covered = Math.max(covered, shortMems.farthestEnd(), longEnd);
        minEnd = Math.max(minEnd, covered);
      }
      if (longEnd >= minEnd && !longMems.send(start, minEnd, merger)) return;
      if (!shortMems.sendRest(sink)) return;
    }
  }

  /** The graph's reverse strand need not be semi-repeat-free, so it is the query that is turned round. */
  private findSpine(query: number): void {
    const { text, spine, spineFinder } = this;
    const length = text.lengthOf(query);
    const withWall = text.symbols.subarray(text.startOf(query), text.startOf(query) + length + 1);
    spine.clear();
    if (this.criteria.strand === 'both') {
      this.symbols = withRoom(this.symbols, length + 1);
      this.symbols.set(withWall);
      reverseComplementSymbols(this.symbols, 0, length);
      spineFinder.find(this.symbols, length);
      spine.mirror(length);
    }
    spineFinder.find(withWall, length);
  }
}
