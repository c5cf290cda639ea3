import { sharedArray, type ArrayType, type NumberArray } from './arrays.js';

const LEAST_BYTES: number = 256 << 10;
const MOST_BYTES: number = 64 << 20;
const SLAB_BYTES: number = 256 << 20;
/** A cache line. */
const ALIGNMENT: number = 64;

/** The room that an array takes in a slab, or 0 if it is so small or so large that it is better off alone. */
function roomFor(bytes: number): number {
  return bytes < LEAST_BYTES || bytes > MOST_BYTES ? 0 : Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
}

/**
 * Lays shared arrays of a few megabytes side by side. Only the whole, aligned 2 MB of an allocation become huge pages, so
 * alone they would get few, and a sampled seed table is hundreds of such arrays.
 */
export class Slabs {
  private free: Uint8Array = new Uint8Array(0);
  private roomToCome: number;

  /** Takes the sizes, in bytes, of the arrays that will be asked for. */
  constructor(sizes: readonly number[]) {
    this.roomToCome = sizes.reduce((sum, bytes) => sum + roomFor(bytes), 0);
  }

  /** As `sharedArray`. */
  array<T extends NumberArray>(type: ArrayType<T>, length: number): T {
    const room = roomFor(length * type.BYTES_PER_ELEMENT);
    if (room === 0) return sharedArray(type, length);
    if (room > this.free.length) this.free = sharedArray(Uint8Array, Math.min(SLAB_BYTES, this.roomToCome));
    const array = new type(this.free.buffer, this.free.byteOffset, length);
    this.free = this.free.subarray(room);
    this.roomToCome -= room;
    return array;
  }
}
