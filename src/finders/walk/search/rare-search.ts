import { NumberList, ROOMY } from '../../../memory/arrays.js';
import { greater, lesser } from '../../../text/integers.js';
import type { MemSink } from '../../finder.js';
import { CandidateSieve } from '../match/candidate-sieve.js';
import { CandidateUnitig, NO_MATCH } from '../match/candidate-unitig.js';
import { Follow } from '../match/hubs.js';
import { MatchGraph, Purpose } from '../match/match-graph.js';
import { MemLister, type EndFilter } from '../match/mem-lister.js';
import { hasLinks, overlapRange } from '../match/overlap-range.js';
import { MAX_OWNED_STARTS, StartFinder } from '../match/start-finder.js';
import { Vertex } from '../match/vertices.js';
import type { SearchContext } from '../search-context.js';
import { SeedSource } from '../seeds/seed-source.js';
import { warmLetters } from '../seeds/warming.js';
import { OccurrenceBounds } from './occurrences/occurrence-bounds.js';
import { OccurrenceLimit } from './occurrences/occurrence-limit.js';
import { TOO_MANY_CANDIDATES } from './occurrences/start-places.js';
import { takesEveryEdge, wantedEnd } from './start-search.js';
import type { Stretch, StretchSearch } from './stretch.js';

/** Every crowd is sorted for this many letters from the middle, so a longer jump may have to verify every copy. */
const LONGEST_JUMP: number = 63;
/** What a contender costs, in candidates. */
const CONTENDER_COST: number = 2;
/** The letters of a graph with more than this do not stay in the cache. */
const CACHED_LETTERS: number = 1 << 23;

/**
 * Modes `all`, `maximal` and `node` under a limit on occurrences. Left ends are found in query order, as without the limit,
 * and the MEMs so far show how far the intervals from here on have too many matches. Every wanted MEM goes further, so
 * the search *jumps*: it looks up the seed that ends one letter past that, and takes the candidates that match furthest
 * to the left. Matches are counted afresh only where the bounds leave a doubt.
 */
export class RareSearch implements StretchSearch, EndFilter {
  /** Keeps the loads that only warm the cache from being optimised away. */
  warmed: number = 0;
  private readonly minLength: number;
  private readonly seeds: SeedSource;
  private readonly startFinder: StartFinder;
  private readonly matches: MatchGraph;
  private readonly lister: MemLister;
  private readonly bounds: OccurrenceBounds;
  private readonly limit: OccurrenceLimit;
  private readonly candidates: NumberList = new NumberList(ROOMY);
  private readonly unitig: CandidateUnitig;
  private readonly sieve: CandidateSieve | undefined;
  /** The graph's letters, if they are worth loading ahead. */
  private readonly coldWords: Int32Array | undefined;
  /** The letters that each node shares with every node before it, or 0 if no link is followed. */
  private readonly sharedLetters: number;
  private readonly takesEveryEdge: boolean;
  /** A seed owns further starts for as long as it has no more candidates than this for them. */
  private readonly fewCandidates: number;
  /** With more than this for its first start, that start's contenders are quicker. */
  private readonly manyCandidates: number;

  constructor(context: SearchContext, maxOcc: number) {
    const { graph, criteria } = context;
    const { crowdSize } = context.tuning;
    this.minLength = criteria.minLength;
    this.seeds = new SeedSource(context);
    this.startFinder = new StartFinder(context);
    this.matches = new MatchGraph(context, Purpose.Listing, Follow.Every);
    this.lister = new MemLister(graph, this.matches);
    this.bounds = new OccurrenceBounds(context, maxOcc);
    this.limit = new OccurrenceLimit(context);
    this.sieve = hasLinks(graph, criteria) ? undefined : new CandidateSieve(context);
    this.unitig = new CandidateUnitig(context);
    this.coldWords = graph.letters.length > CACHED_LETTERS ? graph.letters.words : undefined;
    const { shortest, longest } = overlapRange(graph, criteria);
    this.sharedLetters = Math.min(shortest, longest);
    this.takesEveryEdge = takesEveryEdge(context);
    this.fewCandidates = crowdSize >> 1;
    this.manyCandidates = this.limit.hasOneCandidateAMatch ? (crowdSize >> 2) + CONTENDER_COST * maxOcc : Infinity;
  }

