import { NumberList, ROOMY } from '../../../memory/arrays.js';
import { greater, lesser } from '../../../text/integers.js';
import type { Comparer } from '../match/comparer.js';
import { CandidateProbe } from '../match/candidate-probe.js';
import { NO_MATCH, type CandidateUnitig } from '../match/candidate-unitig.js';
import { hasLinks } from '../match/overlap-range.js';
import type { Vertices } from '../match/vertices.js';
import { BlockSummaries } from './copies/block-summaries.js';
import { FurthestEnds } from './occurrences/furthest-ends.js';
import { PositionSet } from './position-set.js';
import type { SearchContext } from '../search-context.js';
import { SeedSource } from '../seeds/seed-source.js';
import { StartFinder } from '../match/start-finder.js';

/** The fields of a candidate in `Contenders.kept`. */
const enum Kept {
  Position,
  /** How far it matches. */
  Length,
  /** 1 if its unitig has the batch's letter before the start, too. */
  GoesOnLeft,
  Size,
}

/** Finds the few candidates of a seed that match furthest, without looking at the many that a crowd's order rules out. */
export class Contenders {
  /** After `gather`: how far the best candidate matches, though no further than the search looked. */
  furthest: number = 0;
  /** After `gather`: the middle of the candidates' seed. */
  middle: number = 0;
  private readonly comparer: Comparer;
  private readonly seeds: SeedSource;
  private readonly unitig: CandidateUnitig;
  private readonly probe: CandidateProbe;
  private readonly summaries: BlockSummaries;
  private readonly fewCandidates: number;
  private readonly startFinder: StartFinder;
  private readonly minLength: number;
  /** The most candidates that may match an interval that is wanted. */
  private readonly mostCandidates: number;
  /** The candidates. Those that match no further than `floor` are out. */
  private readonly kept: NumberList = new NumberList(ROOMY);
  private floor: number = 0;
  private readonly seen: PositionSet = new PositionSet();
  /** How many candidates match each number of letters. */
  private readonly tally: Int32Array;
  /** Where matches may have very many walks. */
  private readonly ends: FurthestEnds | undefined;

  constructor(context: SearchContext, mostCandidates: number = Infinity) {
    this.comparer = context.comparer;
    this.seeds = new SeedSource(context);
    this.probe = new CandidateProbe(context);
    this.unitig = this.probe.unitig;
    this.summaries = new BlockSummaries(context, this.seeds);
    this.fewCandidates = context.tuning.crowdSize;
    this.startFinder = new StartFinder(context);
    this.minLength = context.criteria.minLength;
    this.mostCandidates = mostCandidates;
    this.tally = new Int32Array(context.tuning.crowdDepth + 2);
    this.ends = hasLinks(context.graph, context.criteria) ? new FurthestEnds(mostCandidates) : undefined;
  }

  /**
   * The length, up to `limit`, of the longest match that ends at `end`. If that is less than κ, the answer may be
   * greater, but is less than κ too.
   */
  longestBefore(end: number, limit: number): number {
    const { seeds, unitig, probe } = this;
    const middle = seeds.lookUpBefore(end);
    const { radius } = seeds;
    const after = end - 1 - middle;
    const mirrored = this.comparer.mirror - middle - 1;
    const enough = this.minLength - after;
    // A seed that stops short of `end` mostly candidates the match that has just failed there, and is long on the left.
    const mayFailRight = after > radius && !seeds.isUsual;
    let best = seeds.uncovered;
    for (seeds.open(middle, 1, limit - after); seeds.next(greater(best, enough - 1));) {
      const { reach } = seeds;
      let { positions, from, to } = seeds;
      if (to - from > this.fewCandidates && after === radius) {
        const shortlist = this.summaries.shortlist(mirrored, limit - after);
        if (shortlist !== undefined) [positions, from, to] = [shortlist.items, 0, shortlist.length];
      }
      for (let at = from; at < to && best < reach; at++) {
        const position = positions[at];
        const reverse = unitig.enter(middle, position);
        if (reverse === NO_MATCH) continue;
        if (mayFailRight && probe.extent(reverse, position, middle, after + 1) <= after) continue;
        const left = probe.extent(reverse ^ 1, position, mirrored, limit - after);
        if (left > best && (mayFailRight || probe.extent(reverse, position, middle, after + 1) > after)) best = left;
      }
    }
    return greater(best, seeds.bound) + after;
  }

