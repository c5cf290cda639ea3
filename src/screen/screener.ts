import { Verdict, type Criteria, type Finder, type MemSink, type Queries } from '../finders/finder.js';
import { walkFinder, type WalkIndex } from '../finders/walk/index.js';
import { searchContext } from '../finders/walk/search-context.js';
import type { Graph } from '../graph/graph.js';
import { greater } from '../text/integers.js';
import { knownFrom } from '../text/letters.js';
import { Answer, CoverScan } from './cover-scan.js';

export function screenCriteria(minLength: number): Criteria {
  return { minLength, strand: 'both', mode: 'super', span: 0 };
}

/** The fewest of `letters` that make up the share. A product of doubles may round either way, but their quotient is right. */
function lettersNeeded(share: number, letters: number): number {
  const near = Math.round(share * letters);
  return greater(1, near / letters >= share ? near : near + 1);
}

/** Decides which of one thread's reads match. A scan of its seeds settles nearly every read, and its SMEMs the rest. */
export class Screener implements MemSink {
  readonly counts: Record<string, number> = { fullSearches: 0 };
  readonly endsWanted: number = 1;
  private readonly scan: CoverScan;
  private readonly finder: Finder;
  private queries!: Queries;
  /** Of the read whose SMEMs are coming in. */
  private missing: number = 0;
  private coveredEnd: number = 0;

  constructor(graph: Graph, index: WalkIndex, minLength: number) {
    const criteria = screenCriteria(minLength);
    this.scan = new CoverScan(searchContext(graph, index, criteria));
    this.finder = walkFinder.attach(graph, index, criteria);
  }

  load(queries: Queries): void {
    const { count, letters, starts } = (this.queries = queries);
    this.finder.load({ count, letters, starts, strands: this.scan.load(queries) });
  }

  /** Whether one read, or either of two mates, `[from, to)` has a covered letter, and the share `minCover` of those but `N` are. */
  anyMatches(from: number, to: number, minCover: number): boolean {
    let doubts = 0;
    for (let read = from; read < to; read++) {
      const answer = this.scan.answer(read, this.needed(read, minCover));
      if (answer === Answer.Yes) return true;
      if (answer === Answer.Unsure) doubts |= 1 << (read - from);
    }
    for (let read = from; doubts !== 0; read++, doubts >>= 1)
      if (doubts & 1 && this.searchFully(read, minCover)) return true;
    return false;
  }

  add(start: number, end: number): Verdict {
    this.missing -= greater(0, end - greater(start, this.coveredEnd));
    this.coveredEnd = end;
    return this.missing <= 0 ? Verdict.StopQuery : Verdict.SkipInterval;
  }

  readonly addCount = (start: number, end: number): Verdict => this.add(start, end);

  private searchFully(read: number, minCover: number): boolean {
    this.counts.fullSearches++;
    this.missing = this.needed(read, minCover);
    this.coveredEnd = 0;
    this.finder.search(read, this);
    return this.missing <= 0;
  }

  private needed(read: number, minCover: number): number {
    const { starts, letters } = this.queries;
    const end = starts[read + 1];
    let known = 0;
    for (let at = starts[read], run; at < end; at += run + 1) known += run = knownFrom(letters.unknown, at, end - at);
    return lettersNeeded(minCover, known);
  }
}
