import { greater } from '../../../text/integers.js';
import { knownFrom } from '../../../text/letters.js';
import type { MemSink, Queries } from '../../finder.js';

/** A part of a query that no match leaves, since it has an `N` or the query's end on either side. */
export class Stretch {
  /** All are positions in the batch. */
  from: number = 0;
  to: number = 0;
  /** The query's start. */
  origin: number = 0;
  /** The starts to report. */
  reportFrom: number = 0;
  reportTo: number = 0;
  private query: number = 0;
  private queryEnd: number = 0;
  private unknown: Int32Array = new Int32Array(0);

  /**
   * Takes the starts `[from, to)` of a query, which is taken to begin one letter before them. Matches from further left
   * then seem to start there: they are not reported, but show mode `super` how far they reach.
   */
  begin({ starts, letters }: Queries, query: number, from: number, to: number): void {
    this.query = query;
    this.origin = starts[query];
    this.queryEnd = starts[query + 1];
    this.unknown = letters.unknown;
    this.reportFrom = this.origin + from;
    this.reportTo = this.origin + to;
    this.to = greater(this.origin, this.reportFrom - 1) - 1;
  }

  /** Moves to the next stretch, which may be empty. False if there is none. */
  next(): boolean {
    const from = (this.from = this.to + 1);
    if (from >= this.reportTo) return false;
    this.to = from + knownFrom(this.unknown, from, this.queryEnd - from);
    return true;
  }

  /** As `next`, going on into the batch's later queries, each taken whole. */
  nextInBatch(queries: Queries): boolean {
    const { starts, count } = queries;
    while (!this.next()) {
      const query = this.query + 1;
      if (query === count) return false;
      this.begin(queries, query, 0, starts[query + 1] - starts[query]);
    }
    return true;
  }

  get isOfWholeQuery(): boolean {
    return this.reportFrom === this.origin && this.reportTo === this.queryEnd;
  }

  copy(other: Stretch): void {
    this.from = other.from;
    this.to = other.to;
    this.origin = other.origin;
    this.reportFrom = other.reportFrom;
    this.reportTo = other.reportTo;
    this.query = other.query;
    this.queryEnd = other.queryEnd;
    this.unknown = other.unknown;
  }
}

export interface StretchSearch {
  /** As in `Finder`, for a search that looks beyond the stretch at hand. */
  load?(queries: Queries): void;
  /** False means that the sink has stopped the query. */
  search(stretch: Stretch, sink: MemSink): boolean;
}
