import { isBlunt } from '../../../graph/graph.js';
import { lesser } from '../../../text/integers.js';
import type { MemSink } from '../../finder.js';
import { FirstCandidates } from './first-candidates.js';
import { Follow } from '../match/hubs.js';
import { MatchGraph, Purpose } from '../match/match-graph.js';
import { MemLister } from '../match/mem-lister.js';
import type { SearchContext } from '../search-context.js';
import { SeedSource } from '../seeds/seed-source.js';
import { StartFinder } from '../match/start-finder.js';
import type { Stretch, StretchSearch } from './stretch.js';
import type { Tuning } from '../tuning.js';

/** Modes `all`, `maximal` and `node`: seeds find the left ends in query order, and from each a match graph grows. */
export class StartSearch implements StretchSearch {
  private readonly minLength: number;
  private readonly seeds: SeedSource;
  private readonly startFinder: StartFinder;
  private readonly matches: MatchGraph;
  private readonly lister: MemLister;
  private readonly firstCandidates: FirstCandidates | undefined;
  private readonly tuning: Tuning;
  private readonly takesEveryEdge: boolean;

  constructor(context: SearchContext) {
    const { graph, criteria } = context;
    this.minLength = criteria.minLength;
    this.seeds = new SeedSource(context);
    this.startFinder = new StartFinder(context);
    this.matches = new MatchGraph(context, Purpose.Listing, Follow.Every);
    this.lister = new MemLister(graph, this.matches);
    this.takesEveryEdge = takesEveryEdge(context);
    this.tuning = context.tuning;
    const isPlain = this.takesEveryEdge && isBlunt(graph) && criteria.span === 0;
    this.firstCandidates = isPlain ? new FirstCandidates(context, this.startFinder) : undefined;
  }

  search(stretch: Stretch, sink: MemSink): boolean {
    const { seeds, startFinder } = this;
    const { middles, candidateEnds, ownedEnds } = seeds;
    const { from, to } = stretch;
    const stop = lesser(to - this.minLength + 1, stretch.reportTo);
    startFinder.forget();
    // `start` is the first that no seed has owned yet.
    for (let start = from, groupSize = middles.length; start < stop;) {
      const count = seeds.scan(start, stop, groupSize);
      const { candidates, metCrowd } = seeds;
      for (let seed = 0, candidate = 0; seed < count; seed++) {
        const middle = middles[seed];
        const next = ownedEnds[seed];
        for (; candidate < candidateEnds[seed]; candidate++)
          startFinder.addCandidate(start, next, middle, candidates[candidate], from, to);
        if (startFinder.most >= 0 && !this.reportStarts(stretch, sink)) return false;
        start = next;
      }
      // The neighbour of a crowded seed is likely to be crowded too.
      groupSize = metCrowd ? 1 : lesser(middles.length, 2 * groupSize);
      if (!metCrowd) continue;
      const middle = middles[count];
      const next = ownedEnds[count];
      if (this.isWorthSearching(start, next, middle)) this.searchCrowd(start++, middle, stretch, sink);
      else {
        this.scanCrowd(start, next, middle, stretch);
        start = next;
      }
      if (!this.reportStarts(stretch, sink)) return false;
    }
    return true;
  }

  /** Whether searching the seed's crowd for each start that it owns should verify fewer entries than it has in all. */
  private isWorthSearching(firstStart: number, endStart: number, middle: number): boolean {
    const { seeds } = this;
    const length = middle + 1 - firstStart;
    let entriesAStart = this.tuning.crowdSize / 2;
    if (!this.takesEveryEdge) {
      for (seeds.open(middle, 1, length); seeds.next(length - 1);) entriesAStart += seeds.to - seeds.from;
    }
    return entriesAStart * (endStart - firstStart) < seeds.crowdSize / 2;
  }

  /** Treats a crowded seed as any other. */
  private scanCrowd(firstStart: number, endStart: number, middle: number, { from, to }: Stretch): void {
    const { seeds, startFinder } = this;
    for (seeds.open(middle, 1, seeds.radius + 1); seeds.next(seeds.radius);) {
      for (let at = seeds.from; at < seeds.to; at++)
        startFinder.addCandidate(firstStart, endStart, middle, seeds.positions[at], from, to);
    }
  }

  /**
   * Takes a crowded seed to own one start. Its valid left ends are among the entries that match back to `start` and no
   * further: two ranges of the crowd.
   */
  private searchCrowd(start: number, middle: number, stretch: Stretch, sink: MemSink): void {
    if (start < stretch.reportFrom) return;
    const { seeds, startFinder } = this;
    const { from, to } = stretch;
    const length = middle + 1 - start;
    seeds.open(middle, 1, start > from ? length + 1 : length);
    if (start > from && this.takesEveryEdge) seeds.passOverWholeMatches();
    const wanted = (this.firstCandidates && sink.wanted?.()) ?? Infinity;
    for (let taken = 0; seeds.next(length - 1);) {
      if ((taken += seeds.to - seeds.from) > this.tuning.crowdSize + 2 * wanted) {
        startFinder.clear();
        this.firstCandidates?.collect(start, stretch, wanted);
        break;
      }
      for (let at = seeds.from; at < seeds.to; at++)
        startFinder.addCandidateFor(start, middle, seeds.positions[at], from, to);
    }
  }

  private reportStarts(stretch: Stretch, sink: MemSink): boolean {
    const { startFinder, matches } = this;
    const { to, origin } = stretch;
    const most = lesser(startFinder.most, stretch.reportTo - 1);
    let proceed = true;
    for (let start = startFinder.least; proceed && start <= most; start++) {
      if (start < stretch.reportFrom || !startFinder.handOver(start, matches)) continue;
      matches.grow(to, start + this.minLength, wantedEnd(start, stretch, sink), sink.guide);
      startFinder.ignoreInside(matches);
      proceed = this.lister.list(0, undefined, origin, sink);
    }
    startFinder.clear();
    return proceed;
  }
}

/** The greatest end of a MEM from `start` that the sink may want. */
export function wantedEnd(start: number, { to, origin }: Stretch, sink: MemSink): number {
  return sink.furthestEnd === undefined ? to : Math.min(to, origin + sink.furthestEnd(start - origin));
}

/** Whether the criteria allow every walk that a crowd was sorted by. */
export function takesEveryEdge({ graph, unitigs, criteria }: SearchContext): boolean {
  return criteria.mode === 'node' ? graph.edgeTargets.length === 0 : criteria.strand === 'both' || !unitigs.hasTurns;
}
