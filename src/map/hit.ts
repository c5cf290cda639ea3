import type { Cigar } from './cigar.js';

/**
 * A part of a read, aligned to a walk. The CIGAR turns the walk, from `startOffset` in its first node to `endOffset` in its
 * last, into `read[start, end)`. It begins and ends with `=` or `X`, and the walk has no needless node.
 */
export interface Hit {
  readonly start: number;
  readonly end: number;
  readonly walk: readonly number[];
  readonly startOffset: number;
  readonly endOffset: number;
  readonly cigar: Cigar;
  /** The letters under `=`, and those under the other three operations. */
  readonly matches: number;
  readonly edits: number;
  /** The letters of the walk that are aligned. */
  readonly walkLetters: number;
  /** The tag `AS`. */
  readonly score: number;
  quality: number;
  /** False for another place of a part of the read that has a better one. */
  isPrimary: boolean;
}

export interface PairedHits {
  readonly first: readonly Hit[];
  readonly second: readonly Hit[];
  /** Whether the mates' first hits face inward, at a likely distance in the graph. */
  readonly isProper: boolean;
}
