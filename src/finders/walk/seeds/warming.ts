import { segmentCount, type Graph } from '../../../graph/graph.js';
import type { Unitigs } from '../../../graph/unitigs.js';
import { ROOMY, withRoom } from '../../../memory/arrays.js';

/** The tables of a graph with more segments than this do not stay in the cache. */
const CACHED_SEGMENTS: number = 20_000;

/*
 * Loads in a loop of their own overlap their cache misses. Each function here loads what will be read about the positions
 * `entries[from, to) >>> shift`, and returns a bit that the caller must store, or the loads would be optimised away.
 */

export function warmLetters(words: Int32Array, entries: Uint32Array, from: number, to: number, shift: number): number {
  let warmed = 0;
  for (let at = from; at < to; at++) warmed ^= words[((entries[at] >>> shift) >>> 4) + 1];
  return warmed & 1;
}

export function warmSegments(
  { labelStarts, edgeStarts }: Graph,
  { cellSegments, cellShift, lastNodes }: Unitigs,
  entries: Uint32Array,
  from: number,
  to: number,
  shift: number,
): number {
  let warmed = 0;
  for (let at = from; at < to; at++) {
    const segment = cellSegments[(entries[at] >>> shift) >>> cellShift];
    warmed ^= labelStarts[segment] ^ lastNodes[2 * segment] ^ edgeStarts[2 * segment];
  }
  return warmed & 1;
}

/**
 * Brings into the cache what will soon be read about many places. A load that misses the cache takes ten times as long
 * alone as among others, and loads overlap only in a short loop where none needs another's result.
 */
export class Warmer {
  /** Keeps the loads from being optimised away. */
  warmed: number = 0;
  readonly hasManySegments: boolean;
  /** What the next loop loads. */
  private indexes: Int32Array = new Int32Array(ROOMY);

  constructor(
    private readonly graph: Graph,
    private readonly unitigs: Unitigs,
  ) {
    this.hasManySegments = segmentCount(graph) > CACHED_SEGMENTS;
  }

  /** The letters and nodes around `positions[from, to)`. Loading the edges themselves too costs more than it saves. */
  warmPlaces(positions: Uint32Array, from: number, to: number): void {
    const { letters, labelStarts, edgeStarts } = this.graph;
    const { words } = letters;
    let warmed = 0;
    if (!this.hasManySegments) {
      for (let at = from; at < to; at++) warmed ^= words[positions[at] >>> 4] ^ words[(positions[at] >>> 4) + 2];
      this.warmed = warmed & 1;
      return;
    }
    const { cellSegments, cellShift } = this.unitigs;
    const count = to - from;
    const indexes = (this.indexes = withRoom(this.indexes, count));
    for (let i = 0; i < count; i++) {
      const position = positions[from + i];
      warmed ^= words[position >>> 4] ^ words[(position >>> 4) + 2];
      indexes[i] = cellSegments[position >>> cellShift];
    }
    for (let i = 0; i < count; i++) warmed ^= labelStarts[indexes[i]] ^ edgeStarts[2 * indexes[i]];
    this.warmed = warmed & 1;
  }

  /** The names of `nodes[0, count)`. */
  warmNames(nodes: Uint32Array, count: number): void {
    const { names, nameStarts } = this.graph;
    const indexes = (this.indexes = withRoom(this.indexes, count));
    let warmed = 0;
    for (let i = 0; i < count; i++) indexes[i] = nameStarts[nodes[i] >> 1];
    for (let i = 0; i < count; i++) warmed ^= names[indexes[i] >>> 0];
    this.warmed = warmed & 1;
  }
}
