import type { Graph } from '../../graph/graph.js';
import { N } from '../../text/letters.js';
import { appendRun, lengthOf, Operation, operationOf, readLetters, walkLetters, type Cigar } from '../cigar.js';
import { gapCost, type Costs } from '../costs.js';
import { Hit } from '../hit.js';
import type { OrientedRead } from '../oriented-read.js';
import { MATCH } from '../parameters.js';
import { WalkText } from '../walk-text.js';

/** The runs `[first, stop)` of a CIGAR, which turn `target[targetStart, targetEnd)` into `read[start, end)`. */
export interface CigarPart {
  readonly first: number;
  readonly stop: number;
  readonly start: number;
  readonly end: number;
  readonly targetStart: number;
  readonly targetEnd: number;
  /** Its mismatches that have an `N`. */
  readonly unknowns: number;
}

/**
 * Of a CIGAR that turns the target into the read, the part that scores most and has no gap over `maxGap`. Leaving out the start
 * or the end costs the given clips. It begins and ends with `=` or `X`. O(runs + mismatches).
 */
export function bestPart(
  costs: Costs,
  cigar: Cigar,
  read: Uint8Array,
  target: Uint8Array,
  startClip: number,
  endClip: number,
  maxGap: number,
): CigarPart | undefined {
  let bestScore = -Infinity;
  let [first, start, targetStart, unknowns, score] = [0, 0, 0, 0, -Infinity];
  let [bestFirst, bestStop, bestStart, bestEnd, bestTargetStart, bestTargetEnd, bestUnknowns] = [0, 0, 0, 0, 0, 0, 0];
  for (let i = 0, at = 0, position = 0; i < cigar.length; i++) {
    const length = lengthOf(cigar[i]);
    const operation = operationOf(cigar[i]);
    if (operation >= Operation.Insertion) score = length > maxGap ? -Infinity : score - gapCost(costs, length);
    else {
      const afresh = at > 0 ? 0 - startClip : 0;
      if (afresh > score) {
        first = i;
        start = at;
        targetStart = position;
        unknowns = 0;
        score = afresh;
      }
      if (operation === Operation.Match) score += MATCH * length;
      else {
        for (let n = 0; n < length; n++) {
          const isUnknown = read[at + n] === N || target[position + n] === N;
          score -= isUnknown ? costs.unknown : costs.mismatch;
          if (isUnknown) unknowns++;
        }
      }
      const total = at + length < read.length ? score - endClip : score;
      if (total > bestScore) {
        bestScore = total;
        bestFirst = first;
        bestStop = i + 1;
        bestStart = start;
        bestEnd = at + length;
        bestTargetStart = targetStart;
        bestTargetEnd = position + length;
        bestUnknowns = unknowns;
      }
    }
    at += readLetters(cigar[i]);
    position += walkLetters(cigar[i]);
  }
  if (bestStop === 0) return undefined;
  return {
    first: bestFirst,
    stop: bestStop,
    start: bestStart,
    end: bestEnd,
    targetStart: bestTargetStart,
    targetEnd: bestTargetEnd,
    unknowns: bestUnknowns,
  };
}

/** The part of a hit that lies in `read[from, to)`, from its first match to its last, if it has one. O(runs + nodes). */
export function clipped(graph: Graph, read: OrientedRead, hit: Hit, from: number, to: number): Hit | undefined {
  const cigar: Cigar = [];
  const text = new WalkText(graph, hit.walk);
  let [start, walkStart, keptRuns, unknowns, keptUnknowns] = [0, 0, 0, 0, 0];
  for (let i = 0, at = hit.start, position = hit.startOffset; i < hit.cigar.length && at < to; i++) {
    const run = hit.cigar[i];
    const first = Math.max(from, at);
    const stop = Math.min(to, at + lengthOf(run));
    if (operationOf(run) === Operation.Match && first < stop) {
      if (keptRuns === 0) [start, walkStart] = [first, position + first - at];
      appendRun(cigar, Operation.Match, stop - first);
      [keptRuns, keptUnknowns] = [cigar.length, unknowns];
    } else if (keptRuns > 0) {
      cigar.push(run);
      for (let n = 0; operationOf(run) === Operation.Mismatch && n < lengthOf(run); n++)
        if (read.letter(at + n) === N || text.letter(position + n) === N) unknowns++;
    }
    at += readLetters(run);
    position += walkLetters(run);
  }
  cigar.length = keptRuns;
  return keptRuns > 0 ? new Hit(graph, read, start, hit.walk, walkStart, cigar, keptUnknowns) : undefined;
}
