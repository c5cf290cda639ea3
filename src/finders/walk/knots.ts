import type { NumberList } from '../../memory/arrays.js';

/**
 * A *knot* is a position whose seeds are too many to list. It has one *pattern* in their place: for each of the 2r + 1
 * columns, the set of letters that some walk has there, as bits. The patterns are sorted, so they form a trie, and a
 * look-up enters only the branches that admit its seed. That takes 2r + 10 bytes a knot, however many its walks.
 */
export interface Knots {
  readonly positions: Uint32Array;
  /** End to end, each on the forward strand. */
  readonly patterns: Uint8Array;
  /** How many columns each pattern shares with the one before it. */
  readonly shared: Uint8Array;
  /** The next pattern whose `shared` is less than this one's. */
  readonly skips: Uint32Array;
}

/** Appends the knots whose pattern admits `seed`, which has one bit set in each column. */
export function findKnots({ positions, patterns, shared, skips }: Knots, seed: Uint8Array, found: NumberList): void {
  const width = seed.length;
  const count = positions.length;
  // The columns that a pattern shares with the one before are known to admit the seed.
  for (let knot = 0; knot < count;) {
    let column = shared[knot];
    while (column < width && (patterns[knot * width + column] & seed[column]) !== 0) column++;
    if (column === width) found.push(positions[knot]);
    for (knot++; knot < count && shared[knot] > column;) knot = skips[knot];
  }
}
