import { InputError } from '../errors.js';
import { quote } from '../formats/messages.js';
import { TAB } from '../io/input.js';
import type { Line } from '../io/lines.js';

/** The columns that GAF and PAF share. GAF's target is a walk. */
export const enum Column {
  Query,
  QueryLength,
  QueryStart,
  QueryEnd,
  Strand,
  Target,
  TargetLength,
  TargetStart,
  TargetEnd,
}

const COLUMNS: number = 12;
const MAX_POSITION: number = 2 ** 32 - 1;
export const FORWARD_STEP: number = 0x3e;
export const REVERSE_STEP: number = 0x3c;

/** A checked line of GAF or PAF. One object is reused for every line. */
export class MatchLine {
  bytes: Buffer = Buffer.alloc(0);
  number: number = 0;
  queryLength: number = 0;
  queryStart: number = 0;
  queryEnd: number = 0;
  isReverse: boolean = false;
  targetLength: number = 0;
  targetStart: number = 0;
  targetEnd: number = 0;
  /** Where each column starts, and then the tags. */
  private readonly starts: Int32Array = new Int32Array(COLUMNS + 1);
  private lineEnd: number = 0;

  constructor(readonly file: string) {}

  read({ bytes, start, end, number }: Line): void {
    const { starts } = this;
    this.bytes = bytes;
    this.number = number;
    this.lineEnd = end;
    starts[0] = start;
    let columns = 0;
    for (let at = start; at <= end && columns < COLUMNS; at++) {
      if (at === end || bytes[at] === TAB) starts[++columns] = at + 1;
    }
    if (columns < COLUMNS) {
      this.fail(
        `the line has ${columns} of the ${COLUMNS} tab-separated columns of GAF and PAF; ` +
          'give the whole output of "panmem find" in one of those formats',
      );
    }
    this.queryLength = this.position(Column.QueryLength);
    this.queryStart = this.position(Column.QueryStart);
    this.queryEnd = this.position(Column.QueryEnd);
    this.targetLength = this.position(Column.TargetLength);
    this.targetStart = this.position(Column.TargetStart);
    this.targetEnd = this.position(Column.TargetEnd);
    const strand = bytes[starts[Column.Strand]];
    this.isReverse = strand === 0x2d;
    if ((!this.isReverse && strand !== 0x2b) || this.end(Column.Strand) !== starts[Column.Strand] + 1) {
      this.fail(`the strand is ${this.quoted(Column.Strand)}, not + or -; the line is damaged`);
    }
    this.checkInterval('query', this.queryStart, this.queryEnd, this.queryLength);
    this.checkInterval('target', this.targetStart, this.targetEnd, this.targetLength);
  }

  start(column: Column): number {
    return this.starts[column];
  }

  end(column: Column): number {
    return this.starts[column + 1] - 1;
  }

  /** Whether this is GAF. */
  get hasWalk(): boolean {
    const first = this.bytes[this.starts[Column.Target]];
    return !this.isReverse && (first === FORWARD_STEP || first === REVERSE_STEP);
  }

  /** A copy of the query's name. */
  queryName(): Buffer {
    return Buffer.from(this.bytes.subarray(this.start(Column.Query), this.end(Column.Query)));
  }

  isOf(query: Buffer): boolean {
    const start = this.start(Column.Query);
    if (this.end(Column.Query) - start !== query.length) return false;
    for (let i = query.length - 1; i >= 0; i--) if (this.bytes[start + i] !== query[i]) return false;
    return true;
  }

  /** Whether the line has the tag with this two-letter name. */
  hasTag(name: string): boolean {
    const { bytes } = this;
    for (let at = this.starts[COLUMNS] - 1; at + 2 < this.lineEnd; at++) {
      if (bytes[at] === TAB && bytes[at + 1] === name.charCodeAt(0) && bytes[at + 2] === name.charCodeAt(1))
        return true;
    }
    return false;
  }

  /** The tags, each after a tab. */
  tags(): string {
    return this.bytes.toString('latin1', this.starts[COLUMNS] - 1, this.lineEnd);
  }

  quoted(column: Column): string {
    return quote(this.bytes, this.start(column), this.end(column));
  }

  fail(reason: string): never {
    throw new InputError(reason, this.file, this.number);
  }

  private position(column: Column): number {
    const end = this.end(column);
    let value = this.start(column) < end ? 0 : Infinity;
    for (let at = this.start(column); at < end; at++) {
      const digit = this.bytes[at] - 0x30;
      value = digit >= 0 && digit <= 9 ? 10 * value + digit : Infinity;
    }
    if (value <= MAX_POSITION) return value;
    this.fail(
      `column ${column + 1} is ${this.quoted(column)}, not a whole number up to ${MAX_POSITION}; ` +
        'give the GAF or PAF that "panmem find" writes',
    );
  }

  private checkInterval(sequence: string, start: number, end: number, length: number): void {
    if (start < end && end <= length) return;
    this.fail(`${start} to ${end} is no interval of a ${sequence} of ${length} letters; the line is damaged`);
  }
}
