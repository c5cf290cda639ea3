import { asView } from '../../memory/arrays.js';
import { NUMBER_ROOM, putBytes, putNumber, putText, type OutputBuffer } from './output-buffer.js';
import type { Places } from './targets.js';

export const NO_SUPPORT: number = -1;

/** The query whose MEMs are being written. One object is reused for every query. */
export class QueryContext {
  /** The name is `text[nameStart, nameEnd)`. */
  text: DataView = asView(new Uint8Array(0));
  nameStart: number = 0;
  nameEnd: number = 0;
  length: number = 0;
  /** The limit that its MEMs were cut at, or 0. */
  limit: number = 0;
  /** How many MEMs have been written. */
  mems: number = 0;
  /** False while a thread has only a slice of it. */
  isWhole: boolean = true;
  /** The current MEM's occurrences in the haplotypes, or 0 if they are not counted. */
  haplotypeCount: number = 0;
  /** The places where haplotypes follow the current MEM's walk, if they are counted. */
  support: number = NO_SUPPORT;
  /** How many of the writer's `places` the current MEM has. */
  placeCount: number = 0;
}

/** An output format. It is made with an `OutputBuffer` and a `QueryContext`. */
export interface MemWriter {
  /** If set, each MEM is looked up in these before it is written, and dropped if it has none. */
  readonly places?: Places;
  /** Takes a MEM as `MemSink.add` does. */
  write(start: number, end: number, offset: number, walk: Uint32Array, from: number, to: number): void;
  /** Takes an interval's MEMs by their number. Only a format that shows no walks has it. */
  writeCount?(start: number, end: number, count: number): void;
  /** Ends the query or slice. What it returns for a slice goes to `LongQuery.addSlice`. */
  endQuery?(): Uint32Array | undefined;
}

/** Enough for a line's numbers, fixed text and counting tags. */
export const LINE_ROOM: number = 16 * NUMBER_ROOM;

/** Counts are doubles, which are exact below this. */
export const COUNT_CEILING: number = 2 ** 53;

/** Writes a count of MEMs. One that may have been rounded is given as the ceiling and a plus sign. */
export function putCount(view: DataView, at: number, count: number): number {
  return count < COUNT_CEILING ? putNumber(view, at, count) : putText(view, at, `${COUNT_CEILING}+\t`);
}

/** Writes the column that every text format begins with: the query's name, or `*` if it has none. */
export function putName(view: DataView, at: number, query: QueryContext): number {
  const { nameStart, nameEnd } = query;
  const end = nameEnd > nameStart ? putBytes(view, at, query.text, nameStart, nameEnd) : putText(view, at, '*');
  view.setUint8(end, 9);
  return end + 1;
}

/** Writes the query's name and length. */
export function putQuery(view: DataView, at: number, query: QueryContext): number {
  return putNumber(view, putName(view, at, query), query.length);
}

/** Writes the columns that GAF and PAF end with, and the counting tags. Like every field, the last ends in a tab. */
export function putMatchTail(view: DataView, from: number, length: number, query: QueryContext): number {
  let at = putNumber(view, putNumber(view, from, length), length);
  view.setInt32(at, 0x3235_3509); // "255\t"
  view.setInt32(at + 4, 0x6367_3a5a); // "cg:Z"
  view.setUint8(at + 8, 0x3a);
  at = putNumber(view, at + 9, length);
  view.setUint16(at - 1, 0x3d09); // "=\t"
  at++;
  if (query.haplotypeCount > 0) at = putTag(view, at, 'hc', query.haplotypeCount);
  if (query.support !== NO_SUPPORT) at = putTag(view, at, 'hs', query.support);
  return putLimitTag(view, at, query);
}

export function putTag(view: DataView, at: number, name: string, value: number): number {
  return putNumber(view, putText(view, putText(view, at, name), ':i:'), value);
}

export function putLimitTag(view: DataView, at: number, query: QueryContext): number {
  return query.limit > 0 ? putTag(view, at, 'lm', query.limit) : at;
}

/** Turns the tab before `at` into the line's end. */
export function endLine(output: OutputBuffer, at: number): void {
  output.view.setUint8(at - 1, 10);
  output.used = at;
}
