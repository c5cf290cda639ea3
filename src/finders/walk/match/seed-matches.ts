import { mayBeUnknown, segmentAt } from '../../../graph/unitigs.js';
import { greater, lesser } from '../../../text/integers.js';
import type { SearchContext } from '../search-context.js';
import { Listed, type MatchList } from './match-list.js';
import { createWalkTracer, TANGLED, Traced } from './walk-tracer.js';

/**
 * Finds the longest matches through each candidate of one seed. They are the candidate's longest walks to the left, each joined to each
 * of its longest to the right. Where links overlap, a match belongs to the first of its nodes that has the middle letter.
 */
export interface SeedMatches {
  /**
   * Clears the list, for the matches that have the batch's letter `middle`, start by `latestStart` and reach `leastEnd`. None
   * is followed outside `[from, to)`.
   */
  begin(middle: number, from: number, latestStart: number, leastEnd: number, to: number): void;
  /**
   * Adds those of the candidates `positions[from, to)`, but for some that lie inside others. False if they are too many. A candidate
   * whose node has `depth` letters from the middle on, and no `N`, is known to match the first `agreed` of them.
   */
  add(positions: Uint32Array, from: number, to: number, depth: number, agreed: number): boolean;
}

/** A closure, since the engine compiles the arrays that it holds as constants. */
export function createSeedMatches(context: SearchContext, list: MatchList): SeedMatches {
  const { graph, unitigs, comparer, criteria } = context;
  const { labelStarts } = graph;
  const { words } = graph.letters;
  const { nearUnknown } = unitigs;
  const { minLength } = criteria;
  const forwardOnly = criteria.strand === 'forward';
  const hasLinks = graph.edgeTargets.length > 0;
  const tracer = createWalkTracer(context);
  const { walks } = tracer;
  const { records } = list;
  const wanted = { middle: 0, from: 0, latestStart: 0, leastEnd: 0, to: 0 };

  function begin(middle: number, from: number, latestStart: number, leastEnd: number, to: number): void {
    wanted.middle = middle;
    wanted.from = from;
    wanted.latestStart = latestStart;
    wanted.leastEnd = leastEnd;
    wanted.to = to;
    list.clear();
  }

  function add(positions: Uint32Array, from: number, to: number, depth: number, agreed: number): boolean {
    const { middle, latestStart } = wanted;
    const mirrored = comparer.mirror - middle - 1;
    const letter = comparer.letter(middle);
    // Both sides count the middle letter.
    const mostLeft = middle + 1 - wanted.from;
    const mostRight = wanted.to - middle;
    for (let at = from; at < to; at++) {
      const position = positions[at];
      const difference = letter ^ ((words[(position >>> 4) + 1] >> ((position & 15) << 1)) & 3);
      const reverse = difference & 1;
      if (difference !== 3 * reverse || (forwardOnly && reverse === 1)) continue;
      const segment = segmentAt(unitigs, labelStarts, position);
      const node = 2 * segment + reverse;
      const before = (position + 1 - labelStarts[segment]) | 0;
      const after = (labelStarts[segment + 1] - position) | 0;
      const swap = (before ^ after) & -reverse;
      const leftRoom = before ^ swap;
      const rightRoom = after ^ swap;
      const leftOrigin = (position + 1 - reverse) | 0;
      const rightOrigin = (position + reverse) | 0;
      const left = comparer.agree(reverse ^ 1, leftOrigin, mirrored, lesser(leftRoom, mostLeft));
      let start = middle + 1 - left;
      tracer.used = 0;
      if (hasLinks && left === leftRoom && left < mostLeft) {
        const reached = tracer.trace(node ^ 1, mirrored, mirrored + left, mirrored + mostLeft, 0);
        if (reached === TANGLED) return false;
        start = reached === 0 ? middle + 1 : middle + 1 - (reached - mirrored);
      }
      if (start > latestStart) continue;
      const leastEnd = greater(wanted.leastEnd, start + minLength);
      let right = depth > 0 && rightRoom >= depth && !mayBeUnknown(nearUnknown, position, depth) ? agreed : 0;
      if (right < mostRight)
        right += comparer.agree(
          reverse,
          (rightOrigin + (reverse ? -right : right)) | 0,
          middle + right,
          lesser(rightRoom, mostRight) - right,
        );
      const leavesRight = hasLinks && right === rightRoom && right < mostRight;
      if (!leavesRight && middle + right < leastEnd) continue;
      if (leavesRight || tracer.used > 0) {
        if (tracer.used === 0) stayInNode(node ^ 1, leftRoom - left);
        const rights = tracer.used;
        let end = middle + right;
        if (leavesRight) end = tracer.trace(node, start, end, wanted.to, leastEnd);
        else if (!stayInNode(node, rightRoom - right)) return false;
        if (end === TANGLED || (end > 0 && !joinWalks(start, end, rights))) return false;
      } else {
        const record = open(start, middle + right, leftRoom - left, rightRoom - right, 1);
        if (record < 0) return false;
        records[record + Listed.Walk] = node;
      }
    }
    return true;
  }

  /** Stands in for a trace of one node. False if there is no room. */
  function stayInNode(node: number, rest: number): boolean {
    const walk = tracer.used;
    if (walk + Traced.Nodes >= walks.length) return false;
    walks[walk + Traced.Rest] = rest;
    walks[walk + Traced.Next] = tracer.used = walk + Traced.Nodes + 1;
    walks[walk + Traced.Nodes] = node;
    return true;
  }

  /** The traced walks before `rights` go left, and the others right. False if there is no room. */
  function joinWalks(start: number, end: number, rights: number): boolean {
    for (let left = 0; left < rights; left = walks[left + Traced.Next]) {
      for (let right = rights; right < tracer.used; right = walks[right + Traced.Next]) {
        const leftEnd = walks[left + Traced.Next];
        const rightEnd = walks[right + Traced.Next];
        const nodes = leftEnd - left + rightEnd - right - 2 * Traced.Nodes - 1;
        const record = open(start, end, walks[left + Traced.Rest], walks[right + Traced.Rest], nodes);
        if (record < 0) return false;
        let at = record + Listed.Walk;
        for (let step = leftEnd - 1; step > left + Traced.Nodes; step--) records[at++] = walks[step] ^ 1;
        for (let step = right + Traced.Nodes; step < rightEnd; step++) records[at++] = walks[step];
      }
    }
    return true;
  }

  function open(start: number, end: number, offset: number, rest: number, nodes: number): number {
    // No match starts before such a one, so none that ends before it is wanted.
    if (start === wanted.from) wanted.leastEnd = end;
    return list.open(start, end, offset, rest, nodes);
  }

  return { begin, add };
}
