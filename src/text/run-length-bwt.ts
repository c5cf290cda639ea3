/**
 * The run-length BWT of DNA (Mäkinen and Navarro, 2005): the counting half of the r-index.
 *
 * Only the runs of A, C, G and T are kept, grouped by letter and in row order, each with its first row and the row
 * that LF maps it to. That is 8 bytes a run, and a backward step is a binary search: O(log r).
 */
import { sharedArray } from '../memory/arrays.js';
import type { BwtRuns } from './bwt-runs.js';
import { TERMINATOR } from './prefix-free-parse.js';

/** The text's symbol for the letter `code` is `FIRST_LETTER + code`. The symbol of `N` also serves as a separator. */
export const FIRST_LETTER: number = TERMINATOR + 1;

export interface RunLengthBwt {
  readonly rows: number;
  /** The runs of the letter `code` are `[letterRuns[code], letterRuns[code + 1])`. */
  readonly letterRuns: Int32Array;
  readonly runStarts: Int32Array;
  /** LF maps run `i` onto `[runTargets[i], runTargets[i + 1])`. */
  readonly runTargets: Int32Array;
}

/** The rows `[from, to)`, whose suffixes begin with the pattern so far. */
export interface RowRange {
  from: number;
  to: number;
}

/** O(r). */
export function buildRunLengthBwt({ symbols, starts }: BwtRuns): RunLengthBwt {
  const letterRuns = sharedArray(Int32Array, 5);
  for (let run = 0; run < symbols.length; run++) {
    const code = symbols[run] - FIRST_LETTER;
    if (code >>> 2 === 0) letterRuns[code + 1]++;
  }
  for (let code = 0; code < 4; code++) letterRuns[code + 1] += letterRuns[code];
  const runStarts = sharedArray(Int32Array, letterRuns[4]);
  const runTargets = sharedArray(Int32Array, letterRuns[4] + 1);
  const cursors = letterRuns.slice();
  for (let run = 0; run < symbols.length; run++) {
    const code = symbols[run] - FIRST_LETTER;
    if (code >>> 2 !== 0) continue;
    runStarts[cursors[code]++] = starts[run];
    runTargets[cursors[code]] = starts[run + 1] - starts[run];
  }
  // Only the terminator's row comes before those that begin with A.
  runTargets[0] = 1;
  for (let run = 0; run < runStarts.length; run++) runTargets[run + 1] += runTargets[run];
  return { rows: starts[symbols.length], letterRuns, runStarts, runTargets };
}

/** The number of suffixes below the letter `code` followed by the suffix at `row`. */
export function lastToFirst({ letterRuns, runStarts, runTargets }: RunLengthBwt, code: number, row: number): number {
  let low = letterRuns[code];
  for (let high = letterRuns[code + 1]; low < high;) {
    const middle = (low + high) >>> 1;
    if (runStarts[middle] < row) low = middle + 1;
    else high = middle;
  }
  if (low === letterRuns[code]) return runTargets[low];
  return Math.min(runTargets[low], runTargets[low - 1] + (row - runStarts[low - 1]));
}

/** Puts `count` letters before the pattern, one by one. `letters` has two bits for each, the first in the lowest. */
export function stepBackward(bwt: RunLengthBwt, range: RowRange, letters: number, count: number): void {
  for (let step = 0; step < count && range.from < range.to; step++) {
    const code = (letters >>> (2 * step)) & 3;
    range.from = lastToFirst(bwt, code, range.from);
    range.to = lastToFirst(bwt, code, range.to);
  }
}
