import { UsageError } from '../errors.js';
import { asBuffer, copyBytes } from '../memory/arrays.js';

/** Fills some of `target` and says how much; 0 means the end. */
export type ReadInto = (target: Buffer) => Promise<number>;

export const CHUNK_BYTES: number = 256 * 1024;

/** A caller's iterable may yield anything. Text is what a Node stream gives once it has an encoding. */
function bytesOf(chunk: unknown): Buffer {
  if (typeof chunk === 'string') return Buffer.from(chunk);
  if (ArrayBuffer.isView(chunk)) return asBuffer(chunk as Uint8Array);
  const type = Object.prototype.toString.call(chunk).slice('[object '.length, -1);
  throw new UsageError(`a source must yield bytes, each chunk a Uint8Array, but it gave a value of type ${type}`);
}

/** Bytes that are read into the caller's buffer, with a look-ahead to tell formats apart. */
export class ByteStream {
  private readonly readInto: ReadInto;
  private ahead: Buffer = Buffer.alloc(0);
  /** A fault met while looking ahead waits until the bytes before it have been read, so that it has a place. */
  private fault: { error: unknown } | undefined;
  private ended: boolean = false;

  constructor(readInto: ReadInto) {
    this.readInto = readInto;
  }

  static from(chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): ByteStream {
    const iterator = Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]();
    let rest: Buffer = Buffer.alloc(0);
    return new ByteStream(async (target) => {
      while (rest.length === 0) {
        const next = await iterator.next();
        if (next.done) return 0;
        rest = bytesOf(next.value);
      }
      const count = Math.min(rest.length, target.length);
      copyBytes(rest.subarray(0, count), target, 0);
      rest = rest.subarray(count);
      return count;
    });
  }

  /** The next `count` bytes, or fewer at the end, without consuming them. */
  async peek(count: number): Promise<Buffer> {
    if (this.ahead.length < count && !this.ended && !this.fault) {
      const grown = Buffer.allocUnsafe(count);
      let filled = this.ahead.copy(grown);
      try {
        while (filled < count && !this.ended) filled += await this.readPastLookAhead(grown.subarray(filled));
      } catch (error) {
        this.fault = { error };
      }
      this.ahead = grown.subarray(0, filled);
    }
    return this.ahead.subarray(0, count);
  }

  /** Drops bytes that `peek` has shown. */
  skip(count: number): void {
    this.ahead = this.ahead.subarray(count);
  }

  async read(target: Buffer): Promise<number> {
    if (this.ahead.length === 0) return this.readPastLookAhead(target);
    const count = this.ahead.copy(target);
    this.skip(count);
    return count;
  }

  /** The rest of the stream, in buffers that the caller may keep. */
  async *chunks(): AsyncGenerator<Buffer> {
    for (;;) {
      const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
      const count = await this.read(chunk);
      if (count === 0) return;
      yield chunk.subarray(0, count);
    }
  }

  private async readPastLookAhead(target: Buffer): Promise<number> {
    if (this.fault) throw this.fault.error;
    const count = this.ended ? 0 : await this.readInto(target);
    this.ended = count === 0;
    return count;
  }
}
