import type { Graph } from '../../graph/graph.js';
import { ABSENT } from '../../memory/pair-table.js';
import type { MapContext } from '../context.js';
import { gapCost } from '../costs.js';
import { advanceAfter } from '../hit.js';
import type { NearbyNodes } from '../nearby-nodes.js';
import { COSTS, MATCH, WALKING } from '../parameters.js';
import { mirroredPoint, type Point } from '../point.js';
import type { Successors } from '../successors.js';
import type { Trail } from './trail.js';
import type { Course, Wavefront } from './wavefront.js';

/** A point of a chain. */
export interface ChainPoint extends Point {
  /** The letters to it from the chain's first point, along shortest walks. */
  readonly distance: number;
}

export function mirroredChainPoint(graph: Graph, point: ChainPoint, readLength: number): ChainPoint {
  const { at, node, offset } = mirroredPoint(graph, point, readLength);
  return { at, node, offset, distance: -point.distance | 0 };
}

/** A trail's state at a point that it runs through. */
interface Checkpoint extends ChainPoint {
  /** Those that the waves have met so far. */
  readonly edits: number;
  readonly marks: number;
  readonly steps: number;
}

/** Takes a trail along a chain's points, and chooses the alleles between them. It aligns nothing where there is no choice. */
export class WalkChooser {
  private readonly graph: Graph;
  private readonly successors: Successors;
  private readonly nearby: NearbyNodes;
  /** After `chooseAlleles`: the edits since the last checkpoint, and how far in the read the waves came. */
  private edits: number = 0;
  private reached: number = 0;

  constructor(
    { graph, successors, nearby }: MapContext,
    private readonly wavefront: Wavefront,
  ) {
    this.graph = graph;
    this.successors = successors;
    this.nearby = nearby;
  }

  /** The trail ends at `first`, and the points follow that in the read, all before `limit`. It may pass some by, or end early. */
  follow(trail: Trail, first: ChainPoint, points: readonly ChainPoint[], limit: number): void {
    const checkpoints = [checkpointAt(trail, first, 0)];
    for (let next = 0; next < points.length; next++) {
      const from = checkpoints[checkpoints.length - 1];
      let { edits } = from;
      if (!this.goesStraight(trail, from, points[next])) {
        const met = this.chooseAlleles(trail, checkpoints, points, next, limit);
        if (met !== ABSENT) [next, edits] = [met, checkpoints[checkpoints.length - 1].edits + this.edits];
        else {
          // The points that the waves have passed by lie in other alleles.
          while (
            next < points.length &&
            (this.reached === limit || points[next].at + WALKING.longestStray < this.reached)
          )
            next++;
          if (next === points.length || !this.bridge(trail, from, points[next], limit)) return;
        }
      }
      trail.mark(points[next].at, trail.origin + points[next].offset);
      checkpoints.push(checkpointAt(trail, points[next], edits));
    }
  }

  private goesStraight(trail: Trail, from: Point, to: Point): boolean {
    const { edgeStarts } = this.successors;
    if (to.node !== from.node || to.offset < from.offset) return false;
    const shift = to.offset - from.offset - (to.at - from.at);
    return shift >= -WALKING.smallShift || edgeStarts[trail.node] === edgeStarts[trail.node + 1];
  }

  /**
   * Takes the trail's walk to the node of the point that the waves meet, if they meet one, and returns that point's number.
   *
   * One error in the read can make a wrong allele, or a wrong copy in a tandem repeat, match best for a while. The way back
   * then costs a gap, or there is none. In both cases it aligns once more from an earlier checkpoint, without those between.
   */
  private chooseAlleles(
    trail: Trail,
    checkpoints: Checkpoint[],
    points: readonly ChainPoint[],
    next: number,
    limit: number,
  ): number {
    const { wavefront } = this;
    const from = checkpoints[checkpoints.length - 1];
    wavefront.run(trail.read, from, limit, points, next);
    const { point, edits } = wavefront;
    this.edits = edits;
    this.reached = wavefront.end;
    let isSuspect = true;
    if (point !== ABSENT) {
      this.take(trail, wavefront.course().walk);
      const shift = trail.origin + points[point].offset - trail.position - (points[point].at - from.at);
      // A noisy read misses points by chance, and a few edits more hardly matter in it.
      const hasMissed = point > next && from.edits * WALKING.accurateRun < from.at - checkpoints[0].at;
      isSuspect = hasMissed || Math.abs(shift) > (trail.read.isNoisy ? WALKING.smallShift : WALKING.errorShift);
    }
    if (!isSuspect || checkpoints.length === 1) return point;
    let back = checkpoints.length - 2;
    while (back > 0 && from.at - checkpoints[back].at < WALKING.lookBack) back--;
    const earlier = checkpoints[back];
    if (earlier.steps < trail.walk.length) {
      wavefront.run(trail.read, earlier, limit, points, point === ABSENT ? next : point);
      const saved = from.edits + edits - earlier.edits - wavefront.edits;
      if (wavefront.point !== ABSENT && (point === ABSENT || saved > 0)) {
        trail.rewind(earlier.marks, earlier.steps);
        checkpoints.length = back + 1;
        this.take(trail, wavefront.course().walk);
        this.edits = wavefront.edits;
        return wavefront.point;
      }
    }
    return point;
  }

