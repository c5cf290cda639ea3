/*
 * A draft is the text of a part of a gzip stream, inflated without the window of 32 kB before it. Its letters have 16
 * bits: a byte, or from `FIRST_PLACEHOLDER` on a place in that window.
 */
import type { FileRange } from '../../file-range.js';
import type { CodeLengths } from './huffman.js';

export const FIRST_PLACEHOLDER: number = 256;
/** zlib's words for a match that reaches back before its member's start. */
export const TOO_FAR_BACK: string = 'invalid distance too far back';

/** What comes next in a gzip stream. */
export const enum Stage {
  MemberHeader,
  BlockHeader,
  StoredBytes,
  Symbols,
  Trailer,
  Padding,
}

/** A place in a gzip stream, with all but the window that any thread needs to go on from there. */
export interface Cursor {
  bit: number;
  stage: Stage;
  isLastBlock: boolean;
  /** Of a stored block. */
  bytesLeft: number;
  /** Of any other block. */
  lengths?: CodeLengths;
}

export function cursorAt(bit: number, stage: Stage): Cursor {
  return { bit, stage, isLastBlock: false, bytesLeft: 0 };
}

/** The making of a draft. Its arrays are in shared memory. Any thread can do it. */
export interface DraftTask {
  readonly stored: Uint8Array | FileRange;
  /** Without it, the draft starts at the first block that is found before `stopBit`. */
  readonly from?: Cursor;
  /** The draft ends before the first block from here on that could be found, if its input and its room last. */
  readonly stopBit: number;
  readonly letters: Uint16Array;
}

export const enum Stop {
  Block,
  InputEnd,
  NoRoom,
  Fault,
}

/** Where a member ends in a draft, and what its trailer says. */
export interface MemberEnd {
  readonly at: number;
  readonly crc: number;
  readonly size: number;
}

export interface Draft {
  readonly startBit: number;
  readonly end: Cursor;
  readonly stop: Stop;
  readonly fault?: string;
  readonly length: number;
  readonly memberEnds: readonly MemberEnd[];
}
