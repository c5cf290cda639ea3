/**
 * Predecessor search among r ascending positions, in O(r) words whatever their range.
 *
 * The range is cut into about r / 3 equal buckets, and a binary search runs inside one. That is O(1) where the positions
 * are spread evenly, and O(log r) at worst. The table takes at most 2 bytes a position.
 */
import { sharedArray } from '../memory/arrays.js';

export interface Predecessors {
  readonly positions: Int32Array;
  /** The predecessor of each bucket's first place. Bucket `b` begins at `b << shift`. */
  readonly buckets: Int32Array;
  readonly shift: number;
}

/** Keeps `positions`, for searches up to `last`, which is below 2^31. O(r). */
export function buildPredecessors(positions: Int32Array, last: number): Predecessors {
  let shift = 0;
  while (last >>> shift > positions.length >>> 1) shift++;
  const buckets = sharedArray(Int32Array, (last >>> shift) + 2);
  for (let bucket = 0, index = 0, width = 2 ** shift; bucket < buckets.length; bucket++) {
    while (index + 1 < positions.length && positions[index + 1] <= bucket * width) index++;
    buckets[bucket] = index;
  }
  return { positions, buckets, shift };
}

/** The index of the last position that is at most `place`. There must be one. */
export function predecessor({ positions, buckets, shift }: Predecessors, place: number): number {
  let index = buckets[place >> shift];
  // The answer is among the `count` positions from `index` on. Halving by a mask leaves no branch to mispredict.
  for (let count = buckets[(place >> shift) + 1] - index + 1; count > 1;) {
    const half = count >> 1;
    index += half & ~((place - positions[index + half]) >> 31);
    count -= half;
  }
  return index;
}
