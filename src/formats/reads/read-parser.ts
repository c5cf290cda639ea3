import type { Queries } from '../../finders/finder.js';
import { hashName } from '../../graph/name-table.js';
import { asBuffer, copyBytes, NumberList, withRoom } from '../../memory/arrays.js';
import { LetterPacker } from '../../text/letter-packer.js';
import type { Shard } from '../../types.js';
import type { LetterCounts } from '../messages.js';
import { FastxCursor } from './fastx-cursor.js';
import { isSamOrBam, type ReadFormat } from './read-format.js';
import { isSameName, pairNameEnd } from './read-names.js';
import { ReadRecords } from './read-records.js';
import { inSecondFile, RecordError } from './record-error.js';
import { SamDecoder, type RecordCounts } from '../sam/decoder.js';

/** A second mate always follows its first. */
export const enum Mate {
  None,
  First,
  Second,
}

export interface ReadBatch extends Queries {
  /** Read `i` is named `text[names[2i], names[2i + 1])`. Mates have one name, without `/1` and `/2`. */
  readonly text: Uint8Array;
  readonly names: Uint32Array;
  /** The number, from 0, of the file or the pair of files that the reads are from. */
  readonly input: number;
  /** With `paired`: each read's `Mate`. */
  readonly mates?: Uint32Array;
  /** With `keepsRecords`. */
  readonly records?: ReadRecords;
}

/** How reads are to be parsed. */
export interface Parsing {
  readonly shard?: Shard;
  readonly paired?: boolean;
  /** Why a read with no mate is an error, if it is one. */
  readonly needsMates?: string;
  /** Whether more of a read is wanted than its name and its packed letters. */
  readonly keepsRecords?: boolean;
}

/** Some whole records from one of two files in step. */
export interface MateText {
  readonly file: string;
  readonly format: ReadFormat;
  readonly parts: readonly Uint8Array[];
}

/** Whole records of one file, or as many from each of two. */
export type ReadText =
  { readonly text: Uint8Array; readonly format: ReadFormat } | { readonly first: MateText; readonly second: MateText };

/** What a text held, other shards' reads too. It places later errors, and is the ground for warnings. */
export interface TextTally {
  readonly lines: number;
  readonly reads: number;
  /** With `paired`. */
  readonly loneReads: number;
  readonly letters: LetterCounts;
  /** Of SAM and BAM. */
  readonly recordCounts?: Readonly<RecordCounts>;
  /** Of the second of two files. */
  readonly second?: TextTally;
}

/** Turns whole records into a batch. Its errors have no file name, and count lines and records from the text's first. */
export class ReadParser {
  private readonly shard: Shard | undefined;
  private readonly packer: LetterPacker = new LetterPacker();
  private readonly cursor: FastxCursor = new FastxCursor(this.packer);
  private readonly secondCursor: FastxCursor = new FastxCursor(this.packer);
  private readonly starts: NumberList = new NumberList();
  private readonly names: NumberList = new NumberList();
  private readonly mates: NumberList = new NumberList();
  private readonly records: ReadRecords | undefined;
  /** Set if the last text was SAM or BAM. */
  private decoder: SamDecoder | undefined;
  /** The texts of two files, end to end. */
  private joined: Uint8Array = new Uint8Array(0);
  private hasTwoFiles: boolean = false;
  private loneReads: number = 0;

  constructor(private readonly parsing: Parsing = {}) {
    this.shard = parsing.shard;
    this.records = parsing.keepsRecords ? new ReadRecords() : undefined;
  }

  /** The batch is valid until the next call. */
  parseText(reads: ReadText, input: number): ReadBatch {
    return 'text' in reads
      ? this.parse(reads.text, reads.format, input)
      : this.parseMates(reads.first, reads.second, input);
  }

  /** The same for one file. */
  parse(records: Uint8Array, format: ReadFormat, input: number = 0): ReadBatch {
    const { parsing } = this;
    let text = records;
    if (isSamOrBam(format)) text = (this.decoder ??= new SamDecoder(this.isInShard, parsing)).decode(records, format);
    else this.decoder = undefined;
    this.begin(text, format);
    this.hasTwoFiles = false;
    this.cursor.begin(text, 0, format === 'fastq' || Boolean(this.decoder?.givesFastq));
    if (parsing.paired) this.readInterleaved(text);
    else this.readSingle(text);
    return this.batch(text, input);
  }

  /** Of the last text. */
  tally(): TextTally {
    const { cursor, decoder, loneReads } = this;
    const second = this.hasTwoFiles ? { ...this.secondCursor.tally(), loneReads } : undefined;
    const own = cursor.tally();
    return { ...own, lines: decoder?.lines ?? own.lines, loneReads, recordCounts: decoder?.counts, second };
  }

  private parseMates(first: MateText, second: MateText, input: number): ReadBatch {
    const [firstBytes, secondBytes] = [first, second].map(({ parts }) =>
      parts.reduce((sum, { length }) => sum + length, 0),
    );
    this.joined = withRoom(this.joined, firstBytes + secondBytes);
    const text = this.joined.subarray(0, firstBytes + secondBytes);
    let at = 0;
    for (const part of [...first.parts, ...second.parts]) at += copyBytes(part, asBuffer(text), at);
    this.decoder = undefined;
    this.begin(text, first.format);
    this.hasTwoFiles = true;
    this.cursor.begin(text.subarray(0, firstBytes), 0, first.format === 'fastq');
    this.secondCursor.begin(text, firstBytes, second.format === 'fastq');
    this.readInStep(text, first.file, second.file);
    return this.batch(text, input);
  }

