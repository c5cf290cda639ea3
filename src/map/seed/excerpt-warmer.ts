import type { Queries } from '../../finders/finder.js';
import { SeedSource } from '../../finders/walk/seeds/seed-source.js';
import type { MapContext } from '../context.js';
import { SEEDING } from '../parameters.js';

/** Brings into the cache what the first excerpts of the next reads will look up, all in one loop, so that their misses overlap. */
export class ExcerptWarmer {
  private readonly seeds: SeedSource;
  private readonly minLength: number;
  /** The reads `[from, to)` of the batch are warm. */
  private from: number = 0;
  private to: number = 0;

  constructor({ search, settings }: MapContext) {
    this.seeds = new SeedSource(search, SEEDING.warmedReads * SEEDING.warmedExcerpts);
    this.minLength = settings.minLength;
  }

  forget(): void {
    this.to = 0;
  }

  warm({ count, starts }: Queries, query: number): void {
    if (query >= this.from && query < this.to) return;
    const { seeds, minLength } = this;
    let chosen = 0;
    this.from = query;
    this.to = Math.min(count, query + SEEDING.warmedReads);
    for (let read = query; read < this.to; read++) {
      const stop = Math.min(starts[read + 1], starts[read] + SEEDING.warmedExcerpts * minLength);
      for (let start = starts[read] | 0; start + minLength <= stop; start += minLength)
        seeds.chooseFrom(chosen++, start);
    }
    seeds.lookUpChosen(chosen);
  }
}
