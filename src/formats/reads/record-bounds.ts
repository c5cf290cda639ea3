import { isBlank, LINE_FEED, opensComment, SPACE, TAB } from '../../io/input.js';
import { asBuffer, asView, NumberList } from '../../memory/arrays.js';
import { FASTA_HEADER } from '../fasta.js';
import { firstSamBound, lastSamBound } from '../sam/bounds.js';
import type { Shortcut } from '../sam/bam-cursor.js';
import { isSamOrBam, type ReadFormat } from './read-format.js';
import { FASTQ_HEADER, FASTQ_SEPARATOR, isByteOrderMark } from './fastx-cursor.js';
import { isSameName, pairNameEnd } from './read-names.js';

/*
 * Where text that begins with a record can be cut, without parsing it. 0 means nowhere yet. The text may be
 * malformed: then any cut after the fault will do, since the parser stops there.
 */

/** How far from the end a FASTQ record is looked for before the text is scanned from its start. */
const LINES_BACK: number = 24;
/** How much of the end of interleaved mates is searched before the rest. */
const TAIL_BYTES: number = 1 << 11;

/** The start of the line after the one at `at`, or -1 if that one is not whole. */
function nextLine(text: Buffer, at: number): number {
  const feed = text.indexOf(LINE_FEED, at);
  return feed < 0 ? -1 : feed + 1;
}

function firstVisible(text: Buffer, from: number, to: number): number {
  let at = from;
  while (at < to && text[at] <= SPACE) at++;
  return at;
}

/** A line's length without the white space around it. */
function visibleLength(text: Buffer, from: number, to: number): number {
  const start = firstVisible(text, from, to);
  let end = to;
  while (end > start && text[end - 1] <= SPACE) end--;
  return end - start;
}

/** The end of the FASTQ record at `from`, wrapped or not, or -1 if it is not whole. O(its lines). */
function fastqRecordEnd(text: Buffer, from: number): number {
  let at = nextLine(text, firstVisible(text, from, text.length));
  // Comments before a header belong to its record.
  for (let start = from; at >= 0 && !text.subarray(start, at).includes(FASTQ_HEADER);) {
    start = at;
    at = nextLine(text, at);
  }
  let missing = 0;
  let inQuality = false;
  while (at >= 0 && !(inQuality && missing <= 0)) {
    const next = nextLine(text, at);
    if (next < 0) return -1;
    const first = text[firstVisible(text, at, next - 1)];
    if (inQuality) missing -= visibleLength(text, at, next);
    else if (first === FASTQ_SEPARATOR) inQuality = true;
    else if (first === FASTQ_HEADER) return next;
    else missing += visibleLength(text, at, next) - innerBlanks(text, at, next);
    at = next;
  }
  return at;
}

/** The blanks between a line's letters, which the parser passes over. */
function innerBlanks(text: Buffer, from: number, to: number): number {
  const line = text.subarray(firstVisible(text, from, to)).subarray(0, visibleLength(text, from, to));
  return line.includes(SPACE) || line.includes(TAB)
    ? line.reduce((count, byte) => count + (byte <= SPACE ? 1 : 0), 0)
    : 0;
}

/** The end of the record at `from` if it has the usual four lines, otherwise -1. */
function fourLineRecordEnd(text: Buffer, from: number): number {
  if (text[from] !== FASTQ_HEADER) return -1;
  const sequence = nextLine(text, from);
  const separator = sequence < 0 ? -1 : nextLine(text, sequence);
  const quality = separator < 0 ? -1 : nextLine(text, separator);
  const end = quality < 0 ? -1 : nextLine(text, quality);
  if (end < 0 || text[sequence] === FASTQ_HEADER || text[separator] !== FASTQ_SEPARATOR) return -1;
  // Wrapped quality lines can look like a record, but hardly with a separator that is bare or repeats the header.
  const repeated = text.subarray(separator + 1, quality);
  if (visibleLength(repeated, 0, repeated.length) > 0 && !repeated.equals(text.subarray(from + 1, sequence))) return -1;
  return end - quality === separator - sequence ? end : -1;
}

function lastFastqBound(text: Buffer): number {
  // Three four-line records in a row, in text that also begins with one, spare a scan of all the lines between.
  if (fourLineRecordEnd(text, 0) > 0) {
    for (let feed = text.length, back = 0; back < LINES_BACK && feed > 0; back++) {
      feed = text.lastIndexOf(LINE_FEED, feed - 1);
      let end = feed + 1;
      for (let records = 0; records < 3 && end >= 0; records++) end = fourLineRecordEnd(text, end);
      if (end > 0) return end;
    }
  }
  let bound = 0;
  for (let end; (end = fastqRecordEnd(text, bound)) > 0;) bound = end;
  return bound;
}

/** A cut at or near the end of the last whole record. */
export function lastBound(text: Buffer, format: ReadFormat, shortcut?: Shortcut): number {
  if (isSamOrBam(format)) return lastSamBound(text, format, shortcut);
  if (format === 'fastq') return lastFastqBound(text);
  let mark = text.lastIndexOf(FASTA_HEADER);
  while (mark > 0 && text[mark - 1] !== LINE_FEED) mark = text.lastIndexOf(FASTA_HEADER, mark - 1);
  return Math.max(0, mark);
}

