import { HeaderReader } from './huffman.js';
import { peek } from './symbols.js';

/** The bits that are sifted at once. Each needs the 12 after it, and `peek` gives 25. */
const SIFTED_BITS: number = 12;
/** A code is complete when its symbols' shares, of 2^-length each, add up to this one. */
const WHOLE_CODE: number = 1 << 7;
/** The shares of four lengths of three bits each. */
let shares: Uint16Array | undefined;

function sharesOfFour(): Uint16Array {
  const table = new Uint16Array(1 << 12);
  for (let bits = 1; bits < table.length; bits++)
    table[bits] = table[bits >> 3] + (bits & 7 && WHOLE_CODE >> (bits & 7));
  return table;
}

/** Whether the code in which a header at `bit` gives its lengths is complete. Few strings of bits pass. */
function hasCompleteHeaderCode(input: DataView, bit: number, table: Uint16Array): boolean {
  const width = 3 * (4 + (peek(input, bit + 13) & 15));
  const first = peek(input, bit + 17) & ((1 << Math.min(24, width)) - 1);
  const second = peek(input, bit + 41) & ((1 << Math.min(24, Math.max(0, width - 24))) - 1);
  const third = peek(input, bit + 65) & ((1 << Math.max(0, width - 48)) - 1);
  const sum = table[first & 0xfff] + table[first >> 12] + table[second & 0xfff] + table[second >> 12] + table[third];
  return sum === WHOLE_CODE;
}

/** The first bit from `from` on that passes the quick tests of a header, or at least `end`. */
function nextCandidate(input: DataView, from: number, end: number, table: Uint16Array): number {
  for (let base = from; base < end; base += SIFTED_BITS) {
    const bits = peek(input, base);
    // A header's bits 1 and 2 give its type. Four ones from bit 4 or bit 9 would count more codes than there are.
    const ones = bits & (bits >> 1) & (bits >> 2) & (bits >> 3);
    let hopeful = ~(bits >> 1) & (bits >> 2) & ~(ones >> 4) & ~(ones >> 9) & ((1 << SIFTED_BITS) - 1);
    for (; hopeful !== 0; hopeful &= hopeful - 1) {
      const bit = base + 31 - Math.clz32(hopeful & -hopeful);
      if (hasCompleteHeaderCode(input, bit, table)) return bit;
    }
  }
  return end;
}

/**
 * The first bit before `end` at which a block with codes of its own seems to start, or -1. Other bits pass for such a
 * header only rarely, but they can, so the inflating of what comes before has to confirm it.
 */
export function findBlock(input: DataView, end: number): number {
  const table = (shares ??= sharesOfFour());
  const headers = new HeaderReader(input);
  for (let bit = 0; (bit = nextCandidate(input, bit, end, table)) < end; bit++) {
    if (typeof headers.read(bit + 3) !== 'string') return bit;
  }
  return -1;
}
