import { LINE_FEED, SPACE, TAB } from '../../io/input.js';
import { BYTE_CLASS, NOT_A_LETTER } from '../../text/letter-packer.js';
import { quote } from '../messages.js';
import { RecordCursor, Found } from './sam-record.js';

const HEADER_MARK: number = 0x40;
const ABSENT: number = 0x2a;
const ZERO: number = 0x30;
const MAX_FLAG: number = 0xffff;
const HARD_CLIP: number = 0x48;
/** RNAME to MAPQ, and RNEXT to TLEN. */
const FIELDS_AROUND_CIGAR: number = 3;

/** The letter that each byte of a sequence stands for, or 0. */
function lettersOf(letters: string): Uint8Array {
  return BYTE_CLASS.map((code) => (code === NOT_A_LETTER ? 0 : letters.charCodeAt(Math.min(code, 4))));
}
const FORWARD_LETTERS: Uint8Array = lettersOf('ACGTN');
const REVERSE_LETTERS: Uint8Array = lettersOf('TGCAN');

function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}

export class SamCursor extends RecordCursor {
  private cigarStart: number = 0;
  private cigarEnd: number = 0;

  /** The last line of a text that `isWhole` needs no line feed. */
  constructor(
    text: Buffer,
    private readonly isWhole: boolean,
  ) {
    super(text);
  }

  moveTo(at: number): Found {
    const { text } = this;
    const feed = text.indexOf(LINE_FEED, at);
    if (feed < 0 && !(this.isWhole && at < text.length)) return Found.Part;
    this.end = feed < 0 ? text.length : feed + 1;
    let stop = this.end;
    while (stop > at && text[stop - 1] <= SPACE) stop--;
    // `cat` leaves a later file's byte-order mark at the start of a line.
    const start = text[at] === 0xef && text[at + 1] === 0xbb && text[at + 2] === 0xbf ? at + 3 : at;
    return stop <= start || text[start] === HEADER_MARK ? Found.Filler : this.readFields(start, stop);
  }

  isHardClipped(): boolean {
    const { text } = this;
    let at = this.cigarStart;
    while (isDigit(text[at])) at++;
    return text[at] === HARD_CLIP || text[this.cigarEnd - 1] === HARD_CLIP;
  }

  spell(from: number, count: number, isReversed: boolean, target: DataView, at: number): number {
    const { text } = this;
    const letters = isReversed ? REVERSE_LETTERS : FORWARD_LETTERS;
    const step = isReversed ? -1 : 1;
    for (let i = 0, to = isReversed ? at + count - 1 : at; i < count; i++, to += step) {
      const letter = letters[text[from + i]];
      if (letter === 0) return text[from + i];
      target.setUint8(to, letter);
    }
    return -1;
  }

  private fieldEnd(from: number, stop: number): number {
    let at = from;
    while (at < stop && this.text[at] !== TAB) at++;
    return at;
  }

  private skipFields(from: number, stop: number, count: number): number {
    let at = from;
    for (let field = 0; field < count; field++) at = this.fieldEnd(at, stop) + 1;
    return at;
  }

  private readFields(start: number, stop: number): Found {
    const { text } = this;
    const nameEnd = this.fieldEnd(start, stop);
    const flagEnd = this.fieldEnd(nameEnd + 1, stop);
    this.cigarStart = this.skipFields(flagEnd + 1, stop, FIELDS_AROUND_CIGAR);
    this.cigarEnd = this.fieldEnd(this.cigarStart, stop);
    const lettersStart = this.skipFields(this.cigarEnd + 1, stop, FIELDS_AROUND_CIGAR);
    const lettersEnd = this.fieldEnd(lettersStart, stop);
    if (lettersEnd >= stop) return this.damage('it has fewer than 11 fields with tabs between them');
    let flag = flagEnd > nameEnd + 1 ? 0 : Infinity;
    for (let at = nameEnd + 1; at < flagEnd; at++) {
      flag = isDigit(text[at]) ? 10 * flag + text[at] - ZERO : Infinity;
    }
    if (flag > MAX_FLAG)
      return this.damage(`its flag, ${quote(text, nameEnd + 1, flagEnd)}, is not a number of 16 bits`);
    const qualityCount = this.fieldEnd(lettersEnd + 1, stop) - lettersEnd - 1;
    const isUnscored = qualityCount === 1 && text[lettersEnd + 1] === ABSENT;
    const letterCount =
      lettersEnd === lettersStart + 1 && text[lettersStart] === ABSENT ? 0 : lettersEnd - lettersStart;
    if (!isUnscored && qualityCount !== letterCount) {
      return this.damage(`it has ${letterCount} letters but ${qualityCount} quality values`);
    }
    this.flag = flag;
    this.nameStart = start;
    this.nameEnd = nameEnd;
    this.lettersStart = lettersStart;
    this.letterCount = letterCount;
    this.lacksQuality = isUnscored && letterCount > 0;
    return Found.Record;
  }

  private damage(detail: string): Found {
    this.fault = `the SAM record is cut short or damaged (${detail}); repair or remove it`;
    return Found.Damage;
  }
}
