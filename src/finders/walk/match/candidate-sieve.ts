import { greater, lesser } from '../../../text/integers.js';
import { windowBefore, windowFrom } from '../../../text/letters.js';
import type { SearchContext } from '../search-context.js';
import type { Comparer } from './comparer.js';

/** The letters of a window. A side that agrees for all of them may go on for any length. */
const WINDOW: number = 16;

/** How many letters two windows share from their first on, given their difference. */
function sharedFirst(difference: number): number {
  return (32 - Math.clz32(~difference & (difference - 1))) >> 1;
}

/**
 * Drops the candidates that are too short, where no match leaves its node. It reads the text as if it had no ends and no `N`,
 * which can only make a match seem longer. Nothing in it branches, so it is far quicker than verifying them.
 */
export class CandidateSieve {
  private readonly words: Int32Array;
  private readonly comparer: Comparer;
  private readonly minLength: number;

  constructor({ graph, comparer, criteria }: SearchContext) {
    this.words = graph.letters.words;
    this.comparer = comparer;
    this.minLength = Math.min(criteria.minLength, 2 * WINDOW);
  }

  /**
   * Moves to the front of `candidates[from, to)` those that may be in a match of κ letters which starts before `endStart` and
   * ends after `floor`. Returns where they end.
   */
  sift(candidates: Uint32Array, from: number, to: number, middle: number, endStart: number, floor: number): number {
    const { words, minLength } = this;
    const { strands, mirror } = this.comparer;
    const ahead = windowFrom(strands, middle);
    const behind = windowBefore(strands, middle + 1);
    const mirroredAhead = windowFrom(strands, mirror - middle - 1);
    const mirroredBehind = windowBefore(strands, mirror - middle);
    const leastLeft = lesser(WINDOW, middle + 2 - endStart);
    const leastRight = greater(0, lesser(WINDOW, floor + 1 - middle));
    let kept = from;
    for (let at = from; at < to; at++) {
      const position = candidates[at];
      const after = windowFrom(words, position);
      const before = windowBefore(words, position + 1);
      // Both sides count the middle letter, so the wrong strand gives 0.
      let left = (Math.clz32(before ^ behind) >> 1) | sharedFirst(after ^ mirroredAhead);
      let right = sharedFirst(after ^ ahead) | (Math.clz32(before ^ mirroredBehind) >> 1);
      // A whole window is enough for any κ.
      left |= (left & WINDOW) << 1;
      right |= (right & WINDOW) << 1;
      candidates[kept] = position;
      kept += ~((left - leastLeft) | (right - leastRight) | (left + right - 1 - minLength)) >>> 31;
    }
    return kept;
  }
}
