import { ABSENT, PairTable } from '../../memory/pair-table.js';
import { N } from '../../text/letters.js';
import type { Block } from './blocks.js';
import { isMatch } from './codes.js';
import { ALLELE_SEED, MOST_SEED_COPIES } from './parameters.js';

/** Calls `visit` with each seed that has no `N`, and where it starts. */
function eachSeed(codes: Uint8Array, visit: (seed: number, start: number) => void): void {
  for (let at = 0, seed = 0, known = 0; at < codes.length; at++) {
    seed = ((seed << 2) | (codes[at] & 3)) & (4 ** ALLELE_SEED - 1);
    known = codes[at] === N ? 0 : known + 1;
    if (known >= ALLELE_SEED) visit(seed, at + 1 - ALLELE_SEED);
  }
}

/** Finds the exact matches between one allele and parts of the reference. O(letters of both + matched letters). */
export class AlleleAnchors {
  /** Where each seed last starts, and for each start where its seed started before and how often it has so far. */
  private readonly lastStarts: PairTable = new PairTable();
  private readonly earlierStarts: Int32Array;
  private readonly copies: Int32Array;

  constructor(private readonly query: Uint8Array) {
    this.earlierStarts = new Int32Array(query.length);
    this.copies = new Int32Array(query.length);
    eachSeed(query, (seed, start) => {
      const earlier = (this.earlierStarts[start] = this.lastStarts.get(seed, 0));
      this.copies[start] = earlier === ABSENT ? 1 : this.copies[earlier] + 1;
      this.lastStarts.setLast(seed, 0, start);
    });
  }

  /** Adds the matches with `target`, which has a tract's letters from the locus `origin` on. */
  addMatches(target: Uint8Array, origin: number, tract: number, blocks: Block[]): void {
    const { query } = this;
    const diagonalEnds = new PairTable();
    eachSeed(target, (seed, at) => {
      const last = this.lastStarts.get(seed, 0);
      if (last === ABSENT || this.copies[last] > MOST_SEED_COPIES) return;
      for (let start = last; start !== ABSENT; start = this.earlierStarts[start]) {
        const shift = at - start;
        if (start < diagonalEnds.get(shift, 0)) continue;
        let end = start + ALLELE_SEED;
        while (end < query.length && end + shift < target.length && isMatch(query[end], target[end + shift])) end++;
        diagonalEnds.setLast(shift, 0, end);
        blocks.push({ start, end, locus: origin + at, tract });
      }
    });
  }
}
