import { InputError } from '../../errors.js';
import { CARRIAGE_RETURN, isBlank, LINE_FEED, opensComment, SPACE } from '../../io/input.js';
import { asBuffer, asView } from '../../memory/arrays.js';
import type { LetterPacker } from '../../text/letter-packer.js';
import { FASTA_HEADER } from '../fasta.js';
import { notALetterReason, quote, type LetterCounts } from '../messages.js';
import { MAX_READ_LETTERS } from './read-format.js';

export const FASTQ_HEADER: number = 0x40;
export const FASTQ_SEPARATOR: number = 0x2b;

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

export function isByteOrderMark(text: Uint8Array, at: number): boolean {
  return text[at] === 0xef && at + 2 < text.length && text[at + 1] === 0xbb && text[at + 2] === 0xbf;
}

/**
 * Goes through whole records of FASTA or FASTQ, and packs their letters. The public fields describe the last one. Its
 * errors have no file name, and count lines from the text's first.
 */
export class FastxCursor {
  start: number = 0;
  nameStart: number = 0;
  nameEnd: number = 0;
  /** The lines of letters, and the letters on them. */
  lettersStart: number = 0;
  lettersEnd: number = 0;
  letterCount: number = 0;
  /** 0 in FASTA. */
  qualityStart: number = 0;
  end: number = 0;
  /** The line that it begins on. */
  line: number = 0;
  /** The text's records so far. */
  reads: number = 0;
  private lines: number = 0;
  private letters: number = 0;
  private aminoAcids: number = 0;
  private gaps: number = 0;
  private isFastq: boolean = false;
  private text: Uint8Array = new Uint8Array(0);
  private view: DataView = asView(this.text);

  /** The packer must have room for all of a text. Another cursor may share it. */
  constructor(private readonly packer: LetterPacker) {}

  begin(text: Uint8Array, from: number, isFastq: boolean): void {
    this.text = text;
    this.view = asView(text);
    this.end = from;
    this.isFastq = isFastq;
    this.reads = this.lines = this.letters = this.aminoAcids = this.gaps = this.qualityStart = 0;
  }

  /** Returns false at the text's end. */
  next(): boolean {
    const { text, packer, isFastq } = this;
    const mark = isFastq ? FASTQ_HEADER : FASTA_HEADER;
    let at = this.end;
    while (at < text.length && text[at] !== mark) at = this.skipFiller(at, mark);
    this.start = this.end = at;
    if (at >= text.length) return false;
    const { length, aminoAcids, gaps } = packer;
    this.line = this.lines + 1;
    this.lettersStart = at = this.readHeader(at + 1);
    this.end = isFastq ? this.readFastqBody(at) : this.readFastaBody(at);
    if (packer.length > MAX_READ_LETTERS) {
      this.fail(`read ${this.quoteName()} passes the limit of ${MAX_READ_LETTERS} letters; split it`, this.lines);
    }
    this.letters += this.letterCount = packer.length - length;
    this.aminoAcids += packer.aminoAcids - aminoAcids;
    this.gaps += packer.gaps - gaps;
    this.reads++;
    return true;
  }

  /** Of the text so far. */
  tally(): { lines: number; reads: number; letters: LetterCounts } {
    const { lines, reads, letters, aminoAcids, gaps } = this;
    return { lines, reads, letters: { length: letters, aminoAcids, gaps } };
  }

  quoteName(from: number = this.nameStart, to: number = this.nameEnd): string {
    return quote(asBuffer(this.text), from, to);
  }

  /** Passes white space, a comment or a byte-order mark (left by `cat`) where a header is due. */
  private skipFiller(at: number, mark: number): number {
    const byte = this.text[at];
    if (isBlank(byte)) return at + 1;
    if (byte === LINE_FEED || opensComment(byte)) return this.skipLine(at);
    if (isByteOrderMark(this.text, at)) return at + 3;
    const line = quote(asBuffer(this.text), at, Math.min(this.lineEnd(at), at + 30));
    this.fail(
      `a record must begin with "${String.fromCharCode(mark)}", not with ${line}; repair or remove the record before`,
    );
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
      if (isByteOrderMark(text, stop)) return stop + 3;
    }
    this.fail(notALetterReason(text[stop]));
  }

  private readFastaBody(from: number): number {
    const { text } = this;
    let at = from;
    while (at < text.length && text[at] !== FASTA_HEADER) at = this.readLetters(at, FASTA_HEADER);
    return (this.lettersEnd = at);
  }

  private readFastqBody(from: number): number {
    const { text, packer } = this;
    const before = packer.length;
    let at = from;
    while (at < text.length && text[at] !== FASTQ_SEPARATOR) at = this.readLetters(at, FASTQ_SEPARATOR);
    if (at === text.length) this.failCut(text[at - 1] === LINE_FEED ? this.lines : this.lines + 1);
    this.lettersEnd = at;
    this.qualityStart = at = this.skipLine(at + 1);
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

  private failCut(line: number): never {
    this.fail(`the FASTQ record ${this.quoteName()} is cut short: it has no "+" line; repair or remove it`, line);
  }

  private fail(reason: string, line: number = this.lines + 1): never {
    throw new InputError(reason, undefined, line);
  }
}
