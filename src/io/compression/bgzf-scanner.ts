import { BGZF_HEADER_BYTES, blockSize, claimedText, MAX_BLOCK_BYTES } from './bgzf.js';
import { ByteStream } from '../byte-stream.js';

/** Whole blocks, as they are stored. */
export interface Blocks {
  readonly stored: Buffer;
  /** What their trailers claim. */
  readonly textBytes: number;
}

/** Takes a stream's BGZF blocks in groups, for as long as it has such blocks. It looks only at their ends. */
export class BgzfScanner {
  /** Whether any block has been taken, and the last was not the empty one that ends a file. */
  lacksEndMarker: boolean = false;
  /** The size of the blocks taken. */
  takenBytes: number = 0;
  /** Bytes that were read but lie past the blocks taken. */
  private held: Buffer = Buffer.alloc(0);
  /** A fault of the stream waits until the blocks before it have been taken. */
  private fault: { error: unknown } | undefined;
  private storedPerText: number = 0.25;

  constructor(private readonly stream: ByteStream) {}

  /**
   * The next blocks, with at most `textBytes` of text unless the first has more; or nothing, if no whole block comes
   * next. They are read into `space`, which has room for a block at least.
   */
  async take(space: Buffer, textBytes: number): Promise<Blocks | undefined> {
    let filled = await this.fill(space, 0, BGZF_HEADER_BYTES);
    const firstSize = blockSize(space.subarray(0, filled), 0);
    // Guessing a little low leaves less than a block to carry over.
    const guess = Math.min(space.length, Math.floor(0.95 * this.storedPerText * textBytes));
    if (firstSize > 0) filled = await this.fill(space, filled, Math.max(firstSize, guess));
    const bytes = space.subarray(0, filled);
    let end = 0;
    let taken = 0;
    for (let size; (size = blockSize(bytes, end)) > 0 && end + size <= filled; end += size) {
      const claimed = claimedText(bytes, end + size);
      if (claimed > MAX_BLOCK_BYTES || (end > 0 && taken + claimed > textBytes)) break;
      taken += claimed;
      this.lacksEndMarker = claimed > 0;
    }
    this.held = Buffer.concat([bytes.subarray(end), this.held]);
    this.takenBytes += end;
    if (taken > 0) this.storedPerText = end / taken;
    return end > 0 ? { stored: bytes.subarray(0, end), textBytes: taken } : undefined;
  }

  /** All that follows the blocks taken. */
  remainder(): ByteStream {
    return new ByteStream((target) => this.read(target));
  }

  private async read(target: Buffer): Promise<number> {
    const count = this.held.copy(target);
    this.held = this.held.subarray(count);
    if (count > 0) return count;
    if (this.fault) throw this.fault.error;
    return this.stream.read(target);
  }

  private async fill(space: Buffer, from: number, to: number): Promise<number> {
    let filled = from;
    try {
      for (let count; filled < to && (count = await this.read(space.subarray(filled, to))) > 0;) filled += count;
    } catch (error) {
      this.fault = { error };
    }
    return filled;
  }
}
