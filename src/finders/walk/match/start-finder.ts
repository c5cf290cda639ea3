import { NumberList, ROOMY } from '../../../memory/arrays.js';
import { greater, lesser } from '../../../text/integers.js';
import type { Comparer } from './comparer.js';
import { CandidateUnitig, NO_MATCH } from './candidate-unitig.js';
import { Follow } from './hubs.js';
import { MatchGraph, Purpose } from './match-graph.js';
import { NONE, Vertex, type Vertices } from './vertices.js';
import type { SearchContext } from '../search-context.js';

/** The fields of a start in `StartFinder.starts`. */
const enum Start {
  Node,
  Position,
  /** The start before it with the same query position, or 0. */
  Next,
  Size,
}

/** The most starts that one seed may own. It bounds the table of starts by query position. */
export const MAX_OWNED_STARTS: number = 1024;

/**
 * Turns one seed's candidates into the valid left ends that the seed owns.
 *
 * Every MEM holds a whole seed of a `SeedSource`'s scan, and belongs to the first: the one that owns its start.
 */
export class StartFinder {
  /** The query positions of the starts found lie in `[least, most]`. */
  least: number = 0;
  most: number = -1;
  private readonly comparer: Comparer;
  private readonly minLength: number;
  private readonly unitig: CandidateUnitig;
  private readonly leftward: MatchGraph;
  private readonly starts: NumberList = new NumberList(ROOMY);
  /** The last start at each query position modulo `MAX_OWNED_STARTS`, or 0. */
  private readonly lastStarts: Int32Array = new Int32Array(MAX_OWNED_STARTS);
  /** A vertex that is known to match, by its strand's sign, its diagonal and its query interval. */
  private knownSign: number = 0;
  private knownDiagonal: number = 0;
  private knownFrom: number = 0;
  private knownTo: number = 0;

  constructor(context: SearchContext) {
    this.comparer = context.comparer;
    this.minLength = context.criteria.minLength;
    this.unitig = new CandidateUnitig(context);
    this.leftward = new MatchGraph(context, Purpose.Probing, Follow.Every);
    this.clear();
  }

  clear(): void {
    for (let start = this.least; start <= this.most; start++) this.lastStarts[start & (MAX_OWNED_STARTS - 1)] = 0;
    this.least = 0x7fffffff;
    this.most = -1;
    this.starts.length = Start.Size;
  }

  /** How many starts have been found, repeats included. */
  get startCount(): number {
    return this.starts.length / Start.Size - 1;
  }

  /**
   * Takes a candidate of a seed that owns the starts `[firstStart, endStart)`: the batch's letter `middle` may face the text's
   * letter `position`. The query is `[from, to)`.
   */
  addCandidate(firstStart: number, endStart: number, middle: number, position: number, from: number, to: number): void {
    const onDiagonal = ((position - Math.imul(this.knownSign, middle)) | 0) === this.knownDiagonal;
    if (onDiagonal && firstStart > this.knownFrom && middle < this.knownTo) return;
    this.verifyCandidate(middle, position, middle + 2 - endStart, middle + 1 - firstStart, from, to);
  }

  /** As `addCandidate`, for a seed that is taken to own only `start`, however far that is. */
  addCandidateFor(start: number, middle: number, position: number, from: number, to: number): void {
    this.verifyCandidate(middle, position, middle + 1 - start, middle + 1 - start, from, to);
  }

  /** Most candidates only continue a match that has been found. This notes its longest vertex, to pass them over. */
  ignoreInside({ vertices, longest }: MatchGraph): void {
    if (longest === NONE || vertices[longest + Vertex.End] <= this.knownTo) return;
    const start = vertices[longest + Vertex.Start];
    const reverse = vertices[longest + Vertex.FirstNode] & 1;
    this.knownSign = 1 - 2 * reverse;
    this.knownDiagonal = (vertices[longest + Vertex.Position] - reverse - Math.imul(this.knownSign, start)) | 0;
    this.knownFrom = start;
    this.knownTo = vertices[longest + Vertex.End];
  }

  /** For a new query. */
  forget(): void {
    this.knownTo = 0;
  }

  /** The seed owns the starts from `nearest` to `furthest` letters to the left, its middle letter included. */
  private verifyCandidate(
    middle: number,
    position: number,
    nearest: number,
    furthest: number,
    from: number,
    to: number,
  ): void {
    const { comparer, unitig } = this;
    const reverse = unitig.enter(middle, position);
    if (reverse === NO_MATCH) return;
    const leftOrigin = position + 1 - reverse;
    const leftRoom = reverse ? unitig.end - leftOrigin : leftOrigin - unitig.start;
    const mirrored = comparer.mirror - middle - 1;
    const left = comparer.agree(
      reverse ^ 1,
      leftOrigin,
      mirrored,
      lesser(leftRoom, lesser(furthest, middle - from) + 1),
    );
    if (left > furthest) return;
    if (left === leftRoom)
      return this.followLeft(unitig.nodeAt(position, reverse ^ 1), leftOrigin, mirrored, nearest, furthest, from);
    if (left < nearest) return;

    // A chance candidate nearly always fails soon on the right too, and is cheapest to drop here.
    const start = middle + 1 - left;
    const missing = this.minLength - left;
    const rightRoom = unitig.end - unitig.start - leftRoom;
    const right = comparer.agree(reverse, leftOrigin, middle + 1, lesser(rightRoom, lesser(missing, to - middle - 1)));
    if (right < missing && right < rightRoom) return;
    const origin = reverse ? leftOrigin + left : leftOrigin - left;
    this.addStart(start, unitig.nodeAt(origin - reverse, reverse), origin);
  }

  /** Clears `matches` and gives it the starts at one query position. False if there are none. */
  handOver(start: number, matches: Vertices): boolean {
    const { items } = this.starts;
    let entry = this.lastStarts[start & (MAX_OWNED_STARTS - 1)];
    if (entry === 0) return false;
    matches.clear();
    for (; entry !== 0; entry = items[entry + Start.Next]) {
      matches.addStart(items[entry + Start.Node], items[entry + Start.Position], start);
    }
    return true;
  }

  /** A left end is a right end on the other strand of both the query and the graph. */
  private followLeft(
    node: number,
    position: number,
    mirrored: number,
    nearest: number,
    furthest: number,
    from: number,
  ): void {
    const { leftward } = this;
    const { mirror } = this.comparer;
    leftward.clear();
    leftward.addStart(node, position, mirrored);
    leftward.grow(mirror - from, mirrored + nearest, mirrored + furthest, undefined);
    for (let i = 0; i < leftward.endCount; i++) {
      const vertex = leftward.ends[i];
      const { vertices } = leftward;
      this.addStart(
        mirror - vertices[vertex + Vertex.End],
        vertices[vertex + Vertex.LastNode] ^ 1,
        leftward.endPosition(vertex),
      );
    }
  }

  private addStart(start: number, node: number, position: number): void {
    const entry = this.starts.length;
    const items = this.starts.extend(Start.Size);
    items[entry + Start.Node] = node;
    items[entry + Start.Position] = position;
    items[entry + Start.Next] = this.lastStarts[start & (MAX_OWNED_STARTS - 1)];
    this.lastStarts[start & (MAX_OWNED_STARTS - 1)] = entry;
    this.least = lesser(this.least, start);
    this.most = greater(this.most, start);
  }
}
