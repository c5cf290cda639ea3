import { isBlunt, turnMask } from '../../../graph/graph.js';
import { greater, lesser } from '../../../text/integers.js';
import type { SearchContext } from '../search-context.js';
import { listCapacity } from '../tuning.js';
import { Follow } from './hubs.js';

/** The fields of a walk in `WalkTracer.walks`. The next walk follows its last node. */
export const enum Traced {
  /** How many letters of its last node lie beyond its end. */
  Rest,
  /** Where the next walk begins. */
  Next,
  Nodes,
}

/** The fields of an edge that is still to be taken, with the query position and the number of nodes before it. */
const enum Untaken {
  Edge,
  At,
  Depth,
  Size,
}

/** In place of an end: the walks are too many, or too long, to follow one by one. */
export const TANGLED: number = -1;

/** A trace may enter as many nodes as a bucket has entries, and this many more for each node of its longest walk. */
const VISITS_A_NODE: number = 4;

/**
 * Follows the matches from one place depth first, and keeps the walks of the longest. Most matches have one way on, or a
 * few that soon fail, and then this is far quicker than a `MatchGraph`. It gives up before it can be much slower.
 */
export interface WalkTracer {
  readonly walks: Int32Array;
  /** `trace` adds its walks from here on, and moves it. */
  used: number;
  /**
   * Follows a match that has the batch's letters `[start, from)` and has come to the end of `node`, as far as `to`. Returns
   * its furthest end, or 0 if that is before `leastEnd`. If all its letters lie in an overlap with the next node, and it
   * goes on there, it is left to a trace from that node.
   */
  trace(node: number, start: number, from: number, to: number, leastEnd: number): number;
}

/** A closure, since the engine compiles the arrays that it holds as constants. */
export function createWalkTracer({ graph, unitigs, comparer, hubs, criteria, tuning }: SearchContext): WalkTracer {
  const { labelStarts, edgeStarts, edgeTargets, edgeOverlaps } = graph;
  const { edgeLetters } = unitigs;
  const { hubDegree, crowdSize } = tuning;
  const hasOverlaps = !isBlunt(graph);
  const turns = turnMask(criteria.strand);
  const walks = new Int32Array(listCapacity(tuning) >> 2);
  const path = new Int32Array(walks.length >> 1);
  const untaken = new Int32Array(walks.length >> 1);
  const tracer: WalkTracer = { walks, used: 0, trace };

  function trace(node: number, start: number, from: number, to: number, leastEnd: number): number {
    const first = tracer.used;
    let used = first;
    let furthest = 0;
    let visits = 0;
    let deepest = 0;
    let waiting = 0;
    // The walk `path[0, depth)` goes on into `node`, and has matched up to `at`, which leaves `rest` letters of that.
    for (let at = from, depth = 0, rest = 0; ;) {
      path[depth++] = node;
      let isEnd = true;
      if (rest === 0 && at < to) {
        const letter = comparer.letter(at);
        const stop = edgeStarts[node + 1] | 0;
        let edge = edgeStarts[node] | 0;
        if (stop - edge > hubDegree) {
          // With overlaps, the successors that match furthest may be left to other traces.
          if (hasOverlaps) return TANGLED;
          isEnd = (hubs.choose(node, at, leastEnd, to, Follow.Longest) & (1 << letter)) === 0;
          const { items, length: count } = hubs.chosen;
          if (waiting + count * Untaken.Size > untaken.length) return TANGLED;
          for (let i = 0; i < count; i++) waiting = putOff(waiting, items[i], at, depth);
        } else {
          if (waiting + hubDegree * Untaken.Size > untaken.length) return TANGLED;
          for (; edge < stop; edge++) {
            if (edgeLetters[edge] !== letter || (edgeTargets[edge] ^ node) & turns) continue;
            isEnd = false;
            if (!hasOverlaps || edgeOverlaps[edge] < at - start) waiting = putOff(waiting, edge, at, depth);
          }
        }
      }
      if (isEnd && at >= leastEnd) {
        const walk = at > furthest ? first : used;
        used = walk + Traced.Nodes;
        if (used + depth > walks.length) return TANGLED;
        for (let step = 0; step < depth; step++) walks[used++] = path[step];
        walks[walk + Traced.Rest] = rest;
        walks[walk + Traced.Next] = used;
        leastEnd = furthest = at;
      }
      if (waiting === 0) break;
      deepest = greater(deepest, depth);
      if (++visits > crowdSize + VISITS_A_NODE * deepest || depth === path.length) return TANGLED;
      waiting -= Untaken.Size;
      const edge = untaken[waiting + Untaken.Edge];
      const overlap = hasOverlaps ? edgeOverlaps[edge] | 0 : 0;
      at = untaken[waiting + Untaken.At];
      depth = untaken[waiting + Untaken.Depth];
      node = edgeTargets[edge] | 0;
      const labelStart = labelStarts[node >> 1] | 0;
      const room = (labelStarts[(node >> 1) + 1] - labelStart - overlap) | 0;
      const limit = lesser(room, to - at);
      // An edge is only taken if the first letter after it agrees.
      const length =
        limit === 1 ? 1 : comparer.agree(node & 1, (labelStart + (node & 1 ? room : overlap)) | 0, at, limit);
      at += length;
      rest = room - length;
    }
    tracer.used = used;
    return furthest;
  }

  function putOff(waiting: number, edge: number, at: number, depth: number): number {
    untaken[waiting + Untaken.Edge] = edge;
    untaken[waiting + Untaken.At] = at;
    untaken[waiting + Untaken.Depth] = depth;
    return waiting + Untaken.Size;
  }

  return tracer;
}
