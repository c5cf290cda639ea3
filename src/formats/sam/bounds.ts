import { LINE_FEED } from '../../io/input.js';
import { isSameName, pairNameEnd } from '../reads/read-names.js';
import { Flag, type SamFormat } from './fields.js';
import { Found, type RecordCursor } from './cursor.js';
import { BamCursor, type Shortcut } from './bam-cursor.js';
import { SamCursor } from './sam-cursor.js';

/*
 * Where SAM or BAM can be cut. The primary records of one name are read together (see `SamDecoder`), so a cut
 * goes before a primary record whose name is not that of the primary record before it. Names that differ only in
 * `/1` and `/2` may be mates', and are not parted either.
 */

/** How much of the end of SAM is searched before the rest. */
const TAIL_BYTES: number = 1 << 13;

function cursorOn(text: Buffer, format: SamFormat): RecordCursor {
  return format === 'bam' ? new BamCursor(text) : new SamCursor(text, false);
}

/** The last cut, or the first, among the records from the one at `from`. 0 if there is none. */
function findBound(cursor: RecordCursor, from: number, wanted: 'first' | 'last'): number {
  let bound = 0;
  let nameStart = -1;
  let nameEnd = -1;
  for (let at = from, found; (found = cursor.moveTo(at)) !== Found.Part; at = cursor.end) {
    // The decoder will stop at the damage, so any cut after it will do.
    if (found === Found.Damage) return bound || cursor.text.length;
    if (found === Found.Filler || cursor.flag & Flag.NotPrimary) {
      if (from === 0 && nameStart < 0) bound = cursor.end;
      continue;
    }
    const end = pairNameEnd(cursor.text, cursor.nameStart, cursor.nameEnd);
    if (nameStart >= 0 && !isSameName(cursor.text, nameStart, nameEnd, cursor.nameStart, end)) bound = at;
    if (bound > 0 && wanted === 'first') break;
    nameStart = cursor.nameStart;
    nameEnd = end;
  }
  return bound;
}

/** The start of some record near the end of BAM, if the shortcut is right, and otherwise 0. */
function takeShortcut(cursor: RecordCursor, { first, late }: Shortcut): number {
  let at = 0;
  while (at < first && cursor.moveTo(at) === Found.Record) at = cursor.end;
  return at === first && late < cursor.text.length ? late : 0;
}

export function lastSamBound(text: Buffer, format: SamFormat, shortcut: Shortcut | undefined): number {
  const cursor = cursorOn(text, format);
  let late = shortcut ? takeShortcut(cursor, shortcut) : 0;
  if (format === 'sam') late = text.lastIndexOf(LINE_FEED, Math.max(0, text.length - TAIL_BYTES)) + 1;
  return (late > 0 && findBound(cursor, late, 'last')) || findBound(cursor, 0, 'last');
}

export function firstSamBound(text: Buffer, format: SamFormat): number {
  return findBound(cursorOn(text, format), 0, 'first');
}

/** The whole records at the start of a text. */
export function countRecords(text: Buffer, format: SamFormat): number {
  const cursor = cursorOn(text, format);
  let count = 0;
  for (let at = 0, found; (found = cursor.moveTo(at)) === Found.Record || found === Found.Filler; at = cursor.end) {
    if (found === Found.Record) count++;
  }
  return count;
}