  search(stretch: Stretch, sink: MemSink): boolean {
    const { seeds, startFinder, bounds, minLength } = this;
    const { middles, candidateEnds, ownedEnds, radius } = seeds;
    const { from, to } = stretch;
    const stop = lesser(to - minLength + 1, stretch.reportTo);
    // A scan overlaps the cache misses of its seeds, so a jump must gain some letters on it.
    const shortestJump = minLength + radius;
    startFinder.forget();
    bounds.begin(stretch, sink);
    // `start` is the first that no seed has owned yet.
    for (let start = from, groupSize = middles.length; start < stop && bounds.commonUpTo < to;) {
      let middle: number;
      let next: number;
      if (bounds.commonUpTo >= start + (groupSize === 1 ? minLength : shortestJump)) {
        middle = seeds.lookUpBefore(
          greater(start + minLength, lesser(bounds.commonUpTo + 1, start + radius + LONGEST_JUMP)),
        );
        next = lesser(middle + 1 - seeds.uncovered, start + MAX_OWNED_STARTS);
      } else {
        const count = seeds.scan(start, stop, groupSize);
        const { candidates } = seeds;
        if (count > 0) this.warm(candidates, candidateEnds[count - 1]);
        let seed = 0;
        for (let candidate = 0; seed < count && bounds.commonUpTo < start + shortestJump; start = ownedEnds[seed++]) {
          this.addCandidates(
            start,
            ownedEnds[seed],
            middles[seed],
            candidates,
            candidate,
            candidateEnds[seed],
            stretch,
          );
          candidate = candidateEnds[seed];
          if (startFinder.most >= 0 && !this.reportStarts(stretch, sink)) return false;
        }
        groupSize = seed < count ? 2 : lesser(middles.length, 2 * groupSize);
        if (seed < count || !seeds.metCrowd) continue;
        middle = middles[count];
        next = ownedEnds[count];
      }
      // The neighbour of a crowded seed is likely to be crowded too.
      if (seeds.metCrowd) groupSize = 1;
      next = this.takeCandidates(start, next, middle, from);
      if (next === TOO_MANY_CANDIDATES) {
        if (!this.reportContenders(start++, stretch, sink)) return false;
        continue;
      }
      const { items, length } = this.candidates;
      this.warm(items, length);
      this.addCandidates(start, next, middle, items, 0, length, stretch);
      if (startFinder.most >= 0 && !this.reportStarts(stretch, sink)) return false;
      start = next;
    }
    return true;
  }

  keeps(end: number): boolean {
    return end > this.bounds.rareAfter || this.limit.keeps(end);
  }

  private warm(positions: Uint32Array, count: number): void {
    if (this.coldWords !== undefined) this.warmed = warmLetters(this.coldWords, positions, 0, count, 0);
  }

  /** Takes `candidates[from, to)` of a seed that owns the starts `[start, next)`. */
  private addCandidates(
    start: number,
    next: number,
    middle: number,
    candidates: Uint32Array,
    from: number,
    to: number,
    stretch: Stretch,
  ): void {
    const { sieve, startFinder } = this;
    if (sieve !== undefined && to - from > 1)
      to = sieve.sift(candidates, from, to, middle, next, this.bounds.commonUpTo);
    for (let at = from; at < to; at++) {
      const first = this.sharedLetters === 0 ? start : this.firstOwnStart(start, middle, candidates[at]);
      if (first < next) startFinder.addCandidate(first, next, middle, candidates[at], stretch.from, stretch.to);
    }
  }

  /** A candidate in an overlap with the nodes before is a candidate in those too, so it need not find the starts outside its node. */
  private firstOwnStart(start: number, middle: number, position: number): number {
    const { unitig } = this;
    const reverse = unitig.enter(middle, position);
    if (reverse === NO_MATCH) return middle + 1;
    const leftRoom = reverse ? unitig.end - position : position + 1 - unitig.start;
    return leftRoom <= this.sharedLetters ? greater(start, middle + 1 - leftRoom) : start;
  }