/** The end of the first record, which is known to lie past `searched`. */
export function firstBound(text: Buffer, format: ReadFormat, searched: number): number {
  if (isSamOrBam(format)) return firstSamBound(text, format);
  if (format === 'fastq') return Math.max(0, fastqRecordEnd(text, 0));
  let mark = text.indexOf(FASTA_HEADER, Math.max(1, searched));
  while (mark > 0 && text[mark - 1] !== LINE_FEED) mark = text.indexOf(FASTA_HEADER, mark + 1);
  return Math.max(0, mark);
}

/** The first line feed from `from` on, or the text's end. For short lines this beats `indexOf`, whose call is dear. */
function lineEnd(text: Buffer, view: DataView, from: number): number {
  let at = from;
  for (; at + 4 <= text.length; at += 4) {
    // A line feed becomes a zero byte, and the first of those borrows.
    const word = view.getInt32(at, true) ^ 0x0a0a0a0a;
    const zeros = (word - 0x01010101) & ~word & 0x80808080;
    if (zeros !== 0) return at + ((31 - Math.clz32(zeros & -zeros)) >> 3);
  }
  while (at < text.length && text[at] !== LINE_FEED) at++;
  return at;
}

/** Passes what the parser passes where a header is due. */
function skipFiller(text: Buffer, from: number): number {
  let at = from;
  while (at < text.length) {
    if (isBlank(text[at]) || text[at] === LINE_FEED) at++;
    else if (isByteOrderMark(text, at)) at += 3;
    else if (opensComment(text[at])) at = nextLine(text, at) < 0 ? text.length : nextLine(text, at);
    else break;
  }
  return at;
}

function addFastqStarts(text: Buffer, starts: NumberList): void {
  const view = asView(text);
  for (let at = skipFiller(text, 0); at < text.length;) {
    starts.push(at);
    const letters = lineEnd(text, view, at) + 1;
    const separator = lineEnd(text, view, letters) + 1;
    const quality = lineEnd(text, view, separator) + 1;
    const end = lineEnd(text, view, quality) + 1;
    const hasFourLines =
      end < text.length && text[separator] === FASTQ_SEPARATOR && end - quality === separator - letters;
    if (hasFourLines && text[end] === FASTQ_HEADER) at = end;
    else {
      const slowEnd = fastqRecordEnd(text, at);
      at = slowEnd < 0 ? text.length : skipFiller(text, slowEnd);
    }
  }
}

function addFastaStarts(text: Buffer, starts: NumberList): void {
  for (let at = skipFiller(text, 0); at < text.length;) {
    if (text[at] === FASTA_HEADER || starts.length === 0) starts.push(at);
    const next = nextLine(text, at);
    at = next < 0 ? text.length : skipFiller(text, next);
  }
}

/** Where the parser will find each record of FASTA or FASTQ, in text that begins and ends between two. O(bytes). */
export function recordStarts(text: Uint8Array, format: ReadFormat): Uint32Array {
  const starts = new NumberList();
  (format === 'fastq' ? addFastqStarts : addFastaStarts)(asBuffer(text), starts);
  return starts.items.slice(0, starts.length);
}

/** The name, without `/1` or `/2`, of the record that begins at `start`. */
function pairNameAt(text: Buffer, start: number): [from: number, to: number] {
  let from = start + 1;
  while (isBlank(text[from])) from++;
  let to = from;
  while (text[to] > SPACE) to++;
  return [from, pairNameEnd(text, from, to)];
}

/** The last cut that parts no mates, among whole records. If the text `beginsPair`, its first record has no mate before it. */
function lastCutOfPairs(text: Buffer, format: ReadFormat, beginsPair: boolean): number {
  const starts = recordStarts(text, format);
  const hasNextName = (i: number): boolean =>
    isSameName(text, ...pairNameAt(text, starts[i]), ...pairNameAt(text, starts[i + 1]));
  let runStart = starts.length - 1;
  while (runStart > 0 && hasNextName(runStart - 1)) runStart--;
  if (runStart < 0 || (runStart === 0 && !beginsPair)) return 0;
  // Records of one name pair off from the first, and one that is left over may have its mate after the text.
  if ((starts.length - runStart) % 2 === 0) return text.length;
  return starts.length > 1 ? starts[starts.length - 1] : 0;
}

/** As `lastBound`, for interleaved mates. */
export function lastPairBound(text: Buffer, format: ReadFormat): number {
  const end = lastBound(text, format);
  const late = end > 2 * TAIL_BYTES ? lastBound(text.subarray(0, end - TAIL_BYTES), format) : 0;
  const cut = late > 0 ? lastCutOfPairs(text.subarray(late, end), format, false) : 0;
  return cut > 0 ? late + cut : lastCutOfPairs(text.subarray(0, end), format, true);
}
