/**
 * The alphabet of the texts that the paper's finders index, at one byte a symbol: `SEPARATOR`, then A, C, G and T as
 * 1 to 4, then `WALL`. A letter's symbol is its code plus one, which makes `N` a wall.
 */
import { letterAt, type PackedLetters } from './letters.js';

/** The paper's **0**. No match contains it or lies next to it. */
export const SEPARATOR: number = 0;
/** The paper's #. It ends a match, and differs from every symbol, itself included. */
export const WALL: number = 5;
export const SYMBOL_COUNT: number = 6;
/** A, C, G and T, as a set with bit `symbol` for each. */
export const LETTER_SET: number = 0b011110;

export function isLetter(symbol: number): boolean {
  return symbol !== SEPARATOR && symbol < WALL;
}

/** Writes the symbols of letters `[from, to)` to `target`, starting at `at`, and returns where they end. */
export function writeSymbols(letters: PackedLetters, from: number, to: number, target: Uint8Array, at: number): number {
  for (let position = from; position < to; position++) target[at++] = letterAt(letters, position) + 1;
  return at;
}

/** Turns `symbols[from, to)` into their reverse complement. */
export function reverseComplementSymbols(symbols: Uint8Array, from: number, to: number): void {
  symbols.subarray(from, to).reverse();
  for (let at = from; at < to; at++) if (isLetter(symbols[at])) symbols[at] = WALL - symbols[at];
}
