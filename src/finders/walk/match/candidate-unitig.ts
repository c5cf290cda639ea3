import type { Comparer } from './comparer.js';
import { exitPosition, segmentAt, type Unitigs } from '../../../graph/unitigs.js';
import type { SearchContext } from '../search-context.js';

export const NO_MATCH: number = -1;

/** The unitig in which a seed's candidate lies. */
export class CandidateUnitig {
  /** The text of the last candidate's unitig, or of its segment in mode `node`. A read's candidates mostly fall in the same one. */
  start: number = 0;
  end: number = 0;
  /** A forward node of that unitig. */
  private node: number = 0;
  private readonly words: Int32Array;
  private readonly labelStarts: Uint32Array;
  private readonly unitigs: Unitigs;
  private readonly comparer: Comparer;
  private readonly forwardOnly: boolean;
  private readonly followsEdges: boolean;

  constructor({ graph, unitigs, comparer, criteria }: SearchContext) {
    this.words = graph.letters.words;
    this.labelStarts = graph.labelStarts;
    this.unitigs = unitigs;
    this.comparer = comparer;
    this.forwardOnly = criteria.strand === 'forward';
    this.followsEdges = criteria.mode !== 'node';
  }

  /** Whether the batch's letter `middle` faces the text's at `position` on a forward node (0), a reverse one (1) or not. */
  enter(middle: number, position: number): number {
    const difference =
      this.comparer.letter(middle) ^ ((this.words[(position >>> 4) + 1] >> ((position & 15) << 1)) & 3);
    const reverse = difference & 1;
    if (difference !== 3 * reverse || (reverse === 1 && this.forwardOnly)) return NO_MATCH;
    if (position < this.start || position >= this.end) this.enterUnitig(position);
    return reverse;
  }

  /** The node that holds the letter at `position`. */
  nodeAt(position: number, reverse: number): number {
    return 2 * segmentAt(this.unitigs, this.labelStarts, position) + reverse;
  }

  /** The node in which the last candidate's unitig ends, read in one direction. */
  lastNode(reverse: number): number {
    return this.unitigs.lastNodes[this.node + reverse];
  }

  private enterUnitig(position: number): void {
    const { lastNodes } = this.unitigs;
    const node = (this.node = this.nodeAt(position, 0));
    this.start = exitPosition(this.labelStarts, this.followsEdges ? lastNodes[node + 1] : node + 1);
    this.end = exitPosition(this.labelStarts, this.followsEdges ? lastNodes[node] : node);
  }
}
