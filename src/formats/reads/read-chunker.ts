import { InputError } from '../../errors.js';
import { atLine, MAX_LINE_BYTES, openInput, type Input, type InputOptions } from '../../io/input.js';
import { countLineFeeds } from '../../io/lines.js';
import { asBuffer, sharedArray } from '../../memory/arrays.js';
import type { Source } from '../../types.js';
import type { ReadFormat } from './read-parser.js';
import { firstBound, lastBound } from './record-bounds.js';
import { sniffFormat } from '../sniff.js';

/** Whole records, in shared memory. */
export interface Chunk {
  readonly text: Uint8Array;
  /** Whether it is one record that is longer than the size asked for. */
  readonly oversized: boolean;
  readonly isLast: boolean;
}

/** Memory for a chunk. The chunker replaces `bytes` with a larger array when a record needs it. */
export interface ChunkSpace {
  bytes: Uint8Array;
}

function readFormat(input: Input): ReadFormat {
  const format = sniffFormat(input);
  if (format === 'fasta' || format === 'fastq') return format;
  if (format === 'empty') return 'fasta';
  const reason =
    format === 'unknown'
      ? 'these are not reads; give FASTA (records begin with ">") or FASTQ (with "@")'
      : 'this is a graph, not reads; are the arguments swapped? The graph comes first';
  throw new InputError(reason, input.name, 1);
}

/** Cuts a file of reads at record boundaries. It touches few of the bytes: parsing them is the workers' job. */
export class ReadChunker {
  readonly input: Input;
  readonly format: ReadFormat;
  /** Bytes that were read but lie past the last cut. */
  private rest: Buffer = Buffer.alloc(0);
  private ended: boolean = false;

  private constructor(input: Input) {
    this.input = input;
    this.format = readFormat(input);
  }

  static async open(source: Source, options: InputOptions): Promise<ReadChunker> {
    const input = await openInput(source, options);
    try {
      return new ReadChunker(input);
    } catch (error) {
      input.close();
      throw error;
    }
  }

  /** The next chunk, of at most `size` bytes unless one record is longer. Errors count lines from its first. */
  async next(space: ChunkSpace, size: number): Promise<Chunk> {
    let text = await this.fill(space, 0, size);
    let bound = this.isDrained() ? text.length : lastBound(text, this.format);
    const oversized = bound === 0 && text.length > 0;
    while (oversized && bound === 0) {
      const searched = text.length;
      if (searched >= MAX_LINE_BYTES) {
        throw new InputError(`the record passes the limit of ${MAX_LINE_BYTES} bytes; split it`, this.input.name, 1);
      }
      // Growing by a share keeps the repeated search for the record's end linear.
      text = await this.fill(space, searched, Math.min(MAX_LINE_BYTES, searched + Math.max(size, searched >> 1)));
      bound = firstBound(text, this.format, searched) || (this.isDrained() ? text.length : 0);
    }
    if (bound < text.length) this.rest = Buffer.concat([text.subarray(bound), this.rest]);
    return { text: text.subarray(0, bound), oversized, isLast: this.isDrained() };
  }

  private isDrained(): boolean {
    return this.ended && this.rest.length === 0;
  }

  /** Extends the `held` bytes in `space` to `size`, or to the input's end. */
  private async fill(space: ChunkSpace, held: number, size: number): Promise<Buffer> {
    if (space.bytes.length < size) {
      const grown = sharedArray(Uint8Array, Math.min(MAX_LINE_BYTES, 4 * size));
      grown.set(space.bytes.subarray(0, held));
      space.bytes = grown;
    }
    const text = asBuffer(space.bytes).subarray(0, size);
    const reused = this.rest.copy(text, held);
    this.rest = this.rest.subarray(reused);
    let filled = held + reused;
    try {
      while (filled < size && !this.ended) {
        const count = await this.input.read(text.subarray(filled));
        this.ended = count === 0;
        filled += count;
      }
    } catch (error) {
      throw atLine(error, 1 + countLineFeeds(text.subarray(0, filled)));
    }
    return text.subarray(0, filled);
  }
}
