import { InputError } from '../../errors.js';
import { atLine, MAX_LINE_BYTES, openInput, type Input, type InputOptions } from '../../io/input.js';
import { countLineFeeds } from '../../io/lines.js';
import { copyBytes } from '../../memory/arrays.js';
import type { Source } from '../../types.js';
import { sniffReads } from '../../io/sniff.js';
import { countRecords } from '../sam/bounds.js';
import { RecordError } from './record-error.js';
import { readBamHeader, type Shortcut } from '../sam/bam-cursor.js';
import { RawChunkReader, type Loader, type RawChunk } from './raw-chunk-reader.js';
import { isSamOrBam, type ReadFormat } from './read-format.js';
import { firstBound, lastBound, lastPairBound } from './record-bounds.js';
import { peekSamHeader, ReadGroupLines } from '../sam/sam-cursor.js';
import { HEADROOM, MOST_CHUNK_BYTES, type TextSpace } from './text-spaces.js';

/** Whole records, in shared memory. */
export interface Chunk {
  readonly text: Uint8Array;
  /** Holds the text. The taker releases it. */
  readonly space: TextSpace;
  /** Whether it is one record, or one name's records, longer than the size asked for. */
  readonly oversized: boolean;
  readonly isLast: boolean;
}

/** Text of up to so many times the size asked for is one chunk, so that a raw chunk leaves no sliver. */
const LEEWAY: number = 1.5;

function readFormat(input: Input): ReadFormat {
  const format = sniffReads(input);
  if (format === 'fasta' || format === 'fastq' || format === 'sam' || format === 'bam') return format;
  if (format === 'empty') return 'fasta';
  const reason =
    format === 'unknown'
      ? 'these are not reads; give FASTA (records begin with ">"), FASTQ (with "@"), SAM or BAM'
      : 'this is a graph, not reads; are the arguments swapped? The graph comes first';
  throw new InputError(reason, input.name, 1);
}

/** Cuts a file of reads at record boundaries. It touches few of the bytes: parsing them is the workers' job. */
export class ReadChunker {
  readonly rawChunks: RawChunkReader;
  /** How many of the file's stored bytes the chunks so far have come from, to within a raw chunk. */
  storedBytes: number = 0;
  /** The text that is read but not yet cut off, and the space that it lies in. */
  private rest: Buffer = Buffer.alloc(0);
  private space: TextSpace | undefined;
  /** Counted from the start of `rest`. */
  private shortcut: Shortcut | undefined;
  private ended: boolean = false;

  private constructor(
    readonly input: Input,
    readonly format: ReadFormat,
    private readonly bamGroups: readonly string[],
  ) {
    this.rawChunks = new RawChunkReader(input, format === 'bam');
  }

  static async open(source: Source, options: InputOptions): Promise<ReadChunker> {
    const input = await openInput(source, options, 'reads');
    try {
      const format = readFormat(input);
      return new ReadChunker(input, format, format === 'bam' ? await readBamHeader(input) : []);
    } catch (error) {
      input.close();
      throw error;
    }
  }

  /** The header's `@RG` lines. Like `peek`, it comes before the first chunk. */
  async readGroups(): Promise<readonly string[]> {
    if (this.format !== 'sam') return this.bamGroups;
    const groups = new ReadGroupLines();
    groups.add(await peekSamHeader(this.input));
    return groups.finish();
  }

  /** The first `count` bytes after any header. */
  async peek(count: number): Promise<Buffer> {
    const start = this.format === 'sam' ? (await peekSamHeader(this.input)).length : 0;
    return (await this.input.peek(start + count)).subarray(start);
  }

