import { turnMask } from '../../../graph/graph.js';
import { lesser } from '../../../text/integers.js';
import type { Comparer } from '../match/comparer.js';
import { MAX_OWNED_STARTS } from '../match/start-finder.js';
import { CrowdCursor, crowdEntries, crowdEntryCount, isUnusualBehind, KEY_LETTERS } from '../repeats/crowd.js';
import type { SearchContext } from '../search-context.js';
import { Sampler } from './sampling.js';
import { SeedCandidates, SEEDS_A_GROUP } from './seed-candidates.js';
import { Warmer } from './warming.js';

/** The text of this many candidates is loaded ahead, so that their cache misses overlap. */
export const WARMED: number = 48;

/**
 * Chooses the seeds of a query, and gives each one's *candidates*: the positions of the text that may face its middle
 * letter. No search knows the table but through this.
 *
 * A search names a *window*, κ letters of the batch with no `N`, and is told the middle of a seed inside it. Every walk
 * that spells the window has a candidate there. Which seed that is, only the source knows.
 */
export class SeedSource {
  /** A seed has this many letters on either side of its middle. */
  readonly radius: number;
  /** After `scan`: seed `i` has its middle at `middles[i]`, and its `candidates` end at `candidateEnds[i]`. */
  readonly middles: Int32Array;
  readonly candidateEnds: Int32Array;
  /** After `scan`: the first start that each seed does not own. */
  readonly ownedEnds: Int32Array = new Int32Array(SEEDS_A_GROUP);
  /** After `lookUpBefore`: a match may have no candidate unless it has more letters than this, from the middle leftwards. */
  uncovered: number = 0;
  /** After `next`: the current list of candidates is `positions[from, to)`. */
  positions: Uint32Array = new Uint32Array(0);
  from: number = 0;
  to: number = 0;
  /** None of it matches more letters than this, counted from the middle letter. */
  reach: number = 0;
  /** How many seeds a window has, or fewer if they are very many. In a dense table, the distance between those of a scan. */
  private readonly stride: number;
  private readonly seedCandidates: SeedCandidates;
  private readonly sampler: Sampler | undefined;
  private readonly comparer: Comparer;
  private readonly warmer: Warmer;
  private readonly cursor: CrowdCursor;
  private readonly forwardOnly: boolean;
  /** More than a crowd has levels. */
  private readonly levels: number;
  private limit: number = 0;
  private hasGivenCandidates: boolean = false;

  constructor({ graph, unitigs, table, tuning, comparer, criteria }: SearchContext, groupSize: number = SEEDS_A_GROUP) {
    this.radius = table.radius;
    this.stride = Math.min(MAX_OWNED_STARTS, criteria.minLength - 2 * table.radius);
    this.seedCandidates = new SeedCandidates(table, comparer, groupSize);
    this.sampler = table.sample && new Sampler(table.sample.sampling, table.radius);
    this.middles = this.seedCandidates.middles;
    this.candidateEnds = this.seedCandidates.ends;
    this.comparer = comparer;
    this.warmer = new Warmer(graph, unitigs);
    this.cursor = new CrowdCursor(table.radius, tuning);
    this.levels = tuning.crowdDepth / KEY_LETTERS + 2;
    this.forwardOnly = turnMask(criteria.strand) !== 0;
  }

  get candidates(): Uint32Array {
    return this.seedCandidates.candidates.items;
  }

  /** For a seed that was looked up alone: how many candidates it has outside a crowd. */
  get candidateCount(): number {
    return this.seedCandidates.candidates.length;
  }

  /** Whether the last seed that was looked up is in a crowd. */
  get metCrowd(): boolean {
    return this.seedCandidates.metCrowd;
  }

