import { TAB } from '../io/input.js';
import type { Line } from '../io/lines.js';
import { quote } from './messages.js';

/** A native search for the tab pays only on a field longer than this. */
const SHORT_FIELD_BYTES: number = 32;

/** A cursor over the tab-separated fields of a line of GFA or VCF. The current field is `line.bytes[start, end)`. */
export class Fields {
  line!: Line;
  start: number = 0;
  end: number = 0;

  /** `fail` throws an error that names the current line. */
  constructor(private readonly fail: (reason: string) => never) {}

  /** Goes to a GFA line's first field, its one-letter type. */
  begin(line: Line): void {
    this.line = line;
    this.start = line.start;
    this.end = line.start + 1;
  }

  /** Goes to the line's first field, whatever its length. */
  beginAny(line: Line): void {
    this.line = line;
    this.end = line.start - 1;
    this.next();
  }

  /** Goes to the next field, and says if there is one. Past the line's end, which has lost its trailing tabs, it is empty. */
  next(): boolean {
    const { bytes, end } = this.line;
    if (this.end >= end) {
      this.start = this.end = end;
      return false;
    }
    let at = (this.start = this.end + 1);
    const nearby = Math.min(end, at + SHORT_FIELD_BYTES);
    while (at < nearby && bytes[at] !== TAB) at++;
    if (at === nearby && at < end) {
      const tab = bytes.subarray(at, end).indexOf(TAB);
      at = tab < 0 ? end : at + tab;
    }
    this.end = at;
    return true;
  }

  /** Goes to a GFA line's next field, which must exist. */
  require(what: string): void {
    if (this.next()) return;
    const type = String.fromCharCode(this.line.bytes[this.line.start]);
    this.fail(`the ${type} line ends before its ${what}; check that the file is whole and uses tabs`);
  }

  /** Whether the field is this one character. */
  is(byte: number): boolean {
    return this.end === this.start + 1 && this.line.bytes[this.start] === byte;
  }

  startsWith(prefix: Buffer): boolean {
    const { start, end } = this;
    const { bytes } = this.line;
    let matched = 0;
    while (matched < prefix.length && start + matched < end && bytes[start + matched] === prefix[matched]) matched++;
    return matched === prefix.length;
  }

  /** The whole number that the field spells after its first `skipped` bytes, or -1. */
  wholeNumber(skipped: number = 0): number {
    const text = this.line.bytes.toString('latin1', this.start + skipped, this.end);
    return /^\+?\d{1,15}$/.test(text) ? Number(text) : -1;
  }

  /** The field as it stands in a message. */
  quoted(): string {
    return quote(this.line.bytes, this.start, this.end);
  }
}
