import { BLOCK_TEXT_BYTES, mostGrowth } from '../../io/compression/bgzf.js';
import { sharedArray } from '../../memory/arrays.js';
import { Mailbox } from './mailbox.js';
import type { Overflow, WorkResult } from '../threads/tasks.js';

/** Pages that are never written cost no memory, and batches are sized to fill about half of this. */
export const OUTPUT_BYTES: number = 8 << 20;

/** Shared memory for output, with the room before it that compressing it in place takes. */
function outputSpace(length: number): Uint8Array {
  const room = BLOCK_TEXT_BYTES + mostGrowth(BLOCK_TEXT_BYTES + length);
  return sharedArray(Uint8Array, room + length).subarray(room);
}

/** A copy of these parts, end to end, in such a space. */
export function outputOf(parts: readonly Uint8Array[]): Uint8Array {
  const space = outputSpace(parts.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const part of parts) {
    space.set(part, at);
    at += part.length;
  }
  return space;
}

type SlotEvent =
  | { readonly overflow: Overflow; readonly resume: () => void }
  | { readonly result: WorkResult; readonly bytes: readonly Uint8Array[] }
  | { readonly error: unknown };

/** Where one search's output stays until it has been written. */
export class Slot {
  readonly events: Mailbox<SlotEvent> = new Mailbox();
  private spaces: Uint8Array[] | undefined;

  constructor(private readonly outputCount: number) {}

  /** Made on demand, since a tiny job needs none. */
  get outputs(): readonly Uint8Array[] {
    return (this.spaces ??= Array.from({ length: this.outputCount }, () => outputSpace(OUTPUT_BYTES)));
  }
}

/** A bounded set of slots. Waiting for a free one is the back-pressure that keeps memory flat. */
export class Slots {
  private readonly all: Slot[] = [];
  private readonly free: Mailbox<Slot> = new Mailbox();
  private freeCount: number = 0;

  constructor(
    private readonly limit: number,
    private readonly outputCount: number,
  ) {}

  take(): Promise<Slot> {
    if (this.freeCount === 0 && this.all.length < this.limit) {
      this.all.push(new Slot(this.outputCount));
      this.release(this.all[this.all.length - 1]);
    }
    this.freeCount--;
    return this.free.take();
  }

  release(slot: Slot): void {
    this.freeCount++;
    this.free.put(slot);
  }

  /** Wakes everyone who waits on a slot with an error. */
  fail(error: unknown): void {
    this.free.fail(error);
    for (const slot of this.all) slot.events.fail(error);
  }
}
