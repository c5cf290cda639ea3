import type { Queries } from '../finders/finder.js';
import type { Comparer } from '../finders/walk/match/comparer.js';
import { CandidateProbe } from '../finders/walk/match/candidate-probe.js';
import { NO_MATCH } from '../finders/walk/match/candidate-unitig.js';
import type { SearchContext } from '../finders/walk/search-context.js';
import { SeedSource } from '../finders/walk/seeds/seed-source.js';
import { greater, lesser } from '../text/integers.js';
import { knownFrom } from '../text/letters.js';

export const enum Answer {
  No,
  Yes,
  /** Too few letters were found to be covered, but some copies of a repeat were not tried. */
  Unsure,
}

/** So many reads go through a round together, each with up to so many seeds, so that their cache misses overlap. */
const LANES: number = 32;
const MOST_SEEDS: number = 8;
/** A crowd costs as much as ten other seeds, so a read passes over its first few, in the hope of better ones. */
const SKIPPED_CROWDS: number = 2;
/** After those, so many of a crowd's candidates are tried, those that may match furthest first. */
const CROWD_TRIES: number = 4;

/** How far the scan of one read has come. All positions are in the batch. */
class Lane {
  read: number = 0;
  readEnd: number = 0;
  /** Its current stretch without `N`. */
  from: number = 0;
  to: number = 0;
  /** The windows that begin before this have been dealt with. */
  start: number = 0;
  /** The covered letters that are still needed, and where the last that were counted end. */
  missing: number = 0;
  coveredEnd: number = 0;
  /** The crowded seeds whose candidates were not all tried. */
  crowds: number = 0;
  /** How many seeds to look up in a round, and which of the round's it has. */
  seedCount: number = 0;
  firstSeed: number = 0;
  seedEnd: number = 0;
}

/**
 * Counts a read's covered letters from left to right, until they are enough or can no longer be. A letter is covered if a
 * window of κ letters around it is spelled by a walk. Each window holds a seed that is looked up, so the matches through
 * those seeds' candidates hold them all; and windows inside a match that is known need no look-up.
 */
export class CoverScan {
  private readonly minLength: number;
  private readonly comparer: Comparer;
  private readonly seeds: SeedSource;
  private readonly crowdSeeds: SeedSource;
  private readonly probe: CandidateProbe;
  private readonly lanes: Lane[] = Array.from({ length: LANES }, () => new Lane());
  private queries!: Queries;
  /** A read that matches mostly does so at its first seed, and one that does not needs them all. The last read is the guess. */
  private firstSeedCount: number = 1;
  /** The union of the matches through the seed at hand. It is empty while they are equal. */
  private matchStart: number = 0;
  private matchEnd: number = 0;

  constructor(context: SearchContext) {
    this.minLength = context.criteria.minLength;
    this.comparer = context.comparer;
    this.seeds = new SeedSource(context, LANES * MOST_SEEDS);
    this.crowdSeeds = new SeedSource(context);
    this.probe = new CandidateProbe(context);
  }

  /** Returns the batch's `strands`. */
  load(queries: Queries): Int32Array {
    this.queries = queries;
    this.comparer.load(queries);
    return this.comparer.strands;
  }

  /** Sets `answers[read]` for each of `reads`: whether `needed[read]` of its letters, at least 1, are covered. */
  answer(reads: Uint32Array, needed: Int32Array, answers: Uint8Array): void {
    const { lanes } = this;
    for (let begun = 0, going = 0; going > 0 || begun < reads.length;) {
      for (; going < LANES && begun < reads.length; begun++) {
        const read = reads[begun] | 0;
        answers[read] = Answer.No;
        if (this.begin(lanes[going], read, needed[read])) going++;
      }
      going = this.runRound(going, answers);
    }
  }

  /** False if the read has no window. */
  private begin(lane: Lane, read: number, needed: number): boolean {
    const { starts } = this.queries;
    lane.read = read;
    lane.readEnd = starts[read + 1] | 0;
    lane.start = starts[read] | 0;
    lane.to = lane.start - 1;
    lane.missing = needed;
    lane.coveredEnd = lane.crowds = 0;
    lane.seedCount = this.firstSeedCount;
    return this.findWindow(lane);
  }

  /** Moves on to the next window without `N`. False if no window from there on can make up what is missing. */
  private findWindow(lane: Lane): boolean {
    const { readEnd, missing } = lane;
    while (lane.start + this.minLength > lane.to) {
      const from = (lane.start = lane.from = lane.to + 1);
      if (from + missing > readEnd) return false;
      lane.to = from + knownFrom(this.queries.letters.unknown, from, readEnd - from);
    }
    return greater(lane.start, lane.coveredEnd) + missing <= readEnd;
  }

