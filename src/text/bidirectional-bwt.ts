/**
 * The bidirectional BWT (Schnattinger, Ohlebusch and Gog, 2012) of a text over `symbols.ts`.
 *
 * A string is known by three numbers: its first rank among the text's suffixes, its reverse's first rank among the
 * reversed text's, and its count of occurrences. The empty string is `(0, 0, length)`.
 *
 * Each direction is a sequence of `symbol-ranks.ts`, so the whole is 2 bytes a symbol.
 */
import { localArray } from '../memory/arrays.js';
import { sortSuffixes } from './suffix-array.js';
import { buildSymbolRanks, possibleSymbols, sortedPlace, type SymbolRanks } from './symbol-ranks.js';
import { SEPARATOR, SYMBOL_COUNT } from './symbols.js';

export interface BidirectionalBwt {
  readonly length: number;
  readonly forward: SymbolRanks;
  readonly reverse: SymbolRanks;
}

/** A string's extensions, by symbol. Only the entries of the symbols that occur are set. */
export class Extensions {
  readonly forwardRanks: Int32Array = new Int32Array(SYMBOL_COUNT);
  readonly reverseRanks: Int32Array = new Int32Array(SYMBOL_COUNT);
  readonly counts: Int32Array = new Int32Array(SYMBOL_COUNT);
  /** Where one occurrence of each starts. Only `r-index.ts` sets them. */
  readonly samples: Int32Array = new Int32Array(SYMBOL_COUNT);
}

/** The symbol before each suffix. */
function transform(text: Uint8Array, suffixArray: Int32Array, allocate: typeof localArray): SymbolRanks {
  sortSuffixes(text, SYMBOL_COUNT, suffixArray);
  const symbols = localArray(Uint8Array, text.length);
  for (let rank = 0; rank < text.length; rank++)
    symbols[rank] = suffixArray[rank] > 0 ? text[suffixArray[rank] - 1] : SEPARATOR;
  return buildSymbolRanks(symbols, allocate);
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
  const reverse = transform(text.reverse(), suffixArray, allocate);
  advance?.(0.5);
  return { length: text.length, forward: transform(text.reverse(), suffixArray, allocate), reverse };
}

/** Steps in one direction's BWT. In the other direction the extensions share out the string's interval in order. */
function extend(
  blocks: SymbolRanks,
  rank: number,
  otherRank: number,
  count: number,
  ranks: Int32Array,
  otherRanks: Int32Array,
  counts: Int32Array,
): number {
  let symbols = 0;
  for (let untried = possibleSymbols(blocks, rank, count), otherEnd = otherRank + count; untried !== 0;) {
    const symbol = 31 - Math.clz32(untried);
    untried ^= 1 << symbol;
    ranks[symbol] = sortedPlace(blocks, rank, symbol);
    counts[symbol] = sortedPlace(blocks, rank + count, symbol) - ranks[symbol];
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
