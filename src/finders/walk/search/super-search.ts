import { isBlunt } from '../../../graph/graph.js';
import { greater, lesser } from '../../../text/integers.js';
import type { MemSink } from '../../finder.js';
import { Contenders } from './contenders.js';
import { LongestCopies } from './copies/longest-copies.js';
import { Follow } from '../match/hubs.js';
import { MatchGraph, Purpose } from '../match/match-graph.js';
import { MemLister } from '../match/mem-lister.js';
import { hasLinks } from '../match/overlap-range.js';
import { MatchList } from '../match/match-list.js';
import { createSeedMatches, type SeedMatches } from '../match/seed-matches.js';
import { SeedSource, WARMED } from '../seeds/seed-source.js';
import { WalkCounts } from '../match/walk-counts.js';
import type { SearchContext } from '../search-context.js';
import type { Stretch } from './stretch.js';
import { OccurrenceLimit } from './occurrences/occurrence-limit.js';

/** How far the search of a stretch has come. */
export class Progress {
  /** Every interval that starts before `least` has been dealt with, and the last of them ends at `furthest`. */
  least: number = 0;
  furthest: number = 0;
  /** Whether the next interval is likely to start at `least`. */
  isAtStart: boolean = true;

  begin({ from }: Stretch): void {
    this.least = this.furthest = from;
    this.isAtStart = true;
  }

  copy({ least, furthest, isAtStart }: Progress): void {
    this.least = least;
    this.furthest = furthest;
    this.isAtStart = isAtStart;
  }

  /** Returns true, as a step does that the sink has not stopped. */
  advance(least: number, furthest: number): true {
    this.least = least;
    this.furthest = greater(this.furthest, furthest);
    this.isAtStart = false;
    return true;
  }
}

/**
 * Mode `super`, in steps of one seed each. The next interval must go past the last, so a step takes a seed that ends just
 * there, and reports every interval that holds it. If the seed has too many matches for that, the step only finds where the
 * next interval starts, and the next step follows the longest matches from there.
 */
export class SuperSearch {
  private readonly minLength: number;
  private readonly limit: OccurrenceLimit | undefined;
  private readonly contenders: Contenders;
  /** If the criteria and the graph allow matches to be counted without being followed. */
  private readonly copies: LongestCopies | undefined;
  /** They serve a start only if more of the stretch than this is left. */
  private readonly leastCounted: number;
  private readonly maxOcc: number;
  private readonly counts: WalkCounts = new WalkCounts();
  private readonly seeds: SeedSource;
  private readonly list: MatchList;
  private readonly seedMatches: SeedMatches;
  private readonly matches: MatchGraph;
  private readonly lister: MemLister;

  constructor(context: SearchContext) {
    this.minLength = context.criteria.minLength;
    this.limit = context.criteria.maxOcc ? new OccurrenceLimit(context) : undefined;
    this.contenders = this.limit?.contenders ?? new Contenders(context);
    const { graph, criteria, tuning } = context;
    // A limit lets the contenders stop early, which is better but for matches beyond a crowd's order in plain text.
    const mayCount = isBlunt(graph) && criteria.span === 0 && !(this.limit && hasLinks(graph, criteria));
    this.leastCounted = this.limit ? tuning.crowdDepth : 0;
    this.maxOcc = criteria.maxOcc ?? 0;
    this.copies = mayCount ? new LongestCopies(context) : undefined;
    this.seeds = new SeedSource(context);
    this.list = new MatchList(context);
    this.seedMatches = createSeedMatches(context, this.list);
    this.matches = new MatchGraph(context, Purpose.Listing, Follow.Longest);
    this.lister = new MemLister(graph, this.matches);
  }

  /** Takes the steps that are left. False means that the sink has stopped the query. */
  finish(stretch: Stretch, progress: Progress, sink: MemSink): boolean {
    const { seeds } = this;
    while (this.hasStep(stretch, progress)) {
      const end = this.leastEnd(progress);
      if (end === progress.furthest + 1 && !progress.isAtStart) seeds.warmBefore(end, stretch.to);
      this.chooseSeed(progress, seeds, 0);
      seeds.lookUpChosen(1);
      if (!this.step(stretch, progress, seeds, 0, sink)) return false;
    }
    return true;
  }

  hasStep({ to, reportTo }: Stretch, progress: Progress): boolean {
    return progress.least < reportTo && this.leastEnd(progress) <= to;
  }

