// The codes of a deflate block (RFC 1951, section 3.2): their lengths as its header gives them, and tables to decode by.
import { Entry, Size } from './layout.js';
import { peek } from './symbols.js';

const BLOCK_END: number = 256;
const MOST_LITERAL_CODES: number = 286;
const MOST_DISTANCE_CODES: number = 30;
/** The header gives the lengths in a code of their own, whose lengths come in this order. */
const HEADER_ORDER: readonly number[] = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

/** The length of each symbol's code, or 0 if it has none. */
export interface CodeLengths {
  /** Literals, the block's end, and the lengths of matches. */
  readonly literals: Uint8Array;
  readonly distances: Uint8Array;
}

export const FIXED_LENGTHS: CodeLengths = {
  literals: new Uint8Array(288).fill(8).fill(9, 144, 256).fill(7, 256, 280),
  distances: new Uint8Array(32).fill(5),
};

function matchEntry(base: number, extraBits: number): number {
  return Entry.IsMatch | (base << Entry.ValueShift) | (extraBits << Entry.ExtraBitsShift);
}

function literalEntry(symbol: number): number {
  if (symbol < BLOCK_END) return Entry.IsLiteral | (symbol << Entry.ValueShift);
  if (symbol === BLOCK_END) return Entry.IsBlockEnd;
  if (symbol >= MOST_LITERAL_CODES) return Entry.IsInvalid;
  const rank = symbol - BLOCK_END - 1;
  if (rank < 4 || symbol === MOST_LITERAL_CODES - 1) return matchEntry(rank < 4 ? 3 + rank : 258, 0);
  const extraBits = (rank >> 2) - 1;
  return matchEntry(3 + ((4 + (rank & 3)) << extraBits), extraBits);
}

function distanceEntry(symbol: number): number {
  if (symbol >= MOST_DISTANCE_CODES) return Entry.IsInvalid;
  const extraBits = (symbol >> 1) - 1;
  return symbol < 2 ? matchEntry(1 + symbol, 0) : matchEntry(1 + ((2 + (symbol & 1)) << extraBits), extraBits);
}

const LITERAL_ENTRIES: Int32Array = Int32Array.from(FIXED_LENGTHS.literals, (_, symbol) => literalEntry(symbol));
const DISTANCE_ENTRIES: Int32Array = Int32Array.from(FIXED_LENGTHS.distances, (_, symbol) => distanceEntry(symbol));

const counts = new Int32Array(Size.LongestCode + 1);
const nextCodes = new Int32Array(Size.LongestCode + 1);

/**
 * Whether the lengths make a code that zlib takes: one with no unused string of bits, or else with at most one symbol,
 * of one bit. It leaves the first code of each length in `nextCodes`.
 */
function isCode(lengths: Uint8Array): boolean {
  counts.fill(0);
  for (let symbol = 0; symbol < lengths.length; symbol++) counts[lengths[symbol]]++;
  let code = 0;
  for (let length = 1; length <= Size.LongestCode; length++) {
    nextCodes[length] = code <<= 1;
    code += counts[length];
  }
  return code === 1 << Size.LongestCode || (counts[1] <= 1 && counts[0] + counts[1] === lengths.length);
}

/** A code is stored from its first bit on, and the input is read from its lowest. */
function reversed(code: number, length: number): number {
  code = ((code & 0x5555) << 1) | ((code >> 1) & 0x5555);
  code = ((code & 0x3333) << 2) | ((code >> 2) & 0x3333);
  code = ((code & 0x0f0f) << 4) | ((code >> 4) & 0x0f0f);
  return (((code & 0xff) << 8) | (code >> 8)) >> (16 - length);
}

