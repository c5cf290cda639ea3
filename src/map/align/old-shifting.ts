import type { Graph } from '../../graph/graph.js';
import type { OrientedRead } from '../oriented-read.js';
import { appendRun, lengthOf, Operation, operationOf, readLetters, walkLetters } from '../cigar.js';
import { mirrored, tallyOf, type Alignment } from './alignment.js';
import { WalkText } from './walk-text.js';

/** Moves each gap left over the matches that allow it, and joins it to a gap of its kind that it meets. */
function shiftedLeft(graph: Graph, alignment: Alignment, read: OrientedRead): Alignment {
  const runs = alignment.cigar.slice();
  const text = new WalkText(graph, alignment.walk);
  const reversed: number[] = [];
  let at = alignment.end;
  let position = alignment.startOffset + tallyOf(runs).walkLetters;
  for (let i = runs.length - 1; i >= 0; i--) {
    const operation = operationOf(runs[i]);
    if (operation >= Operation.Insertion && operationOf(runs[i - 1]) === Operation.Match) {
      // The alignment must still begin with a match.
      const most = lengthOf(runs[i - 1]) - (i === 1 ? 1 : 0);
      const before = at - readLetters(runs[i]) - 1;
      let shift = 0;
      if (operation === Operation.Insertion)
        while (shift < most && read.letter(before - shift) === read.letter(at - 1 - shift)) shift++;
      else while (shift < most && read.letter(before - shift) === text.letter(position - 1 - shift)) shift++;
      appendRun(reversed, Operation.Match, shift);
      runs[i - 1] -= 4 * shift;
      at -= shift;
      position -= shift;
      if (lengthOf(runs[i - 1]) === 0 && operationOf(runs[i - 2]) === operation) {
        runs[i - 2] += 4 * lengthOf(runs[i]);
        i--;
        continue;
      }
    }
    appendRun(reversed, operation, lengthOf(runs[i]));
    at -= readLetters(runs[i]);
    position -= walkLetters(runs[i]);
  }
  return { ...alignment, cigar: reversed.reverse() };
}

/**
 * Edit distance does not tell one gap from several, and the waves scatter a gap over chance matches. This gathers each,
 * from both sides, and leaves it leftmost on the segments' own strand, as callers of variants expect.
 */
export function withGapsShifted(graph: Graph, alignment: Alignment, read: OrientedRead): Alignment {
  if (alignment.cigar.every((run) => operationOf(run) < Operation.Insertion)) return alignment;
  const shiftedRight = (from: Alignment): Alignment =>
    mirrored(graph, shiftedLeft(graph, mirrored(graph, from, read.length), read.mirror), read.length);
  return alignment.walk[0] & 1
    ? shiftedRight(shiftedLeft(graph, alignment, read))
    : shiftedLeft(graph, shiftedRight(alignment), read);
}