  private begin(text: Uint8Array, format: ReadFormat): void {
    this.loneReads = this.starts.length = this.names.length = this.mates.length = 0;
    this.packer.clear();
    this.packer.reserve(text.length);
    this.starts.push(0);
    this.records?.begin(text, format, this.decoder);
  }

  private batch(text: Uint8Array, input: number): ReadBatch {
    const { starts, records } = this;
    const mates = this.parsing.paired ? this.mates.items : undefined;
    const letters = this.packer.view();
    return {
      count: starts.length - 1,
      letters,
      starts: starts.items,
      text,
      names: this.names.items,
      input,
      mates,
      records,
    };
  }

  private readSingle(text: Uint8Array): void {
    const { cursor, decoder, shard } = this;
    while (cursor.next()) {
      const { nameStart, nameEnd } = cursor;
      // Mates of SAM and BAM go by their records' name, so that they stay together.
      const shardEnd = shard && decoder ? Math.min(nameEnd, decoder.nameEnds.items[cursor.reads - 1]) : nameEnd;
      if (shard === undefined || this.isInShard(text, nameStart, shardEnd)) this.keep(cursor, nameEnd);
      else this.drop();
    }
  }

  /** Neighbours of one name are mates, from the first on. In SAM and BAM their flags must say so too. */
  private readInterleaved(text: Uint8Array): void {
    const { cursor, decoder, mates, names } = this;
    // The read before, while it has no mate.
    let waitingStart = -1;
    let waitingEnd = -1;
    let waitingLine = 0;
    while (cursor.next()) {
      const { nameStart, nameEnd, reads } = cursor;
      const end = pairNameEnd(text, nameStart, nameEnd);
      const isSecond =
        waitingStart >= 0 &&
        isSameName(text, waitingStart, waitingEnd, nameStart, end) &&
        (decoder?.areMates(reads - 2) ?? true);
      if (waitingStart >= 0 && !isSecond) this.countLone(waitingStart, waitingEnd, reads - 2, waitingLine);
      if (this.isInShard(text, nameStart, end)) {
        if (isSecond) {
          names.items[names.length - 1] = waitingEnd;
          mates.items[mates.length - 1] = Mate.First;
        }
        this.keep(cursor, isSecond ? end : nameEnd);
        mates.push(isSecond ? Mate.Second : Mate.None);
      } else this.drop();
      waitingStart = isSecond ? -1 : nameStart;
      waitingEnd = end;
      waitingLine = cursor.line;
    }
    if (waitingStart >= 0) this.countLone(waitingStart, waitingEnd, cursor.reads - 1, waitingLine);
  }

  private readInStep(text: Uint8Array, firstFile: string, secondFile: string): void {
    const { cursor: first, secondCursor: second, mates } = this;
    for (;;) {
      const hasFirst = first.next();
      const firstEnd = pairNameEnd(text, first.nameStart, first.nameEnd);
      const isKept = hasFirst && this.isInShard(text, first.nameStart, firstEnd);
      if (isKept) this.keep(first, firstEnd);
      const hasSecond = this.nextSecond();
      if (!hasFirst && !hasSecond) return;
      const secondEnd = pairNameEnd(text, second.nameStart, second.nameEnd);
      if (!hasFirst) this.failShort(first, second, secondFile);
      if (!hasSecond) this.failShort(second, first, firstFile);
      if (!isSameName(text, first.nameStart, firstEnd, second.nameStart, secondEnd)) {
        const reason =
          `${second.quoteName()} is not the mate of ${first.quoteName()}, the same record of ${firstFile}; the two files ` +
          'must have the same reads in the same order';
        throw new RecordError(reason, second.reads, second.line, true);
      }
      if (isKept) {
        this.keep(second, secondEnd);
        mates.push(Mate.First);
        mates.push(Mate.Second);
      } else this.drop();
    }
  }

  private nextSecond(): boolean {
    try {
      return this.secondCursor.next();
    } catch (error) {
      throw inSecondFile(error);
    }
  }

  private failShort(ended: FastxCursor, other: FastxCursor, otherFile: string): never {
    const reason = `the file ends before this record, which in ${otherFile} is ${other.quoteName()}; is the file cut short?`;
    throw new RecordError(reason, ended.reads + 1, undefined, ended === this.secondCursor);
  }

  /** `read` counts other shards' too. */
  private countLone(nameStart: number, nameEnd: number, read: number, line: number): void {
    const { cursor, decoder } = this;
    const { needsMates } = this.parsing;
    this.loneReads++;
    if (needsMates === undefined) return;
    const reason = `read ${cursor.quoteName(nameStart, nameEnd)} has no mate beside it, and ${needsMates}`;
    if (!decoder) throw new RecordError(reason, read + 1, line);
    throw new RecordError(`${reason}; samtools collate brings mates together`, decoder.recordNumber(read));
  }

  private keep(cursor: FastxCursor, nameEnd: number): void {
    this.starts.push(this.packer.length);
    this.names.push(cursor.nameStart);
    this.names.push(nameEnd);
    this.records?.add(cursor);
  }

  /** Forgets the letters since the last read that was kept. */
  private drop(): void {
    this.packer.truncate(this.starts.items[this.starts.length - 1]);
  }

  private readonly isInShard = (text: Uint8Array, nameStart: number, nameEnd: number): boolean => {
    const { shard } = this;
    return shard === undefined || hashName(text, nameStart, nameEnd) % shard.count === shard.index - 1;
  };
}
