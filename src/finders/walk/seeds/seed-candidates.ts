import { NumberList, ROOMY, withRoom } from '../../../memory/arrays.js';
import { greater } from '../../../text/integers.js';
import { windowFrom } from '../../../text/letters.js';
import type { Comparer } from '../match/comparer.js';
import { exemplarReach, ExemplarReader } from '../repeats/exemplar.js';
import { KnotSieve } from '../repeats/knot-sieve.js';
import { findKnots, patternWords, type Knots } from '../repeats/knots.js';
import { checkByte, CROWDED, Fillers, subtableOf, type Buckets, type SeedTable, type Subtable } from './seed-table.js';
import { armMask, hashSeed } from './seed-hash.js';

/** A scan looks up this many seeds together. */
export const SEEDS_A_GROUP: number = 32;

/** A window's first 8 letters as a pattern's columns. */
function oneBitEach(window: number): number {
  let codes = ((window & 0xff00) << 8) | (window & 0xff);
  codes = ((codes << 4) | codes) & 0x0f0f0f0f;
  codes = ((codes << 2) | codes) & 0x33333333;
  const low = codes & 0x11111111;
  const high = (codes >> 1) & 0x11111111;
  const inPair = low + 0x11111111;
  return (inPair & ~(3 * high)) | ((inPair & (3 * high)) << 2) | 0;
}

function firstEntry(entries: Uint32Array, start: number): number {
  return start >= 0 && start < entries.length ? entries[start] : 0;
}

/** Copies the positions of the entries `[start, end)` whose check bits are the hash's, and returns where they end. */
function copyAgreeing(
  entries: Uint32Array,
  start: number,
  end: number,
  hash: number,
  checkBits: number,
  positions: Uint32Array,
  used: number,
): number {
  const checkMask = (1 << checkBits) - 1;
  for (let at = start; at < end; at++) {
    const entry = entries[at];
    positions[used] = entry >>> checkBits;
    // A branch would be mispredicted.
    used += (((entry ^ hash) & checkMask) - 1) >>> 31;
  }
  return used;
}

interface OpenSubtable extends Required<Subtable> {
  /** The same memory as `crowds`, to read positions from. */
  readonly crowdPositions: Uint32Array;
  /** No other subtable of the index has it. */
  readonly id: number;
}

interface OpenBuckets extends Omit<Buckets, 'shards'> {
  readonly subtables: readonly OpenSubtable[];
}

/** Gives dense and sampled tables, whether built or loaded, one shape for the hot loops. */
function open({ bucketBits, shardBits, bucketStarts, checkBits, shards }: Buckets, firstId: number): OpenBuckets {
  const subtables = shards.map(({ entries, checks, crowds }, i) => ({
    entries,
    checks: checks ?? new Uint8Array(0),
    crowds,
    crowdPositions: new Uint32Array(crowds.buffer, crowds.byteOffset, crowds.length),
    id: firstId + i,
  }));
  return { bucketBits, shardBits, bucketStarts, checkBits, subtables };
}

/** Looks up a query's seeds in the table, for a `SeedSource`. It works in stages, so that the cache misses of a whole group overlap. */
export class SeedCandidates {
  /** The middles of the group's seeds, which the caller sets. */
  readonly middles: Int32Array;
  /** In a sampled table: the seed that `lookUp` puts in the place of each, if that one's crowd has fillers. */
  readonly fillerMiddles: Int32Array;
  /** Candidates for the text's letter that faces a seed's middle. The group's seed `i` has those up to `ends[i]`. */
  readonly candidates: NumberList = new NumberList(ROOMY);
  readonly ends: Int32Array;
  /** After `lookUpAll`: the seeds that are in crowds. */
  readonly crowded: NumberList = new NumberList(ROOMY);
  /** How many seeds have all of theirs in `candidates`. */
  count: number = 0;
  /** Whether the seed after those is in a crowd, which is at `subtable.crowds[record]`. Only its knots are in `candidates`. */
  metCrowd: boolean = false;
  subtable: OpenSubtable;
  record: number = 0;
  /** Whether that seed has kept its place because the query is usual as far as its filler would reach. */
  isUsual: boolean = false;
  /** Keeps the loads that only warm the cache from being optimised away. */
  warmed: number = 0;
  private readonly radius: number;
  private readonly knots: Knots;
  private readonly sieve: KnotSieve;
  private readonly buckets: OpenBuckets;
  private readonly fillers: OpenBuckets | undefined;
  private readonly exemplars: ExemplarReader;
  private readonly comparer: Comparer;
  private readonly hashes: Int32Array;
  /** Each look-up's range of entries. */
  private readonly ranges: Int32Array;
  private readonly pattern: Int32Array;

