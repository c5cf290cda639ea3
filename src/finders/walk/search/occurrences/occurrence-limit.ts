import { isBlunt } from '../../../../graph/graph.js';
import { greater } from '../../../../text/integers.js';
import { Contenders } from '../contenders.js';
import { Follow } from '../../match/hubs.js';
import { MatchGraph, Purpose } from '../../match/match-graph.js';
import type { EndFilter } from '../../match/mem-lister.js';
import { hasLinks } from '../../match/overlap-range.js';
import type { SearchContext } from '../../search-context.js';
import { Vertex } from '../../match/vertices.js';
import { WalkCounts } from '../../match/walk-counts.js';
import { KnownCounts } from './known-counts.js';
import { StartPlaces, TOO_MANY_CANDIDATES } from './start-places.js';

/** About how many candidates cost as much as one match that is followed through its links. */
const CANDIDATES_A_MATCH: number = 4;

/** Tells which intervals from one start have at most `maxOcc` matches, for every mode and every finder. */
export class OccurrenceLimit implements EndFilter {
  /** They leave out the candidates that only intervals with too many matches have. */
  readonly contenders: Contenders;
  /** Whether the contenders do leave out candidates. */
  readonly hasOneCandidateAMatch: boolean;
  /**
   * After `countFrom`: so many matches reach `commonEnd`, at different places, that the intervals up to there have too
   * many for every start up to `commonStart`. It is 0 if the count has shown nothing of the kind.
   */
  commonEnd: number = 0;
  commonStart: number = 0;
  /** With more candidates than this, they must be followed through their links to rule out enough of the others. */
  private readonly mostCandidates: number;
  private readonly maxOcc: number;
  private readonly places: StartPlaces;
  private readonly matches: MatchGraph;
  private readonly counts: WalkCounts = new WalkCounts();
  private leastEnd: number = 0;
  /** False if every interval from `leastEnd` on has few enough matches. */
  private hasCounts: boolean = false;
  /** Only if the limit is so high that a count costs far more than remembering it. */
  private readonly known: KnownCounts | undefined;
  /** If set, they stand in for the counts, from `leastEnd` on. */
  private verdicts: Uint8Array | undefined = undefined;

  constructor(context: SearchContext) {
    const { graph, criteria } = context;
    this.maxOcc = criteria.maxOcc || Infinity;
    // A match has a candidate in every node that holds its middle letter, so with overlaps candidates may outnumber matches.
    this.hasOneCandidateAMatch = isBlunt(graph) || !hasLinks(graph, criteria);
    const mayFollow = isBlunt(graph) && hasLinks(graph, criteria);
    this.mostCandidates = mayFollow ? context.tuning.crowdSize + CANDIDATES_A_MATCH * this.maxOcc : Infinity;
    this.contenders = new Contenders(context, this.hasOneCandidateAMatch ? this.maxOcc : Infinity);
    this.known = this.maxOcc > context.tuning.crowdSize ? new KnownCounts(context.comparer) : undefined;
    this.places = new StartPlaces(context, this.maxOcc);
    this.matches = new MatchGraph(context, Purpose.Counting, Follow.Every);
  }

  /** Counts the matches from a start, so that `keeps` can be asked about the ends from `leastEnd` to `mostEnd`. */
  countFrom(start: number, leastEnd: number, mostEnd: number, queryEnd: number): void {
    const { known } = this;
    const key = known?.keyOf(start, leastEnd, mostEnd);
    this.verdicts = undefined;
    if (known === undefined || key === undefined) return this.countAfresh(start, leastEnd, mostEnd, queryEnd);
    let verdicts = known.get(key);
    this.commonEnd = 0;
    if (verdicts === undefined) {
      this.countAfresh(start, leastEnd, mostEnd, queryEnd);
      verdicts = new Uint8Array(mostEnd + 1 - leastEnd).map((_, i) => +this.keeps(leastEnd + i));
      known.set(key, verdicts);
    }
    this.leastEnd = leastEnd;
    this.verdicts = verdicts;
  }

  private countAfresh(start: number, leastEnd: number, mostEnd: number, queryEnd: number): void {
    const { matches, places, contenders } = this;
    let least = places.gather(start, leastEnd, mostEnd, queryEnd, this.mostCandidates, matches);
    this.commonStart = queryEnd;
    if (least === TOO_MANY_CANDIDATES) {
      least = greater(leastEnd, contenders.gather(start, queryEnd, false));
      // Past the seed, the walks of two candidates may meet.
      this.commonStart = contenders.middle;
      if (least <= mostEnd && !contenders.handOver(start, start, queryEnd, matches)) matches.clear();
    }
    this.commonEnd = least > leastEnd ? least - 1 : 0;
    this.leastEnd = least;
    this.hasCounts = false;
    if (least > mostEnd || places.staysInside(mostEnd - start)) return;
    matches.grow(queryEnd, least, mostEnd, undefined);
    this.count(matches, least);
  }

  /** In place of `countFrom`, for a caller that has grown all the matches that reach `leastEnd`. */
  count(matches: MatchGraph, leastEnd: number): void {
    this.leastEnd = leastEnd;
    this.verdicts = undefined;
    // Where no walks meet, each match ends in a vertex of its own.
    this.hasCounts = matches.hasMerges || matches.verticesUsed > this.maxOcc * Vertex.Size;
    if (this.hasCounts) this.counts.load(matches, this.maxOcc + 1);
  }

  keeps(end: number): boolean {
    if (this.verdicts !== undefined) return this.verdicts[end - this.leastEnd] === 1;
    return end >= this.leastEnd && (!this.hasCounts || this.counts.matchesTo(end) <= this.maxOcc);
  }
}