  /** Fills `candidates` for as many of the starts `[start, next)` as have few, and returns the first that is left. */
  private takeCandidates(start: number, next: number, middle: number, stretchFrom: number): number {
    const { seeds, candidates } = this;
    const length = middle + 1 - start;
    let most = this.fewCandidates;
    seeds.open(middle, 1, start > stretchFrom ? length + 1 : length);
    if (seeds.metCrowd && start > stretchFrom && this.takesEveryEdge) seeds.passOverWholeMatches();
    candidates.length = 0;
    while (seeds.next(middle + 1 - next)) {
      const { positions, from, to, reach } = seeds;
      const total = candidates.length + to - from;
      if (reach >= length) {
        if (total > this.manyCandidates && seeds.metCrowd) return TOO_MANY_CANDIDATES;
        // These then include the copies that match from further left, which each look-up would pay for again.
        if (!this.takesEveryEdge) most += 2 * (to - from);
      } else if (total > most) {
        next = middle + 1 - reach;
        continue;
      }
      const items = candidates.extend(to - from);
      for (let at = from; at < to; at++) items[total - to + at] = positions[at];
    }
    return next;
  }

  private reportStarts(stretch: Stretch, sink: MemSink): boolean {
    const { startFinder, matches } = this;
    const most = lesser(startFinder.most, stretch.reportTo - 1);
    let proceed = true;
    for (let start = startFinder.least; proceed && start <= most; start++)
      if (startFinder.handOver(start, matches)) proceed = this.report(start, start + this.minLength, stretch, sink);
    startFinder.clear();
    return proceed;
  }

  /** Where very many matches start together, only the few that go furthest can have wanted MEMs. */
  private reportContenders(start: number, stretch: Stretch, sink: MemSink): boolean {
    const { contenders } = this.limit;
    const leastEnd = contenders.gather(start, stretch.to, false);
    this.bounds.leaveOutUpTo(leastEnd - 1);
    this.bounds.addCommon(leastEnd - 1, contenders.middle);
    const found = contenders.handOver(start, stretch.from, stretch.to, this.matches);
    return !found || this.report(start, leastEnd, stretch, sink);
  }

  /** Grows the left ends that `matches` was given. Those before a slice are not reported, but count for the bounds. */
  private report(start: number, leastEnd: number, stretch: Stretch, sink: MemSink): boolean {
    const { matches, bounds } = this;
    const isReported = start >= stretch.reportFrom;
    leastEnd = greater(leastEnd, bounds.commonUpTo + 1);
    matches.grow(stretch.to, leastEnd, isReported ? wantedEnd(start, stretch, sink) : stretch.to, sink.guide);
    // Matches that the guide has ruled out count too.
    bounds.add(start, matches);
    if (matches.endCount === 0) return true;
    this.startFinder.ignoreInside(matches);
    leastEnd = greater(leastEnd, bounds.commonFrom(start, matches) + 1);
    if (isReported && matches.furthest >= leastEnd) {
      const filter = this.countInDoubt(start, leastEnd, stretch.to) ? this : undefined;
      if (!this.lister.list(leastEnd, filter, stretch.origin, sink)) return false;
    }
    bounds.pass(matches);
    return true;
  }

  /** Counts the matches of the MEMs from `leastEnd` on that the bounds cannot judge. False if there are none. */
  private countInDoubt(start: number, leastEnd: number, queryEnd: number): boolean {
    const { rareAfter } = this.bounds;
    if (rareAfter < leastEnd) return false;
    const { matches, bounds, limit } = this;
    const { vertices, ends, endCount } = matches;
    let least = queryEnd;
    let most = 0;
    for (let i = 0; i < endCount; i++) {
      const end = vertices[ends[i] + Vertex.End];
      if (end < leastEnd || end > rareAfter || !matches.hasSpan(ends[i])) continue;
      least = lesser(least, end);
      most = greater(most, end);
    }
    if (most === 0) return false;
    if (least > bounds.earlierEnd) limit.count(matches, least);
    else {
      limit.countFrom(start, least, most, queryEnd);
      if (limit.commonEnd > 0) bounds.addCommon(limit.commonEnd, limit.commonStart);
    }
    return true;
  }
}
