import type { Queries } from '../finders/finder.js';
import type { Comparer } from '../finders/walk/match/comparer.js';
import { HitProbe } from '../finders/walk/match/hit-probe.js';
import { NO_MATCH } from '../finders/walk/match/hit-site.js';
import type { SearchContext } from '../finders/walk/search-context.js';
import { SEEDS_A_GROUP } from '../finders/walk/seeds/seed-hits.js';
import { SeedSource } from '../finders/walk/seeds/seed-source.js';
import { greater, lesser } from '../text/integers.js';
import { knownFrom } from '../text/letters.js';

export const enum Answer {
  No,
  Yes,
  /** Too few letters were found to be covered, but some copies of a repeat were not tried. */
  Unsure,
}

/** So many of a crowd's candidates are tried, those that may match furthest first. */
const CROWD_TRIES: number = 4;
/** A read that matches mostly does so at its first seed, and the next is in case of an error there. */
const FEW_SEEDS: number = 2;

/**
 * Counts a read's covered letters from left to right, until they are enough or can no longer be. A letter is covered if a
 * window of κ letters around it is spelled by a walk. Each window has a seed that owns it, so the matches through each
 * seed's candidates hold them all; and windows inside a match that is known need no look-up.
 */
export class CoverScan {
  private readonly minLength: number;
  private readonly comparer: Comparer;
  private readonly seeds: SeedSource;
  private readonly probe: HitProbe;
  private queries!: Queries;
  /** How many seeds are looked up together. Their cache misses overlap, but those after the answer are wasted. */
  private groupSize: number = FEW_SEEDS;
  /** The read's stretch without `N`, in the batch. */
  private from: number = 0;
  private to: number = 0;
  /** The covered letters that are still needed, and where the last that were counted end. */
  private missing: number = 0;
  private coveredEnd: number = 0;
  /** The union of the matches through the seed at hand. It is empty while they are equal. */
  private matchStart: number = 0;
  private matchEnd: number = 0;
  private hasSkippedCopies: boolean = false;

  constructor(context: SearchContext) {
    this.minLength = context.criteria.minLength;
    this.comparer = context.comparer;
    this.seeds = new SeedSource(context);
    this.probe = new HitProbe(context);
  }

  /** Returns the batch's `strands`. */
  load(queries: Queries): Int32Array {
    this.queries = queries;
    this.comparer.load(queries);
    return this.comparer.strands;
  }

  /** Whether `needed` of the read's letters, at least 1, are covered. */
  answer(read: number, needed: number): Answer {
    const { starts, letters } = this.queries;
    const end = starts[read + 1] | 0;
    this.missing = needed;
    this.coveredEnd = 0;
    this.hasSkippedCopies = false;
    for (let from = starts[read] | 0; this.missing > 0 && from + this.missing <= end; from = this.to + 1) {
      this.from = from;
      this.to = from + knownFrom(letters.unknown, from, end - from);
      this.scanStretch(end);
    }
    this.groupSize = this.missing <= 0 ? FEW_SEEDS : SEEDS_A_GROUP;
    if (this.missing <= 0) return Answer.Yes;
    return this.hasSkippedCopies ? Answer.Unsure : Answer.No;
  }

  private scanStretch(readEnd: number): void {
    const { seeds, minLength } = this;
    const { middles, hitEnds, ownedEnds } = seeds;
    // The windows before `start` have been dealt with. Those from `stop` on cannot make up what is missing.
    for (let start = this.from; this.missing > 0 && this.coveredEnd + this.missing <= readEnd;) {
      const stop = lesser(this.to - minLength, readEnd - this.missing) + 1;
      if (start >= stop) return;
      const count = seeds.scan(start, stop, this.groupSize);
      const { hits, metCrowd } = seeds;
      const seedCount = metCrowd ? count + 1 : count;
      if (seeds.hitCount > 1) seeds.warm(hits, 0, seeds.hitCount);
      for (let seed = 0, first = 0; seed < seedCount && this.missing > 0; first = hitEnds[seed++]) {
        const ownedEnd = ownedEnds[seed];
        if (ownedEnd <= start) continue;
        this.matchStart = this.matchEnd = middles[seed];
        if (seed === count) this.tryCrowd(middles[seed], ownedEnd);
        else this.tryCandidates(hits, first, hitEnds[seed], middles[seed], ownedEnd);
        this.missing -= this.gain();
        if (this.matchEnd > this.matchStart) this.coveredEnd = greater(this.coveredEnd, this.matchEnd);
        start = greater(ownedEnd, this.coveredEnd - minLength + 1);
      }
      this.groupSize = lesser(SEEDS_A_GROUP, 2 * this.groupSize);
    }
  }

  /** The letters that the seed at hand has added. */
  private gain(): number {
    return greater(0, this.matchEnd - greater(this.matchStart, this.coveredEnd));
  }

  /** How far a match from `middle` on is worth following. One that gets so far settles the read. */
  private reach(middle: number): number {
    return lesser(this.to - middle, greater(this.minLength, greater(0, this.coveredEnd - middle) + this.missing));
  }

  private tryCandidates(positions: Uint32Array, from: number, to: number, middle: number, ownedEnd: number): void {
    const { probe, minLength } = this;
    const mirrored = this.comparer.mirror - middle - 1;
    const reach = this.reach(middle);
    const reachLeft = lesser(middle + 1 - this.from, minLength);
    for (let at = from; at < to; at++) {
      const position = positions[at];
      const reverse = probe.site.enter(middle, position);
      if (reverse === NO_MATCH) continue;
      const start = middle + 1 - probe.extent(reverse ^ 1, position, mirrored, reachLeft);
      // Such a match holds none of this seed's windows. Counting it would hide later ones that begin before it.
      if (start >= ownedEnd) continue;
      const end = middle + probe.extent(reverse, position, middle, reach);
      if (end - start < minLength) continue;
      this.matchStart = lesser(this.matchStart, start);
      this.matchEnd = greater(this.matchEnd, end);
      if (this.gain() >= this.missing) return;
    }
  }

  private tryCrowd(middle: number, ownedEnd: number): void {
    const { seeds } = this;
    let tries = CROWD_TRIES;
    for (seeds.open(middle, 0, this.reach(middle)); this.gain() < this.missing && seeds.next(seeds.radius);) {
      const { positions, from, to } = seeds;
      this.tryCandidates(positions, from, lesser(to, from + tries), middle, ownedEnd);
      tries -= to - from;
      if (tries > 0) continue;
      this.hasSkippedCopies = true;
      return;
    }
  }
}
