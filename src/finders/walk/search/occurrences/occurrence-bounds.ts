import { leftExtension, type Graph } from '../../../../graph/graph.js';
import { entryPosition } from '../../../../graph/unitigs.js';
import { NumberList, ROOMY, withRoom } from '../../../../memory/arrays.js';
import { greater, lesser } from '../../../../text/integers.js';
import type { Criteria, MemSink } from '../../../finder.js';
import type { Comparer } from '../../match/comparer.js';
import type { MatchGraph } from '../../match/match-graph.js';
import { hasLinks, overlapRange } from '../../match/overlap-range.js';
import { Arc, NONE, Vertex } from '../../match/vertices.js';
import type { SearchContext } from '../../search-context.js';
import { FurthestEnds } from './furthest-ends.js';
import type { Stretch } from '../stretch.js';

/** The bound from above counts no further than this, so that its counts fit 31 bits. */
const MOST_WALKS: number = 2 ** 29;
const UNCOUNTED: number = -1;

/**
 * Bounds the number of matches of an interval by the MEMs that were found before, which hold it. The starts of one
 * stretch come in ascending order, and the bounds are for the intervals from the last start or a later one.
 *
 * From below: the parts of those MEMs that lie in their first unitig, since no two of these meet. From above: the MEMs
 * that are maximal at both ends, since each match lies in one. Without links the two are the same.
 */
export class OccurrenceBounds {
  /** An interval that ends after this lies in no MEM of an earlier start, so the last start's graph has all its matches. */
  earlierEnd: number = 0;
  private readonly below: FurthestEnds;
  private readonly above: FurthestEnds;
  private readonly graph: Graph;
  private readonly criteria: Criteria;
  private readonly comparer: Comparer;
  private readonly hasLinks: boolean;
  /** No match leads into a maximal left end, so any earlier MEM that holds its interval gives a second match. */
  private readonly isOneTooMany: boolean;
  /** A match that is no longer than this may stand in several nodes for one MEM. */
  private readonly longestOverlap: number;
  /** By vertex: the walks to it from maximal left ends, and 1 if a match goes on from it. */
  private walks: Int32Array = new Int32Array(ROOMY);
  private goesOn: Uint8Array = new Uint8Array(ROOMY);
  /** The vertices that wait for the count of one before them. */
  private readonly waiting: NumberList = new NumberList(ROOMY);
  private stretchFrom: number = 0;
  /** How far the MEMs of the starts that were passed reach. */
  private foundEnd: number = 0;
  private isExact: boolean = false;
  /** What the last count has shown: intervals that start up to the second and end up to the first have too many matches. */
  private countedEnd: number = 0;
  private countedStart: number = 0;

  constructor({ graph, criteria, comparer }: SearchContext, maxOcc: number) {
    this.below = new FurthestEnds(maxOcc);
    this.above = new FurthestEnds(Math.min(maxOcc, MOST_WALKS));
    this.graph = graph;
    this.criteria = criteria;
    this.comparer = comparer;
    this.hasLinks = hasLinks(graph, criteria);
    this.isOneTooMany = maxOcc === 1;
    this.longestOverlap = overlapRange(graph, criteria).longest;
  }

  /** An interval that ends here or before is shorter than κ, or has too many matches. */
  get commonUpTo(): number {
    return this.below.floor;
  }

  /** An interval that ends after this has few enough matches, if it ends after `commonUpTo`. */
  get rareAfter(): number {
    return this.isExact ? this.below.floor : this.above.floor;
  }

  begin({ from, to }: Stretch, sink: MemSink): void {
    const isCutShort =
      sink.furthestEnd !== undefined || (this.hasLinks && (sink.guide !== undefined || this.criteria.span > 0));
    this.stretchFrom = from;
    this.isExact = !this.hasLinks && !isCutShort;
    this.below.reset(from);
    this.above.reset(isCutShort ? to : from);
    this.earlierEnd = isCutShort ? to : from;
    this.foundEnd = this.countedEnd = from;
  }

  /** Takes the news that the intervals from the next start have too many matches, as far as `end`. */
  leaveOutUpTo(end: number): void {
    // Walks may meet, so with links a later start may have fewer matches.
    (this.hasLinks ? this.above : this.below).raise(end);
    this.earlierEnd = greater(this.earlierEnd, end);
  }

  /** Takes the news that the intervals from now on, up to those from `lastStart`, have too many matches as far as `end`. */
  addCommon(end: number, lastStart: number): void {
    this.countedEnd = end;
    this.countedStart = lastStart;
  }

