import type { Knots } from '../repeats/knots.js';
import type { RankedSampling } from './sampling.js';

/**
 * A hash table from the seeds that walks spell to the positions of their middle letters: four bytes a seed, and up to
 * two for the buckets and checks. It stores no keys, so a look-up gives candidates, which the finder verifies.
 *
 * A *dense* table has every seed. A *sampled* one has the seeds that its sampling keeps, each at all its positions.
 */
export interface SeedTable extends Buckets {
  readonly radius: number;
  /** The positions that have no entries, since their seeds are too many. */
  readonly knots: Knots;
  readonly sample?: Sample;
}

export interface Sample {
  readonly sampling: RankedSampling;
  /**
   * A crowd is sorted by the letters on one side of its seed, so it serves a window best if that seed is at the window's
   * end. *Fillers* are the seeds between those of a large crowd and the next kept ones, on every walk. A filler is stored
   * only there, so its entries cover just the matches that hold the crowd's seed too, and that part from its exemplar if
   * it has one.
   */
  readonly fillers: Buckets;
}

export interface Buckets {
  /** A hash's bucket is its top `bucketBits` bits, and its subtable its top `shardBits`. */
  readonly bucketBits: number;
  /** Index files store the subtables' bits, and the subtables below, under these names. */
  readonly shardBits: number;
  /**
   * Bucket `b` of subtable `s` has that subtable's entries from `bucketStarts[b + s]` to the next start. `CROWDED` is set on
   * the start of a crowd, whose one entry is where its record begins in the subtable's `crowds`.
   */
  readonly bucketStarts: Int32Array;
  /** An entry is a position, shifted left over the hash's low `checkBits` bits: whatever positions leave free. */
  readonly checkBits: number;
  readonly shards: readonly Subtable[];
}

export interface Subtable {
  readonly entries: Uint32Array;
  /** In a sampled table: each entry's `checkByte`, since large positions leave few bits. A crowd has its `Fillers`. */
  readonly checks?: Uint8Array;
  readonly crowds: Int32Array;
}

export const CROWDED: number = 1 << 31;

/** Which entries of a crowd have fillers. A reader that knows only the first two values is slower, but misses nothing. */
export const enum Fillers {
  None,
  All,
  /** Those that part from its exemplar. */
  Unusual,
}

/** The hash's 8 bits above those that an entry holds. */
export function checkByte(hash: number, checkBits: number): number {
  return (hash >>> checkBits) & 0xff;
}

export function subtableOf(hash: number, subtableBits: number): number {
  return (hash >>> 1) >>> (31 - subtableBits);
}
