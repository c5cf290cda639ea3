import { withRoom } from '../../memory/arrays.js';

const MAX_DIGITS: number = 9;
const PAGE_BITS: number = 10;
const PAGE_SIZE: number = 1 << PAGE_BITS;
const CHUNK_STEPS: number = 4095;
/** The bytes that a scan may read from a step's start on. */
const LOOK_AHEAD: number = MAX_DIGITS + 3;
const [PLUS, COMMA, MINUS, ZERO, FORWARD] = Buffer.from('+,-0>');

/** Whether a byte is `>` or `<`. */
function isArrow(byte: number): boolean {
  return (byte | 2) === FORWARD;
}

/** How many of a word's four bytes, from the lowest, are digits. Only a byte that is none can carry into the next. */
function digitsIn(word: number): number {
  const others = (((word ^ 0x30303030) + 0x76767676) | word) & 0x80808080;
  return (32 - Math.clz32((others - 1) & ~others)) >> 3;
}

/** The number that a word's lowest `digits` bytes spell, for 1 to 4 of them. */
function valueOf(word: number, digits: number): number {
  const values = (word & 0x0f0f0f0f) << (32 - 8 * digits);
  const pairs = (Math.imul(values, 10) + (values >>> 8)) & 0x00ff00ff;
  return (Math.imul(pairs, 100) + (pairs >>> 16)) & 0xffff;
}

/** How many digits there are from `at` on, up to `MAX_DIGITS`. */
function countDigits(view: DataView, at: number): number {
  const first = digitsIn(view.getInt32(at, true));
  if (first < 4) return first;
  const second = digitsIn(view.getInt32(at + 4, true));
  return second < 4 ? 4 + second : digitsIn(view.getUint8(at + 8)) + 8;
}

/** The forward node of the segment that these digits name, or -1. */
function lookUp(pageStarts: Int32Array, entries: Int32Array, view: DataView, at: number, digits: number): number {
  const word = view.getInt32(at, true);
  if (digits === 0 || (word & 255) === ZERO) return -1;
  let number = valueOf(word, ((digits - 1) & 3) + 1);
  if (digits > 8) number = (Math.imul(number, 10_000) + valueOf(view.getInt32(at + 1, true), 4)) | 0;
  if (digits > 4) number = (Math.imul(number, 10_000) + valueOf(view.getInt32(at + digits - 4, true), 4)) | 0;
  const page = number >> PAGE_BITS;
  return page < pageStarts.length ? entries[pageStarts[page] + (number & (PAGE_SIZE - 1))] - 1 : -1;
}

/**
 * A fast path for steps, which are most of a pangenome's file. Where segments are named by numbers, as they nearly always
 * are, a name that has been seen is resolved by an array and not by hashing. The array is in pages, since a part of a graph
 * keeps the large numbers of the whole.
 */
export class NumberedSteps {
  /** The nodes that the last scan resolved are `nodes[0, count)`. There is always room for one more. */
  readonly nodes: Uint32Array = new Uint32Array(CHUNK_STEPS + 1);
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
  scanPath(view: DataView, start: number, end: number): number {
    const { nodes, entries, pageStarts } = this;
    let count = 0;
    for (const safe = end - LOOK_AHEAD; start < safe && count < CHUNK_STEPS;) {
      const digits = countDigits(view, start);
      const node = lookUp(pageStarts, entries, view, start, digits);
      const after = view.getUint16(start + digits, true);
      if (node < 0 || (after !== ((COMMA << 8) | PLUS) && after !== ((COMMA << 8) | MINUS))) break;
      nodes[count++] = node | ((after >> 2) & 1);
      start = (start + digits + 2) | 0;
    }
    this.count = count;
    return start;
  }

  /** As `scanPath`, for steps of the form `>12`. */
  scanWalk(view: DataView, start: number, end: number): number {
    const { nodes, entries, pageStarts } = this;
    let count = 0;
    let sign = view.getUint8(start);
    for (const safe = isArrow(sign) ? end - LOOK_AHEAD : start; start < safe && count < CHUNK_STEPS;) {
      const digits = countDigits(view, start + 1);
      const node = lookUp(pageStarts, entries, view, start + 1, digits);
      const next = (start + 1 + digits) | 0;
      const nextSign = view.getUint8(next);
      if (node < 0 || !isArrow(nextSign)) break;
      nodes[count++] = node | ((FORWARD - sign) >> 1);
      sign = nextSign;
      start = next;
    }
    this.count = count;
    return start;
  }
}