  /** Takes the matches from the next start's valid left ends: all that end after `commonUpTo` and were not left out. */
  add(start: number, matches: MatchGraph): void {
    const { below } = this;
    const { vertices, startsUsed } = matches;
    below.raise(start + this.criteria.minLength - 1);
    for (let vertex = 0; vertex < startsUsed; vertex += Vertex.Size) below.add(vertices[vertex + Vertex.End], 1);
    if (this.isExact) return;
    this.above.raise(Math.max(below.floor, start + this.longestOverlap));
    if (matches.furthest > this.above.floor) this.addMaximal(start, matches);
  }

  /** After the MEMs of these matches are listed: what they show about later starts alone. */
  pass(matches: MatchGraph): void {
    this.foundEnd = greater(this.foundEnd, matches.furthest);
    this.earlierEnd = greater(this.earlierEnd, matches.furthest);
    if (this.isOneTooMany && this.criteria.mode === 'maximal') this.below.raise(matches.furthest);
  }

  /** As `commonUpTo`, for the MEMs of the last start alone. */
  commonFrom(start: number, { vertices, startsUsed }: MatchGraph): number {
    const { foundEnd } = this;
    const commonUpTo = greater(this.commonUpTo, start <= this.countedStart ? this.countedEnd : 0);
    if (!this.isOneTooMany || foundEnd <= commonUpTo) return commonUpTo;
    for (let vertex = 0; vertex < startsUsed; vertex += Vertex.Size)
      if (!this.isMaximal(start, vertices, vertex)) return commonUpTo;
    return foundEnd;
  }

  private addMaximal(start: number, matches: MatchGraph): void {
    const { vertices, ends, endCount, startsUsed, verticesUsed } = matches;
    const endsAtBranches = this.criteria.mode === 'all';
    if (!endsAtBranches && !matches.hasMerges) {
      for (let i = 0; i < endCount; i++) this.above.add(vertices[ends[i] + Vertex.End], 1);
      return;
    }
    if (verticesUsed === Vertex.Size) {
      if (this.isMaximal(start, vertices, 0)) this.above.add(vertices[Vertex.End], 1);
      return;
    }
    const walks = (this.walks = withRoom(this.walks, verticesUsed));
    let found = 0;
    for (let vertex = 0; vertex < startsUsed; vertex += Vertex.Size)
      found |= walks[vertex] = !endsAtBranches || this.isMaximal(start, vertices, vertex) ? 1 : 0;
    if (found === 0) return;
    this.countWalks(matches);
    for (let i = 0; i < endCount; i++) {
      const vertex = ends[i];
      if (walks[vertex] > 0 && this.goesOn[vertex] === 0) this.above.add(vertices[vertex + Vertex.End], walks[vertex]);
    }
  }

  /** Goes on from the starts' counts. Few arcs come from a later vertex, so this is quicker than a sort. */
  private countWalks({ vertices, arcs, startsUsed, verticesUsed }: MatchGraph): void {
    const { walks, waiting } = this;
    const goesOn = (this.goesOn = withRoom(this.goesOn, verticesUsed));
    for (let vertex = 0; vertex < verticesUsed; vertex += Vertex.Size) {
      goesOn[vertex] = 0;
      if (vertex >= startsUsed) walks[vertex] = UNCOUNTED;
    }
    for (let next = startsUsed; next < verticesUsed; next += Vertex.Size) {
      for (waiting.push(next); waiting.length > 0;) {
        const { length } = waiting;
        const vertex = waiting.items[length - 1];
        let sum = 0;
        for (let arc = vertices[vertex + Vertex.Arcs]; arc !== NONE; arc = arcs[arc + Arc.Next]) {
          const before = arcs[arc + Arc.From];
          goesOn[before] = 1;
          if (walks[before] === UNCOUNTED) waiting.push(before);
          else sum = lesser(sum + walks[before], MOST_WALKS + 1);
        }
        if (waiting.length > length) continue;
        walks[vertex] = sum;
        waiting.length--;
      }
    }
  }

  /** For a valid left end. */
  private isMaximal(start: number, vertices: Int32Array, vertex: number): boolean {
    const { graph } = this;
    const node = vertices[vertex + Vertex.FirstNode];
    const position = vertices[vertex + Vertex.Position];
    if (start === this.stretchFrom || position >>> 0 !== entryPosition(graph.labelStarts, node)) return true;
    return (leftExtension(graph, node, this.criteria.strand) & (1 << this.comparer.letter(start - 1))) === 0;
  }
}
