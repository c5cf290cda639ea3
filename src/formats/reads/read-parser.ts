import { InputError } from '../../errors.js';
import type { Queries } from '../../finders/finder.js';
import { hashName } from '../../graph/name-table.js';
import { CARRIAGE_RETURN, isBlank, LINE_FEED, opensComment, SPACE } from '../../io/input.js';
import { asBuffer, asView, NumberList } from '../../memory/arrays.js';
import { LetterPacker } from '../../text/letter-packer.js';
import type { Shard } from '../../types.js';
import { FASTA_HEADER } from '../fasta.js';
import { notALetterReason, quote, type LetterCounts } from '../messages.js';
import { SamDecoder, type RecordCounts } from './sam-decoder.js';
import { isSamOrBam, MAX_READ_LETTERS, type ReadFormat } from './read-format.js';

export const FASTQ_HEADER: number = 0x40;
export const FASTQ_SEPARATOR: number = 0x2b;

export interface ReadBatch extends Queries {
  /** Read `i` is named `text[names[2i], names[2i + 1])`. */
  readonly text: Uint8Array;
  readonly names: Uint32Array;
}

/** What a text held, other shards' reads too. It places later errors, and is the ground for warnings. */
export interface TextTally {
  readonly lines: number;
  readonly letters: LetterCounts;
  /** Of SAM and BAM. */
  readonly recordCounts?: Readonly<RecordCounts>;
}

/** Whether `text[from, to)`, of four bytes or more, is all printable ASCII without spaces. */
function isPrintable(text: DataView, from: number, to: number): boolean {
  // A byte below "!" borrows, and so gets the top bit that a byte above ASCII has already.
  let word = text.getInt32(to - 4, true);
  let bits = word | (word - 0x21212121);
  for (let at = from; at + 4 <= to; at += 4) {
    word = text.getInt32(at, true);
    bits |= word | (word - 0x21212121);
  }
  return (bits & 0x80808080) === 0;
}

/** Parses whole records. Its errors have no file name, and count lines from the text's first. */
export class ReadParser {
  /** The line feeds in the last text. */
  private lines: number = 0;
  /** Set if the last text was SAM or BAM. */
  private decoder: SamDecoder | undefined;
  private readonly shard: Shard | undefined;
  private readonly packer: LetterPacker = new LetterPacker();
  private readonly starts: NumberList = new NumberList();
  private readonly names: NumberList = new NumberList();
  private text: Uint8Array = new Uint8Array(0);
  private view: DataView = asView(this.text);
  private nameStart: number = 0;
  private nameEnd: number = 0;
  private skippedLetters: number = 0;
  /** The text's reads so far, other shards' too. */
  private readCount: number = 0;

  constructor(shard?: Shard) {
    this.shard = shard;
  }

  /** The batch is valid until the next call. */
  parse(records: Uint8Array, format: ReadFormat): ReadBatch {
    const { packer, starts, names } = this;
    let text = records;
    if (isSamOrBam(format)) text = (this.decoder ??= new SamDecoder(this.isInShard)).decode(records, format);
    else this.decoder = undefined;
    this.text = text;
    this.view = asView(text);
    this.lines = this.readCount = this.skippedLetters = starts.length = names.length = 0;
    packer.clear();
    packer.reserve(text.length);
    starts.push(0);
    this.parseRecords(format === 'fastq');
    return { count: starts.length - 1, letters: packer.view(), starts: starts.items, text, names: names.items };
  }

  /** Of the last text. */
  tally(): TextTally {
    const { decoder } = this;
    const { length, aminoAcids, gaps } = this.packer;
    const letters = { length: length + this.skippedLetters, aminoAcids, gaps };
    return { lines: decoder?.lines ?? this.lines, letters, recordCounts: decoder?.counts };
  }

  private parseRecords(isFastq: boolean): void {
    const { text } = this;
    const mark = isFastq ? FASTQ_HEADER : FASTA_HEADER;
    for (let at = 0; at < text.length;) {
      if (text[at] !== mark) {
        at = this.skipFiller(at, mark);
        continue;
      }
      at = this.readHeader(at + 1);
      at = isFastq ? this.readFastqBody(at) : this.readFastaBody(at);
      this.endRead();
      this.readCount++;
    }
  }

  /** Passes white space, a comment or a byte-order mark (left by `cat`) where a header is due. */
  private skipFiller(at: number, mark: number): number {
    const byte = this.text[at];
    if (isBlank(byte)) return at + 1;
    if (byte === LINE_FEED || opensComment(byte)) return this.skipLine(at);
    if (this.isByteOrderMark(at)) return at + 3;
    const line = quote(asBuffer(this.text), at, Math.min(this.lineEnd(at), at + 30));
    this.fail(
      `a record must begin with "${String.fromCharCode(mark)}", not with ${line}; repair or remove the record before`,
    );
  }

  private isByteOrderMark(at: number): boolean {
    const { text } = this;
    return text[at] === 0xef && at + 2 < text.length && text[at + 1] === 0xbb && text[at + 2] === 0xbf;
  }

