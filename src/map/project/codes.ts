// Sequences with a byte for each letter's code, as the linear aligner takes them.
import { complement, knownFrom, N, unpackWords, type PackedLetters } from '../../text/letters.js';

const SLAB_BYTES: number = 1 << 16;

/** Short arrays are cut from a slab, since a buffer of its own costs more than filling one. */
let slab: Uint8Array = new Uint8Array(0);
let slabUsed: number = 0;

function newCodes(length: number): Uint8Array {
  if (slabUsed + length > slab.length) {
    slab = new Uint8Array(Math.max(length, SLAB_BYTES));
    slabUsed = 0;
  }
  return slab.subarray(slabUsed, (slabUsed += length));
}

/** The codes of the letters `[from, to)`, or of their reverse complement. */
export function codesOf({ words, unknown }: PackedLetters, from: number, to: number, isReverse: boolean): Uint8Array {
  const length = to - from;
  const codes = newCodes(length);
  unpackWords(words, Number(isReverse), isReverse ? to : from, length, codes, 0);
  for (let i = 0; (i += knownFrom(unknown, from + i, length - i)) < length; i++)
    codes[isReverse ? length - 1 - i : i] = N;
  return codes;
}

export function reverseComplement(codes: Uint8Array): Uint8Array {
  const turned = newCodes(codes.length);
  for (let i = 0; i < codes.length; i++) turned[i] = complement(codes[codes.length - 1 - i]);
  return turned;
}

export function isMatch(a: number, b: number): boolean {
  return a === b && a !== N;
}
