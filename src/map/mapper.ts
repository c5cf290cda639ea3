import { Verdict, type Criteria, type Finder, type MemSink, type Queries } from '../finders/finder.js';
import { endOffset } from '../finders/mem-order.js';
import { walkFinder } from '../finders/walk/index.js';
import { Comparer } from '../finders/walk/match/comparer.js';
import { nodeLength, type Graph } from '../graph/graph.js';
import { appendRun, Operation } from './cigar.js';
import { type Alignment } from './align/alignment.js';
import { ChainAligner } from './align/chain-aligner.js';
import { AnchorList, MOST_PLACES } from './chain/anchors.js';
import { Chainer } from './chain/chainer.js';
import { Reseeder } from './chain/reseeding.js';
import { NearbyNodes } from './nearby-nodes.js';
import { OrientedRead } from './oriented-read.js';
import { Candidates } from './rank/candidates.js';
import { chooseResults } from './rank/results.js';
import type { Hit, PairedHits } from './hit.js';
import type { MapIndex } from './map-index.js';
import type { Fragments } from './pair/fragments.js';

export interface MapSettings {
  /** The least length of a seed, κ. */
  readonly minLength: number;
  /** The most hits of a read that are not primary. */
  readonly secondary: number;
  /** The longest insertion or deletion that one hit holds. */
  readonly maxGap: number;
  /** For `mapPair`. */
  readonly fragments?: Fragments;
}

/** Maps one thread's reads: it takes a read's SMEMs, seeds again, chains, aligns, and ranks. */
export class Mapper implements MemSink {
  /** What each stage has done since the caller last set these to 0. */
  readonly counts: Record<string, number> = { candidates: 0 };
  readonly endsWanted: number = MOST_PLACES;
  private readonly graph: Graph;
  private readonly finder: Finder;
  private readonly secondary: number;
  private query: number = 0;
  private readonly comparer: Comparer;
  private readonly list: AnchorList;
  private readonly reseeder: Reseeder;
  private readonly nearby: NearbyNodes;
  private readonly chainer: Chainer;
  private readonly aligner: ChainAligner;
  private queries!: Queries;
  /** The read's first match, if that is all of it. */
  private exact: Alignment | undefined;

  constructor({ graph, successors, seeds: index }: MapIndex, { minLength, secondary }: MapSettings) {
    const criteria: Criteria = { minLength, strand: 'both', mode: 'super', span: 0 };
    this.graph = graph;
    this.secondary = secondary;
    this.finder = walkFinder.attach(graph, index, criteria);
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
    this.finder.load(this.queries);
    this.forget();
  }

  /** Takes one of the query's SMEMs, as `MemSink.add` does. */
  add(start: number, end: number, offset: number, walk: Uint32Array, from: number, to: number): Verdict {
    const { query } = this;
    const { starts } = this.queries;
    this.list.add(start, end, offset, walk, from, to);
    if (end - start === starts[query + 1] - starts[query])
      this.exact ??= exactAlignment(this.graph, end, offset, walk.subarray(from, to));
    return Verdict.SkipEnd;
  }

  /** The length of the fragment of the mates `first` and `first + 1`, if each has one sure place and they face inward; else 0. */
  fragmentLength(first: number): number {
    const [[a], [b]] = [this.mapRead(first), this.mapRead(first + 1)];
    if (!a || !b || a.quality < 20 || b.quality < 20 || a.walk[0] !== (b.walk[0] ^ 1)) return 0;
    return Math.max(0, nodeLength(this.graph, a.walk[0]) - a.startOffset - b.startOffset);
  }

  /** The hits of the mates `first` and `first + 1` of the batch. */
  mapPair(first: number): PairedHits {
    return { first: this.mapRead(first), second: this.mapRead(first + 1), isProper: false };
  }

  /** A read's hits: the best, those of its other parts, and then those that are not primary. */
  mapRead(query: number): Hit[] {
    const { list, queries, secondary } = this;
    this.finder.search((this.query = query), this);
    if (list.anchors.length === 0) return [];
    const read = new OrientedRead(this.comparer, queries, query);
    const smems = list.intervals.slice();
    this.reseeder.addExcerpts(queries, query);
    const chains = this.chainer.chains(list.anchors);
    this.counts.candidates += chains.length;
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
