import { localArray, NumberList } from '../memory/arrays.js';
import type { SegmentList } from './segment-list.js';

const END: number = 0;

/** A list of numbers for each stop of a contig. An entry goes by its number from 1. */
class StopLists {
  readonly heads: Uint32Array;
  readonly values: NumberList = new NumberList();
  readonly next: NumberList = new NumberList();

  constructor(stops: number) {
    this.heads = localArray(Uint32Array, stops);
    this.values.push(0);
    this.next.push(END);
  }

  add(stop: number, value: number): void {
    this.next.push(this.heads[stop]);
    this.heads[stop] = this.values.length;
    this.values.push(value);
  }
}

/**
 * Links what ends at a stop to whatever begins there, or at a stop that can be reached from there with no letter: by passing
 * an insertion over, or by deletions. A run of d deletions that touch takes about d² / 2 links, since no segment is empty.
 */
export class StopLinker {
  private readonly beginning: StopLists;
  private readonly ending: StopLists;
  private readonly deletions: StopLists;

  /** For the stops `[firstStop, endStop)`. */
  constructor(
    private readonly firstStop: number,
    endStop: number,
  ) {
    this.beginning = new StopLists(endStop - firstStop);
    this.ending = new StopLists(endStop - firstStop);
    this.deletions = new StopLists(endStop - firstStop);
  }

  /** A walk from one stop to another, by its first and last segments. */
  addWalk(from: number, first: number, last: number, to: number): void {
    this.beginning.add(from - this.firstStop, first);
    this.ending.add(to - this.firstStop, last);
  }

  addDeletion(from: number, to: number): void {
    this.deletions.add(from - this.firstStop, to - this.firstStop);
  }

  link(segments: SegmentList): void {
    const { beginning, ending, deletions } = this;
    const reachedFrom = localArray(Int32Array, ending.heads.length).fill(-1);
    const open: number[] = [];
    for (let source = 0; source < reachedFrom.length; source++) {
      if (ending.heads[source] !== END) open.push(source);
      for (let stop; (stop = open.pop()) !== undefined;) {
        if (reachedFrom[stop] === source) continue;
        reachedFrom[stop] = source;
        if (stop % 2 === 0) open.push(stop + 1);
        for (let entry = deletions.heads[stop]; entry !== END; entry = deletions.next.items[entry]) {
          open.push(deletions.values.items[entry]);
        }
        for (let to = beginning.heads[stop]; to !== END; to = beginning.next.items[to]) {
          for (let from = ending.heads[source]; from !== END; from = ending.next.items[from]) {
            segments.link(ending.values.items[from], beginning.values.items[to]);
          }
        }
      }
    }
  }
}
