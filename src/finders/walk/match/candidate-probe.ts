import { lesser } from '../../../text/integers.js';
import type { SearchContext } from '../search-context.js';
import type { Comparer } from './comparer.js';
import { CandidateUnitig } from './candidate-unitig.js';
import { hasLinks } from './overlap-range.js';
import type { Reaches } from './reaches.js';

/** Measures how far the candidate that was last entered matches, on either side. */
export class CandidateProbe {
  readonly unitig: CandidateUnitig;
  private readonly hasLinks: boolean;
  private readonly comparer: Comparer;
  private readonly reaches: Reaches;

  constructor(context: SearchContext) {
    this.unitig = new CandidateUnitig(context);
    this.hasLinks = hasLinks(context.graph, context.criteria);
    this.comparer = context.comparer;
    this.reaches = context.reaches;
  }

  /** The letters of the unitig from the one at `position` on. */
  room(reverse: number, position: number): number {
    return reverse ? position + 1 - this.unitig.start : this.unitig.end - position;
  }

  /** How many letters of the batch, from `at` on and up to `limit`, the unitig has from the letter at `position`. */
  extentInUnitig(reverse: number, position: number, at: number, limit: number): number {
    return this.comparer.agree(reverse, position + reverse, at, lesser(this.room(reverse, position), limit));
  }

  /** Whether a match of that `length` may go on in another unitig. */
  mayLeave(reverse: number, position: number, length: number, limit: number): boolean {
    return length < limit && this.hasLinks && length === this.room(reverse, position);
  }

  /** As `extentInUnitig`, for the best of all walks. */
  extent(reverse: number, position: number, at: number, limit: number): number {
    const length = this.extentInUnitig(reverse, position, at, limit);
    if (!this.mayLeave(reverse, position, length, limit)) return length;
    this.reaches.prepare(at, at + limit);
    return this.reaches.furthest(this.unitig.lastNode(reverse), at + length, at + limit) - at;
  }
}
