import { edgeOverlap, type Graph } from '../../../../graph/graph.js';
import { exitPosition, positionIn, segmentAt, type Unitigs } from '../../../../graph/unitigs.js';
import { ROOMY, withRoom } from '../../../../memory/arrays.js';
import { distance } from '../../../../text/integers.js';
import type { StoredExemplar } from '../../repeats/crowd-builder.js';
import { ExemplarChooser } from '../../repeats/exemplar-chooser.js';
import type { Tuning } from '../../tuning.js';
import { warmLetters } from '../warming.js';
import { isMarked } from './sampled-lister.js';

/** What the threads that mark fillers share. The result does not depend on their order. */
export interface FillerMarks {
  /** A bit for each position that has a kept seed, and for each that needs fillers. */
  readonly kept: Int32Array;
  readonly fillers: Int32Array;
  /** For the last node of each unitig: how many letters past its end are dealt with. */
  readonly reached: Uint8Array;
}

/** Marks the positions from a kept seed to the next, on every walk and on both sides. O(period × edges) in all. */
export class FillerMarker {
  /** Keeps the loads that only warm the cache from being optimised away. */
  warmed: number = 0;
  private readonly exemplar: ExemplarChooser;
  private readonly longestPeriod: number;
  private unusualSides: Uint8Array = new Uint8Array(ROOMY);

  constructor(
    private readonly graph: Graph,
    private readonly unitigs: Unitigs,
    private readonly radius: number,
    private readonly period: number,
    private readonly marks: FillerMarks,
    { crowdDepth }: Tuning,
  ) {
    this.exemplar = new ExemplarChooser(graph, unitigs, radius, period);
    this.longestPeriod = crowdDepth;
  }

  markAround(position: number): void {
    for (let side = 0; side < 2; side++) this.markBeside(position, side, 0);
  }

  /** Marks what the entries of a large crowd need: all fillers, unless it has an exemplar. That is valid until the next call. */
  markCrowd(entries: Uint32Array, checkBits: number): StoredExemplar | undefined {
    const { exemplar, radius } = this;
    if (this.isTandem(entries, checkBits) || !exemplar.choose(entries, checkBits)) {
      for (let i = 0; i < entries.length; i++) this.markAround(entries[i] >>> checkBits);
      return undefined;
    }
    const unusualSides = (this.unusualSides = withRoom(this.unusualSides, entries.length)).fill(0, 0, entries.length);
    this.warmed = warmLetters(this.graph.letters.words, entries, 0, entries.length, checkBits);
    for (let i = 0; i < entries.length; i++) {
      const position = entries[i] >>> checkBits;
      if (exemplar.isPlainlyUsual(position)) continue;
      for (let side = 0; side < 2; side++) {
        const usual = exemplar.firstUnusual(position, side);
        if (usual === exemplar.reach) continue;
        this.markBeside(position, side, usual - radius - 1);
        unusualSides[i] |= 1 << side;
      }
    }
    return { words: exemplar.words, unusualSides };
  }

  /** The copies in a tandem repeat are counted a run at a time, which needs a seed at the very start of the match. */
  private isTandem(entries: Uint32Array, checkBits: number): boolean {
    let near = 0;
    for (let i = 1; i < entries.length; i++) {
      const step = (entries[i] >>> checkBits) - (entries[i - 1] >>> checkBits);
      if (step > 0 && step <= this.longestPeriod) near++;
    }
    return 2 * near > entries.length;
  }

  /** Marks the positions to the right (`side` 0) or left (1) of one. The `spared` nearest are not needed. */
  private markBeside(position: number, side: number, spared: number): void {
    const node = 2 * segmentAt(this.unitigs, this.graph.labelStarts, position) + side;
    this.markFrom(node, position + 1 - side, this.period - 1, spared);
  }

  /** Marks up to `count` letters from a place. Recursion is at most that deep. */
  private markFrom(node: number, place: number, count: number, spared: number): void {
    const { graph, radius } = this;
    const { labelStarts, edgeStarts, edgeTargets } = graph;
    const { kept, fillers, reached } = this.marks;
    const last = this.unitigs.lastNodes[node];
    const ahead = distance(exitPosition(labelStarts, last), place);
    const behind = distance(exitPosition(labelStarts, this.unitigs.lastNodes[node ^ 1]), place);
    for (let i = 0; i < count && i < ahead; i++) {
      const position = node & 1 ? place - 1 - i : place + i;
      // Near a unitig's end a position has several seeds, and one that is kept says nothing of the others.
      if (behind + i >= radius && ahead - i > radius && isMarked(kept, position)) return;
      if (i >= spared && !isMarked(fillers, position)) Atomics.or(fillers, position >>> 5, 1 << (position & 31));
    }
    if (count - ahead <= reached[last]) return;
    reached[last] = count - ahead;
    for (let edge = edgeStarts[last]; edge < edgeStarts[last + 1]; edge++) {
      const target = edgeTargets[edge];
      this.markFrom(target, positionIn(labelStarts, target, edgeOverlap(graph, edge)), count - ahead, 0);
    }
  }
}
