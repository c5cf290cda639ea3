import { sharedCopy, withRoom } from '../memory/arrays.js';
import { N, wordsFor, type PackedLetters } from './letters.js';

/** Codes of `BYTE_CLASS` beyond the five letters. The first two are read as `N`. */
export const AMINO_ACID: number = 5;
export const GAP: number = 6;
export const BLANK: number = 7;
export const NOT_A_LETTER: number = 8;

/** What each byte means inside a sequence: a letter's code, or one of the classes above. */
export const BYTE_CLASS: Uint8Array = new Uint8Array(256).fill(NOT_A_LETTER);
['Aa', 'Cc', 'Gg', 'TtUu', 'NRYSWKMBDHVXnryswkmbdhvx?=', 'EFIJLOPQZefijlopqz*', '-.', ' \t\r'].forEach(
  (group, code) => {
    for (const character of group) BYTE_CLASS[character.charCodeAt(0)] = code;
  },
);

/** The four upper-case bytes that each packed byte stands for. */
export const SPELLING: Int32Array = Int32Array.from({ length: 256 }, (_, packed) =>
  [0, 1, 2, 3].reduce((bytes, i) => bytes | ('ACGT'.charCodeAt((packed >> (2 * i)) & 3) << (8 * i)), 0),
);
const UPPER_CASE: number = ~0x20202020;
const NO_UNKNOWN: Int32Array = new Int32Array(0);

/** Packs four bytes into one. Right for A, C, G and T in either case; `SPELLING` tells whether they were. */
function packFour(bytes: number): number {
  return Math.imul(((bytes >> 1) ^ (bytes >> 2)) & 0x03030303, 0x01041040) >>> 24;
}

/** Turns sequence text into `PackedLetters`. */
export class LetterPacker {
  length: number = 0;
  /** Letters that only a protein has, and gap signs: both are worth a warning. */
  aminoAcids: number = 0;
  gaps: number = 0;
  private words: Int32Array = new Int32Array(1024);
  private unknown: Int32Array = new Int32Array(0);
  private hasUnknown: boolean = false;

  clear(): void {
    if (this.hasUnknown) this.unknown.fill(0);
    this.hasUnknown = false;
    this.length = this.aminoAcids = this.gaps = this.words[1] = 0;
  }

  /** Makes room for `count` more letters. `append` relies on it. */
  reserve(count: number): void {
    this.words = withRoom(this.words, wordsFor(this.length + count));
  }

  /**
   * Appends the letters of `text[from, to)`, passing over blanks. Returns where it stopped: at `to`, or at the first
   * byte that is neither, such as a line feed.
   */
  append(text: DataView, from: number, to: number): number {
    const { words } = this;
    // The bits of words[word] from `shift` up are zero.
    let word = (this.length >>> 4) + 1;
    let shift = (this.length & 15) << 1;
    let at = from;
    for (;;) {
      let pending = words[word];
      for (; at + 16 <= to; at += 16) {
        const a = text.getInt32(at, true) & UPPER_CASE;
        const b = text.getInt32(at + 4, true) & UPPER_CASE;
        const c = text.getInt32(at + 8, true) & UPPER_CASE;
        const d = text.getInt32(at + 12, true) & UPPER_CASE;
        const packedA = packFour(a);
        const packedB = packFour(b);
        const packedC = packFour(c);
        const packedD = packFour(d);
        if ((SPELLING[packedA] ^ a) | (SPELLING[packedB] ^ b) | (SPELLING[packedC] ^ c) | (SPELLING[packedD] ^ d))
          break;
        const window = packedA | (packedB << 8) | (packedC << 16) | (packedD << 24);
        words[word++] = pending | (window << shift);
        pending = (window >>> 1) >>> (31 - shift);
      }
      const slowEnd = Math.min(to, at + 16);
      for (; at < slowEnd; at++) {
        const code = BYTE_CLASS[text.getUint8(at)];
        if (code < N) pending |= code << shift;
        else if (code === NOT_A_LETTER) break;
        else if (code === BLANK) continue;
        else this.markUnknown((word - 1) * 16 + (shift >> 1), code);
        shift += 2;
        if (shift === 32) {
          words[word++] = pending;
          pending = shift = 0;
        }
      }
      words[word] = pending;
      if (at < slowEnd || at === to) break;
    }
    this.length = (word - 1) * 16 + (shift >> 1);
    return at;
  }

  /** Drops the letters from `length` on. */
  truncate(length: number): void {
    this.words[(length >>> 4) + 1] &= (1 << ((length & 15) << 1)) - 1;
    if (this.hasUnknown && length >>> 5 < this.unknown.length) {
      this.unknown[length >>> 5] &= ~(-1 << (length & 31));
      this.unknown.fill(0, (length >>> 5) + 1, (this.length >>> 5) + 1);
    }
    this.length = length;
  }

  private markUnknown(position: number, code: number): void {
    this.unknown = withRoom(this.unknown, (position >>> 5) + 1);
    this.unknown[position >>> 5] |= 1 << (position & 31);
    this.hasUnknown = true;
    if (code === AMINO_ACID) this.aminoAcids++;
    if (code === GAP) this.gaps++;
  }

  /** The letters so far, valid until the packer next changes. */
  view(): PackedLetters {
    const { length, words } = this;
    if (!this.hasUnknown) return { length, words, unknown: NO_UNKNOWN };
    const unknownWords = (length >>> 5) + 1;
    this.unknown = withRoom(this.unknown, unknownWords);
    return { length, words, unknown: this.unknown.subarray(0, unknownWords) };
  }
}

/** A copy that other threads can read. */
export function shareLetters({ length, words, unknown }: PackedLetters): PackedLetters {
  return { length, words: sharedCopy(words, wordsFor(length)), unknown: sharedCopy(unknown) };
}
