// The columns and tags that the text formats share.
import type { Graph } from '../../graph/graph.js';
import { NO_SUPPORT, type QueryContext } from './consumer.js';
import { NUMBER_ROOM, putBytes, putNumber, putText, type OutputBuffer } from './output-buffer.js';

/** Enough for a line's numbers, fixed text and counting tags. */
export const LINE_ROOM: number = 16 * NUMBER_ROOM;

/** Counts are doubles, which are exact below this. */
export const COUNT_CEILING: number = 2 ** 53;

/** The bytes of the steps `walk[from, to)` in GAF. */
export function walkBytes({ nameStarts }: Graph, walk: ArrayLike<number>, from: number, to: number): number {
  let bytes = to - from;
  for (let step = from; step < to; step++) bytes += nameStarts[(walk[step] >> 1) + 1] - nameStarts[walk[step] >> 1];
  return bytes;
}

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