  /** Takes the first `going` lanes a step on. Those that are not done stay in front, and it returns how many they are. */
  private runRound(going: number, answers: Uint8Array): number {
    const { lanes } = this;
    let seedCount = 0;
    for (let i = 0; i < going; i++) seedCount = this.chooseSeeds(lanes[i], seedCount);
    this.seeds.lookUpChosen(seedCount);
    let kept = 0;
    for (let i = 0; i < going; i++) {
      const lane = lanes[i];
      this.trySeeds(lane);
      if (lane.missing > 0 && this.findWindow(lane)) {
        lanes[i] = lanes[kept];
        lanes[kept++] = lane;
      } else {
        answers[lane.read] = lane.missing <= 0 ? Answer.Yes : lane.crowds > 0 ? Answer.Unsure : Answer.No;
        this.firstSeedCount = lane.missing <= 0 ? 1 : MOST_SEEDS;
      }
    }
    return kept;
  }

  /** Takes the last seed of a window, and then that of the first window which does not hold it, and so on. */
  private chooseSeeds(lane: Lane, first: number): number {
    const { seeds, minLength } = this;
    const lastStart = lesser(lane.to - minLength, lane.readEnd - lane.missing);
    const most = first + lane.seedCount;
    let seed = (lane.firstSeed = first);
    for (let { start } = lane; seed < most && start <= lastStart; seed++) {
      seeds.chooseBefore(seed, start + minLength);
      start = seeds.middles[seed] - seeds.radius + 1;
    }
    return (lane.seedEnd = seed);
  }

  private trySeeds(lane: Lane): void {
    const { seeds, minLength } = this;
    const { middles, candidateEnds, candidates, radius } = seeds;
    const { missing, firstSeed, seedEnd } = lane;
    for (let seed = firstSeed; seed < seedEnd && lane.missing > 0; seed++) {
      const middle = middles[seed];
      // The seed serves the windows from the lane's start up to this one.
      const lastStart = middle - radius;
      if (lastStart < lane.start) continue;
      const firstCandidate = seed > 0 ? candidateEnds[seed - 1] : 0;
      this.matchStart = this.matchEnd = lastStart;
      if (firstCandidate < candidateEnds[seed])
        this.tryCandidates(lane, candidates, firstCandidate, candidateEnds[seed], middle, lastStart);
      else if (seeds.isCrowded(seed) && lane.crowds++ >= SKIPPED_CROWDS) this.tryCrowd(lane, lastStart);
      lane.start = lastStart + 1;
      if (this.matchEnd === this.matchStart) continue;
      lane.missing -= this.gain(lane);
      lane.coveredEnd = greater(lane.coveredEnd, this.matchEnd);
      lane.start = greater(lane.start, lane.coveredEnd - minLength + 1);
    }
    lane.seedCount = lane.missing < missing ? 1 : lesser(MOST_SEEDS, 2 * lane.seedCount);
  }

  /** The letters that the seed at hand has added. */
  private gain(lane: Lane): number {
    return greater(0, this.matchEnd - greater(this.matchStart, lane.coveredEnd));
  }

  private tryCandidates(
    lane: Lane,
    positions: Uint32Array,
    from: number,
    to: number,
    middle: number,
    lastStart: number,
  ): void {
    const { probe, minLength } = this;
    const mirrored = this.comparer.mirror - middle - 1;
    const leftLimit = lesser(middle + 1 - lane.from, minLength);
    for (let at = from; at < to; at++) {
      const position = positions[at];
      const reverse = probe.unitig.enter(middle, position);
      if (reverse === NO_MATCH) continue;
      const start = middle + 1 - probe.extent(reverse ^ 1, position, mirrored, leftLimit);
      // Such a match holds none of this seed's windows. Counting it would hide later ones that begin before it.
      if (start > lastStart) continue;
      // A match that gets so far settles the read.
      const enough = greater(start + minLength, greater(start, lane.coveredEnd) + lane.missing);
      const end = middle + probe.extent(reverse, position, middle, greater(1, lesser(lane.to, enough) - middle));
      if (end - start < minLength) continue;
      this.matchStart = lesser(this.matchStart, start);
      this.matchEnd = greater(this.matchEnd, end);
      if (this.gain(lane) >= lane.missing) return;
    }
  }

  private tryCrowd(lane: Lane, lastStart: number): void {
    const seeds = this.crowdSeeds;
    const middle = seeds.lookUpFrom(lastStart);
    seeds.open(middle, 0, lesser(lane.to - middle, greater(this.minLength, lane.missing)));
    for (let tries = CROWD_TRIES; tries > 0 && this.gain(lane) < lane.missing && seeds.next(seeds.radius);) {
      const { positions, from, to } = seeds;
      this.tryCandidates(lane, positions, from, lesser(to, from + tries), middle, lastStart);
      tries -= to - from;
    }
  }
}
