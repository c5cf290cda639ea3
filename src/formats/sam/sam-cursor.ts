import { LINE_FEED, SPACE, TAB, type Input } from '../../io/input.js';
import { BYTE_CLASS, NOT_A_LETTER } from '../../text/letter-packer.js';
import { quote } from '../messages.js';
import { CODE_COMPLEMENTS, CODE_LETTERS, Found, RecordCursor } from './cursor.js';

const HEADER_MARK: number = 0x40;
const READ_GROUP: string = '@RG\t';
const MOST_HEADER_BYTES: number = 1 << 27;
const ABSENT: number = 0x2a;
const ZERO: number = 0x30;
const MAX_FLAG: number = 0xffff;
const HARD_CLIP: number = 0x48;
/** RNAME to MAPQ, and RNEXT to TLEN. */
const FIELDS_AROUND_CIGAR: number = 3;

/** The letter that each byte of a sequence stands for, or 0. */
function lettersOf(letters: string): Uint8Array {
  return BYTE_CLASS.map((code, byte) => {
    const letter = String.fromCharCode(byte).toUpperCase().replace('U', 'T');
    return code === NOT_A_LETTER
      ? 0
      : letters.charCodeAt(CODE_LETTERS.indexOf(CODE_LETTERS.includes(letter) ? letter : 'N'));
  });
}
const FORWARD_LETTERS: Uint8Array = lettersOf(CODE_LETTERS);
const REVERSE_LETTERS: Uint8Array = lettersOf(CODE_COMPLEMENTS);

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

  spellQualities(from: number, count: number, isReversed: boolean, target: DataView, at: number): number {
    const { text } = this;
    const step = isReversed ? -1 : 1;
    for (let i = 0, to = isReversed ? at + count - 1 : at; i < count; i++, to += step) {
      const quality = text[from + count + 1 + i];
      if (quality <= SPACE) return quality;
      target.setUint8(to, quality);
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
    this.tagsStart = Math.min(stop, lettersEnd + qualityCount + 2);
    this.tagsEnd = stop;
    return Found.Record;
  }

  private damage(detail: string): Found {
    this.fault = `the SAM record is cut short or damaged (${detail}); repair or remove it`;
    return Found.Damage;
  }
}

/** Picks the `@RG` lines from a header's text, which comes in parts that are cut anywhere. */
export class ReadGroupLines {
  private readonly lines: string[] = [];
  private rest: string = '';

  add(bytes: Buffer): void {
    const lines = (this.rest + bytes.toString('latin1')).split(/[\0\r\n]/);
    const last = lines.pop() as string;
    // Another line's start is enough to know it by.
    this.rest = last.startsWith(READ_GROUP) ? last : last.slice(0, READ_GROUP.length);
    for (const line of lines) if (line.startsWith(READ_GROUP)) this.lines.push(Buffer.from(line, 'latin1').toString());
  }

  finish(): string[] {
    this.add(Buffer.of(LINE_FEED));
    return this.lines;
  }
}

/** The header of a file that has just been opened, which is left to be read. */
export async function peekSamHeader(input: Input): Promise<Buffer> {
  for (let count = 1 << 12, end = 0; ; count *= 4) {
    const text = await input.peek(count);
    for (let feed; (feed = text.indexOf(LINE_FEED, end)) >= 0; end = feed + 1) {
      if (text[end] !== HEADER_MARK && text[end] > SPACE) return text.subarray(0, end);
    }
    if (text.length < count || count > MOST_HEADER_BYTES)
      return text[end] === HEADER_MARK ? text : text.subarray(0, end);
  }
}