/** Gives each string of `shortBits` bits its entry. Longer codes go after those, by `LongestCode` bits. */
function fillTable(table: Int32Array, shortBits: number, lengths: Uint8Array, entries: Int32Array): void {
  const shortEntries = 1 << shortBits;
  isCode(lengths);
  table.fill(Entry.IsInvalid | 1, 0, shortEntries);
  for (let symbol = 0; symbol < lengths.length; symbol++) {
    const length = lengths[symbol];
    if (length === 0) continue;
    const bits = reversed(nextCodes[length]++, length);
    const value = entries[symbol] | length;
    const isLong = length > shortBits;
    if (isLong) table[bits & (shortEntries - 1)] = 0;
    const end = isLong ? shortEntries + (1 << Size.LongestCode) : shortEntries;
    for (let at = isLong ? shortEntries + bits : bits; at < end; at += 1 << length) table[at] = value;
  }
}

export function fillTables(literalTable: Int32Array, distanceTable: Int32Array, lengths: CodeLengths): void {
  fillTable(literalTable, Size.ShortCode, lengths.literals, LITERAL_ENTRIES);
  fillTable(distanceTable, Size.ShortCode, lengths.distances, DISTANCE_ENTRIES);
}

const HEADER_CODE_BITS: number = 7;

/** Reads the headers of blocks that have codes of their own. Faults are in zlib's words. */
export class HeaderReader {
  /** How far it has read. */
  bit: number = 0;
  private readonly headerLengths: Uint8Array = new Uint8Array(HEADER_ORDER.length);
  private readonly headerTable: Int32Array = new Int32Array(1 << HEADER_CODE_BITS);
  private readonly lengths: Uint8Array = new Uint8Array(MOST_LITERAL_CODES + MOST_DISTANCE_CODES);

  constructor(private readonly input: DataView) {}

  /** `bit` is past the three bits that open every block. */
  read(bit: number): CodeLengths | string {
    this.bit = bit;
    const literalCount = 257 + this.take(5);
    const distanceCount = 1 + this.take(5);
    const headerCount = 4 + this.take(4);
    if (literalCount > MOST_LITERAL_CODES || distanceCount > MOST_DISTANCE_CODES) {
      return 'too many length or distance symbols';
    }
    if (!this.readHeaderCode(headerCount)) return 'invalid code lengths set';
    if (!this.readLengths(literalCount + distanceCount)) return 'invalid bit length repeat';
    if (this.lengths[BLOCK_END] === 0) return 'invalid code -- missing end-of-block';
    const literals = this.lengths.slice(0, literalCount);
    const distances = this.lengths.slice(literalCount, literalCount + distanceCount);
    if (!isCode(literals)) return 'invalid literal/lengths set';
    return isCode(distances) ? { literals, distances } : 'invalid distances set';
  }

  private take(count: number): number {
    const bits = peek(this.input, this.bit) & ((1 << count) - 1);
    this.bit += count;
    return bits;
  }

  private readHeaderCode(count: number): boolean {
    const { headerLengths } = this;
    for (let i = 0; i < HEADER_ORDER.length; i++) headerLengths[HEADER_ORDER[i]] = this.take(i < count ? 3 : 0);
    if (!isCode(headerLengths) || counts[0] >= headerLengths.length - 1) return false;
    fillTable(this.headerTable, HEADER_CODE_BITS, headerLengths, LITERAL_ENTRIES);
    return true;
  }

  private readLengths(count: number): boolean {
    const { lengths, headerTable } = this;
    for (let at = 0; at < count;) {
      const entry = headerTable[peek(this.input, this.bit) & (headerTable.length - 1)];
      const symbol = entry >>> Entry.ValueShift;
      this.bit += entry & Entry.LengthMask;
      if (symbol < 16) {
        lengths[at++] = symbol;
        continue;
      }
      // 16 repeats the last length; 17 and 18 give a short and a long run of zeros.
      const end = at + (symbol === 18 ? 11 : 3) + this.take(symbol === 18 ? 7 : symbol - 14);
      if (end > count || (symbol === 16 && at === 0)) return false;
      for (const length = symbol === 16 ? lengths[at - 1] : 0; at < end;) lengths[at++] = length;
    }
    return true;
  }
}
