/**
 * Range minimum queries in O(1), and the listing of the paper's Lemma 1 (after Muthukrishnan, 2002).
 *
 * The values are cut into blocks of 32. A bit mask for each value answers inside a block (Alstrup, Gavoille, Kaplan
 * and Rauhe, 2002) and a sparse table of the blocks' minima answers across them. The table has fewer than 32 levels
 * of n / 32 entries, so the whole is under 2n words besides the values and is built in O(n).
 */
import { NumberList, sharedArray } from '../memory/arrays.js';
import { lowestBit } from './bit-vector.js';

export interface RangeMinimum {
  readonly values: Int32Array;
  /** Bit `j` of mask `i` is set if nothing after the block's value `j`, up to `i`, is smaller than it. */
  readonly masks: Int32Array;
  /** Entry `level * blockCount + block` is where the 2^level blocks from `block` on have their minimum. */
  readonly table: Int32Array;
  readonly blockCount: number;
}

function smallerOf(values: Int32Array, left: number, right: number): number {
  return values[right] < values[left] ? right : left;
}

/** `first` and `last` are in one block, and both are included. */
function minimumInBlock(masks: Int32Array, first: number, last: number): number {
  return first + lowestBit(masks[last] >>> (first & 31));
}

/** Keeps `values`, which must not change afterwards. */
export function buildRangeMinimum(values: Int32Array): RangeMinimum {
  const masks = sharedArray(Int32Array, values.length);
  for (let i = 0, mask = 0; i < values.length; i++) {
    if ((i & 31) === 0) mask = 0;
    while (mask !== 0 && values[(i | 31) - Math.clz32(mask)] > values[i]) mask ^= 1 << (31 - Math.clz32(mask));
    masks[i] = mask |= 1 << (i & 31);
  }
  // A query takes only whole blocks from the table, so a last partial one is left out.
  const blockCount = values.length >>> 5;
  const levels = 32 - Math.clz32(blockCount);
  const table = sharedArray(Int32Array, levels * blockCount);
  for (let block = 0; block < blockCount; block++) table[block] = minimumInBlock(masks, 32 * block, 32 * block + 31);
  for (let level = 1; level < levels; level++) {
    const half = 1 << (level - 1);
    for (let block = 0, below = (level - 1) * blockCount; block + 2 * half <= blockCount; block++, below++)
      table[below + blockCount] = smallerOf(values, table[below], table[below + half]);
  }
  return { values, masks, table, blockCount };
}

/** The index of the leftmost minimum of `values[from, to)`, which is not empty. */
export function minimumIndex({ values, masks, table, blockCount }: RangeMinimum, from: number, to: number): number {
  const last = to - 1;
  const firstWhole = (from >>> 5) + 1;
  const wholeBlocks = (last >>> 5) - firstWhole;
  if (wholeBlocks < 0) return minimumInBlock(masks, from, last);
  let best = minimumInBlock(masks, from, from | 31);
  if (wholeBlocks > 0) {
    const level = 31 - Math.clz32(wholeBlocks);
    const entry = level * blockCount + firstWhole;
    best = smallerOf(values, best, smallerOf(values, table[entry], table[entry + wholeBlocks - (1 << level)]));
  }
  return smallerOf(values, best, minimumInBlock(masks, last & ~31, last));
}

/** Ranges that `listAtMost` has still to look at. */
const pending: NumberList = new NumberList();

/** Lemma 1: appends the indices in `[from, to)` whose value is at most `threshold`, in no order. O(1 + appended). */
export function listAtMost(minima: RangeMinimum, from: number, to: number, threshold: number, found: NumberList): void {
  // The last call may have been stopped halfway by a timeout.
  pending.length = 0;
  for (;;) {
    const index = from < to ? minimumIndex(minima, from, to) : -1;
    if (index >= 0 && minima.values[index] <= threshold) {
      found.push(index);
      pending.push(index + 1);
      pending.push(to);
      to = index;
    } else if (pending.length > 0) {
      to = pending.items[--pending.length];
      from = pending.items[--pending.length];
    } else {
      return;
    }
  }
}
