import { nodeLength } from '../../graph/graph.js';
import type { MapContext } from '../context.js';
import { CHAINING } from '../parameters.js';
import { anchorsWithin, type Anchor } from './anchors.js';

/**
 * Whether the read's letters between two anchors of a chain match the graph between them backwards, and not as a simple
 * repeat's would. `all` are the read's anchors, in its order.
 */
export function isInverted(
  { graph, nearby }: MapContext,
  left: Anchor,
  right: Anchor,
  all: readonly Anchor[],
): boolean {
  const between = right.distance - left.distance;
  const loose = Math.min(right.start - left.end, between - (left.end - left.at) - (right.at - right.start));
  if (loose < CHAINING.leastInversion) return false;
  const inside = anchorsWithin(all, left.end, right.start).filter(
    ({ interval }) => interval.places <= CHAINING.fewPlaces,
  );
  if (inside.length === 0) return false;
  const origins = new Map<number, number>();
  nearby.begin(left.node, left.offset);
  do if (!origins.has(nearby.node)) origins.set(nearby.node, nearby.origin);
  while (nearby.next(between));
  let inverted = 0;
  for (const { node, offset, start, end } of inside) {
    const distance = (origins.get(node ^ 1) ?? Infinity) + nodeLength(graph, node) - offset;
    if (distance > 0 && distance < between) inverted += end - start;
  }
  return inverted >= Math.max(CHAINING.leastInversion, loose * CHAINING.invertedShare);
}
