import { edgeOverlap, type Graph } from '../../graph/graph.js';
import { localArray, NumberList, sharedArray } from '../../memory/arrays.js';
import { complement, letterAt, N } from '../../text/letters.js';
import { exitPosition, positionIn, segmentAt, type Chains } from './chains.js';
import type { Knots } from './knots.js';

/** The knots of one stretch, unsorted. */
export type KnotPatterns = Pick<Knots, 'positions' | 'patterns'>;

const ANY_LETTER: number = 15;
/** From a column with more places than this outwards, a pattern admits any letter. */
const MAX_PLACES: number = 64;

/** Follows all walks from a place together, a letter at a time. */
class ArmReader {
  /** Pairs of a node and a position. */
  private places: NumberList = new NumberList();
  private nextPlaces: NumberList = new NumberList();

  constructor(
    private readonly graph: Graph,
    private readonly chains: Chains,
  ) {}

  /** Fills the `radius` columns on one side of `middle`: before it if `node` is a reverse one. */
  read(node: number, position: number, radius: number, patterns: Uint8Array, middle: number): void {
    this.nextPlaces.length = 0;
    this.addPlace(node, position);
    for (let offset = 0; offset <= radius; offset++) {
      patterns[node & 1 ? middle - offset : middle + offset] = this.isCrowded() ? ANY_LETTER : this.step(node & 1);
    }
  }

  private isCrowded(): boolean {
    return this.nextPlaces.length > 2 * MAX_PLACES;
  }

  /** Returns the letters at the next places, complemented if `flip` is 1, and moves past them. */
  private step(flip: number): number {
    const { graph } = this;
    const { labelStarts, edgeStarts, edgeTargets } = graph;
    [this.places, this.nextPlaces] = [this.nextPlaces, this.places];
    this.nextPlaces.length = 0;
    const { items, length } = this.places;
    let letters = 0;
    for (let i = 0; i < length; i += 2) {
      const last = this.chains.lastNodes[items[i]];
      const code = letterAt(graph.letters, items[i + 1] - (last & 1));
      if (code === N) continue;
      letters |= 1 << ((last & 1) === flip ? code : complement(code));
      const position = items[i + 1] + (last & 1 ? -1 : 1);
      if (position !== exitPosition(labelStarts, last)) this.addPlace(last, position);
      else {
        for (let edge = edgeStarts[last]; edge < edgeStarts[last + 1] && !this.isCrowded(); edge++)
          this.addPlace(edgeTargets[edge], positionIn(labelStarts, edgeTargets[edge], edgeOverlap(graph, edge)));
      }
    }
    return letters;
  }

  private addPlace(node: number, position: number): void {
    const { items, length } = this.nextPlaces;
    for (let i = 0; i < length; i += 2) if (items[i + 1] === position && ((items[i] ^ node) & 1) === 0) return;
    this.nextPlaces.push(node);
    this.nextPlaces.push(position);
  }
}

export function describeKnots(graph: Graph, chains: Chains, radius: number, knots: Uint32Array): KnotPatterns {
  const width = 2 * radius + 1;
  const positions = sharedArray(Uint32Array, knots.length);
  const patterns = sharedArray(Uint8Array, knots.length * width);
  const reader = new ArmReader(graph, chains);
  knots.forEach((position, knot) => {
    const node = 2 * segmentAt(chains, graph.labelStarts, position);
    positions[knot] = position;
    reader.read(node, position, radius, patterns, knot * width + radius);
    reader.read(node + 1, position + 1, radius, patterns, knot * width + radius);
  });
  return { positions, patterns };
}

/** The order of the patterns, by a counting sort on each column from the last. */
function patternOrder(patterns: Uint8Array, width: number): Uint32Array {
  let order = localArray(Uint32Array, patterns.length / width).map((_, knot) => knot);
  let sorted = localArray(Uint32Array, order.length);
  for (let column = width - 1; column >= 0; column--) {
    const starts = new Uint32Array(ANY_LETTER + 2);
    for (let at = column; at < patterns.length; at += width) starts[patterns[at] + 1]++;
    for (let letters = 1; letters <= ANY_LETTER; letters++) starts[letters] += starts[letters - 1];
    for (let i = 0; i < order.length; i++) sorted[starts[patterns[order[i] * width + column]]++] = order[i];
    [order, sorted] = [sorted, order];
  }
  return order;
}

/** O(knots × radius). */
export function buildKnots(stretches: readonly KnotPatterns[], radius: number): Knots {
  const width = 2 * radius + 1;
  const count = stretches.reduce((sum, { positions }) => sum + positions.length, 0);
  const unsorted = { positions: localArray(Uint32Array, count), patterns: localArray(Uint8Array, count * width) };
  let filled = 0;
  for (const { positions, patterns } of stretches) {
    unsorted.positions.set(positions, filled);
    unsorted.patterns.set(patterns, filled * width);
    filled += positions.length;
  }

  const positions = sharedArray(Uint32Array, count);
  const patterns = sharedArray(Uint8Array, count * width);
  const shared = sharedArray(Uint8Array, count);
  const skips = sharedArray(Uint32Array, count);
  patternOrder(unsorted.patterns, width).forEach((source, knot) => {
    positions[knot] = unsorted.positions[source];
    for (let column = 0; column < width; column++) {
      const at = knot * width + column;
      patterns[at] = unsorted.patterns[source * width + column];
      if (knot > 0 && shared[knot] === column && patterns[at] === patterns[at - width]) shared[knot]++;
    }
  });
  for (let knot = count - 1; knot >= 0; knot--) {
    let next = knot + 1;
    while (next < count && shared[next] >= shared[knot]) next = skips[next];
    skips[knot] = next;
  }
  return { positions, patterns, shared, skips };
}
