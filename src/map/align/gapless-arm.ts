import { nodeLength, nodeLetter, type Graph } from '../../graph/graph.js';
import { mayBeUnknown, positionIn } from '../../graph/unitigs.js';
import { ROOMY, withRoom } from '../../memory/arrays.js';
import { ABSENT, PairTable } from '../../memory/pair-table.js';
import { lesser } from '../../text/integers.js';
import { N } from '../../text/letters.js';
import type { MapContext } from '../context.js';
import type { OrientedRead } from '../oriented-read.js';
import { ALIGNING, COSTS, MATCH, MISMATCH_LOSS } from '../parameters.js';
import { entryOffset, type Successors } from '../successors.js';

/** The fields of a branch that is still to be tried. */
const enum Branch {
  Node,
  Offset,
  At,
  Loss,
  /** The least that it would have lost by ending earlier. */
  Least,
  Event,
  Size,
}

/** An *event* is a step into a node, or a mismatch. */
const enum Event {
  /** The node, or the complement of the mismatch's position in the read. */
  What,
  IsUnknown,
  Before,
  Size,
}

/**
 * Extends to the right without gaps, 16 letters a step, and ends where the score is best. It chooses alleles depth first, and
 * gives up a branch that has lost as much as the best, so an exact match costs only its own walk and is never missed.
 */
export class GaplessArm {
  /** Where it ends: in the read, and in its last node. */
  end: number = 0;
  endOffset: number = 0;
  /** Against matching all the rest of the read. */
  loss: number = 0;
  /** After `trace`, from the last back: the nodes that it enters, and where its mismatches are in the read. */
  readonly steps: number[] = [];
  stepCount: number = 0;
  readonly mismatches: number[] = [];
  mismatchCount: number = 0;
  unknowns: number = 0;
  private readonly graph: Graph;
  private readonly successors: Successors;
  private readonly nearUnknown: Uint8Array;
  private branches: Int32Array = new Int32Array(ROOMY);
  private branched: number = 0;
  private events: Int32Array = new Int32Array(ROOMY);
  private used: number = 0;
  private lastEvent: number = ABSENT;
  /** By node and diagonal: the least loss with which it was entered. */
  private readonly entered: PairTable = new PairTable();

  constructor({ graph, successors, search }: MapContext) {
    this.graph = graph;
    this.successors = successors;
    this.nearUnknown = search.unitigs.nearUnknown;
  }

  /** Starts between two letters. It may give up on an extension that loses `mostLoss` or more before any clip. */
  extend(read: OrientedRead, at: number, node: number, offset: number, mostLoss: number): void {
    this.end = at;
    this.endOffset = offset;
    this.loss = at === read.length ? 0 : COSTS.clip + MATCH * (read.length - at);
    this.used = this.branched = 0;
    this.lastEvent = ABSENT;
    if (at < read.length) this.runThrough(read, node, offset, at, 0, this.loss, ABSENT, mostLoss);
    for (let visits = 0; this.branched > 0;) {
      const { branches, entered } = this;
      const branch = (this.branched -= Branch.Size);
      const next = branches[branch + Branch.Node];
      const from = branches[branch + Branch.At];
      const entry = branches[branch + Branch.Offset];
      const loss = branches[branch + Branch.Loss];
      if (loss >= this.loss || (visits > ALIGNING.mostVisits && loss > 0)) continue;
      if (++visits >= ALIGNING.freeVisits) {
        if (visits === ALIGNING.freeVisits) entered.clear();
        const known = entered.get(next, from - entry);
        if (known !== ABSENT && known <= loss) continue;
        entered.setLast(next, from - entry, loss);
      }
      const event = this.addEvent(next, 0, branches[branch + Branch.Event]);
      const most = visits > ALIGNING.mostVisits ? 1 : mostLoss;
      this.runThrough(read, next, entry, from, loss, branches[branch + Branch.Least], event, most);
    }
  }

  trace(): void {
    const { events, steps, mismatches } = this;
    this.stepCount = this.mismatchCount = this.unknowns = 0;
    for (let event = this.lastEvent; event !== ABSENT; event = events[event + Event.Before]) {
      const what = events[event + Event.What];
      if (what >= 0) steps[this.stepCount++] = what;
      else mismatches[this.mismatchCount++] = ~what;
      this.unknowns += events[event + Event.IsUnknown];
    }
  }

  private runThrough(
    read: OrientedRead,
    node: number,
    offset: number,
    at: number,
    loss: number,
    least: number,
    event: number,
    mostLoss: number,
  ): void {
    const { graph } = this;
    const { length } = read;
    const diagonal = offset - at;
    const stop = lesser(length, (nodeLength(graph, node) - diagonal) | 0);
    for (;;) {
      const position = positionIn(graph.labelStarts, node, at + diagonal);
      const matched = read.agree(node & 1, position, at, stop - at);
      at += matched;
      const total = at === length ? loss : loss + COSTS.clip + MATCH * (length - at);
      least = lesser(least, total);
      if (total < this.loss) {
        this.loss = total;
        this.end = at;
        this.endOffset = at + diagonal;
        this.lastEvent = event;
      }
      if (at === stop) break;
      const isUnknown =
        read.known(at, 1) === 0 ||
        (mayBeUnknown(this.nearUnknown, position, matched + 1) && nodeLetter(graph, node, at + diagonal) === N);
      loss += isUnknown ? MATCH + COSTS.unknown : MISMATCH_LOSS;
      if (loss >= this.loss || loss >= mostLoss || total > least + ALIGNING.gaplessDrop) return;
      event = this.addEvent(~at++, isUnknown ? 1 : 0, event);
    }
    if (at < length) this.branchOut(read, node, at, loss, least, event);
  }

  /** The branches whose first letter matches are tried first, and otherwise they go by name. */
  private branchOut(read: OrientedRead, node: number, at: number, loss: number, least: number, event: number): void {
    const { graph, successors } = this;
    const first = successors.edgeStarts[node] | 0;
    const count = (successors.edgeStarts[node + 1] - first) | 0;
    const branches = (this.branches = withRoom(this.branches, this.branched + Branch.Size * count));
    let matching = this.branched + Branch.Size * count;
    let other = this.branched;
    this.branched = matching;
    for (let edge = first; edge < first + count; edge++) {
      const next = successors.edgeTargets[edge] | 0;
      const offset = entryOffset(successors, edge);
      const matches = count === 1 || read.agree(next & 1, positionIn(graph.labelStarts, next, offset), at, 1) === 1;
      const branch = matches ? (matching -= Branch.Size) : (other += Branch.Size) - Branch.Size;
      branches[branch + Branch.Node] = next;
      branches[branch + Branch.Offset] = offset;
      branches[branch + Branch.At] = at;
      branches[branch + Branch.Loss] = loss;
      branches[branch + Branch.Least] = least;
      branches[branch + Branch.Event] = event;
    }
  }

  private addEvent(what: number, isUnknown: number, before: number): number {
    const event = this.used;
    const events = (this.events = withRoom(this.events, (this.used += Event.Size)));
    events[event + Event.What] = what;
    events[event + Event.IsUnknown] = isUnknown;
    events[event + Event.Before] = before;
    return event;
  }
}