  /**
   * Crosses a gap that is too long for the waves. They come at it from both sides, and a shortest walk joins their two courses.
   * Either may have strayed at its end, so it takes the join that leaves the least to gaps. False if no walk leads there.
   */
  private bridge(trail: Trail, from: ChainPoint, to: ChainPoint, limit: number): boolean {
    const { graph, wavefront, nearby } = this;
    const { read } = trail;
    wavefront.run(read, from, Math.min(limit, to.at));
    const left = wavefront.course();
    wavefront.run(read.mirror, mirroredPoint(graph, to, read.length), read.length - from.at);
    const right = wavefront.course();
    // The right course runs backwards from `to`. For each of its nodes: its step, and the letters from its start to `to`.
    const joins = new Map<number, [number, number]>();
    for (let step = 0, letters = to.offset; step < right.walk.length; step++) {
      joins.set(right.walk[step] ^ 1, [step, letters]);
      if (step + 1 < right.walk.length)
        letters += advanceAfter(graph, [right.walk[step + 1] ^ 1, right.walk[step] ^ 1], 0);
    }
    const inRead = to.at - from.at;
    let best: { walk: number[]; score: number } | undefined;
    for (const [leftStep, leftLetters] of this.lastSteps(left, from.offset)) {
      const radius = to.distance - from.distance + inRead + WALKING.longestStray;
      const offset = leftStep === 0 ? from.offset : 0;
      nearby.begin(left.walk[leftStep], offset);
      do {
        const join = joins.get(nearby.node);
        if (!join) continue;
        const [rightStep, rightLetters] = join;
        const inGraph = leftLetters + offset + nearby.origin + rightLetters;
        if (inGraph < 0) continue;
        const covered = left.entries[leftStep + 1] - from.at + right.entries[rightStep + 1] - right.entries[0];
        const aligned = Math.min(covered, inRead, inGraph);
        const score = MATCH * aligned - gapCost(COSTS, inRead - aligned) - gapCost(COSTS, inGraph - aligned);
        if (!best || score > best.score) {
          const rest = right.walk.slice(0, rightStep).map((node) => node ^ 1);
          best = { walk: left.walk.slice(0, leftStep).concat(nearby.walk(), rest.reverse()), score };
        }
        if (rightStep === 0 || right.entries[right.walk.length] - right.entries[rightStep + 1] > WALKING.longestStray)
          break;
      } while (nearby.next(radius));
    }
    if (best) this.take(trail, best.walk);
    return best !== undefined;
  }

  /** A few steps at which to leave a course, each with the letters from the course's start to that node's. */
  private lastSteps({ walk, entries }: Course, startOffset: number): [number, number][] {
    const end = entries[walk.length];
    const cutBacks = [0, WALKING.longestStray >> 2, WALKING.longestStray, WALKING.lookBack, end];
    const steps = new Set(
      cutBacks.map((letters) =>
        Math.max(
          0,
          entries.findLastIndex((entry) => entry < end - letters),
        ),
      ),
    );
    return [...steps].map((step) => {
      let letters = -startOffset;
      for (let i = 0; i < step; i++) letters += advanceAfter(this.graph, walk, i);
      return [step, letters];
    });
  }

  /** The walk starts with the trail's last node. */
  private take(trail: Trail, walk: readonly number[]): void {
    for (let step = 1; step < walk.length; step++) trail.step(walk[step]);
  }
}

function checkpointAt(trail: Trail, { at, node, offset, distance }: ChainPoint, edits: number): Checkpoint {
  return { at, node, offset, distance, edits, marks: trail.ats.length, steps: trail.walk.length };
}
