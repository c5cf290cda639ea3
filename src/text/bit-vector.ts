/**
 * A bit vector with rank (Jacobson, 1989) and select (the "darray" of Okanohara and Sadakane, 2007), both O(1).
 *
 * Each word of 32 bits lies next to the count of the ones before it, so a rank reads one cache line: 2 bits a bit.
 * Select adds at most 1 bit a bit and 1 bit a one.
 */
import { NumberList, sharedArray } from '../memory/arrays.js';

export interface BitVector {
  /** Pairs of a count and a word. A last pair serves the position after the end. */
  readonly words: Int32Array;
  /** For each group of 32 ones: the first one's position, or `~i` if the group is listed from `sparseOnes[i]`. */
  readonly groups: Int32Array;
  readonly sparseOnes: Uint32Array;
}

/** A group that is spread over more bits than this is listed, so that select never scans further. */
const DENSE_SPREAD: number = 1024;

export function popCount(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The index of the lowest set bit of a word that is not 0. */
export function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}

/** The vector of `length` bits that has ones at the ascending positions `ones`. O(length / 32 + ones). */
export function buildBitVector(length: number, ones: Uint32Array): BitVector {
  const words = sharedArray(Int32Array, 2 * ((length >>> 5) + 1));
  for (const position of ones) words[2 * (position >>> 5) + 1] |= 1 << (position & 31);
  for (let pair = 2; pair < words.length; pair += 2) words[pair] = words[pair - 2] + popCount(words[pair - 1]);

  const groups = sharedArray(Int32Array, Math.ceil(ones.length / 32));
  const sparseOnes = new NumberList();
  for (let group = 0; group < groups.length; group++) {
    const members = ones.subarray(32 * group, 32 * group + 32);
    const isDense = members[members.length - 1] - members[0] <= DENSE_SPREAD;
    groups[group] = isDense ? members[0] : ~sparseOnes.length;
    if (!isDense) for (const position of members) sparseOnes.push(position);
  }
  return { words, groups, sparseOnes: sparseOnes.toShared() };
}

/** The number of ones in `[0, position)`. */
export function rank({ words }: BitVector, position: number): number {
  const pair = 2 * (position >>> 5);
  return words[pair] + popCount(words[pair + 1] & ~(-1 << (position & 31)));
}

/** The position of the one that has `index` ones before it. */
export function select({ words, groups, sparseOnes }: BitVector, index: number): number {
  const group = groups[index >>> 5];
  if (group < 0) return sparseOnes[~group + (index & 31)];
  let pair = 2 * (group >>> 5);
  while (pair + 2 < words.length && words[pair + 2] <= index) pair += 2;
  let word = words[pair + 1];
  for (let before = words[pair]; before < index; before++) word &= word - 1;
  return 16 * pair + lowestBit(word);
}
