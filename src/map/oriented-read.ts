import type { Queries } from '../finders/finder.js';
import type { Comparer } from '../finders/walk/match/comparer.js';
import { knownBefore, knownFrom, N } from '../text/letters.js';

/** One read of a batch as it is written, or its reverse complement. Going left in one is going right in the other. */
export class OrientedRead {
  readonly length: number;
  readonly mirror: OrientedRead;
  /** Where it starts in the comparer's text. */
  private readonly origin: number;
  /** The batch's marks of `N`, unless the read has none. */
  private readonly unknown: Int32Array | undefined;
  private readonly isReverse: boolean;

  /** The comparer must hold the batch. */
  constructor(
    private readonly comparer: Comparer,
    queries: Queries,
    query: number,
    mirror?: OrientedRead,
  ) {
    const { starts, letters } = queries;
    const length = (this.length = starts[query + 1] - starts[query]);
    this.isReverse = mirror !== undefined;
    this.origin = mirror ? comparer.mirror - starts[query + 1] : starts[query];
    if (mirror) this.unknown = mirror.unknown;
    else this.unknown = knownFrom(letters.unknown, starts[query], length) < length ? letters.unknown : undefined;
    this.mirror = mirror ?? new OrientedRead(comparer, queries, query, this);
  }

  letter(at: number): number {
    return this.known(at, 1) === 0 ? N : this.comparer.letter(this.origin + at);
  }

  /** As `Comparer.agree`, from the read's letter `at`. An `N` on either side ends the match. */
  agree(reverse: number, position: number, at: number, limit: number): number {
    return this.known(at, this.comparer.agree(reverse, position, this.origin + at, limit));
  }

  private known(at: number, limit: number): number {
    const { unknown, origin } = this;
    if (unknown === undefined) return limit;
    return this.isReverse
      ? knownBefore(unknown, this.comparer.mirror - origin - at, limit)
      : knownFrom(unknown, origin + at, limit);
  }
}