  /**
   * Keeps the candidates of all matches from `start` that end at the returned position or later. Any that end earlier are
   * shorter than κ, or have an interval with too many matches, or with `onlyLongest` are not the longest.
   */
  gather(start: number, queryEnd: number, onlyLongest: boolean): number {
    const { seeds, kept, unitig, probe, tally, mostCandidates } = this;
    const middle = (this.middle = seeds.lookUpFrom(start));
    const before = middle - start;
    const mirrored = this.comparer.mirror - middle - 1;
    let floor = this.minLength - before - 1;
    const base = floor;
    // Beyond this a crowd has no order, and candidates are best followed together. Those that get there are all kept.
    const limit = lesser(queryEnd - middle, base + tally.length - 1);
    const highestFloor = middle + limit === queryEnd ? limit : limit - 1;
    let above = 0;
    let best = 0;
    kept.length = 0;
    this.seen.clear();
    for (seeds.open(middle, 0, limit); seeds.next(floor);) {
      const { positions, to, reach } = seeds;
      for (let at = seeds.from; at < to && floor < reach; at++) {
        const position = positions[at];
        const reverse = unitig.enter(middle, position);
        if (reverse === NO_MATCH) continue;
        const right = probe.extent(reverse, position, middle, limit);
        if (right <= floor) continue;
        const left = probe.extentInUnitig(reverse ^ 1, position, mirrored, before + 2);
        if (left <= before && probe.extent(reverse ^ 1, position, mirrored, before + 1) <= before) continue;
        if (!this.seen.add(position)) continue;
        this.keep(position, right, left > before + 1);
        tally[right - base]++;
        above++;
        best = greater(best, right);
        const leastFloor = onlyLongest ? best - 1 : floor;
        while (floor < leastFloor || (above > mostCandidates && floor < highestFloor)) above -= tally[++floor - base];
      }
    }
    for (let i = 0; i < kept.length; i += Kept.Size) tally[kept.items[i + Kept.Length] - base] = 0;
    this.floor = floor;
    this.furthest = middle + best;
    if (above > mostCandidates && this.ends !== undefined) this.measureFully(queryEnd, this.ends);
    return middle + this.floor + 1;
  }

  /** Raises the floor past the letters that `gather` looks at, if too many candidates that match them all would be followed. */
  private measureFully(queryEnd: number, ends: FurthestEnds): void {
    const { middle, floor, unitig, probe } = this;
    const { items, length } = this.kept;
    let followed = 0;
    for (let i = 0; i < length; i += Kept.Size)
      if (items[i + Kept.Length] > floor && items[i + Kept.GoesOnLeft] === 0) followed++;
    if (followed <= this.mostCandidates) return;
    ends.reset(floor);
    for (let i = 0; i < length; i += Kept.Size) {
      if (items[i + Kept.Length] <= floor) continue;
      const position = items[i + Kept.Position];
      const right = probe.extent(unitig.enter(middle, position), position, middle, queryEnd - middle);
      ends.add((items[i + Kept.Length] = right), 1);
      this.furthest = greater(this.furthest, middle + right);
    }
    this.floor = ends.floor;
  }

  /**
   * Clears `matches` and gives it the places where the kept candidates have `start` as a valid left end of the query
   * `[from, to)`. With `from` equal to `start`, all are valid. False if there are none.
   */
  handOver(start: number, from: number, to: number, matches: Vertices): boolean {
    const { startFinder, middle, floor } = this;
    const { items, length } = this.kept;
    for (let i = 0; i < length; i += Kept.Size) {
      if (items[i + Kept.Length] > floor && (from === start || items[i + Kept.GoesOnLeft] === 0))
        startFinder.addCandidateFor(start, middle, items[i + Kept.Position], from, to);
    }
    const found = startFinder.handOver(start, matches);
    startFinder.clear();
    return found;
  }

  private keep(position: number, length: number, goesOnLeft: boolean): void {
    const candidate = this.kept.length;
    const items = this.kept.extend(Kept.Size);
    items[candidate + Kept.Position] = position;
    items[candidate + Kept.Length] = length;
    items[candidate + Kept.GoesOnLeft] = goesOnLeft ? 1 : 0;
  }
}
