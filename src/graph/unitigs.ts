import { sharedArray } from '../memory/arrays.js';
import type { PackedLetters } from '../text/letters.js';
import { edgeOverlap, MAX_SEGMENT_BASES, nodeLetter, segmentCount, type Graph } from './graph.js';

/**
 * Tables for moving through a graph's text.
 *
 * A *unitig* is a run of consecutive segments, each joined to the next by the only link on either side, with no
 * overlap. Its labels lie end to end in `graph.letters` and no match can branch inside it, so it is compared 16 letters
 * at a time, as one.
 *
 * A *place* is a node and a position between two letters of `graph.letters`. A forward node reads the letters from
 * that position on; a reverse node reads those before it, backwards and complemented.
 */
export interface Unitigs {
  /** The last node of the unitig that each node is in, in that node's direction. */
  readonly lastNodes: Uint32Array;
  /** The letter that each edge adds first: its target's, past the overlap. */
  readonly edgeLetters: Uint8Array;
  /**
   * The letters are cut into *bins* of `1 << cellShift`. For each bin, the segment that holds its first letter, and then
   * the last segment. These two keys are stored in index files, so they keep their names.
   */
  readonly cellSegments: Uint32Array;
  readonly cellShift: number;
  /** 1 for each block of `1 << BLOCK_SHIFT` letters that has an `N` in it or in a neighbour. It stays in the cache. */
  readonly nearUnknown: Uint8Array;
  /** Whether some edge joins a forward node and a reverse one. */
  readonly hasTurns: boolean;
}

const BLOCK_SHIFT: number = 12;

/** Whether the `length` letters on either side of a position may hold an `N`. */
export function mayBeUnknown(nearUnknown: Uint8Array, position: number, length: number): boolean {
  return length > 1 << BLOCK_SHIFT || nearUnknown[position >>> BLOCK_SHIFT] !== 0;
}

function markUnknown({ length, unknown }: PackedLetters): Uint8Array {
  const nearUnknown = sharedArray(Uint8Array, (length >>> BLOCK_SHIFT) + 2);
  for (let word = 0; word < unknown.length; word++) {
    const block = word >> (BLOCK_SHIFT - 5);
    if (unknown[word] !== 0) nearUnknown[Math.max(0, block - 1)] = nearUnknown[block] = nearUnknown[block + 1] = 1;
  }
  return nearUnknown;
}

export function buildUnitigs(graph: Graph): Unitigs {
  const { edgeStarts, edgeTargets, labelStarts } = graph;
  const segments = segmentCount(graph);
  const leadsOnlyTo = (node: number, target: number): boolean =>
    edgeStarts[node + 1] - edgeStarts[node] === 1 &&
    edgeTargets[edgeStarts[node]] === target &&
    edgeOverlap(graph, edgeStarts[node]) === 0;
  const lastNodes = sharedArray(Uint32Array, 2 * segments);
  for (let first = 0, last = 0; last < segments; last++) {
    const joined = leadsOnlyTo(2 * last, 2 * last + 2) && leadsOnlyTo(2 * last + 3, 2 * last + 1);
    if (joined && labelStarts[last + 2] - labelStarts[first] <= MAX_SEGMENT_BASES) continue;
    for (let segment = first; segment <= last; segment++) {
      lastNodes[2 * segment] = 2 * last;
      lastNodes[2 * segment + 1] = 2 * first + 1;
    }
    first = last + 1;
  }

  // A small graph gets as many bins as stay in the cache; a large one about one for every segment.
  const bins = Math.max(segments, Math.min(64 * segments, 1 << 14));
  const cellShift = Math.min(31, Math.max(0, Math.ceil(Math.log2(graph.letters.length / bins))));
  const cellSegments = sharedArray(Uint32Array, (graph.letters.length >>> cellShift) + 2);
  for (let bin = 0, segment = 0, position = 0; bin < cellSegments.length; bin++, position += 2 ** cellShift) {
    while (segment + 1 < segments && labelStarts[segment + 1] <= position) segment++;
    cellSegments[bin] = segment;
  }
  let turns = 0;
  const edgeLetters = sharedArray(Uint8Array, edgeTargets.length);
  for (let node = 0; node < 2 * segments; node++) {
    for (let edge = edgeStarts[node]; edge < edgeStarts[node + 1]; edge++) {
      turns |= node ^ edgeTargets[edge];
      edgeLetters[edge] = nodeLetter(graph, edgeTargets[edge], edgeOverlap(graph, edge));
    }
  }
  return {
    lastNodes,
    edgeLetters,
    cellSegments,
    cellShift,
    nearUnknown: markUnknown(graph.letters),
    hasTurns: (turns & 1) === 1,
  };
}

/** The segment that holds a letter. O(1) on average, O(log bin size) at worst. */
export function segmentAt({ cellSegments, cellShift }: Unitigs, labelStarts: Uint32Array, position: number): number {
  let low = cellSegments[position >>> cellShift];
  if (position < labelStarts[low + 1]) return low;
  let high = cellSegments[(position >>> cellShift) + 1];
  for (low++; low < high;) {
    const middle = (low + high) >> 1;
    if (position < labelStarts[middle + 1]) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The position at which a node starts reading. */
export function entryPosition(labelStarts: Uint32Array, node: number): number {
  return labelStarts[(node + 1) >> 1];
}

/** The position `offset` letters into a node. */
export function positionIn(labelStarts: Uint32Array, node: number, offset: number): number {
  return entryPosition(labelStarts, node) + (node & 1 ? -offset : offset);
}

/** The position at which a node has been read whole. */
export function exitPosition(labelStarts: Uint32Array, node: number): number {
  return labelStarts[((node ^ 1) + 1) >> 1];
}