  /** Makes the next step's seed number `seed` of a group. */
  chooseSeed(progress: Progress, group: SeedSource, seed: number): void {
    if (progress.isAtStart) group.chooseFrom(seed, progress.least);
    else group.chooseBefore(seed, this.leastEnd(progress));
  }

  /** Takes a step whose seed has been looked up. If the sink stops the query, it returns false, and `progress` stays. */
  step(stretch: Stretch, progress: Progress, group: SeedSource, seed: number, sink: MemSink): boolean {
    if (!group.isCrowded(seed)) {
      const { seedMatches, list } = this;
      const middle = group.middles[seed];
      const seedStart = middle - group.radius;
      const from = seed === 0 ? 0 : group.candidateEnds[seed - 1];
      const to = group.candidateEnds[seed];
      if (from === to) return progress.advance(seedStart + 1, 0);
      seedMatches.begin(middle, progress.least, seedStart, this.leastEnd(progress), stretch.to);
      if (seedMatches.add(group.candidates, from, to, 0, 0))
        return list.send(stretch, sink) && progress.advance(seedStart + 1, list.furthest);
    }
    return progress.isAtStart ? this.reportLongest(stretch, progress, sink) : this.findStart(progress);
  }

  private leastEnd({ least, furthest }: Progress): number {
    return greater(least + this.minLength, furthest + 1);
  }

  /** The next interval starts where the longest match that ends at `leastEnd` does, or later. */
  private findStart(progress: Progress): true {
    const end = this.leastEnd(progress);
    const length = this.contenders.longestBefore(end, end - progress.least);
    progress.least = end - length;
    progress.isAtStart = length >= this.minLength;
    return true;
  }

  /** Reports the interval that starts at `least`, if there is one. */
  private reportLongest(stretch: Stretch, progress: Progress, sink: MemSink): boolean {
    const { contenders, matches, list } = this;
    const { to } = stretch;
    const start = progress.least;
    const endsWanted = sink.addCount === undefined ? sink.endsWanted : 0;
    const copies = endsWanted === undefined || sink.guide !== undefined ? undefined : this.copies;
    let leastEnd: number;
    let omitted = 0;
    if (copies !== undefined && to - start > this.leastCounted) {
      if (!copies.gather(start, to, endsWanted ?? 0, matches)) return progress.advance(start + 1, 0);
      ({ leastEnd, omitted } = copies);
    } else if (this.limit === undefined && this.listLongest(start, this.leastEnd(progress), to)) {
      return list.send(stretch, sink) && progress.advance(start + 1, list.furthest);
    } else {
      leastEnd = contenders.gather(start, to, true);
      // Either it is too short, or the gathered candidates alone have shown that it has too many matches.
      if (!contenders.handOver(start, start, to, matches)) return progress.advance(start + 1, contenders.furthest);
    }
    matches.grow(to, leastEnd, to, undefined);
    const { furthest } = matches;
    if (furthest > leastEnd) omitted = 0;
    if (furthest > progress.furthest && start >= stretch.reportFrom && !this.hasTooManyMatches(omitted)) {
      if (sink.guide !== undefined && matches.hasMerges) {
        matches.rewind();
        matches.grow(to, furthest, to, sink.guide);
      }
      if (!this.lister.list(furthest, undefined, stretch.origin, sink, omitted)) return false;
    }
    return progress.advance(start + 1, furthest);
  }

  /** Fills the list with the longest matches from `start`, if they reach `leastEnd`. False if they are too many. */
  private listLongest(start: number, leastEnd: number, queryEnd: number): boolean {
    const { seedMatches, list, seeds } = this;
    const middle = seeds.lookUpFrom(start);
    seedMatches.begin(middle, start, start, leastEnd, queryEnd);
    for (seeds.open(middle, 0, queryEnd - middle); seeds.next(greater(leastEnd, list.furthest) - middle - 1);) {
      const { positions, from, to, depth, reach } = seeds;
      for (let at = from; at < to; at += WARMED) {
        if (at > from) seeds.warm(positions, at, to);
        if (!seedMatches.add(positions, at, lesser(to, at + WARMED), depth, lesser(depth, reach))) return false;
      }
    }
    return true;
  }

  private hasTooManyMatches(omitted: number): boolean {
    const { limit, matches, counts, maxOcc } = this;
    if (limit === undefined) return false;
    if (omitted > 0) {
      counts.load(matches, maxOcc + 1);
      return omitted + counts.matchesTo(matches.furthest) > maxOcc;
    }
    limit.count(matches, matches.furthest);
    return !limit.keeps(matches.furthest);
  }
}
