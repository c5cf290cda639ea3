// The common cases: a hit whose walk follows the reference, and one with no gap that leaves it only for substitutions.
import type { Queries } from '../../finders/finder.js';
import { isBlunt, nodeLength, overlapBetween, type Graph } from '../../graph/graph.js';
import { knownFrom, reverseComplementWindow, windowBefore, windowFrom } from '../../text/letters.js';
import { appendRun, Operation, operationOf, type Cigar } from '../cigar.js';
import type { Hit } from '../hit.js';
import { MOST_SUBSTITUTED } from './parameters.js';
import { Projection } from './projection.js';
import { tractAt, type Reference } from './reference.js';
import { isOnReference, Kind, kindOf, locusOf, type SegmentPlaces } from './segment-places.js';

export const enum Gaps {
  None,
  Apart,
  /** An insertion lies beside a deletion. */
  Adjacent,
}

export function gapsOf({ cigar }: Hit): Gaps {
  let gaps = Gaps.None;
  for (let i = 1; i < cigar.length; i++) {
    if (operationOf(cigar[i]) < Operation.Insertion) continue;
    if (operationOf(cigar[i - 1]) >= Operation.Insertion) return Gaps.Adjacent;
    gaps = Gaps.Apart;
  }
  return gaps;
}

/** The `=` and `X` of `length` letters without `N`, along the reference from `position`. */
function compare(
  read: Int32Array,
  start: number,
  isReverse: boolean,
  reference: Int32Array,
  position: number,
  length: number,
): Cigar {
  const cigar: Cigar = [];
  let matchStart = 0;
  for (let done = 0; done < length; done += 16) {
    const window = isReverse
      ? reverseComplementWindow(windowBefore(read, start + length - done))
      : windowFrom(read, start + done);
    const difference = window ^ windowFrom(reference, position + done);
    for (let bits = (difference | (difference >>> 1)) & 0x55555555; bits !== 0; bits &= bits - 1) {
      const at = done + ((31 - Math.clz32(bits & -bits)) >> 1);
      if (at >= length) break;
      appendRun(cigar, Operation.Match, at - matchStart);
      appendRun(cigar, Operation.Mismatch, 1);
      matchStart = at + 1;
    }
  }
  appendRun(cigar, Operation.Match, length - matchStart);
  return cigar;
}

/** The hit as it is, with its first letter at a locus. */
function unchanged(reference: Reference, hit: Hit, tract: number, locus: number): Projection {
  const { start, end, cigar } = hit;
  if (locus >= 0) return new Projection(reference, hit, start, end, false, tract, locus, cigar);
  const turned = cigar.length === 1 ? cigar : cigar.toReversed();
  return new Projection(reference, hit, start, end, true, tract, -locus - hit.walkLetters, turned);
}

/** Where a node begins, if each segment is a tract. */
export function segmentLocus({ labelStarts }: Graph, node: number): number {
  return node & 1 ? -labelStarts[(node >> 1) + 1] : labelStarts[node >> 1];
}

export function projectOntoSegment(graph: Graph, reference: Reference, hit: Hit): Projection {
  return unchanged(reference, hit, hit.walk[0] >> 1, segmentLocus(graph, hit.walk[0]) + hit.startOffset);
}

/** Takes a hit of one of the queries. Undefined if it needs aligning. */
export function projectPlainly(
  graph: Graph,
  reference: Reference,
  places: SegmentPlaces,
  hit: Hit,
  { letters: reads, starts }: Queries,
  read: number,
): Projection | undefined {
  const { walk, walkLetters: length } = hit;
  const gaps = gapsOf(hit);
  if (gaps === Gaps.Adjacent) return undefined;
  const hasOverlaps = !isBlunt(graph);
  /** The hit's letters before the node at hand, and those up to the end of the last node on the reference. */
  let at = 0 - hit.startOffset;
  let placed = 0;
  let firstLocus = 0;
  let isReverse = false;
  let substituted = 0;
  for (let step = 0; step < walk.length; step++) {
    const node = walk[step];
    const kind = kindOf(places, node);
    // The mapper puts gaps leftmost on the segments' own strand.
    if (kind === Kind.Repeated || (gaps !== Gaps.None && kind !== Kind.Once)) return undefined;
    const letters = nodeLength(graph, node);
    if (hasOverlaps && step > 0) at -= overlapBetween(graph, walk[step - 1], node);
    if (isOnReference(kind)) {
      const locus = locusOf(places, node, letters, 0);
      if (placed === 0) {
        if (at > 1) return undefined;
        firstLocus = locus - at;
        isReverse = locus < 0;
      } else if (locus - at !== firstLocus || locus < 0 !== isReverse) return undefined;
      placed = at + letters;
    } else substituted += Math.min(length, at + letters) - Math.max(0, at);
    at += letters;
  }
  if (placed === 0 || length - placed > 1 || substituted > MOST_SUBSTITUTED) return undefined;
  const position = isReverse ? -firstLocus - length : firstLocus;
  if (position < 0) return undefined;
  const tract = tractAt(reference, position);
  if (position + length > reference.tractStarts[tract + 1]) return undefined;
  if (substituted === 0) return unchanged(reference, hit, tract, firstLocus);

  const start = starts[read] + hit.start;
  const { words, unknown } = reference.letters;
  if (knownFrom(reads.unknown, start, length) < length || knownFrom(unknown, position, length) < length)
    return undefined;
  const cigar = compare(reads.words, start, isReverse, words, position, length);
  return new Projection(reference, hit, hit.start, hit.end, isReverse, tract, position, cigar).rescore(
    starts[read + 1] - starts[read],
  );
}
