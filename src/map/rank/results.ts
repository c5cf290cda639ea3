import type { Graph } from '../../graph/graph.js';
import { clipped } from '../align/clipping.js';
import type { Hit } from '../hit.js';
import type { NearbyNodes } from '../nearby-nodes.js';
import { Candidate } from './candidate.js';
import { Coverage, sharedLength, type Interval } from './coverage.js';
import { HARMLESS_LEAD, mappingQuality } from './quality.js';
import { isSamePlace, shareALetter } from './same-place.js';

/** The best alignment of a part of the read, and those of that part in other places, best first. */
interface Part extends Interval {
  readonly best: Candidate;
  readonly rivals: Candidate[];
}

/** Below this an alignment is no line: a quarter of a short read, and more than chance gives a long one. */
export function leastScore(readLength: number): number {
  return Math.min(50, readLength / 4);
}

/** Gives each part of the read to its best candidate. No two parts overlap. */
function divide(
  graph: Graph,
  nearby: NearbyNodes,
  candidates: Candidate[],
  readLength: number,
  keepsPoorRivals: boolean,
): Part[] {
  const coverage = new Coverage<Part>(readLength);
  const parts: Part[] = [];
  for (const candidate of candidates.sort((a, b) => b.tally.score - a.tally.score)) {
    const covering = coverage.overlapping(candidate);
    for (const part of covering) {
      if (2 * sharedLength(part, candidate) < part.end - part.start) continue;
      if (!keepsPoorRivals && candidate.tally.score < part.best.tally.score - HARMLESS_LEAD) continue;
      if (
        !part.rivals.some((rival) => shareALetter(rival, candidate)) &&
        !isSamePlace(graph, nearby, part.best, candidate)
      )
        part.rivals.push(candidate);
    }
    for (const { start, end } of coverage.uncovered(candidate)) {
      const rest = covering.length > 0 ? clipped(graph, candidate.alignment, start, end) : undefined;
      const best = covering.length > 0 ? rest && new Candidate(graph, rest, candidate.isInRepeat) : candidate;
      if (!best || best.tally.score < leastScore(readLength)) continue;
      const part: Part = { start: best.start, end: best.end, best, rivals: [] };
      parts.push(part);
      coverage.add(part);
    }
  }
  return parts.sort((a, b) => b.best.tally.score - a.best.tally.score);
}

/** A read's lines: one for each part, the best first, and then up to `secondary` for other places. */
export function chooseResults(
  graph: Graph,
  nearby: NearbyNodes,
  candidates: Candidate[],
  readLength: number,
  secondary: number,
): Hit[] {
  const parts = divide(graph, nearby, candidates, readLength, secondary > 0);
  const results = parts.map(({ best, rivals }): Hit => {
    const scores = rivals.map(({ tally }) => tally.score);
    const quality = mappingQuality(best, scores, graph.letters.length);
    return { ...best.alignment, ...best.tally, quality, isPrimary: true };
  });
  if (secondary === 0) return results;
  const others = parts.flatMap(({ best, rivals }) => rivals.filter(({ tally }) => 2 * tally.score >= best.tally.score));
  const printed = [...new Set(others)].slice(0, secondary);
  return results.concat(
    printed.map(({ alignment, tally }) => ({ ...alignment, ...tally, quality: 0, isPrimary: false })),
  );
}
