import { ROOMY, withRoom } from '../../../memory/arrays.js';

/** Insertion sort is tried for this many moves an item. */
const MOVES_AN_ITEM: number = 8;

export interface Order {
  compare(a: number, b: number): number;
}

/** Sorts `items[0, count)` in O(count) if they are nearly sorted, as vertices mostly are, and O(count log count) if not. */
export function sortNearlySorted(items: Int32Array, count: number, order: Order): void {
  let movesLeft = MOVES_AN_ITEM * count;
  for (let i = 1; i < count; i++) {
    const item = items[i];
    let at = i;
    for (; at > 0 && order.compare(items[at - 1], item) > 0; at--) items[at] = items[at - 1];
    items[at] = item;
    if ((movesLeft -= i - at) < 0) return sortAny(items.subarray(0, count), order);
  }
}

function sortAny(items: Int32Array, order: Order): void {
  items.sort((a, b) => order.compare(a, b));
}

/** With this many buckets an item, few items share one. */
const BUCKETS_AN_ITEM: number = 2;

/** Puts items into buckets by a number, which leaves them nearly sorted if the numbers are spread evenly. O(items). */
export class BucketSorter {
  private starts: Int32Array = new Int32Array(ROOMY);
  private buckets: Int32Array = new Int32Array(ROOMY);
  private unsorted: Int32Array = new Int32Array(ROOMY);

  spread(items: Int32Array, keys: Float64Array, count: number): void {
    let least = keys[0];
    let most = least;
    for (let i = 1; i < count; i++) {
      if (keys[i] < least) least = keys[i];
      if (keys[i] > most) most = keys[i];
    }
    const bucketCount = BUCKETS_AN_ITEM * count;
    const scale = bucketCount / (most - least + 1);
    const starts = (this.starts = withRoom(this.starts, bucketCount + 1)).fill(0, 0, bucketCount + 1);
    const buckets = (this.buckets = withRoom(this.buckets, count));
    const unsorted = (this.unsorted = withRoom(this.unsorted, count));
    for (let i = 0; i < count; i++) {
      unsorted[i] = items[i];
      starts[(buckets[i] = ((keys[i] - least) * scale) | 0) + 1]++;
    }
    for (let bucket = 0, sum = 0; bucket < bucketCount; bucket++) starts[bucket] = sum += starts[bucket];
    for (let i = 0; i < count; i++) items[starts[buckets[i]]++] = unsorted[i];
  }
}