  private readHeader(from: number): number {
    const { text } = this;
    let at = from;
    while (at < text.length && text[at] <= SPACE && isBlank(text[at])) at++;
    this.nameStart = at;
    while (at < text.length && text[at] > SPACE) at++;
    this.nameEnd = at;
    return this.skipLine(at);
  }

  private skipLine(from: number): number {
    const { text } = this;
    for (let at = from; at < text.length; at++) {
      if (text[at] > CARRIAGE_RETURN) continue;
      if (text[at] === LINE_FEED) {
        this.lines++;
        return at + 1;
      }
      if (text[at] === CARRIAGE_RETURN && at + 1 < text.length && text[at + 1] > SPACE) {
        this.fail("the file mixes LF and CR line ends; pipe in the output of: tr '\\r' '\\n' < FILE");
      }
    }
    return text.length;
  }

  private lineEnd(from: number): number {
    const feed = this.text.indexOf(LINE_FEED, from);
    return feed < 0 ? this.text.length : feed;
  }

  /** Packs one line of a sequence. It stops early at a `mark` that only blanks come before. */
  private readLetters(from: number, mark: number): number {
    const { text, packer } = this;
    const before = packer.length;
    const stop = packer.append(this.view, from, text.length);
    if (stop === text.length) return stop;
    if (text[stop] === LINE_FEED) {
      this.lines++;
      return stop + 1;
    }
    if (packer.length === before) {
      if (text[stop] === mark) return stop;
      if (mark === FASTQ_SEPARATOR && text[stop] === FASTQ_HEADER) this.failCut(this.lines + 1);
      if (mark === FASTA_HEADER && opensComment(text[stop])) return this.skipLine(stop);
      if (this.isByteOrderMark(stop)) return stop + 3;
    }
    this.fail(notALetterReason(text[stop]));
  }

  private readFastaBody(from: number): number {
    const { text } = this;
    let at = from;
    while (at < text.length && text[at] !== FASTA_HEADER) at = this.readLetters(at, FASTA_HEADER);
    return at;
  }

  private readFastqBody(from: number): number {
    const { text, packer } = this;
    const before = packer.length;
    let at = from;
    while (at < text.length && text[at] !== FASTQ_SEPARATOR) at = this.readLetters(at, FASTQ_SEPARATOR);
    if (at === text.length) this.failCut(text[at - 1] === LINE_FEED ? this.lines : this.lines + 1);
    at = this.skipLine(at + 1);
    const length = packer.length - before;
    const end = at + length;
    if (length >= 4 && end < text.length && text[end] === LINE_FEED && isPrintable(this.view, at, end)) {
      this.lines++;
      return end + 1;
    }
    return this.readQuality(at, length);
  }

  /** A quality may be wrapped and its lines may begin with "@", so only its length says where it ends. */
  private readQuality(from: number, length: number): number {
    const { text } = this;
    const firstLine = this.lines + 1;
    let count = 0;
    // The length that the quality has if one of its "@" lines is really the next header.
    let countBeforeMark = -1;
    let at = from;
    while (count < length && at < text.length) {
      if (at > from && text[at] === FASTQ_HEADER && countBeforeMark < 0) countBeforeMark = count;
      for (; at < text.length && text[at] !== LINE_FEED; at++) if (text[at] > SPACE) count++;
      at = this.skipLine(at);
    }
    const tookHeader = countBeforeMark >= 0 && at < text.length && text[at] > SPACE && text[at] !== FASTQ_HEADER;
    if (count === length && !tookHeader) return at;
    this.fail(
      `read ${this.quoteName()} has ${length} letters but ${countBeforeMark < 0 ? count : countBeforeMark} quality ` +
        'values: the lengths differ, so the record is cut short or damaged; repair or remove it',
      firstLine,
    );
  }

  private endRead(): void {
    const { packer, starts, shard } = this;
    const start = starts.items[starts.length - 1];
    if (packer.length > MAX_READ_LETTERS) {
      this.fail(`read ${this.quoteName()} passes the limit of ${MAX_READ_LETTERS} letters; split it`, this.lines);
    }
    if (shard !== undefined && !this.isReadInShard()) {
      this.skippedLetters += packer.length - start;
      return packer.truncate(start);
    }
    starts.push(packer.length);
    this.names.push(this.nameStart);
    this.names.push(this.nameEnd);
  }

  /** Mates of SAM and BAM go by their records' name, so that they stay together. */
  private isReadInShard(): boolean {
    const { decoder, nameEnd } = this;
    const end = decoder ? Math.min(nameEnd, decoder.nameEnds.items[this.readCount]) : nameEnd;
    return this.isInShard(this.text, this.nameStart, end);
  }

  private readonly isInShard = (text: Uint8Array, nameStart: number, nameEnd: number): boolean => {
    const { shard } = this;
    return shard === undefined || hashName(text, nameStart, nameEnd) % shard.count === shard.index - 1;
  };

  private quoteName(): string {
    return quote(asBuffer(this.text), this.nameStart, this.nameEnd);
  }

  private failCut(line: number): never {
    this.fail(`the FASTQ record ${this.quoteName()} is cut short: it has no "+" line; repair or remove it`, line);
  }

  private fail(reason: string, line: number = this.lines + 1): never {
    throw new InputError(reason, undefined, line);
  }
}
