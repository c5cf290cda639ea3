import { edgeOverlap, rightExtension, turnMask, type Graph } from '../../../graph/graph.js';
import { NumberList } from '../../../memory/arrays.js';
import { distance } from '../../../text/integers.js';
import { complement, letterAt, N } from '../../../text/letters.js';
import type { Strand } from '../../../types.js';
import type { Comparer } from './comparer.js';
import { exitPosition, positionIn, type Unitigs } from '../../../graph/unitigs.js';

/** Which of a hub's successors a search needs. */
export const enum Follow {
  /** All in which a match may end late enough. */
  Every,
  /** Those in which the longest matches may end. */
  Longest,
  /** Enough to tell how long the longest is. */
  OneLongest,
}

interface Hub {
  /** In the dictionary order of their targets' unitigs, from past the overlap. */
  readonly edges: Uint32Array;
  readonly extension: number;
}

const UNITIG_END: number = -1;

/**
 * A *hub* is a node with many successors. Sorted by their letters, they let a match find its way on by binary search. A
 * thread sorts a hub's when it first gets there.
 */
export class Hubs {
  /** The edges that `choose` chose. */
  readonly chosen: NumberList = new NumberList();
  private readonly known: Map<number, Hub> = new Map();

  constructor(
    private readonly graph: Graph,
    private readonly unitigs: Unitigs,
    private readonly comparer: Comparer,
    private readonly strand: Strand,
  ) {}

  /**
   * Chooses among the edges that go on with the batch's letter `at`, for matches that end from `leastEnd` to `queryEnd`,
   * and returns the node's extension. O(log degree) a letter, and the edges chosen.
   */
  choose(node: number, at: number, leastEnd: number, queryEnd: number, follow: Follow): number {
    const { edges, extension } = this.known.get(node) ?? this.sort(node);
    this.chosen.length = 0;
    let low = 0;
    let high = edges.length;
    // The unitigs of `edges[low, high)` begin with the batch's `depth` letters from `at`.
    for (let depth = 0; depth === 0 || high - low > 1; depth++) {
      const isLongEnough = depth > 0 && at + depth >= leastEnd;
      if (isLongEnough && follow === Follow.Every) break;
      const letter = at + depth < queryEnd ? this.comparer.letter(at + depth) : N + 1;
      const longer = this.firstFrom(edges, low, high, depth, 0);
      const from = this.firstFrom(edges, longer, high, depth, letter);
      const to = this.firstFrom(edges, from, high, depth, letter + 1);
      if (from === to) {
        if (!isLongEnough) high = longer;
        else if (follow === Follow.OneLongest) high = Math.min(high, longer + 1);
        break;
      }
      // A unitig that has matched whole may lead anywhere.
      this.add(edges, low, longer);
      low = from;
      high = to;
    }
    this.add(edges, low, high);
    return extension;
  }

  private add(edges: Uint32Array, from: number, to: number): void {
    for (let i = from; i < to; i++) this.chosen.push(edges[i]);
  }

  private firstFrom(edges: Uint32Array, from: number, to: number, depth: number, letter: number): number {
    while (from < to) {
      const middle = (from + to) >>> 1;
      if (this.letter(edges[middle], depth) < letter) from = middle + 1;
      else to = middle;
    }
    return from;
  }

  private letter(edge: number, depth: number): number {
    const { labelStarts, edgeTargets, letters } = this.graph;
    const target = edgeTargets[edge];
    const position = positionIn(labelStarts, target, edgeOverlap(this.graph, edge));
    if (depth >= distance(exitPosition(labelStarts, this.unitigs.lastNodes[target]), position)) return UNITIG_END;
    return target & 1 ? complement(letterAt(letters, position - 1 - depth)) : letterAt(letters, position + depth);
  }

  private compare(a: number, b: number): number {
    for (let depth = 0; ; depth++) {
      const letter = this.letter(a, depth);
      const order = letter - this.letter(b, depth);
      if (order !== 0 || letter === UNITIG_END || letter === N) return order;
    }
  }

  private sort(node: number): Hub {
    const { edgeStarts, edgeTargets } = this.graph;
    const turns = turnMask(this.strand);
    const edges = new Uint32Array(edgeStarts[node + 1] - edgeStarts[node])
      .map((_, i) => edgeStarts[node] + i)
      .filter((edge) => ((edgeTargets[edge] ^ node) & turns) === 0)
      .sort((a, b) => this.compare(a, b));
    const hub = { edges, extension: rightExtension(this.graph, node, this.strand) };
    this.known.set(node, hub);
    return hub;
  }
}