  /**
   * Looks up at most `most` seeds, for the windows that start from `start` on and before `stop`. A seed *owns* the starts
   * from the last seed's `ownedEnds` to its own, and serves all their windows. Returns how many seeds have
   * all of theirs in `candidates`. With `metCrowd`, one more follows them in `middles`, and `open` gives its candidates.
   */
  scan(start: number, stop: number, most: number): number {
    const { seedCandidates } = this;
    seedCandidates.lookUp(this.chooseSeeds(start, stop, lesser(most, SEEDS_A_GROUP)));
    return seedCandidates.count;
  }

  /** Looks up one seed of the window that starts at `start`, as early as may be, and returns its middle. */
  lookUpFrom(start: number): number {
    const first = start + this.radius;
    return this.lookUp(this.keptFrom(first), first);
  }

  /** Looks up one seed of the window that ends at `end`, as late as may be, and returns its middle. */
  lookUpBefore(end: number): number {
    const last = end - 1 - this.radius;
    const kept = this.keptUpTo(last);
    const middle = this.lookUp(kept, last);
    this.uncovered = middle - kept + this.radius;
    return middle;
  }

  /** As `lookUpFrom`, but only chooses the seed, as number `seed` of a group. */
  chooseFrom(seed: number, start: number): void {
    this.middles[seed] = this.keptFrom(start + this.radius);
  }

  /** The same for `lookUpBefore`. */
  chooseBefore(seed: number, end: number): void {
    this.middles[seed] = this.keptUpTo(end - 1 - this.radius);
  }

  /**
   * Looks up the group's first `count` seeds, which may be of different queries, and loads what verifying their candidates
   * will read. Those are in `candidates`, as after `scan`, unless the seed `isCrowded`: then it must be looked up alone.
   */
  lookUpChosen(count: number): void {
    this.seedCandidates.lookUpAll(count);
    this.warmer.warmPlaces(this.candidates, 0, this.candidateCount);
  }

  isCrowded(seed: number): boolean {
    return this.seedCandidates.isCrowded(seed);
  }

  /** Overlaps the first cache misses of the seed before `end` and, in case it is absent, of those that would come next. */
  warmBefore(end: number, queryEnd: number): void {
    const { radius, stride } = this;
    const windowLength = 2 * radius + stride;
    const stop = lesser(queryEnd - windowLength + 1, end + 1);
    this.seedCandidates.lookUpAll(this.chooseSeeds(end - windowLength, stop, SEEDS_A_GROUP));
  }

  /**
   * Begins to list the candidates of the seed that was looked up alone, or of a scan's crowded one. Those of a crowd come
   * in the order of how far they may match on one side, up to `limit` letters. `leftward` is 0 or 1.
   */
  open(middle: number, leftward: number, limit: number): void {
    const { seedCandidates, comparer } = this;
    this.limit = limit;
    this.hasGivenCandidates = false;
    if (!seedCandidates.metCrowd) return;
    const at = leftward ? comparer.mirror - middle - 1 : middle;
    this.cursor.open(
      seedCandidates.subtable.crowds,
      seedCandidates.record,
      comparer,
      at,
      limit,
      this.forwardOnly ? 1 << leftward : 3,
    );
  }

  /** For a crowded seed, may leave out candidates that match the whole limit on every walk. */
  passOverWholeMatches(): boolean {
    return this.cursor.passOverWholeMatches();
  }

  /** Moves to the next list that may match more than `floor` letters. False if there is none. */
  next(floor: number): boolean {
    const { seedCandidates, cursor } = this;
    if (!this.hasGivenCandidates) {
      const { items, length } = seedCandidates.candidates;
      this.hasGivenCandidates = true;
      const from = this.firstOwnCandidate();
      if (from < length) return this.give(items, from, length, this.limit);
    }
    return (
      seedCandidates.metCrowd &&
      cursor.next(floor) &&
      this.give(seedCandidates.subtable.crowdPositions, cursor.from, cursor.to, cursor.reach)
    );
  }

  /** After `next`: the list's `CrowdCursor.depth`, or 0 if it is not of a crowd. */
  get depth(): number {
    return this.positions === this.seedCandidates.subtable.crowdPositions ? this.cursor.depth : 0;
  }

