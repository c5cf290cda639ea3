/**
 * A sequence over `symbols.ts` with rank in O(1), at one byte a symbol.
 *
 * It is stored in blocks of 32 symbols: five counts of the symbols 1 to 5 before the block, then three bit planes. A
 * block is 32 bytes, so one cache line gives the ranks of all symbols. The counts start from the number of smaller
 * symbols in the sequence, so that in a BWT a rank is already a backward step.
 */
import type { localArray } from '../memory/arrays.js';
import { popCount } from './bit-vector.js';
import { countSmaller } from './suffix-array.js';
import { LETTER_SET, SYMBOL_COUNT, WALL } from './symbols.js';

export type SymbolRanks = Int32Array;

const BLOCK_WORDS: number = 8;
const PLANES: number = 5;

/** O(n). `allocate` decides whether other threads can read the result. */
export function buildSymbolRanks(symbols: Uint8Array, allocate: typeof localArray): SymbolRanks {
  const blocks = allocate(Int32Array, BLOCK_WORDS * ((symbols.length >>> 5) + 1));
  const steps = countSmaller(symbols, SYMBOL_COUNT);
  for (let block = 0, at = 0; block < blocks.length; block += BLOCK_WORDS) {
    for (let symbol = 1; symbol < SYMBOL_COUNT; symbol++) blocks[block + symbol - 1] = steps[symbol];
    let ones = 0;
    let twos = 0;
    let fours = 0;
    for (let bit = 0; bit < 32 && at < symbols.length; bit++, at++) {
      const symbol = symbols[at];
      steps[symbol]++;
      ones |= (symbol & 1) << bit;
      twos |= ((symbol >> 1) & 1) << bit;
      fours |= (symbol >> 2) << bit;
    }
    blocks[block + PLANES] = ones;
    blocks[block + PLANES + 1] = twos;
    blocks[block + PLANES + 2] = fours;
  }
  return blocks;
}

export function symbolAt(blocks: SymbolRanks, at: number): number {
  const planes = BLOCK_WORDS * (at >>> 5) + PLANES;
  const bit = at & 31;
  return (
    ((blocks[planes] >>> bit) & 1) |
    (((blocks[planes + 1] >>> bit) & 1) << 1) |
    (((blocks[planes + 2] >>> bit) & 1) << 2)
  );
}

/** The number of smaller symbols in the sequence, plus that of `symbol` before `at`. It is not the separator. */
export function sortedPlace(blocks: SymbolRanks, at: number, symbol: number): number {
  const block = BLOCK_WORDS * (at >>> 5);
  const differing =
    (blocks[block + PLANES] ^ ((symbol << 31) >> 31)) |
    (blocks[block + PLANES + 1] ^ ((symbol << 30) >> 31)) |
    (blocks[block + PLANES + 2] ^ ((symbol << 29) >> 31));
  return blocks[block + symbol - 1] + popCount(~(differing | (-1 << (at & 31))));
}

/**
 * The symbols other than the separator that may occur in `[at, at + count)`, as a set: exactly those if the range lies
 * in one block, as most do.
 */
export function possibleSymbols(blocks: SymbolRanks, at: number, count: number): number {
  if ((at & 31) + count >= 32) return LETTER_SET | (1 << WALL);
  const planes = BLOCK_WORDS * (at >>> 5) + PLANES;
  const range = ~(-1 << count) << (at & 31);
  const ones = blocks[planes] & range;
  const twos = blocks[planes + 1] & range;
  const fours = blocks[planes + 2] & range;
  return (
    (+((ones & ~(twos | fours)) !== 0) << 1) |
    (+((twos & ~ones) !== 0) << 2) |
    (+((twos & ones) !== 0) << 3) |
    (+((fours & ~ones) !== 0) << 4) |
    (+((fours & ones) !== 0) << 5)
  );
}
