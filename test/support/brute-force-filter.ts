import { normalize, orient, type TestGraph } from './brute-force.js';

/** For each start in the read, the end of the longest string from there that a walk spells, on either strand. */
function furthestEnds(graph: TestGraph, read: string): number[] {
  const nodes = orient(graph);
  const known = new Map();
  const furthest = (step, offset, at) => {
    const { label, next, overlaps } = nodes.get(step);
    for (; offset < label.length; offset++, at++) if (read[at] !== label[offset] || read[at] === 'N') return at;
    const key = `${step} ${at}`;
    if (!known.has(key)) known.set(key, Math.max(at, ...[...next].map((to) => furthest(to, overlaps.get(to), at))));
    return known.get(key);
  };
  return Array.from(read, (_, start) => {
    let end = start;
    for (const [step, { label }] of nodes) {
      for (let offset = 0; offset < label.length; offset++) end = Math.max(end, furthest(step, offset, start));
    }
    return end;
  });
}

/** The letters of a read that lie in an exact match of `minLength` or more, and those that are not `N`. */
export function bruteForceCover(graph: TestGraph, sequence: string, minLength: number) {
  const read = normalize(sequence);
  const isCovered = Array.from(read, () => false);
  furthestEnds(graph, read).forEach((end, start) => end - start >= minLength && isCovered.fill(true, start, end));
  return { covered: isCovered.filter(Boolean).length, known: read.replaceAll('N', '').length };
}

export const isMatch = ({ covered, known }, minCover: number) => covered > 0 && covered / known >= minCover;
