// Sequences with a byte for each letter's code, as the linear aligner takes them.
import {
  complement,
  knownFrom,
  N,
  reverseComplementWindow,
  windowBefore,
  windowFrom,
  type PackedLetters,
} from '../../text/letters.js';

const SLAB_BYTES: number = 1 << 16;

/** Short arrays are cut from a slab, since a buffer of its own costs more than filling one. */
let slab: Int32Array = new Int32Array(0);
let slabUsed: number = 0;

/** Returns where in `slab` there is room for so many codes, rounded up to 16. */
function reserve(length: number): number {
  const words = 4 * Math.ceil(length / 16);
  if (slabUsed + words > slab.length) {
    slab = new Int32Array(Math.max(words, SLAB_BYTES / 4));
    slabUsed = 0;
  }
  return (slabUsed += words) - words;
}

/** The codes of the letters `[from, to)`, or of their reverse complement. */
export function codesOf({ words, unknown }: PackedLetters, from: number, to: number, isReverse: boolean): Uint8Array {
  const length = to - from;
  const first = reserve(length);
  for (let done = 0, at = first; done < length; done += 16) {
    let window = isReverse ? reverseComplementWindow(windowBefore(words, to - done)) : windowFrom(words, from + done);
    for (let i = 0; i < 4; i++, window >>= 8)
      slab[at++] = (window & 3) | ((window & 12) << 6) | ((window & 48) << 12) | ((window & 192) << 18);
  }
  const codes = new Uint8Array(slab.buffer, 4 * first, length);
  for (let i = 0; (i += knownFrom(unknown, from + i, length - i)) < length; i++)
    codes[isReverse ? length - 1 - i : i] = N;
  return codes;
}

export function reverseComplement(codes: Uint8Array): Uint8Array {
  const first = reserve(codes.length);
  const turned = new Uint8Array(slab.buffer, 4 * first, codes.length);
  for (let i = 0; i < codes.length; i++) turned[i] = complement(codes[codes.length - 1 - i]);
  return turned;
}

export function isMatch(a: number, b: number): boolean {
  return a === b && a !== N;
}
