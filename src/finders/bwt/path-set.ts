import { nodeLength, segmentCount, turnMask, type Graph } from '../../graph/graph.js';
import { longestWalks } from '../../graph/longest-walks.js';
import { localArray } from '../../memory/arrays.js';
import type { Strand } from '../../types.js';

export interface PathTotals {
  paths: number;
  /** The summed lengths of the paths' labels. */
  letters: number;
  /** Otherwise both are lower bounds. */
  exact: boolean;
}

/** Counting goes on for this many nodes of a path even when it is past its limit, so that a refusal is informative. */
const EXACT_SPAN: number = 32;

/** The paths of exactly `span` nodes: the paper's P_G^L. */
export class PathSet {
  private readonly longest: Uint32Array;
  private readonly turns: number;

  constructor(
    private readonly graph: Graph,
    strand: Strand,
    readonly span: number,
  ) {
    this.longest = longestWalks(graph, strand);
    this.turns = turnMask(strand);
  }

  /** Whether a path can have `node` after `before` others. Never entering a dead end keeps the work within the size. */
  private admits(node: number, before: number): boolean {
    return (node & this.turns) === 0 && this.longest[node] >= this.span - before;
  }

  private firstNodes(): number[] {
    const nodes: number[] = [];
    for (let node = 0; node < 2 * segmentCount(this.graph); node++) if (this.admits(node, 0)) nodes.push(node);
    return nodes;
  }

  /** Counts without listing, one node of all paths at a time. May give up once the letters pass `limit`. */
  count(limit: number): PathTotals {
    const { graph, span } = this;
    const perNode = (): Float64Array => localArray(Float64Array, 2 * segmentCount(graph));
    // Of the prefixes that end at each node of `frontier`: their number, and their letters before that node.
    let [paths, letters, nextPaths, nextLetters] = [perNode(), perNode(), perNode(), perNode()];
    let frontier = this.firstNodes();
    for (const node of frontier) paths[node] = 1;
    for (let taken = 1; ; taken++) {
      const totals = { paths: 0, letters: 0, exact: taken === span || frontier.length === 0 };
      for (const node of frontier) {
        letters[node] += paths[node] * nodeLength(graph, node);
        totals.paths += paths[node];
        totals.letters += letters[node] + paths[node] * (span - taken);
      }
      if (totals.exact || (totals.letters > limit && taken >= EXACT_SPAN)) return totals;
      const next: number[] = [];
      for (const node of frontier) {
        for (let edge = graph.edgeStarts[node]; edge < graph.edgeStarts[node + 1]; edge++) {
          const target = graph.edgeTargets[edge];
          if (!this.admits(target, taken)) continue;
          if (nextPaths[target] === 0) next.push(target);
          nextPaths[target] += paths[node];
          nextLetters[target] += letters[node];
        }
        paths[node] = letters[node] = 0;
      }
      [frontier, paths, letters, nextPaths, nextLetters] = [next, nextPaths, nextLetters, paths, letters];
    }
  }

  /** Visits each path. `path` is valid only during the call. */
  forEach(visit: (path: Uint32Array) => void): void {
    const { edgeStarts, edgeTargets } = this.graph;
    const firstNodes = this.firstNodes();
    if (firstNodes.length === 0) return;
    const path = localArray(Uint32Array, this.span);
    const nextEdges = localArray(Uint32Array, this.span);
    for (const first of firstNodes) {
      path[0] = first;
      nextEdges[0] = edgeStarts[first];
      for (let last = 0; last >= 0;) {
        if (last === this.span - 1) {
          visit(path);
          last--;
        } else if (nextEdges[last] === edgeStarts[path[last] + 1]) {
          last--;
        } else {
          const target = edgeTargets[nextEdges[last]++];
          if (!this.admits(target, last + 1)) continue;
          path[++last] = target;
          nextEdges[last] = edgeStarts[target];
        }
      }
    }
  }
}
