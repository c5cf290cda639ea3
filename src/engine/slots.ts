import type { ChunkSpace } from '../formats/reads/read-chunker.js';
import { sharedArray } from '../memory/arrays.js';
import { Gate, type WorkResult } from './tasks.js';
import { Mailbox } from './mailbox.js';

/** Pages that are never written cost no memory, and batches are sized to fill about half of this. */
export const OUTPUT_BYTES: number = 8 << 20;

export type SlotEvent = { readonly full: number } | { readonly result: WorkResult } | { readonly error: unknown };

/** The shared memory of one task in flight. */
export class Slot implements ChunkSpace {
  bytes: Uint8Array = new Uint8Array(0);
  readonly output: Uint8Array = sharedArray(Uint8Array, OUTPUT_BYTES);
  readonly gate: Int32Array = sharedArray(Int32Array, 1);
  readonly events: Mailbox<SlotEvent> = new Mailbox();
  /** The output that the task has handed over before its end. */
  drainedBytes: number = 0;

  constructor(readonly id: number) {}

  /** Lets the worker refill the output space. */
  openGate(): void {
    Atomics.store(this.gate, 0, Gate.Open);
    Atomics.notify(this.gate, 0);
  }
}

/** A bounded set of slots. Waiting for a free one is the back-pressure that keeps memory flat. */
export class Slots {
  readonly all: Slot[] = [];
  private readonly free: Mailbox<Slot> = new Mailbox();
  private freeCount: number = 0;

  constructor(private readonly limit: number) {}

  take(): Promise<Slot> {
    if (this.freeCount === 0 && this.all.length < this.limit) {
      this.all.push(new Slot(this.all.length));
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
