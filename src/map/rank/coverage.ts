import { firstWhere } from '../../memory/arrays.js';
import type { Interval } from '../oriented-read.js';

/** The intervals' ends must ascend. */
function firstEndingAfter(intervals: readonly Interval[], position: number): number {
  return firstWhere(intervals, ({ end }) => end > position);
}

/** Disjoint intervals of a read, in order. */
export class Coverage<Item extends Interval> {
  private readonly items: Item[] = [];

  constructor(private readonly readLength: number) {}

  add(item: Item): void {
    this.items.splice(firstEndingAfter(this.items, item.start), 0, item);
  }

  overlapping({ start, end }: Interval): Item[] {
    const first = firstEndingAfter(this.items, start);
    let stop = first;
    while (stop < this.items.length && this.items[stop].start < end) stop++;
    return this.items.slice(first, stop);
  }

  /** The uncovered intervals that overlap this one, each to its full extent. */
  uncovered({ start, end }: Interval): Interval[] {
    const { items } = this;
    const free: Interval[] = [];
    for (let i = firstEndingAfter(this.items, start); i <= items.length; i++) {
      const from = i > 0 ? items[i - 1].end : 0;
      const to = i < items.length ? items[i].start : this.readLength;
      if (from >= end) break;
      if (from < to && to > start) free.push({ start: from, end: to });
    }
    return free;
  }
}
