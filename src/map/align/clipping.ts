import type { Graph } from '../../graph/graph.js';
import { appendRun, lengthOf, Operation, operationOf, readLetters, walkLetters } from '../cigar.js';
import { type Alignment } from './alignment.js';
import { WalkText } from './walk-text.js';

/**
 * The part of an alignment that lies in `read[from, to)`, if it has a match there. It begins and ends with a match, and
 * its walk has no needless node. O(runs + nodes).
 */
export function clipped(graph: Graph, alignment: Alignment, from: number, to: number): Alignment | undefined {
  const cigar: number[] = [];
  let [start, end, walkStart, walkEnd, keptRuns] = [0, 0, 0, 0, 0];
  let at = alignment.start;
  let position = alignment.startOffset;
  for (const run of alignment.cigar) {
    if (at >= to) break;
    const first = Math.max(from, at);
    const stop = Math.min(to, at + lengthOf(run));
    if (operationOf(run) === Operation.Match && first < stop) {
      if (keptRuns === 0) [start, walkStart] = [first, position + first - at];
      appendRun(cigar, Operation.Match, stop - first);
      keptRuns = cigar.length;
      end = stop;
      walkEnd = position + stop - at;
    } else if (keptRuns > 0) cigar.push(run);
    at += readLetters(run);
    position += walkLetters(run);
  }
  if (keptRuns === 0) return undefined;
  cigar.length = keptRuns;
  const text = new WalkText(graph, alignment.walk);
  text.seek(walkStart);
  const { step: firstStep, origin: firstOrigin } = text;
  text.seek(walkEnd - 1);
  while (text.step > firstStep && text.stepBack(walkEnd - 1));
  const walk = alignment.walk.slice(firstStep, text.step + 1);
  return { start, end, walk, startOffset: walkStart - firstOrigin, endOffset: walkEnd - text.origin, cigar };
}