  /** The next chunk, of about `size` bytes unless one record is longer. Errors count lines and records from its first. */
  async next(loader: Loader, size: number, keepsMates: boolean = false): Promise<Chunk> {
    const { format } = this;
    // The cuts in SAM and BAM never part mates.
    const isInterleaved = keepsMates && !isSamOrBam(format);
    if (!this.ended && this.rest.length < Math.min(size, HEADROOM)) await this.extend(loader, size);
    const text = this.rest.length <= LEEWAY * size ? this.rest : this.rest.subarray(0, size);
    let bound = text.length;
    if (!this.ended || text !== this.rest)
      bound = isInterleaved ? lastPairBound(text, format) : lastBound(text, format, this.shortcut);
    const isOneRecord = bound === 0;
    for (let searched = text.length; bound === 0;) {
      const ahead = this.rest.subarray(0, MAX_LINE_BYTES);
      bound = isInterleaved ? lastPairBound(ahead, format) : firstBound(ahead, format, searched);
      searched = ahead.length;
      if (bound > 0) break;
      if (searched === MAX_LINE_BYTES) throw this.placed(new InputError(this.tooLongReason()), Buffer.alloc(0));
      if (this.ended) {
        bound = searched;
        break;
      }
      // Growing by a share keeps the repeated search for the record's end linear.
      const wanted = Math.min(MAX_LINE_BYTES, searched + (searched >> 1) + 1);
      const step = Math.max(size, Math.min(MOST_CHUNK_BYTES, searched >> 3));
      while (this.rest.length < wanted && !this.ended) await this.extend(loader, step);
    }
    return this.cut(bound, isOneRecord && bound > size);
  }

  private cut(bound: number, oversized: boolean): Chunk {
    const space = this.space as TextSpace;
    const text = this.rest.subarray(0, bound);
    this.rest = this.rest.subarray(bound);
    this.shortcut = undefined;
    const isLast = this.ended && this.rest.length === 0;
    // The last chunk takes over the chunker's own hold.
    if (!isLast) space.holders++;
    return { text, space, oversized, isLast };
  }

  /** Adds the next raw chunk to the text. Usually the end of the text moves, and the raw chunk stays where it is. */
  private async extend(loader: Loader, size: number): Promise<void> {
    const raw = await this.rawChunks.next(loader, size);
    const held = this.rest.length;
    if (held <= HEADROOM) this.moveTo(raw.space, HEADROOM - held, held + raw.length);
    else this.append(raw, loader);
    if (raw.fault) throw this.placed(raw.fault.error, this.rest);
    this.shortcut = raw.shortcut && { first: held + raw.shortcut.first, late: held + raw.shortcut.late };
    this.storedBytes = raw.storedBytes;
    this.ended = raw.isLast;
  }

  /** Gathers a long record at the start of a space that no chunk is using. */
  private append(raw: RawChunk, { spaces }: Loader): void {
    const held = this.rest.length;
    const length = held + raw.length;
    const { space } = this;
    const roomy = Math.max(length, Math.min(4 * length, MAX_LINE_BYTES + MOST_CHUNK_BYTES));
    this.moveTo(space?.holders === 1 && space.bytes.length >= length ? space : spaces.take(length, roomy), 0, length);
    copyBytes(raw.space.bytes.subarray(HEADROOM, HEADROOM + raw.length), this.rest, held);
    raw.space.release();
  }

  /** Puts the text at `start` in `space`, as the beginning of `length` bytes. */
  private moveTo(space: TextSpace, start: number, length: number): void {
    const moved = space.bytes.subarray(start, start + length);
    if (space !== this.space || moved.byteOffset !== this.rest.byteOffset) this.rest.copy(moved);
    if (space !== this.space) this.space?.release();
    this.space = space;
    this.rest = moved;
  }

  private tooLongReason(): string {
    return isSamOrBam(this.format)
      ? `the records of this name pass the limit of ${MAX_LINE_BYTES} bytes; is the file damaged, or do its reads lack names?`
      : `the record passes the limit of ${MAX_LINE_BYTES} bytes; split it`;
  }

  /** Gives a fault the place that the text before it has reached. */
  private placed(error: unknown, before: Buffer): unknown {
    const { format } = this;
    const line = format === 'bam' ? undefined : 1 + countLineFeeds(before);
    if (!isSamOrBam(format)) return atLine(error, line as number);
    return error instanceof InputError ? new RecordError(error.reason, 1 + countRecords(before, format), line) : error;
  }
}
