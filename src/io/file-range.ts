import { readSync } from 'node:fs';
import { systemReason } from './system-error.js';

/** Bytes of an open regular file. Any thread can read them. */
export interface FileRange {
  readonly descriptor: number;
  readonly position: number;
  readonly length: number;
}

/** Fills `target`, or says how far it got, and why. */
export function readRange(
  descriptor: number,
  position: number,
  target: Uint8Array,
): { length: number; fault?: string } {
  let length = 0;
  try {
    while (length < target.length) {
      const count = readSync(descriptor, target, length, target.length - length, position + length);
      if (count === 0) return { length, fault: 'the file became shorter while it was read' };
      length += count;
    }
    return { length };
  } catch (error) {
    return { length, fault: `cannot read it: ${systemReason(error)}` };
  }
}
