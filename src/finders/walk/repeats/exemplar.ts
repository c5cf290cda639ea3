import { agreeBefore, agreeFrom, windowFrom, wordsFor } from '../../../text/letters.js';
import type { Comparer } from '../match/comparer.js';

/*
 * A crowd's *exemplar* is one of its entries whose letters around the seed most others have too. A query or a walk is
 * *usual* for as long as it has the exemplar's letters. A usual query needs no filler, since few of the crowd's
 * candidates fail it beside the seed. So only the entries with an unusual walk get fillers, and close copies need few.
 */

/** An exemplar has this many letters on each side, from the middle one to the end of the furthest filler. */
export function exemplarReach(radius: number, period: number): number {
  return radius + period;
}

export function storedWords(reach: number): number {
  return Math.ceil((2 * reach - 1) / 16);
}

/** Compares queries with the exemplars that crowds' records hold. */
export class ExemplarReader {
  /** After `compare`: for how many letters the query is usual, from the middle on, to the right and to the left. */
  ahead: number = 0;
  behind: number = 0;
  private readonly words: Int32Array;
  private readonly wordCount: number;

  constructor(
    private readonly comparer: Comparer,
    private readonly reach: number,
  ) {
    this.wordCount = storedWords(reach);
    this.words = new Int32Array(wordsFor(2 * reach - 1));
  }

  /** Compares at most so many letters on each side of the batch's letter `middle`. */
  compare(crowds: Int32Array, record: number, middle: number, mostAhead: number, mostBehind: number): void {
    const { words, wordCount, reach } = this;
    const { strands, mirror } = this.comparer;
    for (let word = 0; word < wordCount; word++) words[word + 1] = crowds[record - wordCount + word];
    // The middle letter tells the strand.
    const isFlipped = ((windowFrom(words, reach - 1) ^ windowFrom(strands, middle)) & 1) === 1;
    const at = isFlipped ? mirror - middle - 1 : middle;
    const right = agreeFrom(words, reach - 1, strands, at, isFlipped ? mostBehind : mostAhead);
    const left = agreeBefore(words, reach, strands, at + 1, isFlipped ? mostAhead : mostBehind);
    this.ahead = isFlipped ? left : right;
    this.behind = isFlipped ? right : left;
  }
}