  /** For a list that has a `depth`: a number that no other has. */
  get listId(): number {
    return this.seedCandidates.idOf(this.from) * this.levels + this.cursor.depth / KEY_LETTERS;
  }

  /** After `next` has given false: the most letters that a candidate which was left out may match. */
  get bound(): number {
    return this.seedCandidates.metCrowd ? this.cursor.bound : 0;
  }

  /** For a crowded seed that is not at its window's end: whether the letters up to there are those of the crowd's exemplar. */
  get isUsual(): boolean {
    return this.seedCandidates.isUsual;
  }

  /** If `isUsual`: whether the crowd's candidate `positions[at]` may have other letters there. */
  isUnusualBehind(at: number): boolean {
    return isUnusualBehind(this.seedCandidates.subtable.crowds, this.seedCandidates.record, at);
  }

  /** For a crowded seed: a number that no other crowd has. */
  get crowdId(): number {
    return this.seedCandidates.crowdId;
  }

  /** For a crowded seed: how many entries its crowd has. */
  get crowdSize(): number {
    return crowdEntryCount(this.seedCandidates.subtable.crowds, this.seedCandidates.record);
  }

  /** For a crowded seed: a copy of its crowd's positions, in no order and with repeats. */
  crowdPositions(): Uint32Array {
    return Uint32Array.from(crowdEntries(this.seedCandidates.subtable.crowds, this.seedCandidates.record));
  }

  /** For a crowded seed: its other candidates, which are knots. */
  knotPositions(): Uint32Array {
    return this.seedCandidates.candidates.view().subarray(this.firstOwnCandidate());
  }

  /** Brings into the cache what verifying the first of some candidates will read. */
  warm(positions: Uint32Array, from: number, to: number): void {
    this.warmer.warmPlaces(positions, from, lesser(to, from + WARMED));
  }

  /** Takes the last kept seed of the first window that has none yet, again and again. Returns how many it took. */
  private chooseSeeds(first: number, stop: number, most: number): number {
    const { middles, ownedEnds, radius } = this;
    const { fillerMiddles } = this.seedCandidates;
    const lead = radius + this.stride - 1;
    let count = 0;
    if (this.sampler === undefined) {
      for (let start = first, { stride } = this; start < stop && count < most; count++) {
        middles[count] = start + lead;
        start = ownedEnds[count] = start + stride;
      }
      return count;
    }
    for (let start = first; start < stop && count < most; count++) {
      const middle = (middles[count] = this.keptUpTo((fillerMiddles[count] = start + lead)));
      start = ownedEnds[count] = middle - radius + 1;
    }
    return count;
  }

  /** The middle of the nearest seed that the table keeps, from `middle` on. */
  private keptFrom(middle: number): number {
    const { sampler } = this;
    return sampler === undefined ? middle : middle + sampler.distanceToKept(this.comparer.strands, middle);
  }

  /** The same, going left. */
  private keptUpTo(middle: number): number {
    const { sampler, comparer } = this;
    return sampler === undefined
      ? middle
      : middle - sampler.distanceToKept(comparer.strands, comparer.mirror - middle - 1);
  }

  private lookUp(kept: number, filler: number): number {
    const { seedCandidates, middles } = this;
    middles[0] = kept;
    seedCandidates.fillerMiddles[0] = filler;
    seedCandidates.lookUp(1);
    return middles[0];
  }

  /** Where the last seed's candidates begin, past those of the seeds that a scan met before it. */
  private firstOwnCandidate(): number {
    const { metCrowd, count, ends } = this.seedCandidates;
    return metCrowd && count > 0 ? ends[count - 1] : 0;
  }

  private give(positions: Uint32Array, from: number, to: number, reach: number): boolean {
    this.positions = positions;
    this.from = from;
    this.to = to;
    this.reach = reach;
    this.warm(positions, from, to);
    return true;
  }
}
