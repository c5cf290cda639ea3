// What two long strings have in common. Every number here is part of the released graph, and so is fixed for good.
import { LinearAligner } from '../../map/align/linear-aligner.js';
import { lengthOf, Operation, operationOf, readLetters, walkLetters } from '../../map/cigar.js';
import type { Costs } from '../../map/costs.js';
import { ABSENT, PairTable } from '../../memory/pair-table.js';
import { N } from '../../text/letters.js';

/** A shorter match may be chance, and would cut an allele into tiny segments. It is also a word of 32 bits. */
export const LEAST_SHARED: number = 16;

/** Longer strings are not aligned, which bounds the memory at about a gigabyte. */
export const LONGEST_SHARED: number = 1 << 22;

/** Strings that are a few percent apart stay on one diagonal, and a gap of kilobases costs little. No end is clipped. */
const COSTS: Costs = {
  match: 2,
  mismatch: 6,
  unknown: 2,
  gapOpen: 10,
  gapExtend: 3,
  longGapOpen: 50,
  longGapExtend: 1,
  clip: 0,
};

/** `length` letters that are the same from `start` in an allele and from `otherStart` in another string. */
export interface CommonRun {
  readonly start: number;
  readonly otherStart: number;
  readonly length: number;
}

function forEachWord(letters: Uint8Array, visit: (word: number) => void): void {
  for (let at = 0, word = 0, known = 0; at < letters.length; at++) {
    word = (word << 2) | (letters[at] & 3);
    known = letters[at] === N ? 0 : known + 1;
    if (known >= LEAST_SHARED) visit(word);
  }
}

export class RunFinder {
  /** By a word and 0, its count in the allele; by a word and another string's number from 1, how many it has used. */
  private readonly counts: PairTable = new PairTable();

  private aligner: LinearAligner | undefined;

  /** For each other string, how many of its words of `LEAST_SHARED` letters can be paired with one of the allele's. */
  commonWords(letters: Uint8Array, others: readonly Uint8Array[]): number[] {
    const { counts } = this;
    const countUp = (word: number, owner: number): number => {
      const count = Math.max(0, counts.get(word, owner)) + 1;
      counts.setLast(word, owner, count);
      return count;
    };
    counts.clear();
    forEachWord(letters, (word) => countUp(word, 0));
    return others.map((other, index) => {
      let common = 0;
      forEachWord(other, (word) => {
        const available = counts.get(word, 0);
        if (available !== ABSENT && countUp(word, index + 1) <= available) common++;
      });
      return common;
    });
  }

  /** The long matches of an alignment of the two, end to end. */
  commonRuns(letters: Uint8Array, other: Uint8Array): CommonRun[] {
    const runs: CommonRun[] = [];
    let start = 0;
    let otherStart = 0;
    for (const run of (this.aligner ??= new LinearAligner(COSTS)).align(letters, other)) {
      const length = lengthOf(run);
      if (operationOf(run) === Operation.Match && length >= LEAST_SHARED) runs.push({ start, otherStart, length });
      start += readLetters(run);
      otherStart += walkLetters(run);
    }
    return runs;
  }
}