  constructor(table: SeedTable, comparer: Comparer, groupSize: number) {
    this.middles = new Int32Array(groupSize);
    this.fillerMiddles = new Int32Array(groupSize);
    this.ends = new Int32Array(groupSize);
    this.hashes = new Int32Array(groupSize);
    this.ranges = new Int32Array(2 * groupSize);
    this.radius = table.radius;
    this.knots = table.knots;
    this.sieve = new KnotSieve(table.knots, table.radius);
    this.buckets = open(table, 0);
    this.fillers = table.sample && open(table.sample.fillers, table.shards.length);
    this.subtable = this.buckets.subtables[0];
    this.exemplars = new ExemplarReader(comparer, exemplarReach(table.radius, table.sample?.sampling.period ?? 1));
    this.comparer = comparer;
    this.pattern = new Int32Array(patternWords(table.radius));
  }

  /** A number that only the crowd which was met has. */
  get crowdId(): number {
    return this.idOf(this.record);
  }

  /** The same for any word of that crowd's record. */
  idOf(word: number): number {
    return word * (this.buckets.subtables.length + (this.fillers?.subtables.length ?? 0)) + this.subtable.id;
  }

  /** Looks up the first `count` of `middles`, or up to a crowded one. */
  lookUp(count: number): void {
    const { hashes, ranges, middles, candidates, buckets, fillers } = this;
    const hasKnots = this.knots.positions.length > 0;
    this.findRanges(buckets, 0, count);
    candidates.length = 0;
    this.isUsual = false;
    const isPlain = fillers === undefined && buckets.shardBits === 0 && !hasKnots;
    for (let i = isPlain ? this.addUpToCrowd(count) : 0; i < count; i++) {
      let subtable = buckets.subtables[subtableOf(hashes[i], buckets.shardBits)];
      if (fillers !== undefined && ranges[2 * i] < 0 && this.turnsToFiller(i, subtable)) {
        this.findRanges(fillers, i, i + 1);
        subtable = fillers.subtables[subtableOf(hashes[i], fillers.shardBits)];
      }
      const start = ranges[2 * i];
      if (hasKnots) this.addKnots(middles[i]);
      if (start < 0) {
        this.ends[i] = candidates.length;
        this.count = i;
        this.metCrowd = true;
        this.subtable = subtable;
        this.record = subtable.entries[start & ~CROWDED];
        return;
      }
      if (fillers === undefined) this.addEntries(subtable, start, ranges[2 * i + 1], hashes[i]);
      else this.addCheckedEntries(subtable, start, ranges[2 * i + 1], hashes[i]);
      this.ends[i] = candidates.length;
    }
    this.count = count;
    this.metCrowd = false;
  }

  /** Looks up the first `count` of `middles`. A crowded one gets no candidates, but the start of its crowd is loaded. */
  lookUpAll(count: number): void {
    const { buckets, hashes, ranges, candidates, ends } = this;
    const hasKnots = this.knots.positions.length > 0;
    const { crowded } = this;
    this.findRanges(buckets, 0, count);
    candidates.length = crowded.length = 0;
    for (let i = 0; i < count; i++) {
      const subtable = buckets.subtables[subtableOf(hashes[i], buckets.shardBits)];
      const start = ranges[2 * i];
      if (start >= 0) {
        if (this.fillers === undefined) this.addEntries(subtable, start, ranges[2 * i + 1], hashes[i]);
        else this.addCheckedEntries(subtable, start, ranges[2 * i + 1], hashes[i]);
        if (hasKnots) this.addKnots(this.middles[i]);
      } else crowded.push(i);
      ends[i] = candidates.length;
    }
    let warmed = 0;
    for (let i = 0; i < crowded.length; i++) {
      this.meetCrowd(crowded.items[i]);
      warmed ^= this.subtable.crowds[this.record];
    }
    this.warmed = warmed & 1;
  }

  /** After `lookUpAll`: sets `subtable` and `record` for a crowded seed. */
  meetCrowd(seed: number): void {
    const { subtables, shardBits } = this.buckets;
    this.subtable = subtables[subtableOf(this.hashes[seed], shardBits)];
    this.record = this.subtable.entries[this.ranges[2 * seed] & ~CROWDED];
  }

  /** After `lookUpAll`. */
  isCrowded(seed: number): boolean {
    return this.ranges[2 * seed] < 0;
  }

