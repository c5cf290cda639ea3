/**
 * The longest-common-prefix array, by way of its permutation into text order (Kärkkäinen, Manzini and Puglisi, 2009).
 *
 * O(n) time; 4n bytes for the result and 4n more while it is built.
 */
import { localArray } from '../memory/arrays.js';

/** Entry `rank` is how many symbols the suffixes at `rank - 1` and `rank` share. Entry 0 is 0. */
export function buildLcp(text: Uint8Array | Int32Array, suffixArray: Int32Array): Int32Array {
  const { length } = text;
  // Holds each suffix's predecessor in sorted order, and then what the two share.
  const byPosition = localArray(Int32Array, length);
  for (let rank = 0; rank < length; rank++) byPosition[suffixArray[rank]] = rank > 0 ? suffixArray[rank - 1] : length;
  for (let position = 0, shared = 0; position < length; position++) {
    const other = byPosition[position];
    const limit = length - Math.max(position, other);
    while (shared < limit && text[position + shared] === text[other + shared]) shared++;
    byPosition[position] = shared;
    if (shared > 0) shared--;
  }
  const lcp = localArray(Int32Array, length);
  for (let rank = 1; rank < length; rank++) lcp[rank] = byPosition[suffixArray[rank]];
  return lcp;
}
