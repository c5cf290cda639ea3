import { smemCriteria, Verdict, type Finder, type MemSink, type Queries } from '../finders/finder.js';
import { walkFinder, type WalkIndex } from '../finders/walk/index.js';
import { searchContext } from '../finders/walk/search-context.js';
import type { Graph } from '../graph/graph.js';
import { NumberList, withRoom } from '../memory/arrays.js';
import { greater } from '../text/integers.js';
import { knownFrom } from '../text/letters.js';
import { Answer, CoverScan } from './cover-scan.js';

/** The fewest of `letters` that make up the share. A product of doubles may round either way, but their quotient is right. */
function lettersNeeded(share: number, letters: number): number {
  const near = Math.round(share * letters);
  return greater(1, near / letters >= share ? near : near + 1);
}

function knownLetters({ starts, letters }: Queries, read: number): number {
  const end = starts[read + 1];
  let known = 0;
  for (let at = starts[read], run; at < end; at += run + 1) known += run = knownFrom(letters.unknown, at, end - at);
  return known;
}

/** Decides which of one thread's reads match. A scan of its seeds settles nearly every read, and its SMEMs the rest. */
export class Screener implements MemSink {
  readonly counts: Record<string, number> = { fullSearches: 0 };
  readonly endsWanted: number = 1;
  private readonly scan: CoverScan;
  private readonly finder: Finder;
  /** For each read: how many of its letters must be covered, and its `Answer`. */
  private needed: Int32Array = new Int32Array(0);
  private answers: Uint8Array = new Uint8Array(0);
  private readonly reads: NumberList = new NumberList();
  /** Of the read whose SMEMs are coming in. */
  private missing: number = 0;
  private coveredEnd: number = 0;

  constructor(graph: Graph, index: WalkIndex, minLength: number) {
    const criteria = smemCriteria(minLength);
    this.scan = new CoverScan(searchContext(graph, index, criteria));
    this.finder = walkFinder.attach(graph, index, criteria);
  }

  /**
   * For each read: 1 if it has a covered letter and the share `minCover` of those but `N` are, or if its mate has; else 0.
   * A read that `isSecond` is the mate of the one before. The result is valid until the next call.
   */
  screen(queries: Queries, minCover: number, isSecond: (read: number) => boolean): Uint8Array {
    const { count, letters, starts } = queries;
    const { scan, reads } = this;
    const answers = (this.answers = withRoom(this.answers, count));
    const needed = (this.needed = withRoom(this.needed, count));
    this.finder.load({ count, letters, starts, strands: scan.load(queries) });
    for (let read = 0; read < count; read++) needed[read] = lettersNeeded(minCover, knownLetters(queries, read));
    reads.length = 0;
    for (let read = 0; read < count; read++) if (!isSecond(read)) reads.push(read);
    scan.answer(reads.view(), needed, answers);
    const hasMates = reads.length < count;
    reads.length = 0;
    for (let read = 1; hasMates && read < count; read++) {
      if (!isSecond(read)) continue;
      if (answers[read - 1] === Answer.Yes) answers[read] = Answer.Yes;
      else reads.push(read);
    }
    scan.answer(reads.view(), needed, answers);
    for (let first = 0, last; first < count; first = last + 1) {
      last = hasMates && first + 1 < count && isSecond(first + 1) ? first + 1 : first;
      const matches =
        answers[first] === Answer.Yes ||
        answers[last] === Answer.Yes ||
        this.settle(first) ||
        (last > first && this.settle(last));
      answers[first] = answers[last] = matches ? Answer.Yes : Answer.No;
    }
    return answers;
  }

  add(start: number, end: number): Verdict {
    this.missing -= greater(0, end - greater(start, this.coveredEnd));
    this.coveredEnd = end;
    return this.missing <= 0 ? Verdict.StopQuery : Verdict.SkipInterval;
  }

  readonly addCount = (start: number, end: number): Verdict => this.add(start, end);

  /** Whether a read that the scan was unsure of matches after all. */
  private settle(read: number): boolean {
    if (this.answers[read] !== Answer.Unsure) return false;
    this.counts.fullSearches++;
    this.missing = this.needed[read];
    this.coveredEnd = 0;
    this.finder.search(read, this);
    return this.missing <= 0;
  }
}
