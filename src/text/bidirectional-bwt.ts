/**
 * The bidirectional BWT (Schnattinger, Ohlebusch and Gog, 2012) of a text over `symbols.ts`.
 *
 * A string is known by three numbers: its first rank among the text's suffixes, its reverse's first rank among the
 * reversed text's, and its count of occurrences. The empty string is `(0, 0, length)`.
 *
 * Each direction is stored in blocks of 32 symbols: five counts of the symbols 1 to 5 before the block, then three bit
 * planes. A block is 32 bytes, so one cache line gives the ranks of all symbols, and the whole is 2 bytes a symbol.
 */
import { localArray } from '../memory/arrays.js';
import { popCount } from './bit-vector.js';
import { countSmaller, sortSuffixes } from './suffix-array.js';
import { SEPARATOR, SYMBOL_COUNT } from './symbols.js';

export interface BidirectionalBwt {
  readonly length: number;
  readonly forward: Int32Array;
  readonly reverse: Int32Array;
}

const BLOCK_WORDS: number = 8;
const PLANES: number = 5;

/** A string's extensions by each symbol but the separator. Entries of a symbol that does not occur have count 0. */
export class Extensions {
  readonly forwardRanks: Int32Array = new Int32Array(SYMBOL_COUNT);
  readonly reverseRanks: Int32Array = new Int32Array(SYMBOL_COUNT);
  readonly counts: Int32Array = new Int32Array(SYMBOL_COUNT);
}

/** The counts start from the number of smaller symbols in the text, so that a rank is already a backward step. */
function fillBlocks(text: Uint8Array, suffixArray: Int32Array, blocks: Int32Array): Int32Array {
  const steps = countSmaller(text, SYMBOL_COUNT);
  for (let block = 0, rank = 0; block < blocks.length; block += BLOCK_WORDS) {
    for (let symbol = 1; symbol < SYMBOL_COUNT; symbol++) blocks[block + symbol - 1] = steps[symbol];
    let ones = 0;
    let twos = 0;
    let fours = 0;
    for (let bit = 0; bit < 32 && rank < text.length; bit++, rank++) {
      const symbol = suffixArray[rank] > 0 ? text[suffixArray[rank] - 1] : SEPARATOR;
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

/**
 * Indexes a text that begins and ends with a separator, and leaves its suffix array in `suffixArray`. O(n).
 * `allocate` decides whether other threads can read the result.
 */
export function buildBidirectionalBwt(
  text: Uint8Array,
  suffixArray: Int32Array,
  allocate: typeof localArray = localArray,
): BidirectionalBwt {
  const transform = (): Int32Array =>
    fillBlocks(
      text,
      sortSuffixes(text, SYMBOL_COUNT, suffixArray),
      allocate(Int32Array, BLOCK_WORDS * ((text.length >>> 5) + 1)),
    );
  text.reverse();
  const reverse = transform();
  text.reverse();
  return { length: text.length, forward: transform(), reverse };
}

/** For each symbol from 1, the backward step from `rank`. */
function stepAll(blocks: Int32Array, rank: number, steps: Int32Array): void {
  const block = BLOCK_WORDS * (rank >>> 5);
  const before = ~(-1 << (rank & 31));
  const ones = blocks[block + PLANES] & before;
  const twos = blocks[block + PLANES + 1] & before;
  const fours = blocks[block + PLANES + 2] & before;
  steps[1] = blocks[block] + popCount(ones & ~(twos | fours));
  steps[2] = blocks[block + 1] + popCount(twos & ~ones);
  steps[3] = blocks[block + 2] + popCount(twos & ones);
  steps[4] = blocks[block + 3] + popCount(fours & ~ones);
  steps[5] = blocks[block + 4] + popCount(fours & ones);
}

/** Steps in one direction's BWT. In the other direction the extensions share out the string's interval in order. */
function extend(
  blocks: Int32Array,
  rank: number,
  otherRank: number,
  count: number,
  ranks: Int32Array,
  otherRanks: Int32Array,
  counts: Int32Array,
): number {
  stepAll(blocks, rank, ranks);
  stepAll(blocks, rank + count, counts);
  let symbols = 0;
  for (let symbol = SYMBOL_COUNT - 1, otherEnd = otherRank + count; symbol > SEPARATOR; symbol--) {
    const occurrences = (counts[symbol] -= ranks[symbol]);
    otherRanks[symbol] = otherEnd -= occurrences;
    symbols |= ((0 - occurrences) >>> 31) << symbol;
  }
  return symbols;
}

/** Puts a symbol before a string that has no separator. Returns the symbols that occur there, as a set. O(1). */
export function extendLeft(
  bwt: BidirectionalBwt,
  forwardRank: number,
  reverseRank: number,
  count: number,
  into: Extensions,
): number {
  return extend(bwt.forward, forwardRank, reverseRank, count, into.forwardRanks, into.reverseRanks, into.counts);
}

/** As `extendLeft`, with the symbol after the string. */
export function extendRight(
  bwt: BidirectionalBwt,
  forwardRank: number,
  reverseRank: number,
  count: number,
  into: Extensions,
): number {
  return extend(bwt.reverse, reverseRank, forwardRank, count, into.reverseRanks, into.forwardRanks, into.counts);
}