  /** For a crowded seed: puts its filler in its place, if it has one. */
  private turnsToFiller(seed: number, { entries, checks, crowds }: OpenSubtable): boolean {
    const middle = this.middles[seed];
    const filler = this.fillerMiddles[seed];
    const entry = this.ranges[2 * seed] & ~CROWDED;
    const fillers: Fillers = checks[entry];
    if (fillers === Fillers.None || middle === filler) return false;
    if (fillers === Fillers.Unusual) {
      const { exemplars, radius } = this;
      const ahead = radius + 1 + greater(0, filler - middle);
      const behind = radius + 1 + greater(0, middle - filler);
      exemplars.compare(crowds, entries[entry], middle, ahead, behind);
      this.isUsual = exemplars.ahead === ahead && exemplars.behind === behind;
      // Another seed in the exemplar's bucket has no fillers.
      if (this.isUsual || exemplars.ahead <= radius || exemplars.behind <= radius) return false;
    }
    this.middles[seed] = filler;
    return true;
  }

  /** The common case in a loop of its own: one dense subtable, and no knots. Returns how many seeds it has dealt with. */
  private addUpToCrowd(count: number): number {
    const { hashes, ranges, ends, candidates } = this;
    const { checkBits, subtables } = this.buckets;
    const { entries } = subtables[0];
    let { items } = candidates;
    let used = 0;
    let seed = 0;
    for (; seed < count && ranges[2 * seed] >= 0; seed++) {
      const start = ranges[2 * seed];
      const end = ranges[2 * seed + 1];
      if (used + end - start > items.length) items = candidates.items = withRoom(items, used + end - start);
      ends[seed] = used = copyAgreeing(entries, start, end, hashes[seed], checkBits, items, used);
    }
    candidates.length = used;
    return seed;
  }

  private addEntries({ entries }: OpenSubtable, start: number, end: number, hash: number): void {
    const { candidates } = this;
    const used = candidates.length;
    candidates.length = copyAgreeing(
      entries,
      start,
      end,
      hash,
      this.buckets.checkBits,
      candidates.extend(end - start),
      used,
    );
  }

  private addCheckedEntries({ entries, checks }: OpenSubtable, start: number, end: number, hash: number): void {
    const { checkBits } = this.buckets;
    const checkMask = (1 << checkBits) - 1;
    const check = checkByte(hash, checkBits);
    for (let at = start; at < end; at++)
      if (checks[at] === check && ((entries[at] ^ hash) & checkMask) === 0)
        this.candidates.push(entries[at] >>> checkBits);
  }

  /** Fills `hashes` and `ranges` for the seeds `[from, to)`. */
  private findRanges({ bucketStarts, bucketBits, subtables, shardBits }: OpenBuckets, from: number, to: number): void {
    const { hashes, ranges, middles } = this;
    const { strands, mirror } = this.comparer;
    const mask = armMask(this.radius);
    for (let i = from; i < to; i++)
      hashes[i] = hashSeed(windowFrom(strands, middles[i]), windowFrom(strands, mirror - middles[i] - 1), mask);
    for (let i = from; i < to; i++) {
      const slot = (hashes[i] >>> (32 - bucketBits)) + subtableOf(hashes[i], shardBits);
      ranges[2 * i] = bucketStarts[slot];
      ranges[2 * i + 1] = bucketStarts[slot + 1] & ~CROWDED;
    }
    // The shorter this loop is, the more of its cache misses overlap; and most dense tables have one subtable.
    let warmed = 0;
    if (shardBits === 0) {
      const { entries } = subtables[0];
      for (let i = 2 * from; i < 2 * to; i += 2)
        warmed ^= firstEntry(entries, ranges[i] & ~CROWDED) ^ firstEntry(entries, ranges[i + 1] - 1);
    } else {
      for (let i = from; i < to; i++) {
        const { entries, checks } = subtables[subtableOf(hashes[i], shardBits)];
        const start = ranges[2 * i] & ~CROWDED;
        warmed ^= firstEntry(entries, start) ^ (start < checks.length ? checks[start] : 0);
      }
    }
    this.warmed = warmed & 1;
  }

  private addKnots(middle: number): void {
    const { comparer, pattern, knots, radius } = this;
    for (let strand = 0; strand < 2; strand++) {
      const start = (strand ? comparer.mirror - middle - 1 : middle) - radius;
      if (!this.sieve.mayAdmit(windowFrom(comparer.strands, start))) continue;
      for (let word = 0; word < pattern.length; word++)
        pattern[word] = oneBitEach(windowFrom(comparer.strands, start + 8 * word));
      pattern[pattern.length - 1] &= -1 >>> (32 * pattern.length - 4 * (2 * radius + 1));
      findKnots(knots, 0, pattern, this.candidates);
    }
  }
}
