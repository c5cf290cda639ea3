// Sequences with a byte for each letter's code, as the linear aligner takes them.
import { complement, N } from '../../text/letters.js';

export function reverseComplement(codes: Uint8Array): Uint8Array {
  const turned = new Uint8Array(codes.length);
  for (let i = 0; i < codes.length; i++) turned[i] = complement(codes[codes.length - 1 - i]);
  return turned;
}

export function isMatch(a: number, b: number): boolean {
  return a === b && a !== N;
}
