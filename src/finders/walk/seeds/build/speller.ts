import { edgeOverlap, type Graph } from '../../../../graph/graph.js';
import { withRoom } from '../../../../memory/arrays.js';
import { distance, lesser } from '../../../../text/integers.js';
import { knownBefore, knownFrom, reverseComplementWindow, windowBefore, windowFrom } from '../../../../text/letters.js';
import { exitPosition, mayBeUnknown, positionIn, type Unitigs } from '../../../../graph/unitigs.js';

/** The fields of a walk in `Speller.walks`. */
export const enum Spelled {
  /** Its letters, the first in the lowest bits, and zeros after them. */
  Word,
  /** Less than was asked for if it met an `N` or a sink. */
  Length,
  /** The place where it ends. */
  Node,
  Position,
  Size,
}

/** Lists the walks of up to 16 letters from a place. */
export class Speller {
  walks: Int32Array = new Int32Array(256 * Spelled.Size);
  /** The fields of `walks` that are in use. */
  used: number = 0;
  private readonly graph: Graph;
  private readonly unitigs: Unitigs;
  private wanted: number = 0;
  private stepsLeft: number = 0;
  private walksLeft: number = 0;

  constructor(graph: Graph, unitigs: Unitigs) {
    this.graph = graph;
    this.unitigs = unitigs;
  }

  /** False if the walks of `length` letters enter more than `mostSteps` unitigs, or are over `mostWalks`; they are then incomplete. */
  spell(node: number, position: number, length: number, mostSteps: number, mostWalks: number = mostSteps): boolean {
    this.used = 0;
    this.wanted = length;
    this.stepsLeft = mostSteps;
    this.walksLeft = mostWalks;
    this.complete(node, position, 0, 0);
    return this.stepsLeft >= 0;
  }

  /** Completes `word`, of `length` letters, in every way. Recursion is at most 17 deep. */
  private complete(node: number, position: number, word: number, length: number): void {
    if (--this.stepsLeft < 0) return;
    const { graph } = this;
    const { labelStarts, edgeStarts, edgeTargets } = graph;
    const { words, unknown } = graph.letters;
    const last = this.unitigs.lastNodes[node];
    const room = lesser(this.wanted - length, distance(exitPosition(labelStarts, last), position));
    let taken = room;
    if (mayBeUnknown(this.unitigs.nearUnknown, position, room))
      taken = node & 1 ? knownBefore(unknown, position, room) : knownFrom(unknown, position, room);
    const window = node & 1 ? reverseComplementWindow(windowBefore(words, position)) : windowFrom(words, position);
    const longer = taken === 0 ? word : word | ((window & (-1 >>> (32 - 2 * taken))) << (2 * length));
    const stop = edgeStarts[last + 1];
    if (length + taken === this.wanted || taken < room || edgeStarts[last] === stop)
      return this.add(longer, length + taken, last, node & 1 ? position - taken : position + taken);
    for (let edge = edgeStarts[last]; edge < stop && this.stepsLeft >= 0; edge++) {
      const target = edgeTargets[edge];
      this.complete(target, positionIn(labelStarts, target, edgeOverlap(graph, edge)), longer, length + taken);
    }
  }

  private add(word: number, length: number, node: number, position: number): void {
    if (--this.walksLeft < 0) this.stepsLeft = -1;
    const walk = this.used;
    this.used += Spelled.Size;
    if (this.used > this.walks.length) this.walks = withRoom(this.walks, this.used);
    const { walks } = this;
    walks[walk + Spelled.Word] = word;
    walks[walk + Spelled.Length] = length;
    walks[walk + Spelled.Node] = node;
    walks[walk + Spelled.Position] = position;
  }
}
