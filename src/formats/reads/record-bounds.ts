import { LINE_FEED, SPACE, TAB } from '../../io/input.js';
import { FASTA_HEADER } from '../fasta.js';
import { firstSamBound, lastSamBound } from './sam-bounds.js';
import type { Shortcut } from './bam.js';
import { isSamOrBam, type ReadFormat } from './read-format.js';
import { FASTQ_HEADER, FASTQ_SEPARATOR } from './read-parser.js';

/*
 * Where text that begins with a record can be cut, without parsing it. 0 means nowhere yet. The text may be
 * malformed: then any cut after the fault will do, since the parser stops there.
 */

/** How far from the end a FASTQ record is looked for before the text is scanned from its start. */
const LINES_BACK: number = 24;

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
