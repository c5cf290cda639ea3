import { compareNodes, type Graph } from '../../../../graph/graph.js';
import { segmentAt, type Unitigs } from '../../../../graph/unitigs.js';
import type { SearchContext } from '../../search-context.js';

/** Of candidates whose matches have one length and stay in their unitigs, keeps the few that come first in the output. */
export class FirstPlaces {
  /** The candidates, in that order. */
  readonly positions: number[] = [];
  count: number = 0;
  /** Where each one's match ends: the node, and a number that grows along it. */
  private readonly nodes: number[] = [];
  private readonly offsets: number[] = [];
  private readonly graph: Graph;
  private readonly unitigs: Unitigs;
  /** 0 if any one candidate will do. */
  private wanted: number = 0;
  /** The last node that was found to come after all the kept ones, or -1. */
  private lateNode: number = -1;

  constructor({ graph, unitigs }: SearchContext) {
    this.graph = graph;
    this.unitigs = unitigs;
  }

  clear(wanted: number): void {
    this.wanted = wanted;
    this.count = 0;
    this.lateNode = -1;
  }

  /** Takes a candidate that matches `length` letters from `position` on. False if it is not among the first. O(wanted). */
  offer(position: number, reverse: number, length: number): boolean {
    const { positions, nodes, offsets, wanted, graph } = this;
    if (wanted === 0) {
      if (this.count > 0) return false;
      positions[this.count++] = position;
      return true;
    }
    const last = reverse ? position + 1 - length : position + length - 1;
    const node = 2 * segmentAt(this.unitigs, graph.labelStarts, last) + reverse;
    if (node === this.lateNode) return false;
    const offset = reverse ? ~last >>> 0 : last;
    let at = this.count;
    while (at > 0 && (node === nodes[at - 1] ? offset < offsets[at - 1] : compareNodes(graph, node, nodes[at - 1]) < 0))
      at--;
    if (at === wanted) {
      if (node !== nodes[at - 1]) this.lateNode = node;
      return false;
    }
    if (this.count < wanted) this.count++;
    for (let i = this.count - 1; i > at; i--) {
      positions[i] = positions[i - 1];
      nodes[i] = nodes[i - 1];
      offsets[i] = offsets[i - 1];
    }
    positions[at] = position;
    nodes[at] = node;
    offsets[at] = offset;
    return true;
  }
}
