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
import { LETTER_SET, SEPARATOR, SYMBOL_COUNT, WALL } from './symbols.js';

export interface BidirectionalBwt {
  readonly length: number;
  readonly forward: Int32Array;
  readonly reverse: Int32Array;
}

const BLOCK_WORDS: number = 8;
const PLANES: number = 5;

/** A string's extensions, by symbol. Only the entries of the symbols that occur are set. */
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
  advance?: (done: number) => void,
): BidirectionalBwt {
  const transform = (before: number): Int32Array =>
    fillBlocks(
      text,
      sortSuffixes(text, SYMBOL_COUNT, suffixArray, advance && ((done = 0) => advance(before + done / 2))),
      allocate(Int32Array, BLOCK_WORDS * ((text.length >>> 5) + 1)),
    );
  text.reverse();
  const reverse = transform(0);
  text.reverse();
  return { length: text.length, forward: transform(0.5), reverse };
}

/** The backward step from `rank` with a symbol that is not the separator. */
function step(blocks: Int32Array, rank: number, symbol: number): number {
  const block = BLOCK_WORDS * (rank >>> 5);
  const differing =
    (blocks[block + PLANES] ^ ((symbol << 31) >> 31)) |
    (blocks[block + PLANES + 1] ^ ((symbol << 30) >> 31)) |
    (blocks[block + PLANES + 2] ^ ((symbol << 29) >> 31));
  return blocks[block + symbol - 1] + popCount(~(differing | (-1 << (rank & 31))));
}

/** The symbols that may occur in `[rank, rank + count)`: exactly those if it lies in one block, as most ranges do. */
function candidates(blocks: Int32Array, rank: number, count: number): number {
  if ((rank & 31) + count >= 32) return LETTER_SET | (1 << WALL);
  const planes = BLOCK_WORDS * (rank >>> 5) + PLANES;
  const range = ~(-1 << count) << (rank & 31);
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
  let symbols = 0;
  for (let untried = candidates(blocks, rank, count), otherEnd = otherRank + count; untried !== 0;) {
    const symbol = 31 - Math.clz32(untried);
    untried ^= 1 << symbol;
    ranks[symbol] = step(blocks, rank, symbol);
    counts[symbol] = step(blocks, rank + count, symbol) - ranks[symbol];
    otherRanks[symbol] = otherEnd -= counts[symbol];
    if (counts[symbol] > 0) symbols |= 1 << symbol;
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
