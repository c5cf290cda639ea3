import { nodeLength, type Graph } from '../../graph/graph.js';
import { greater } from '../../text/integers.js';
import { appendRun, Operation, type Cigar } from '../cigar.js';
import type { MapContext } from '../context.js';
import { gapCost } from '../costs.js';
import { Hit } from '../hit.js';
import type { OrientedRead } from '../oriented-read.js';
import { ALIGNING, COSTS, MATCH, MISMATCH_LOSS } from '../parameters.js';
import { GaplessArm } from './gapless-arm.js';

const LEAST_GAP_LOSS: number = gapCost(COSTS, 1);
/** An insertion, with the match that it takes away, and a deletion. With no greater loss, no CIGAR with gaps scores more. */
export const SHIFT_LOSS: number = 2 * LEAST_GAP_LOSS + MATCH;

/** Makes a hit without gaps through a point. Most short reads need no other. */
export class GaplessAligner {
  private readonly graph: Graph;
  private readonly right: GaplessArm;
  private readonly left: GaplessArm;

  constructor(context: MapContext) {
    this.graph = context.graph;
    this.right = new GaplessArm(context);
    this.left = new GaplessArm(context);
  }

  /** The read's letter `at` must match the letter at `offset` in `node`. Undefined if it has no hope of losing under `mostLoss`. */
  align(read: OrientedRead, at: number, node: number, offset: number, mostLoss: number): Hit | undefined {
    const { graph, right, left } = this;
    const { length } = read;
    right.extend(read, at, node, offset, mostLoss + ALIGNING.gaplessDrop);
    const rightHope = hopedLoss(right, length);
    if (rightHope >= mostLoss) return undefined;
    left.extend(
      read.mirror,
      length - at,
      node ^ 1,
      (nodeLength(graph, node) - offset) | 0,
      mostLoss - rightHope + ALIGNING.gaplessDrop,
    );
    const hope = rightHope + hopedLoss(left, length);
    if (hope >= mostLoss) return undefined;

    const walk = new Array<number>(left.stepCount + 1 + right.stepCount);
    for (let i = 0; i < left.stepCount; i++) walk[i] = left.steps[i] ^ 1;
    walk[left.stepCount] = node;
    for (let i = 0; i < right.stepCount; i++) walk[walk.length - 1 - i] = right.steps[i];
    const start = length - left.end;
    const position = (nodeLength(graph, walk[0]) - left.endOffset) | 0;
    const hit = new Hit(
      graph,
      read,
      start,
      walk,
      position,
      this.cigarFrom(start, length),
      left.unknowns + right.unknowns,
    );
    const loss = left.loss + right.loss;
    hit.hope += loss - hope + (loss > SHIFT_LOSS ? 1 : 0);
    if (hit.hope > hit.fineScore) hit.unsettled = { at, node, offset };
    return hit;
  }

  private cigarFrom(start: number, readLength: number): Cigar {
    const { left, right } = this;
    const count = left.mismatchCount + right.mismatchCount;
    if (count === 0) return [4 * (right.end - start) + Operation.Match];
    const cigar: Cigar = [];
    let at = start;
    for (let i = 0; i < count; i++) {
      const mismatch = i < left.mismatchCount ? readLength - 1 - left.mismatches[i] : right.mismatches[count - 1 - i];
      appendRun(cigar, Operation.Match, mismatch - at);
      appendRun(cigar, Operation.Mismatch, 1);
      at = mismatch + 1;
    }
    appendRun(cigar, Operation.Match, right.end - at);
    return cigar;
  }
}

/** Traces an arm, and gives the least that it may lose with a gap. One may stand in for its clip, and for all its mismatches from where they are dense. */
function hopedLoss(arm: GaplessArm, readLength: number): number {
  const { end, loss, mismatches } = arm;
  arm.trace();
  let dense = 0;
  for (let count = 1; count <= arm.mismatchCount; count++)
    if (end - mismatches[count - 1] <= ALIGNING.endLetters + ALIGNING.denseSpacing * count) dense = count;
  const replaced = MISMATCH_LOSS * dense + (end === readLength ? 0 : COSTS.clip + MATCH * (readLength - end));
  return greater(0, loss - greater(0, replaced - LEAST_GAP_LOSS));
}
