import { lesser } from './integers.js';

/**
 * DNA at two bits a letter, with one more bit a letter to mark `N` in texts that have any.
 *
 * Letter `i` is bits `2 * (i % 16)` and up of word `1 + i / 16`. One spare word before the letters and two after them
 * let a window of 16 letters be read at every position from -16 to `length`. An `N` is stored as `A`.
 */
export interface PackedLetters {
  readonly length: number;
  readonly words: Int32Array;
  /** Bit `i % 32` of word `i / 32` is set where letter `i` is `N`. Empty when no letter is. */
  readonly unknown: Int32Array;
}

/** The letters by code. */
export const ALPHABET: string = 'ACGTN';
/** The code of the letter that matches nothing. */
export const N: number = 4;

export function complement(code: number): number {
  return code === N ? N : code ^ 3;
}

export function wordsFor(length: number): number {
  return Math.floor(length / 16) + 3;
}

export function letterAt(letters: PackedLetters, position: number): number {
  const { unknown } = letters;
  if (unknown.length > 0 && (unknown[position >>> 5] >>> (position & 31)) & 1) return N;
  return (letters.words[(position >>> 4) + 1] >>> ((position & 15) << 1)) & 3;
}

/** Writes the codes of letters `[from, to)` to `target`, starting at `at`. */
export function unpackLetters(letters: PackedLetters, from: number, to: number, target: Uint8Array, at: number): void {
  for (let position = from; position < to; position++) target[at++] = letterAt(letters, position);
}

/**
 * As `unpackLetters`, a word at a time, but `N` comes out as `A`. With `reverse` 1 it takes the letters before `position`,
 * backwards and complemented.
 */
export function unpackWords(
  words: Int32Array,
  reverse: number,
  position: number,
  length: number,
  target: Uint8Array,
  at: number,
): void {
  for (let done = 0; done < length; done += 16) {
    let window = reverse
      ? reverseComplementWindow(windowBefore(words, position - done))
      : windowFrom(words, position + done);
    for (let i = at + done, stop = at + lesser(length, done + 16); i < stop; i++, window >>= 2) target[i] = window & 3;
  }
}

/** The 16 letters from `position` on, the first in the lowest bits. */
export function windowFrom(words: Int32Array, position: number): number {
  const word = position >>> 4;
  const shift = (position & 15) << 1;
  return (words[word + 1] >>> shift) | ((words[word + 2] << 1) << (31 - shift));
}

/** The 16 letters before `position`, the last in the highest bits. */
export function windowBefore(words: Int32Array, position: number): number {
  const word = position >>> 4;
  const shift = (position & 15) << 1;
  return (words[word] >>> shift) | ((words[word + 1] << 1) << (31 - shift));
}

export function reverseComplementWindow(window: number): number {
  let bits = ((window >>> 2) & 0x33333333) | ((window & 0x33333333) << 2);
  bits = ((bits >>> 4) & 0x0f0f0f0f) | ((bits & 0x0f0f0f0f) << 4);
  bits = ((bits >>> 8) & 0x00ff00ff) | ((bits & 0x00ff00ff) << 8);
  return ~((bits >>> 16) | (bits << 16));
}

/** How many letters from `position` on, up to `limit`, come before the first `N`. O(limit / 32). */
export function knownFrom(unknown: Int32Array, position: number, limit: number): number {
  if (unknown.length === 0) return limit;
  for (let known = 0; known < limit;) {
    const shift = (position + known) & 31;
    const bits = unknown[(position + known) >>> 5] >> shift;
    if (bits !== 0) return lesser(limit, known + 31 - Math.clz32(bits & -bits));
    known += 32 - shift;
  }
  return limit;
}

/** How many letters before `position`, up to `limit`, come after the last `N`. O(limit / 32). */
export function knownBefore(unknown: Int32Array, position: number, limit: number): number {
  if (unknown.length === 0) return limit;
  for (let known = 0; known < limit;) {
    const bit = (position - known - 1) & 31;
    const bits = unknown[(position - known - 1) >>> 5] << (31 - bit);
    if (bits !== 0) return lesser(limit, known + Math.clz32(bits));
    known += bit + 1;
  }
  return limit;
}

/** The length of `bothStrands`' text. The place between two letters at `p` is at `mirrorSum - p` on the other strand. */
export function mirrorSum(length: number): number {
  return 32 * Math.ceil(length / 16);
}

/** Fills `target`, of `wordsFor(mirrorSum(length))` words, with the letters and then their reverse complement. */
export function bothStrands({ length, words }: PackedLetters, target: Int32Array): Int32Array {
  const count = Math.ceil(length / 16);
  for (let word = 1; word <= count; word++) {
    target[word] = words[word];
    target[2 * count + 1 - word] = reverseComplementWindow(words[word]);
  }
  return target;
}

/** How many letters agree, up to `limit`, going right from a position in each text. `N` is not told from `A`. */
export function agreeFrom(a: Int32Array, positionA: number, b: Int32Array, positionB: number, limit: number): number {
  for (let agreed = 0; agreed < limit; agreed += 16) {
    const difference = windowFrom(a, positionA + agreed) ^ windowFrom(b, positionB + agreed);
    if (difference !== 0) return lesser(limit, agreed + ((31 - Math.clz32(difference & -difference)) >> 1));
  }
  return limit;
}

/** As `agreeFrom`, going left. */
export function agreeBefore(a: Int32Array, positionA: number, b: Int32Array, positionB: number, limit: number): number {
  for (let agreed = 0; agreed < limit; agreed += 16) {
    const difference = windowBefore(a, positionA - agreed) ^ windowBefore(b, positionB - agreed);
    if (difference !== 0) return lesser(limit, agreed + (Math.clz32(difference) >> 1));
  }
  return limit;
}
