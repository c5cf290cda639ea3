import type { Criteria, Queries } from '../finders/finder.js';
import { endOffset } from '../finders/mem-order.js';
import { walkFinder, type WalkIndex } from '../finders/walk/index.js';
import { Comparer } from '../finders/walk/match/comparer.js';
import type { Graph } from '../graph/graph.js';
import { appendRun, Operation, type Alignment } from './align/alignment.js';
import { ChainAligner } from './align/chain-aligner.js';
import { AnchorList, MOST_PLACES } from './chain/anchors.js';
import { Chainer } from './chain/chainer.js';
import { Reseeder } from './chain/reseeding.js';
import { NearbyNodes } from './nearby-nodes.js';
import { OrientedRead } from './oriented-read.js';
import { Candidates } from './rank/candidates.js';
import { chooseResults, type Result } from './rank/results.js';
import type { Successors } from './successors.js';

/** Maps one thread's reads: it takes a read's SMEMs, seeds again, chains, aligns, and ranks. */
export class Mapper {
  private readonly comparer: Comparer;
  private readonly list: AnchorList;
  private readonly reseeder: Reseeder;
  private readonly nearby: NearbyNodes;
  private readonly chainer: Chainer;
  private readonly aligner: ChainAligner;
  private queries!: Queries;
  /** The read's first match, if that is all of it. */
  private exact: Alignment | undefined;

  /** The criteria are those of the search for SMEMs. */
  constructor(
    private readonly graph: Graph,
    successors: Successors,
    index: WalkIndex,
    criteria: Criteria,
  ) {
    const finder = walkFinder.attach(graph, index, { ...criteria, maxOcc: MOST_PLACES - 1 });
    this.comparer = new Comparer(graph, index.chains);
    this.list = new AnchorList(graph);
    this.reseeder = new Reseeder(finder, this.list, criteria.minLength);
    this.nearby = new NearbyNodes(graph, successors);
    this.chainer = new Chainer(this.nearby);
    this.aligner = new ChainAligner(graph, successors, this.nearby);
  }

  load(queries: Queries): void {
    const { count, letters, starts } = queries;
    this.comparer.load(queries);
    this.queries = { count, letters, starts, strands: this.comparer.strands };
    this.forget();
  }

  /** Takes one of the query's SMEMs, as `MemSink.add` does. */
  addSmem(
    query: number,
    start: number,
    end: number,
    offset: number,
    walk: Uint32Array,
    from: number,
    to: number,
  ): void {
    const { starts } = this.queries;
    this.list.add(start, end, offset, walk, from, to);
    if (end - start === starts[query + 1] - starts[query])
      this.exact ??= exactAlignment(this.graph, end, offset, walk.subarray(from, to));
  }

  /** The alignments of the query whose SMEMs have been added. */
  map(query: number, secondary: number): Result[] {
    const { list, queries } = this;
    if (list.anchors.length === 0) return [];
    const read = new OrientedRead(this.comparer, queries, query);
    const smems = list.intervals.slice();
    this.reseeder.addExcerpts(queries, query);
    const chains = this.chainer.chains(list.anchors);
    this.aligner.beginRead(read, list.anchors);
    const candidates = new Candidates(this.graph, this.aligner, smems, read.length, secondary);
    if (this.exact) candidates.addExact(this.exact);
    for (const chain of chains) candidates.addChain(chain);
    this.forget();
    return chooseResults(this.graph, this.nearby, candidates.found, read.length, secondary);
  }

  private forget(): void {
    this.list.clear();
    this.exact = undefined;
  }
}

function exactAlignment(graph: Graph, length: number, startOffset: number, walk: Uint32Array): Alignment {
  const cigar: number[] = [];
  appendRun(cigar, Operation.Match, length);
  const lastOffset = endOffset(graph, length, startOffset, walk, 0, walk.length);
  return { start: 0, end: length, walk: Array.from(walk), startOffset, endOffset: lastOffset, cigar };
}
