import type { Graph } from '../../graph/graph.js';
import { positionIn } from '../../graph/unitigs.js';
import { lengthOf, Operation, operationOf, readLetters, walkLetters } from '../cigar.js';
import { alignerOf, type MapContext } from '../context.js';
import { gapCost } from '../costs.js';
import { ALIGNING, COSTS, MATCH, MISMATCH_LOSS, WALKING } from '../parameters.js';
import type { Successors } from '../successors.js';
import { WalkText } from '../walk-text.js';
import type { LocalAlignment } from './linear-aligner.js';
import type { Trail } from './trail.js';
import type { Wavefront } from './wavefront.js';

/** With no greater loss than this, no gap that leaves the narrow band can do better. */
const NARROW_LOSS: number = gapCost(COSTS, ALIGNING.narrowMargin + 1);

/** Takes a trail on from its last mark to where the score is best. It goes in rounds, so any length costs the same for a letter. */
export class Extender {
  private readonly graph: Graph;
  private readonly successors: Successors;
  private readonly nearUnknown: Uint8Array;
  private readonly letters: Uint8Array = new Uint8Array(ALIGNING.round);
  private readonly target: Uint8Array = new Uint8Array(ALIGNING.round + ALIGNING.wideMargin);
  /** In the last round: how many letters of the read had their alleles chosen. */
  private chosen: number = 0;

  constructor(
    private readonly context: MapContext,
    private readonly wavefront: Wavefront,
  ) {
    const { graph, successors, search } = context;
    this.graph = graph;
    this.successors = successors;
    this.nearUnknown = search.unitigs.nearUnknown;
  }

  /** It ends at the read position `limit` or before. */
  extend(trail: Trail, limit: number): void {
    for (this.skipMatches(trail, limit); trail.at < limit; this.skipMatches(trail, limit)) {
      const { at, position } = trail;
      const length = Math.min(ALIGNING.round, limit - at);
      const alignment = this.alignRound(trail, length);
      const { end, targetEnd } = alignment;
      // Beyond the chosen alleles the walk was a guess, and a round's last letters were aligned without knowing the next.
      const isCut = at + length < limit && end > length >> 2;
      const [restartAt, restartPosition] = trustedPoint(
        alignment,
        Math.min(this.chosen, isCut ? end - (end >> 2) : length),
      );
      if (restartAt > 0) trail.mark(at + restartAt, position + restartPosition);
      else trail.mark(at + end, position + targetEnd);
      if (restartAt === 0 && !isCut) return;
    }
  }

  /** Under affine costs, a match at the start belongs to a best alignment. */
  private skipMatches(trail: Trail, limit: number): void {
    const { at, position, node } = trail;
    const from = positionIn(this.graph.labelStarts, node, position - trail.origin);
    const matched = trail.read.agree(node & 1, from, at, Math.min(limit - at, trail.length - position));
    if (matched > 0) trail.mark(at + matched, position + matched);
  }

  /** Lengthens the trail's walk, and aligns the next `length` letters of the read to it. */
  private alignRound(trail: Trail, length: number): LocalAlignment {
    const { read, at, position, origin } = trail;
    const firstStep = trail.walk.length - 1;
    this.lengthen(trail, length);
    const targetLength = Math.min(length + ALIGNING.wideMargin, trail.length - position);
    const text = new WalkText(this.graph, trail.walk.slice(firstStep));
    text.unpack(position - origin, position - origin + targetLength, this.nearUnknown, this.target);
    read.unpack(at, at + length, this.letters);
    const letters = this.letters.subarray(0, length);
    const target = this.target.subarray(0, targetLength);
    const clip = at + length === read.length ? COSTS.clip : 0;
    const aligner = alignerOf(this.context, read);
    if (read.isNoisy) return aligner.extend(letters, target, ALIGNING.noisyMargin, clip);
    // No gap can do better that costs as much as the letters lose without one.
    const margin = Math.floor((gaplessLoss(letters, target) - COSTS.gapOpen - 1) / COSTS.gapExtend);
    const narrow = aligner.extend(letters, target, Math.max(0, Math.min(margin, ALIGNING.narrowMargin)), clip);
    const loss = MATCH * length - narrow.score;
    if (loss <= NARROW_LOSS) return narrow;
    // Nor can one that costs more than the narrow band has lost.
    let wide: number = ALIGNING.wideMargin;
    while (gapCost(COSTS, wide) > loss) wide--;
    return aligner.extend(letters, target, wide, clip);
  }

  /** Along the alleles that the waves choose, and then along the first ones. */
  private lengthen(trail: Trail, length: number): void {
    const { edgeStarts, edgeTargets } = this.successors;
    const wanted = trail.position + length + ALIGNING.wideMargin;
    this.chosen = length;
    if (trail.length >= wanted || edgeStarts[trail.node] === edgeStarts[trail.node + 1]) return;
    const { at } = trail;
    this.wavefront.run(trail.read, trail.end, at + length);
    const { walk, entries } = this.wavefront.course();
    const end = entries[walk.length];
    const trusted = end === at + length ? end : end - (WALKING.longestStray >> 2);
    for (let step = 1; step < walk.length && entries[step] < trusted; step++) trail.step(walk[step]);
    while (trail.length < wanted && edgeStarts[trail.node] < edgeStarts[trail.node + 1]) {
      if (edgeStarts[trail.node + 1] - edgeStarts[trail.node] > 1) this.chosen = Math.min(this.chosen, end - at);
      trail.step(edgeTargets[edgeStarts[trail.node]] | 0);
    }
  }
}

/** Up to `NARROW_LOSS`. */
function gaplessLoss(letters: Uint8Array, target: Uint8Array): number {
  let loss = target.length < letters.length ? NARROW_LOSS : 0;
  for (let i = 0; i < letters.length && loss < NARROW_LOSS; i++) if (letters[i] !== target[i]) loss += MISMATCH_LOSS;
  return loss;
}

/** A place inside the first long run of matches that ends after `least` letters of the read, but for its last; or else 0, 0. */
function trustedPoint({ cigar, end }: LocalAlignment, least: number): [number, number] {
  const half = ALIGNING.trustedRun >> 1;
  for (let i = 0, at = 0, position = 0; i < cigar.length && least < end; position += walkLetters(cigar[i++])) {
    const inside = Math.max(half, least + 1 - at);
    if (operationOf(cigar[i]) === Operation.Match && inside + half <= lengthOf(cigar[i]))
      return [at + inside, position + inside];
    at += readLetters(cigar[i]);
  }
  return [0, 0];
}
