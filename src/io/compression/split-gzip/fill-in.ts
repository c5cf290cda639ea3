import { crc32 } from '../../crc32.js';
import { FIRST_PLACEHOLDER } from './draft.js';
import { Size } from './layout.js';

/** A draft whose window is known. */
export interface SettledDraft {
  readonly letters: Uint16Array;
  readonly window: Uint8Array;
  /** Where members end among the letters. */
  readonly memberEnds: readonly number[];
  /** So many of the first letters have been read already, and count only towards the CRC. */
  readonly skipped: number;
}

/** The byte that each letter stands for. */
export function letterTable(window: Uint8Array): Uint8Array {
  const table = new Uint8Array(FIRST_PLACEHOLDER + Size.Window);
  for (let byte = 0; byte < FIRST_PLACEHOLDER; byte++) table[byte] = byte;
  table.set(window, FIRST_PLACEHOLDER);
  return table;
}

export function lookUpEach(letters: Uint16Array, table: Uint8Array, text: Uint8Array): void {
  for (let at = 0; at < letters.length; at++) text[at] = table[letters[at]];
}

/** The same for aligned arrays, and twice as fast. */
function lookUpByFours(pairs: Int32Array, table: Uint8Array, words: Int32Array): void {
  for (let at = 0; at < words.length; at++) {
    const first = pairs[2 * at];
    const second = pairs[2 * at + 1];
    const low = table[first & 0xffff] | (table[first >>> 16] << 8);
    words[at] = low | (table[second & 0xffff] << 16) | (table[second >>> 16] << 24);
  }
}

/**
 * Writes a draft's text to `target`, which is aligned to four bytes and has room for the skipped letters too. Returns
 * the CRC of the text up to each member's end, and of that after the last.
 */
export function fillIn({ letters, window, memberEnds, skipped }: SettledDraft, target: Uint8Array): number[] {
  const table = letterTable(window);
  const words = new Int32Array(target.buffer, target.byteOffset, letters.length >> 2);
  lookUpByFours(new Int32Array(letters.buffer, letters.byteOffset, 2 * words.length), table, words);
  lookUpEach(letters.subarray(words.byteLength), table, target.subarray(words.byteLength));
  const crcs = [...memberEnds, letters.length].map((end, i) => crc32(target.subarray(memberEnds[i - 1] ?? 0, end)));
  if (skipped > 0) target.copyWithin(0, skipped, letters.length);
  return crcs;
}
