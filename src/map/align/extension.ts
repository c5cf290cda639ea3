import { ABSENT } from '../../memory/pair-table.js';
import { EDIT_LOSS } from '../scores.js';
import { lengthOf, Operation, operationOf } from '../cigar.js';
import { type Alignment } from './alignment.js';
import type { Origin, Wavefront } from './wavefront.js';

/** A gap this long is seldom an error in the read. */
const SUSPECT_GAP: number = 4;
/** A second try starts at least this many letters earlier. */
const LOOK_BACK: number = 400;

/** An accurate read has more letters than this for each edit. */
const ACCURATE_RUN: number = 40;

/** An alignment's state at a point that it ran through. */
interface Checkpoint extends Origin {
  readonly edits: number;
  readonly steps: number;
  readonly runs: number;
  readonly lastRun: number;
}

function checkpointOf({ start, end, walk, endOffset, cigar }: Alignment, edits: number, credit: number): Checkpoint {
  return {
    at: end,
    node: walk[walk.length - 1],
    offset: endOffset,
    credit: credit + Math.max(0, end - start - EDIT_LOSS * edits),
    edits,
    steps: walk.length,
    runs: cigar.length,
    lastRun: cigar.length > 0 ? cigar[cigar.length - 1] : 0,
  };
}

function rewind({ walk, cigar }: Alignment, { steps, runs, lastRun }: Checkpoint): void {
  walk.length = steps;
  cigar.length = runs;
  if (runs > 0) cigar[runs - 1] = lastRun;
}

function hasSuspectGap({ cigar }: Alignment, fromRun: number): boolean {
  let shift = 0;
  for (let i = fromRun; i < cigar.length; i++) {
    if (operationOf(cigar[i]) === Operation.Insertion) shift += lengthOf(cigar[i]);
    if (operationOf(cigar[i]) === Operation.Deletion) shift -= lengthOf(cigar[i]);
  }
  return Math.abs(shift) >= SUSPECT_GAP;
}

/**
 * Extends an alignment to the right, from each of the wavefront's points to the next, and beyond the last.
 *
 * One error in the read can make a wrong allele, or a wrong copy in a tandem repeat, match best for a while. The way back
 * then costs a gap, or there is none. In both cases it aligns once more from earlier on, without the points between.
 */
export function extend(alignment: Alignment, wavefront: Wavefront, pointCount: number, credit: number): void {
  const checkpoints = [checkpointOf(alignment, 0, credit)];
  for (let nextPoint = 0; ;) {
    const from = checkpoints[checkpoints.length - 1];
    wavefront.run(from, nextPoint);
    wavefront.appendTo(alignment);
    let { point, isUnfinished } = wavefront;
    let edits = from.edits + wavefront.edits;
    // A noisy read misses points by chance, and a few edits more hardly matter in it.
    const hasMissed = point > nextPoint && from.edits * ACCURATE_RUN < from.at - alignment.start;
    const isSuspect =
      point === ABSENT ? !isUnfinished && nextPoint < pointCount : hasMissed || hasSuspectGap(alignment, from.runs);
    if (isSuspect && checkpoints.length > 1) {
      let back = checkpoints.length - 2;
      while (back > 0 && from.at - checkpoints[back].at < LOOK_BACK) back--;
      const earlier = checkpoints[back];
      wavefront.run(earlier, point === ABSENT ? nextPoint : point);
      const saved = edits - earlier.edits - wavefront.edits;
      if (wavefront.point !== ABSENT && (point === ABSENT || (wavefront.point >= point && saved > 0))) {
        rewind(alignment, earlier);
        checkpoints.length = back + 1;
        wavefront.appendTo(alignment);
        ({ point, isUnfinished } = wavefront);
        edits -= saved;
      }
    }
    if (point === ABSENT && !isUnfinished) return;
    if (point !== ABSENT) nextPoint = point + 1;
    checkpoints.push(checkpointOf(alignment, edits, credit));
  }
}
