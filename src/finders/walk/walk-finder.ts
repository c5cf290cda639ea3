import type { Graph } from '../../graph/graph.js';
import { greater, lesser } from '../../text/integers.js';
import { knownFrom } from '../../text/letters.js';
import type { Criteria, Finder, MemSink, Queries } from '../finder.js';
import { Aligner } from './aligner.js';
import type { Chains } from './chains.js';
import { MatchGraph, Piece } from './match-graph.js';
import { MemLister } from './mem-lister.js';
import { SeedHits, SEEDS_A_GROUP } from './seed-hits.js';
import type { SeedTable } from './seed-table.js';
import { StartFinder } from './start-finder.js';

/** Mode `super` leaps over most seeds, so it looks up few at a time. */
const SEEDS_A_SUPER_GROUP: number = 2;
const SHORT_MATCH_PIECES: number = 64;

/** Seeds find the left ends in query order; from those at one position a match graph grows right and is listed. */
export class WalkFinder implements Finder {
  private readonly minLength: number;
  private readonly onlySuper: boolean;
  private readonly aligner: Aligner;
  private readonly seedHits: SeedHits;
  private readonly startFinder: StartFinder;
  private readonly lister: MemLister;
  private matches: MatchGraph;
  /** Mode `super`: the matches of the earlier start that reached furthest, and how far. */
  private furthest: MatchGraph;
  private furthestEnd: number = 0;
  private queries!: Queries;
  /** The current query's place in the batch, and the starts to report. */
  private origin: number = 0;
  private reportFrom: number = 0;
  private reportTo: number = 0;

  constructor(graph: Graph, chains: Chains, table: SeedTable, criteria: Criteria) {
    this.minLength = criteria.minLength;
    this.onlySuper = criteria.mode === 'super';
    this.aligner = new Aligner(graph);
    this.seedHits = new SeedHits(table);
    this.startFinder = new StartFinder(graph, chains, this.aligner, table.radius, criteria);
    this.lister = new MemLister(graph);
    this.matches = new MatchGraph(graph, chains, this.aligner, criteria);
    this.furthest = new MatchGraph(graph, chains, this.aligner, criteria);
  }

  load(queries: Queries): void {
    this.queries = queries;
    this.aligner.load(queries);
  }

  search(query: number, sink: MemSink): void {
    this.searchSlice(query, 0, this.queries.starts[query + 1] - this.queries.starts[query], sink);
  }

  searchSlice(query: number, from: number, to: number, sink: MemSink): void {
    const { starts, letters } = this.queries;
    const queryEnd = starts[query + 1];
    this.origin = starts[query];
    this.reportFrom = this.origin + from;
    this.reportTo = this.origin + to;
    this.furthestEnd = 0;
    this.furthest.clear();
    this.startFinder.forget();
    // The query is taken to begin one letter before the slice. Matches from further left then seem to start there:
    // they are not reported, but show mode `super` how far they reach.
    let start = greater(this.origin, this.reportFrom - 1);
    // No match crosses an N, and an end beside one is maximal, so each stretch between them is a query of its own.
    while (start < this.reportTo) {
      const end = start + knownFrom(letters.unknown, start, queryEnd - start);
      if (end - start >= this.minLength && !this.searchStretch(start, end, sink)) return;
      start = end + 1;
    }
  }

  /** False means that the sink has stopped the query. */
  private searchStretch(from: number, to: number, sink: MemSink): boolean {
    const { seedHits, startFinder, onlySuper } = this;
    const { radius, stride } = startFinder;
    // The seed whose middle is `lead` letters after a start is the last that can own it.
    const lead = radius + stride - 1;
    const stop = lesser(to - this.minLength + 1, this.reportTo) + lead;
    const groupLength = stride * (onlySuper ? SEEDS_A_SUPER_GROUP : SEEDS_A_GROUP);
    let leapedFor = 0;
    for (let first = from + lead; first < stop; first += groupLength) {
      if (onlySuper && this.furthestEnd > leapedFor) {
        if (this.furthestEnd === to) break;
        leapedFor = this.furthestEnd;
        const landing = leapedFor + 1 - this.minLength;
        if (landing + lead > first + stride && !this.isSpanned(landing, to)) first = landing + 1 + lead;
      }
      seedHits.lookUp(this.aligner, first, lesser(stop, first + groupLength), stride);
      const { items, length } = seedHits.hits;
      for (let hit = 0; hit < length; hit += 2) {
        const middle = items[hit];
        startFinder.addHit(middle, items[hit + 1], from, to);
        const seedIsDone = hit + 2 === length || items[hit + 2] !== middle;
        if (seedIsDone && startFinder.most >= 0 && !this.reportStarts(to, sink)) return false;
      }
    }
    return true;
  }

  /**
   * Whether the κ letters from `start` may occur in the graph; never a wrong no. Mode `super` asks it of the letters
   * that end just past the furthest match: if they do not occur, no match from `start` or before can pass that one.
   */
  private isSpanned(start: number, queryEnd: number): boolean {
    const { seedHits, startFinder } = this;
    const middle = start + startFinder.radius + startFinder.stride - 1;
    seedHits.lookUp(this.aligner, middle, middle + 1, 1);
    const { items, length } = seedHits.hits;
    for (let hit = 0; hit < length && startFinder.least !== start; hit += 2)
      startFinder.addHit(middle, items[hit + 1], start, queryEnd);
    const found = startFinder.least === start;
    startFinder.clear();
    return found;
  }

  private reportStarts(queryEnd: number, sink: MemSink): boolean {
    const { startFinder } = this;
    const most = lesser(startFinder.most, this.reportTo - 1);
    let proceed = true;
    for (let start = startFinder.least; proceed && start <= most; start++) {
      if (!startFinder.handOver(start, this.matches)) continue;
      if (this.onlySuper) proceed = this.reportSuper(start, queryEnd, sink);
      else if (start >= this.reportFrom) {
        this.matches.grow(queryEnd, start + this.minLength, queryEnd, undefined);
        proceed = this.lister.list(this.matches, 0, this.origin, sink);
        startFinder.ignoreInside(this.matches);
      }
    }
    startFinder.clear();
    return proceed;
  }

  /** An interval lies inside no other if it is its start's longest and ends after those of all earlier starts. */
  private reportSuper(start: number, queryEnd: number, sink: MemSink): boolean {
    const { matches } = this;
    if (this.furthestEnd === queryEnd) return true;
    // A match that joins the furthest one cannot pass it. Following it all the same is cheaper only if that is short.
    const known = this.furthest.pieceCount > SHORT_MATCH_PIECES ? this.furthest : undefined;
    matches.grow(queryEnd, greater(start + this.minLength, this.furthestEnd + 1), queryEnd, known);
    if (matches.endCount === 0) return true;
    for (let i = 0; i < matches.endCount; i++) {
      this.furthestEnd = greater(this.furthestEnd, matches.pieces[matches.ends[i] + Piece.End]);
    }
    this.matches = this.furthest;
    this.furthest = matches;
    return start < this.reportFrom || this.lister.list(matches, this.furthestEnd, this.origin, sink);
  }
}
