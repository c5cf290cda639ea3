import type { Graph } from '../../graph/graph.js';
import { mirroredPoint, type Point } from '../chain/anchors.js';
import type { NearbyNodes } from '../nearby-nodes.js';
import type { Candidate } from './candidate.js';

/** Two alignments are compared at this many of the read's letters. */
const COMPARED_LETTERS: number = 16;
/** Two alleles meet again within this many letters, on either side. */
const LONGEST_ALLELE: number = 1000;

/** The nodes ahead of a point, unless they lead to the other point. */
function nodesAhead(nearby: NearbyNodes, from: Point, other: Point): Set<number> | undefined {
  const nodes = new Set<number>();
  for (nearby.begin(from.node, from.offset); nearby.next(LONGEST_ALLELE);) {
    if (nearby.node === other.node) return undefined;
    nodes.add(nearby.node);
  }
  return nodes;
}

/** Whether the points are one letter, which lies in an overlap that leads from the first's node to the other's. */
function isRepeatedAt(nearby: NearbyNodes, from: Point, other: Point): boolean {
  for (nearby.begin(from.node, from.offset); nearby.next(0);)
    if (nearby.node === other.node) return nearby.origin + other.offset === 0;
  return false;
}

function meetAhead(nearby: NearbyNodes, a: Point, b: Point): boolean {
  const afterA = nodesAhead(nearby, a, b);
  const afterB = afterA?.size ? nodesAhead(nearby, b, a) : undefined;
  return afterB !== undefined && [...afterB].some((node) => afterA?.has(node));
}

/** Whether two alignments put some letter of the read in the same place. */
export function shareALetter(a: Candidate, b: Candidate): boolean {
  const start = Math.max(a.start, b.start);
  const last = Math.min(a.end, b.end) - 1;
  for (let i = 0; i < COMPARED_LETTERS && start <= last; i++)
    if (a.passes(b.pointAt(start + Math.floor(((last - start) * i) / (COMPARED_LETTERS - 1))))) return true;
  return false;
}

/**
 * Whether two alignments that overlap in the read differ only in their alleles: they share a letter's place, or
 * lie on two sides of one bubble. Copies in a tandem repeat, of which one leads to the other, are different places.
 */
export function isSamePlace(graph: Graph, nearby: NearbyNodes, a: Candidate, b: Candidate): boolean {
  const start = Math.max(a.start, b.start);
  const last = Math.min(a.end, b.end) - 1;
  if (shareALetter(a, b)) return true;
  const [lastA, lastB] = [a.pointAt(last), b.pointAt(last)];
  if (isRepeatedAt(nearby, lastA, lastB) || isRepeatedAt(nearby, lastB, lastA)) return true;
  if (lastA.node === lastB.node || !meetAhead(nearby, lastA, lastB)) return false;
  // Only their places in the graph matter here, so any length of read will do.
  const [firstA, firstB] = [a, b].map((candidate) => mirroredPoint(graph, candidate.pointAt(start), last + 1));
  return firstA.node !== firstB.node && meetAhead(nearby, firstA, firstB);
}
