import { recordStarts } from './record-bounds.js';
import type { Loader } from './raw-chunk-reader.js';
import type { Chunk, ReadChunker } from './read-chunker.js';
import type { MateText, ReadText } from './read-parser.js';
import { inSecondFile } from './record-error.js';
import type { TextSpace } from './text-spaces.js';

/** The text of one batch, in shared memory. */
export interface BatchText {
  readonly reads: ReadText;
  readonly bytes: number;
  /** They hold the text. The taker releases them. */
  readonly spaces: readonly TextSpace[];
  /** As in `Chunk`. */
  readonly oversized: boolean;
  readonly isLast: boolean;
}

/** A chunk whose records have been found. Those before `next`, and the text before `from`, are handed out. */
interface CountedChunk extends Chunk {
  readonly starts: Uint32Array;
  next: number;
  from: number;
}

/** One program may be writing both pipes, and then stops if either is full. So each takes this many chunks unasked. */
const PIPE_DEPTH: number = 16;

/** One of the two files: cut at any record, and counted by the workers, ahead of its use. */
class MateFile {
  /** The records and bytes that are counted, and not handed out. */
  records: number = 0;
  bytes: number = 0;
  /** The bytes that have been counted in all, and their records. */
  bytesSeen: number = 0;
  recordsSeen: number = 0;
  /** What stopped the reading, after the text at hand. */
  fault: { readonly error: unknown } | undefined;
  private readonly atHand: CountedChunk[] = [];
  private readonly coming: Promise<CountedChunk | undefined>[] = [];
  private turn: Promise<Chunk | undefined> | undefined;
  private hasEnded: boolean = false;

  constructor(private readonly chunker: ReadChunker) {}

  get hasMore(): boolean {
    return !this.hasEnded && !this.fault;
  }

  get isDone(): boolean {
    return this.hasEnded && this.atHand.length === 0;
  }

  /** Whether there is text at hand with no record in it. */
  get hasOnlyFiller(): boolean {
    return this.records === 0 && this.atHand.length > 0;
  }

  readAhead(loader: Loader, size: number, depth: number): void {
    while (this.hasMore && this.coming.length < depth) {
      const isFirst = !this.turn;
      const next = (): Promise<Chunk> => this.chunker.next(loader, size);
      this.turn = this.turn?.then((before) => (before && !before.isLast ? next() : undefined)) ?? next();
      const counted = this.turn.then((chunk) => chunk && this.count(chunk, isFirst, loader));
      // A failure is raised in its turn.
      counted.catch(() => undefined);
      this.coming.push(counted);
    }
  }

  /** Takes the next chunk in hand. It must have been read ahead. */
  async extend(): Promise<void> {
    try {
      const chunk = (await this.coming.shift()) as CountedChunk;
      this.atHand.push(chunk);
      this.hasEnded = chunk.isLast;
      this.records += chunk.starts.length;
      this.recordsSeen += chunk.starts.length;
      this.bytes += chunk.text.length;
      this.bytesSeen += chunk.text.length;
    } catch (error) {
      this.fault = { error };
    }
  }

  /** Hands out the text up to the record after the next `count`, and adds its holds to `spaces`. */
  take(count: number, spaces: TextSpace[]): MateText {
    const parts: Uint8Array[] = [];
    this.records -= count;
    for (let wanted = count; this.atHand.length > 0; this.atHand.shift()) {
      const chunk = this.atHand[0];
      const { text, starts, space, from } = chunk;
      const taken = Math.min(wanted, starts.length - chunk.next);
      wanted -= taken;
      chunk.next += taken;
      chunk.from = chunk.next < starts.length ? starts[chunk.next] : text.length;
      this.bytes -= chunk.from - from;
      parts.push(text.subarray(from, chunk.from));
      spaces.push(space);
      if (chunk.next < starts.length) {
        space.holders++;
        break;
      }
    }
    return { file: this.chunker.input.name, format: this.chunker.format, parts };
  }

  /** A small file needs no worker. */
  private async count(chunk: Chunk, isFirst: boolean, loader: Loader): Promise<CountedChunk> {
    const { text } = chunk;
    const { format } = this.chunker;
    const starts =
      isFirst && chunk.isLast
        ? recordStarts(text, format)
        : (await loader.load({ kind: 'count', text, format })).starts;
    return { ...chunk, starts: starts as Uint32Array, next: 0, from: 0 };
  }
}

/** Cuts two FASTA or FASTQ files at equal counts of records. Each is read and inflated on its own, beside the other. */
export class MateChunker {
  private readonly first: MateFile;
  private readonly second: MateFile;

  constructor(
    first: ReadChunker,
    second: ReadChunker,
    private readonly arePipes: boolean,
  ) {
    this.first = new MateFile(first);
    this.second = new MateFile(second);
  }

  /** About `size` bytes from both files together. */
  async next(loader: Loader, size: number): Promise<BatchText> {
    const { first, second } = this;
    this.readAhead(loader, size);
    while (first.records === 0 && first.hasMore) await this.extend(first, loader, size);
    while (second.hasMore && (second.records === 0 || (second.records < first.records && second.bytes < size))) {
      await this.extend(second, loader, size);
    }
    const count = Math.min(first.records, second.records);
    const hasFault = [first, second].some(({ records, fault }) => records === 0 && fault);
    if (hasFault && !first.hasOnlyFiller && !second.hasOnlyFiller) {
      throw first.records === 0 && first.fault ? first.fault.error : inSecondFile(second.fault?.error);
    }
    // If only one file has ended, the parser gets the other's next record, to name it in its error.
    const isUneven = count === 0 && !hasFault;
    const spaces: TextSpace[] = [];
    const bytesBefore = first.bytes + second.bytes;
    const [firstText, secondText] = [first, second].map((file) =>
      file.take(isUneven ? Math.min(1, file.records) : count, spaces),
    );
    return {
      reads: { first: firstText, second: secondText },
      bytes: bytesBefore - first.bytes - second.bytes,
      spaces,
      oversized: false,
      isLast: isUneven || (first.isDone && second.isDone),
    };
  }

  private async extend(file: MateFile, loader: Loader, size: number): Promise<void> {
    await file.extend();
    this.readAhead(loader, size);
  }

  /** Mates may differ in length, so each file's chunks are sized to hold as many records as the other's. */
  private readAhead(loader: Loader, size: number): void {
    const { first, second } = this;
    const isKnown = first.recordsSeen > 0 && second.recordsSeen > 0;
    const [a, b] = [first, second].map(({ bytesSeen, recordsSeen }) => (isKnown ? bytesSeen / recordsSeen : 1));
    const depth = Math.max(loader.depth, this.arePipes ? PIPE_DEPTH : 1);
    first.readAhead(loader, Math.ceil((size * a) / (a + b)), depth);
    second.readAhead(loader, Math.ceil((size * b) / (a + b)), depth);
  }
}
