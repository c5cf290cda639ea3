import { ResourceError } from '../errors.js';

export type NumberArray = Uint8Array | Uint16Array | Int32Array | Uint32Array | Float64Array;

export interface ArrayType<T extends NumberArray> {
  new (buffer: ArrayBufferLike, byteOffset?: number, length?: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

function allocate<T extends NumberArray>(
  type: ArrayType<T>,
  length: number,
  backing: new (bytes: number) => ArrayBufferLike,
): T {
  const bytes = length * type.BYTES_PER_ELEMENT;
  try {
    return new type(new backing(bytes));
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new ResourceError(`cannot allocate ${Math.ceil(bytes / 1e6)} MB: run with more memory or a smaller input`);
  }
}

/** A zeroed array that reaches another thread without a copy. */
export function sharedArray<T extends NumberArray>(type: ArrayType<T>, length: number): T {
  return allocate(type, length, SharedArrayBuffer);
}

/** A zeroed array for one thread. Unlike `new`, it fails with a message for users. */
export function localArray<T extends NumberArray>(type: ArrayType<T>, length: number): T {
  return allocate(type, length, ArrayBuffer);
}

/** A shared copy of the first `length` elements. */
export function sharedCopy<T extends NumberArray>(array: T, length: number = array.length): T {
  const copy = sharedArray(array.constructor as ArrayType<T>, length);
  copy.set(array.subarray(0, length));
  return copy;
}

/** `array` if it holds `length` elements, otherwise a copy at least twice as long: amortised O(1) an element. */
export function withRoom<T extends NumberArray>(array: T, length: number): T {
  if (length <= array.length) return array;
  const doubled = Math.min(array.length * 2, 2 ** 32 - 1);
  const grown = localArray(array.constructor as ArrayType<T>, Math.max(length, doubled));
  grown.set(array);
  return grown;
}

/** The same memory as a Buffer, for Node's searching, decoding and I/O. */
export function asBuffer(array: NumberArray): Buffer {
  return Buffer.from(array.buffer, array.byteOffset, array.byteLength);
}

/**
 * Copies all of `source` to `at` in a `target` that has room and does not overlap it. To or from shared memory, `set` and
 * `copy` go byte by byte unless both sides are aligned alike; `fill` does not, and is twenty times as fast.
 */
export function copyBytes(source: Uint8Array, target: Buffer, at: number): number {
  if (source.length > 0) target.fill(source, at, at + source.length);
  return source.length;
}

/** The same memory as a DataView, for unaligned words. */
export function asView(array: NumberArray): DataView {
  return new DataView(array.buffer, array.byteOffset, array.byteLength);
}

/** A first capacity for a hot loop's scratch arrays. Their first growth makes the engine compile the loop again. */
export const ROOMY: number = 4096;

/** A growing list of unsigned 32-bit numbers. `items` is replaced when it grows. */
export class NumberList {
  items: Uint32Array;
  length: number = 0;

  constructor(capacity: number = 64) {
    this.items = new Uint32Array(capacity);
  }

  push(value: number): void {
    if (this.length === this.items.length) this.items = withRoom(this.items, this.length + 1);
    this.items[this.length++] = value;
  }

  /** Adds `count` items for the caller to set, and returns `items`. */
  extend(count: number): Uint32Array {
    this.length += count;
    if (this.length > this.items.length) this.items = withRoom(this.items, this.length);
    return this.items;
  }

  view(): Uint32Array {
    return this.items.subarray(0, this.length);
  }

  toShared(): Uint32Array {
    return sharedCopy(this.items, this.length);
  }
}

/** The index of the first item that passes, or the number of items. Those that pass must come last. O(log items). */
export function firstWhere<Item>(items: readonly Item[], passes: (item: Item) => boolean): number {
  let low = 0;
  for (let high = items.length; low < high;) {
    const middle = (low + high) >> 1;
    if (passes(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}
