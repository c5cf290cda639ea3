import { asView, localArray } from '../../memory/arrays.js';

/** The most bytes that `putNumber` touches. */
export const NUMBER_ROOM: number = 16;

/** The numbers below 1000 as little-endian words that end in a tab: with leading zeros, and without. */
const THREE_DIGITS: Int32Array = new Int32Array(1000);
const LEADING_DIGITS: Int32Array = new Int32Array(1000);
for (let value = 0; value < 1000; value++) {
  const word = 0x09303030 | (value / 100) | (((value / 10) % 10) << 8) | ((value % 10) << 16);
  THREE_DIGITS[value] = word;
  LEADING_DIGITS[value] = word >> (value < 10 ? 16 : value < 100 ? 8 : 0);
}

function putSmall(view: DataView, at: number, value: number): number {
  view.setInt32(at, LEADING_DIGITS[value], true);
  // The sign bits count the digits without a branch.
  return at + 2 + ((9 - value) >>> 31) + ((99 - value) >>> 31);
}

/** Writes a number below 1000 over the tab before `at`. */
function putThreeMore(view: DataView, at: number, value: number): number {
  view.setInt32(at - 1, THREE_DIGITS[value], true);
  return at + 3;
}

function putLarge(view: DataView, at: number, value: number): number {
  if (value > 999_999_999) return putThreeMore(view, putLarge(view, at, Math.floor(value / 1000)), value % 1000);
  // Integer division is several times as fast.
  const thousands = ((value | 0) / 1000) | 0;
  const millions = (thousands / 1000) | 0;
  const end =
    millions === 0
      ? putSmall(view, at, thousands)
      : putThreeMore(view, putSmall(view, at, millions), thousands - 1000 * millions);
  return putThreeMore(view, end, (value | 0) - 1000 * thousands);
}

/** Writes a whole number and a tab, and returns the position after them. */
export function putNumber(view: DataView, at: number, value: number): number {
  return value < 1000 ? putSmall(view, at, value) : putLarge(view, at, value);
}

/** The same for a number that may be negative. */
export function putSigned(view: DataView, at: number, value: number): number {
  view.setUint8(at, 0x2d);
  return putNumber(view, value < 0 ? at + 1 : at, Math.abs(value));
}

/** Writes ASCII text, and returns the position after it. */
export function putText(view: DataView, at: number, text: string): number {
  for (let i = 0; i < text.length; i++) view.setUint8(at + i, text.charCodeAt(i));
  return at + text.length;
}

/** Copies `source[from, to)`, and returns the position after it. */
export function putBytes(view: DataView, at: number, source: DataView, from: number, to: number): number {
  const length = to - from;
  if (length < 4) for (let i = 0; i < length; i++) view.setUint8(at + i, source.getUint8(from + i));
  else {
    for (let i = 0; i + 4 < length; i += 4) view.setInt32(at + i, source.getInt32(from + i, true), true);
    view.setInt32(at + length - 4, source.getInt32(to - 4, true), true);
  }
  return at + length;
}

/** Output on its way out through a fixed space, so that its size costs no memory. */
export class OutputBuffer {
  /** Writers call `reserve`, write to `view` from `used` on, and move `used`. */
  view: DataView;
  used: number = 0;
  private capacity: number = 0;
  private space: Uint8Array = new Uint8Array(0);
  private drain: (length: number) => void = () => undefined;
  /** Stands in for the space while a record is longer than it. */
  private overflow: Uint8Array | undefined;

  constructor() {
    this.view = asView(this.space);
  }

  /** `drain` must be done with the space's first `length` bytes when it returns. */
  begin(space: Uint8Array, drain: (length: number) => void): void {
    this.space = space;
    this.drain = drain;
    this.use(undefined);
  }

  reserve(bytes: number): void {
    if (this.used + bytes > this.capacity) this.makeRoom(bytes);
  }

  /** Returns how many bytes of the space are left to take. */
  finish(): number {
    const { overflow, space, used } = this;
    if (!overflow) return used;
    let from = 0;
    for (; used - from > space.length; from += space.length) {
      space.set(overflow.subarray(from, from + space.length));
      this.drain(space.length);
    }
    space.set(overflow.subarray(from, used));
    return used - from;
  }

  private makeRoom(bytes: number): void {
    const length = this.finish();
    if (length > 0) this.drain(length);
    if (bytes <= this.space.length) this.use(undefined);
    else this.use(this.overflow && this.overflow.length >= bytes ? this.overflow : localArray(Uint8Array, 2 * bytes));
  }

  private use(overflow: Uint8Array | undefined): void {
    this.overflow = overflow;
    this.view = asView(overflow ?? this.space);
    this.capacity = this.view.byteLength;
    this.used = 0;
  }
}
