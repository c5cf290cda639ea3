import { nodeLength, segmentCount, type Graph } from '../../graph/graph.js';
import { sharedArray } from '../../memory/arrays.js';

/** What a segment is to the reference. The kinds that have a direction are even, and the next number is their reverse. */
export const enum Kind {
  /** No allele has it, so only the letters around it can place it. */
  Unplaced,
  /** The reference passes it more than once. */
  Repeated,
  /** The reference passes it once. */
  Once,
  OnceReversed,
  /** It is a step of an allele. */
  InAllele,
  InAlleleReversed,
}

const KIND_BITS: number = 3;

/**
 * Two words for each segment, side by side, since a read's projection waits for memory more than it computes. The second has
 * the kind in its low bits and a *detail* above them.
 *
 * - `Once`: the first word is the position of its lowest letter in the reference.
 * - `Repeated`: it has as many `visits` as the detail says, from the first word on, in the reference's order.
 * - `InAllele`: the first word is the allele, and the detail is where in that the segment begins.
 */
export interface SegmentPlaces {
  readonly words: Uint32Array;
  /** The loci at which forward nodes begin. */
  readonly visits: Float64Array;
}

export function kindOf({ words }: SegmentPlaces, node: number): Kind {
  return words[node | 1] & ((1 << KIND_BITS) - 1);
}

export function firstWord({ words }: SegmentPlaces, node: number): number {
  return words[node & ~1];
}

export function detailOf({ words }: SegmentPlaces, node: number): number {
  return words[node | 1] >>> KIND_BITS;
}

export function setPlace({ words }: SegmentPlaces, node: number, kind: Kind, first: number, detail: number): void {
  words[node & ~1] = first;
  words[node | 1] = (detail << KIND_BITS) | kind;
}

export function isOnReference(kind: Kind): boolean {
  return kind !== Kind.Unplaced && kind < Kind.InAllele;
}

/** How often the reference passes a node, either way. */
export function visitCount(places: SegmentPlaces, node: number): number {
  const kind = kindOf(places, node);
  return kind === Kind.Repeated ? detailOf(places, node) : isOnReference(kind) ? 1 : 0;
}

/** The locus at which a node of `length` letters begins, on one of its visits. */
export function locusOf(places: SegmentPlaces, node: number, length: number, visit: number): number {
  const kind = kindOf(places, node);
  const first = firstWord(places, node);
  if (kind !== Kind.Repeated) return (kind ^ node) & 1 ? -first - length : first;
  const forward = places.visits[first + visit];
  return node & 1 ? 0 - forward - length : forward;
}

/** Takes the reference's steps and the position at which each begins. O(steps + segments). */
export function placeSegments(graph: Graph, steps: Uint32Array, positions: Uint32Array): SegmentPlaces {
  const words = sharedArray(Uint32Array, 2 * segmentCount(graph));
  let visitTotal = 0;
  for (let step = 0; step < steps.length; step++) {
    const count = ++words[steps[step] & ~1];
    if (count > 1) visitTotal += count === 2 ? 2 : 1;
  }
  const places = { words, visits: sharedArray(Float64Array, visitTotal) };
  let reserved = 0;
  for (let step = 0; step < steps.length; step++) {
    const node = steps[step];
    if (kindOf(places, node) === Kind.Unplaced) {
      const count = firstWord(places, node);
      if (count === 1) {
        setPlace(places, node, Kind.Once + (node & 1), positions[step], 0);
        continue;
      }
      setPlace(places, node, Kind.Repeated, reserved, 0);
      reserved += count;
    }
    const [first, count] = [firstWord(places, node), detailOf(places, node)];
    places.visits[first + count] = node & 1 ? -positions[step] - nodeLength(graph, node) : positions[step];
    setPlace(places, node, Kind.Repeated, first, count + 1);
  }
  return places;
}
