import { withRoom } from '../../memory/arrays.js';

const MAX_DIGITS: number = 9;
const PAGE_BITS: number = 10;
const PAGE_SIZE: number = 1 << PAGE_BITS;
const [PLUS, COMMA, MINUS, ZERO, REVERSE, FORWARD] = [0x2b, 0x2c, 0x2d, 0x30, 0x3c, 0x3e];

/**
 * A fast path for steps, which are most of a pangenome's file. Where segments are named by numbers, as they nearly always
 * are, a name that has been seen is resolved by an array and not by hashing. The array is in pages, since a part of a graph
 * keeps the large numbers of the whole.
 */
export class NumberedSteps {
  /** The nodes that the last scan resolved are `nodes[0, count)`. There is always room for one more. */
  readonly nodes: Uint32Array = new Uint32Array(4096);
  count: number = 0;
  /** Where each page starts in `entries`. The first page there stays empty, for numbers that have none. */
  private pageStarts: Int32Array = new Int32Array(64);
  /** For each number, its forward node plus one, or 0. */
  private entries: Int32Array = new Int32Array(2 * PAGE_SIZE);
  private used: number = PAGE_SIZE;
  private known: number = 0;

  /** Notes a segment if its name is a number without leading zeros, and the pages stay dense enough. */
  remember(bytes: Uint8Array, start: number, end: number, node: number): void {
    if (end === start || end - start > MAX_DIGITS || bytes[start] === ZERO) return;
    let number = 0;
    for (let at = start; at < end; at++) {
      if ((bytes[at] - ZERO) >>> 0 > 9) return;
      number = 10 * number + bytes[at] - ZERO;
    }
    const page = number >> PAGE_BITS;
    if (page >= this.pageStarts.length) this.pageStarts = withRoom(this.pageStarts, page + 1);
    if (this.pageStarts[page] === 0) {
      if (this.used > Math.min(2 ** 30, 16 * this.known + 1024 * PAGE_SIZE)) return;
      this.pageStarts[page] = this.used;
      this.entries = withRoom(this.entries, (this.used += PAGE_SIZE));
    }
    this.entries[this.pageStarts[page] + (number & (PAGE_SIZE - 1))] = (node & ~1) + 1;
    this.known++;
  }

  /** Resolves steps of the form `12+,` from `start` on, and returns where the first other one, or the last, begins. */
  scanPath(bytes: Uint8Array, start: number, end: number): number {
    const { nodes } = this;
    let count = 0;
    // A step that starts before this has its digits and the two bytes after them inside the field.
    for (const safe = end - MAX_DIGITS - 3; start < safe && count < nodes.length - 1;) {
      const at = this.scanNumber(bytes, start);
      const sign = bytes[at];
      if (this.found < 0 || (sign !== PLUS && sign !== MINUS) || bytes[at + 1] !== COMMA) break;
      nodes[count++] = this.found + ((sign - PLUS) >> 1);
      start = at + 2;
    }
    this.count = count;
    return start;
  }

  /** As `scanPath`, for steps of the form `>12`. */
  scanWalk(bytes: Uint8Array, start: number, end: number): number {
    const { nodes } = this;
    let count = 0;
    let sign = bytes[start];
    if (sign !== FORWARD && sign !== REVERSE) end = start;
    for (const safe = end - MAX_DIGITS - 3; start < safe && count < nodes.length - 1;) {
      const at = this.scanNumber(bytes, start + 1);
      const nextSign = bytes[at];
      if (this.found < 0 || (nextSign | 2) !== FORWARD) break;
      nodes[count++] = this.found + ((FORWARD - sign) >> 1);
      sign = nextSign;
      start = at;
    }
    this.count = count;
    return start;
  }

  /** The forward node of the number that `scanNumber` read, or -1. */
  private found: number = -1;

  /** Reads up to `MAX_DIGITS` digits, and returns where they end. */
  private scanNumber(bytes: Uint8Array, start: number): number {
    let number = 0;
    let at = start;
    for (let digit; at < start + MAX_DIGITS && (digit = bytes[at] - ZERO) >>> 0 <= 9; at++) {
      number = (Math.imul(10, number) + digit) | 0;
    }
    const page = number >> PAGE_BITS;
    const isListed = bytes[start] !== ZERO && page < this.pageStarts.length;
    this.found = isListed ? this.entries[this.pageStarts[page] + (number & (PAGE_SIZE - 1))] - 1 : -1;
    return at;
  }
}
