import type { ByteStream } from '../../byte-stream.js';
import type { FileRange } from '../../file-range.js';
import { Size } from './layout.js';

/** Shared memory on loan. */
export interface Space {
  readonly bytes: Buffer;
  release(): void;
}

export interface Spaces {
  take(size: number): Space;
}

/** A range also holds the start of the next, where its last block ends. Few compressors make longer blocks. */
export const OVERLAP_BYTES: number = 1 << 18;
export const MOST_RANGE_BYTES: number = Size.MostInput - OVERLAP_BYTES;

/** Some of a gzip stream's bytes, cut anywhere. */
export interface StoredRange {
  /** With the overlap. */
  readonly stored: Uint8Array | FileRange;
  /** Holds it, if it is in memory. */
  readonly space?: Space;
  /** Where the next range begins in `stored`; `Infinity` in the last. */
  readonly endBit: number;
  /** What ended the stream early. */
  readonly failure?: { readonly error: unknown };
}

/** Gives the next range, of `size` bytes and the overlap unless it is the last. One call at a time. */
export type NextRange = (size: number) => StoredRange | Promise<StoredRange>;

/** Whichever thread drafts one of these ranges reads it too. */
export function rangesOfFile(file: FileRange): NextRange {
  let start = 0;
  return (size) => {
    const length = Math.min(size + OVERLAP_BYTES, file.length - start);
    const stored = { descriptor: file.descriptor, position: file.position + start, length };
    start += size;
    return { stored, endBit: length < size + OVERLAP_BYTES ? Infinity : 8 * size };
  };
}

export function rangesOfStream(stream: ByteStream, spaces: Spaces): NextRange {
  const overlap = Buffer.allocUnsafe(OVERLAP_BYTES);
  let overlapLength = 0;
  return async (size) => {
    const space = spaces.take(Size.MostInput);
    const stored = space.bytes.subarray(0, size + OVERLAP_BYTES);
    let filled = overlap.copy(stored, 0, 0, overlapLength);
    let failure: StoredRange['failure'];
    try {
      for (let count; filled < stored.length && (count = await stream.read(stored.subarray(filled))) > 0;)
        filled += count;
    } catch (error) {
      failure = { error };
    }
    if (filled < stored.length) return { space, stored: stored.subarray(0, filled), endBit: Infinity, failure };
    overlapLength = stored.copy(overlap, 0, size);
    return { space, stored, endBit: 8 * size };
  };
}
