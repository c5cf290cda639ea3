import type { Graph } from '../../graph/graph.js';
import type { Hit } from '../hit.js';
import type { NearbyNodes } from '../nearby-nodes.js';
import { RANKING } from '../parameters.js';
import { mirroredPoint, type Point } from '../point.js';
import { HitCursor } from './hit-cursor.js';

const FEW_NODE_PAIRS: number = 400;

/** The nodes ahead of a point, unless they lead to the other point. */
function nodesAhead(nearby: NearbyNodes, from: Point, other: Point): Set<number> | undefined {
  const nodes = new Set<number>();
  for (nearby.begin(from.node, from.offset); nearby.next(RANKING.longestAllele);) {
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

/** False if the walks surely have no letter in common. It spares most pairs of hits a closer look. */
function mayTouch(a: Hit, b: Hit): boolean {
  if (a.walk.length === 1 && b.walk.length === 1)
    return a.walk[0] === b.walk[0] && a.startOffset < b.endOffset && b.startOffset < a.endOffset;
  return a.walk.length * b.walk.length > FEW_NODE_PAIRS || a.walk.some((node) => b.walk.includes(node));
}

/** Whether two hits put some letter of the read in the same place. */
export function shareALetter(graph: Graph, a: Hit, b: Hit): boolean {
  if (!mayTouch(a, b)) return false;
  const start = Math.max(a.start, b.start);
  const last = Math.min(a.end, b.end) - 1;
  const [inA, inB] = [new HitCursor(graph, a), new HitCursor(graph, b)];
  for (let i = 0; i < RANKING.comparedLetters && start <= last; i++)
    if (inA.passes(inB.pointAt(start + Math.floor(((last - start) * i) / (RANKING.comparedLetters - 1))))) return true;
  return false;
}

/**
 * Whether two hits that overlap in the read differ only in their alleles: they share a letter's place, or lie on two sides of
 * one bubble. Copies in a tandem repeat, of which one leads to the other, are different places.
 */
export function isSamePlace(graph: Graph, nearby: NearbyNodes, a: Hit, b: Hit): boolean {
  if (shareALetter(graph, a, b)) return true;
  if (graph.edgeTargets.length === 0) return false;
  const start = Math.max(a.start, b.start);
  const last = Math.min(a.end, b.end) - 1;
  const cursors = [new HitCursor(graph, a), new HitCursor(graph, b)];
  const [lastA, lastB] = cursors.map((cursor) => cursor.pointAt(last));
  if (isRepeatedAt(nearby, lastA, lastB) || isRepeatedAt(nearby, lastB, lastA)) return true;
  if (lastA.node === lastB.node || !meetAhead(nearby, lastA, lastB)) return false;
  // Only their places in the graph matter here, so any length of read will do.
  const [firstA, firstB] = cursors.map((cursor) => mirroredPoint(graph, cursor.pointAt(start), last + 1));
  return firstA.node !== firstB.node && meetAhead(nearby, firstA, firstB);
}
