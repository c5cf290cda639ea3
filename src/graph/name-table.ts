import { localArray, NumberList, withRoom } from '../memory/arrays.js';

/** FNV-1a with a final mix. `--shard` depends on its values, so they are fixed for good. */
export function hashName(bytes: Uint8Array, start: number, end: number): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) >>> 1;
}

/** Numbers byte strings in the order they are first seen. A `Map` would stop at 2^24 names and cost far more memory. */
export class NameTable {
  /** Name `i` is `bytes[starts[i], starts[i + 1])`. */
  bytes: Uint8Array = new Uint8Array(1024);
  readonly starts: NumberList = new NumberList();
  /** Open addressing, at most half full: a name's number plus one, or zero. */
  private slots: Int32Array = new Int32Array(1024);
  private hashed: number = 0;

  constructor() {
    this.starts.push(0);
  }

  get size(): number {
    return this.starts.length - 1;
  }

  name(id: number): Uint8Array {
    return this.bytes.subarray(this.starts.items[id], this.starts.items[id + 1]);
  }

  /** The number of the name `text[start, end)`, or -1. */
  find(text: Uint8Array, start: number, end: number): number {
    return this.hashed === 0 ? -1 : this.slots[this.slotFor(text, start, end)] - 1;
  }

  /** The number of the name `text[start, end)`, which is `size - 1` if it is new. */
  intern(text: Uint8Array, start: number, end: number): number {
    const slot = this.slotFor(text, start, end);
    if (this.slots[slot] !== 0) return this.slots[slot] - 1;
    this.slots[slot] = this.append(text, start, end) + 1;
    if (2 * ++this.hashed > this.slots.length) this.rehash();
    return this.size - 1;
  }

  /** Numbers a new name without making it findable. */
  protected append(text: Uint8Array, start: number, end: number): number {
    let used = this.starts.items[this.size];
    const bytes = (this.bytes = withRoom(this.bytes, used + end - start));
    for (let at = start; at < end; at++) bytes[used++] = text[at];
    this.starts.push(used);
    return this.size - 1;
  }

  private slotFor(text: Uint8Array, start: number, end: number): number {
    const { slots, bytes } = this;
    const starts = this.starts.items;
    const mask = slots.length - 1;
    for (let slot = hashName(text, start, end) & mask; ; slot = (slot + 1) & mask) {
      const entry = slots[slot];
      if (entry === 0) return slot;
      let stored = starts[entry - 1];
      if (starts[entry] - stored !== end - start) continue;
      let at = start;
      while (at < end && text[at] === bytes[stored++]) at++;
      if (at === end) return slot;
    }
  }

  private rehash(): void {
    const starts = this.starts.items;
    const old = this.slots;
    this.slots = localArray(Int32Array, 2 * old.length);
    for (let slot = 0; slot < old.length; slot++) {
      const entry = old[slot];
      if (entry !== 0) this.slots[this.slotFor(this.bytes, starts[entry - 1], starts[entry])] = entry;
    }
  }
}
