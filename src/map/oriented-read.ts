import type { Queries } from '../finders/finder.js';
import type { Comparer } from '../finders/walk/match/comparer.js';
import { knownBefore, knownFrom, N, unpackWords, windowFrom } from '../text/letters.js';
import type { Costs } from './costs.js';
import { COSTS, NOISY_COSTS } from './parameters.js';

/** One read of a batch as it is written, or its reverse complement. Going left in one is going right in the other. */
export class OrientedRead {
  readonly length: number;
  readonly mirror: OrientedRead;
  /** Where it starts in the comparer's text. */
  readonly origin: number;
  /** What its edits cost. */
  costs: Costs = COSTS;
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
    const length = (this.length = (starts[query + 1] - starts[query]) | 0);
    this.isReverse = mirror !== undefined;
    this.origin = (mirror ? comparer.mirror - starts[query + 1] : starts[query]) | 0;
    if (mirror) this.unknown = mirror.unknown;
    else this.unknown = knownFrom(letters.unknown, starts[query], length) < length ? letters.unknown : undefined;
    this.mirror = mirror ?? new OrientedRead(comparer, queries, query, this);
  }

  get isNoisy(): boolean {
    return this.costs === NOISY_COSTS;
  }

  /** Before it has any hit. */
  markNoisy(): void {
    this.costs = this.mirror.costs = NOISY_COSTS;
  }

  letter(at: number): number {
    return this.known(at, 1) === 0 ? N : this.comparer.letter(this.origin + at);
  }

  /** Writes the codes of the letters `[from, to)` to the start of `codes`. */
  unpack(from: number, to: number, codes: Uint8Array): void {
    unpackWords(this.comparer.strands, 0, this.origin + from, to - from, codes, 0);
    for (let at = from; (at += this.known(at, to - at)) < to; at++) codes[at - from] = N;
  }

  /** As `Comparer.agree`, from the read's letter `at`. An `N` on either side ends the match. */
  agree(reverse: number, position: number, at: number, limit: number): number {
    return this.known(at, this.comparer.agree(reverse, position, this.origin + at, limit));
  }

  /** How many letters from `at` on, up to `limit`, come before the first `N`. */
  known(at: number, limit: number): number {
    const { unknown, origin } = this;
    if (unknown === undefined) return limit;
    return this.isReverse
      ? knownBefore(unknown, this.comparer.mirror - origin - at, limit)
      : knownFrom(unknown, origin + at, limit);
  }

  /** A hash of its letters, by which it chooses among equal places. */
  hash(): number {
    const { length, origin } = this;
    let hash = length;
    for (let at = 0; at < length; at += 16) {
      const window = windowFrom(this.comparer.strands, origin + at);
      hash = mix(hash, length - at < 16 ? window << (32 - 2 * (length - at)) : window);
    }
    return hash;
  }
}

/** Stirs a number into a hash of 31 bits. */
export function mix(hash: number, value: number): number {
  const stirred = Math.imul(Math.imul(hash, 0x2c1b3c6d) ^ value, 0x9e3779b1);
  const again = Math.imul(stirred ^ (stirred >>> 15), 0x85ebca6b);
  return (again ^ (again >>> 13)) & 0x7fffffff;
}

/** A part of the read. */
export interface Interval {
  readonly start: number;
  readonly end: number;
}

export function sharedLength(a: Interval, b: Interval): number {
  return Math.min(a.end, b.end) - Math.max(a.start, b.start);
}
