import type { ByteStream } from '../../byte-stream.js';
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
  readonly space: Space;
  /** With the overlap. */
  readonly stored: Buffer;
  /** Where the next range begins in `stored`; `Infinity` in the last. */
  readonly endBit: number;
  /** What ended the stream early. */
  readonly failure?: { readonly error: unknown };
}

/** Reads a stream in overlapping ranges, one at a time. */
export class StoredRanges {
  private readonly overlap: Buffer = Buffer.allocUnsafe(OVERLAP_BYTES);
  private overlapLength: number = 0;

  constructor(
    private readonly stream: ByteStream,
    private readonly spaces: Spaces,
  ) {}

  async read(size: number): Promise<StoredRange> {
    const space = this.spaces.take(Size.MostInput);
    const stored = space.bytes.subarray(0, size + OVERLAP_BYTES);
    let filled = this.overlap.copy(stored, 0, 0, this.overlapLength);
    let failure: StoredRange['failure'];
    try {
      for (let count; filled < stored.length && (count = await this.stream.read(stored.subarray(filled))) > 0;) {
        filled += count;
      }
    } catch (error) {
      failure = { error };
    }
    if (filled < stored.length) return { space, stored: stored.subarray(0, filled), endBit: Infinity, failure };
    this.overlapLength = stored.copy(this.overlap, 0, size);
    return { space, stored, endBit: 8 * size };
  }
}
