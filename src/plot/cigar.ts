import type { MatchLine } from '../formats/match-line.js';
import { Operation } from '../map/cigar.js';
import { EVERYWHERE, type Region } from './region.js';

/** Other aligners write `M`, which does not tell matches from mismatches, and `N` for an intron. */
const OPERATIONS: Readonly<Record<string, Operation | undefined>> = {
  '=': Operation.Match,
  M: Operation.Match,
  X: Operation.Mismatch,
  I: Operation.Insertion,
  D: Operation.Deletion,
  N: Operation.Deletion,
};

/** `position` is where the run begins in the query, and `passed` counts the target's aligned letters before it. */
type Visit = (operation: Operation, length: number, position: number, passed: number) => void;

/** Whether the line is an alignment, as `map` writes them, and no MEM. */
export function isAlignment(line: MatchLine): boolean {
  return line.hasTag('tp:A:');
}

/** Visits the runs of an alignment that begins at `start`, as far as they lie in the region. A deletion lies at the letter after it. */
export function forEachRun(cigar: string, start: number, region: Region, visit: Visit): void {
  let [length, position, passed] = [0, start, 0];
  for (let at = 0; at < cigar.length && position < region.end; at++) {
    const digit = cigar.charCodeAt(at) - 0x30;
    if (digit >= 0 && digit <= 9) {
      length = 10 * length + digit;
      continue;
    }
    const operation = OPERATIONS[cigar[at]] as Operation;
    if (operation === Operation.Deletion) {
      if (position >= region.start) visit(operation, length, position, passed);
    } else {
      const from = Math.max(position, region.start);
      const shown = Math.min(position + length, region.end) - from;
      if (shown > 0) visit(operation, shown, from, passed + (operation === Operation.Insertion ? 0 : from - position));
      position += length;
    }
    if (operation !== Operation.Insertion) passed += length;
    length = 0;
  }
}

/** The line's CIGAR from the query's start to its end, if it has one that fits both of its intervals. */
export function cigarOf(line: MatchLine): string | undefined {
  const tag = line.tag('cg:Z:');
  if (!tag || /[^\d=MXIDN]|(?<!\d)\D|\d$/.test(tag)) return undefined;
  let [queryLeft, targetLeft] = [line.queryEnd - line.queryStart, line.targetEnd - line.targetStart];
  forEachRun(tag, 0, EVERYWHERE, (operation, length) => {
    if (operation !== Operation.Deletion) queryLeft -= length;
    if (operation !== Operation.Insertion) targetLeft -= length;
  });
  if (queryLeft !== 0 || targetLeft !== 0) return undefined;
  // PAF's CIGAR runs along the target's own strand.
  return line.isReverse ? tag.match(/\d+\D/g)?.reverse().join('') : tag;
}
