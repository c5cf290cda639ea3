import { nodeLength, nodeLetter, type Graph } from '../graph/graph.js';
import { mayBeUnknown, positionIn } from '../graph/unitigs.js';
import { unpackWords } from '../text/letters.js';
import { advanceAfter } from './hit.js';

/** The string that a walk spells, each overlap once. Going to a position costs the steps from the last one. */
export class WalkText {
  /** The node `walk[step]` begins at the position `origin`. */
  step: number = 0;
  origin: number = 0;

  constructor(
    private readonly graph: Graph,
    readonly walk: readonly number[],
  ) {}

  /** Moves to the last node that begins at or before the position. */
  seek(position: number): void {
    const { graph, walk } = this;
    while (position < this.origin) this.origin -= advanceAfter(graph, walk, --this.step);
    for (let advance; this.step + 1 < walk.length; this.step++, this.origin += advance) {
      advance = advanceAfter(graph, walk, this.step);
      if (position < this.origin + advance) return;
    }
  }

  /** Moves back a node, if that one holds the position too, as it may where links overlap. */
  stepBack(position: number): boolean {
    if (this.step === 0) return false;
    const origin = this.origin - advanceAfter(this.graph, this.walk, this.step - 1);
    if (position >= origin + nodeLength(this.graph, this.walk[this.step - 1])) return false;
    this.step--;
    this.origin = origin;
    return true;
  }

  letter(position: number): number {
    this.seek(position);
    return nodeLetter(this.graph, this.walk[this.step], position - this.origin);
  }

  /** Writes the codes of the letters `[from, to)` to the start of `codes`. `nearUnknown` is that of the graph's unitigs. */
  unpack(from: number, to: number, nearUnknown: Uint8Array, codes: Uint8Array): void {
    for (let position = from, length; position < to; position += length) {
      this.seek(position);
      const node = this.walk[this.step];
      length = Math.min(to, this.origin + nodeLength(this.graph, node)) - position;
      unpackNode(this.graph, nearUnknown, node, position - this.origin, length, codes, position - from);
    }
  }
}

/** Writes the codes of `length` letters of a node, from `offset` on, to `codes` from `at` on. */
export function unpackNode(
  graph: Graph,
  nearUnknown: Uint8Array,
  node: number,
  offset: number,
  length: number,
  codes: Uint8Array,
  at: number,
): void {
  const position = positionIn(graph.labelStarts, node, offset);
  if (graph.letters.unknown.length > 0 && mayBeUnknown(nearUnknown, position, length)) {
    for (let i = 0; i < length; i++) codes[at + i] = nodeLetter(graph, node, offset + i);
    return;
  }
  unpackWords(graph.letters.words, node & 1, position, length, codes, at);
}
