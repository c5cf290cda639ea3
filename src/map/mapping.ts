import type { Hit } from './hit.js';
import type { Interval, OrientedRead } from './oriented-read.js';
import { MATCH } from './parameters.js';
import { SeedLog } from './seed/seed-log.js';

/** One read on its way through the stages: the hits found so far, in the order of their finding, and what was searched. */
export class Mapping {
  readonly hits: Hit[] = [];
  readonly log: SeedLog = new SeedLog();
  /** The first hit with the highest score. */
  best: Hit | undefined = undefined;
  /** Parts that may fit as well in a place that was seen, but left unaligned. */
  readonly doubts: Interval[] = [];
  /** Hits that were sought only for `secondary`, and bear on nothing else. */
  readonly spares: Hit[] = [];
  /** The part of its loss that is only adapter, which no place can match. */
  adapter: number = 0;
  /** It rises whenever `hits` changes. */
  changes: number = 0;
  private knownHash: number = -1;

  constructor(
    readonly query: number,
    readonly read: OrientedRead,
  ) {}

  get hash(): number {
    return this.knownHash >= 0 ? this.knownHash : (this.knownHash = this.read.hash());
  }

  /** That of the best hit. */
  get loss(): number {
    return MATCH * this.read.length - (this.best?.fineScore ?? 0);
  }

  add(hit: Hit): void {
    this.hits.push(hit);
    this.changes++;
    if (this.best === undefined || hit.fineScore > this.best.fineScore) this.best = hit;
  }

  /** Keeps the hits that pass. */
  keep(passes: (hit: Hit) => boolean): void {
    const kept = this.hits.filter(passes);
    this.hits.length = 0;
    this.best = undefined;
    for (const hit of kept) this.add(hit);
  }
}
