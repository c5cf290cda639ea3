import { lesser } from '../../../../text/integers.js';
import type { Comparer } from '../../match/comparer.js';
import { CandidateUnitig, NO_MATCH } from '../../match/candidate-unitig.js';
import { overlapRange } from '../../match/overlap-range.js';
import { StartFinder } from '../../match/start-finder.js';
import { Vertex, Vertices } from '../../match/vertices.js';
import type { SearchContext } from '../../search-context.js';
import { SeedSource } from '../../seeds/seed-source.js';
import { FurthestEnds } from './furthest-ends.js';

/** In place of an end, from a search that was given up. */
export const TOO_MANY_CANDIDATES: number = -1;

/**
 * Finds the places where the matches from one start begin, valid left ends or not. It judges a candidate by its own unitig
 * alone. That is cheap, and sound where links overlap: there one match has candidates in several nodes, but what lies inside
 * a unitig is always a match of its own.
 */
export class StartPlaces {
  private readonly comparer: Comparer;
  private readonly seeds: SeedSource;
  private readonly unitig: CandidateUnitig;
  private readonly startFinder: StartFinder;
  private readonly ends: FurthestEnds;
  /** The places that lie in an earlier unitig than their candidate. */
  private readonly earlier: Vertices = new Vertices();
  /** No match leaves a unitig, or needs to enter one, with this few letters in it. */
  private readonly shortestOverlap: number;
  private readonly maxOcc: number;

  constructor(context: SearchContext, maxOcc: number) {
    const { graph, criteria } = context;
    this.comparer = context.comparer;
    this.seeds = new SeedSource(context);
    this.unitig = new CandidateUnitig(context);
    this.startFinder = new StartFinder(context);
    this.ends = new FurthestEnds(maxOcc);
    this.shortestOverlap = overlapRange(graph, criteria).shortest;
    this.maxOcc = maxOcc;
  }

  /** Whether every match of this length lies in one unitig. Then `gather` alone tells which intervals have too many. */
  staysInside(length: number): boolean {
    return length <= this.shortestOverlap;
  }

  /**
   * Returns an end such that the intervals from `start` that end before it, from `leastEnd` on, have too many matches.
   * If it is at most `mostEnd` and such matches may leave their unitig, `matches` has the starts of all that reach it.
   * A crowd is given up after `mostCandidates`.
   */
  gather(
    start: number,
    leastEnd: number,
    mostEnd: number,
    queryEnd: number,
    mostCandidates: number,
    matches: Vertices,
  ): number {
    const { seeds, unitig, comparer, startFinder, ends, earlier, shortestOverlap } = this;
    const middle = seeds.lookUpFrom(start);
    if (!seeds.metCrowd && this.staysInside(mostEnd - start)) {
      seeds.open(middle, 0, mostEnd - middle);
      if (!seeds.next(0) || seeds.to - seeds.from <= this.maxOcc) return leastEnd;
    }
    const before = middle - start;
    const mirrored = comparer.mirror - middle - 1;
    matches.clear();
    ends.reset(leastEnd - 1);
    for (seeds.open(middle, 0, mostEnd - middle); ends.floor < mostEnd && seeds.next(ends.floor - middle);) {
      const { positions, to, reach } = seeds;
      if (seeds.metCrowd && (mostCandidates -= to - seeds.from) < 0) {
        startFinder.clear();
        return TOO_MANY_CANDIDATES;
      }
      for (let at = seeds.from; at < to && ends.floor - middle < reach; at++) {
        const position = positions[at];
        const reverse = unitig.enter(middle, position);
        if (reverse === NO_MATCH) continue;
        const leftRoom = reverse ? unitig.end - position : position + 1 - unitig.start;
        const rightRoom = unitig.end - unitig.start + 1 - leftRoom;
        if (leftRoom <= before) {
          if (leftRoom > shortestOverlap) startFinder.addCandidateFor(start, middle, position, start, queryEnd);
          continue;
        }
        const mayLeave = before + rightRoom > shortestOverlap;
        if (!mayLeave && middle + rightRoom <= ends.floor) continue;
        const right = comparer.agree(reverse, position + reverse, middle, lesser(rightRoom, mostEnd - middle));
        if (middle + right <= ends.floor && !(mayLeave && right === rightRoom)) continue;
        if (comparer.agree(reverse ^ 1, position + 1 - reverse, mirrored, before + 1) <= before) continue;
        const first = reverse ? position + before : position - before;
        const { startsUsed } = matches;
        matches.addStart(unitig.nodeAt(first, reverse), first + reverse, start);
        if (matches.startsUsed > startsUsed) ends.add(middle + right, 1);
      }
    }
    if (startFinder.handOver(start, earlier)) {
      const { vertices, startsUsed } = earlier;
      for (let vertex = 0; vertex < startsUsed; vertex += Vertex.Size)
        matches.addStart(vertices[vertex + Vertex.FirstNode], vertices[vertex + Vertex.Position], start);
    }
    startFinder.clear();
    return ends.floor + 1;
  }
}
