import { localArray } from '../memory/arrays.js';

/** Whether blocks no wider than `width` can cover all columns. O(columns); `nextCut` is scratch space. */
function canCover(earliestEnds: Int32Array, width: number, nextCut: Int32Array): boolean {
  const columns = earliestEnds.length;
  // nextCut[c] is the first column from c on after which the rest can be covered.
  nextCut[columns] = columns;
  for (let start = columns - 1; start >= 0; start--) {
    const end = earliestEnds[start];
    nextCut[start] = end <= columns && nextCut[end] - start <= width ? start : nextCut[start + 1];
  }
  return nextCut[0] === 0;
}

function narrowestWidth(earliestEnds: Int32Array): number {
  const nextCut = localArray(Int32Array, earliestEnds.length + 1);
  // One block over everything is always valid.
  let high = earliestEnds.length;
  for (let low = 1; low < high;) {
    const middle = (low + high) >>> 1;
    if (canCover(earliestEnds, middle, nextCut)) high = middle;
    else low = middle + 1;
  }
  return high;
}

/** A segment tree of numbers that start at zero and only grow. Each operation is O(log size). */
class RangeMaxima {
  private readonly size: number;
  private readonly tree: Int32Array;

  constructor(size: number) {
    this.size = size;
    this.tree = localArray(Int32Array, 2 * size);
  }

  get(index: number): number {
    return this.tree[this.size + index];
  }

  raise(index: number, value: number): void {
    for (let node = this.size + index; node > 0 && this.tree[node] < value; node >>>= 1) this.tree[node] = value;
  }

  maximum(from: number, to: number): number {
    let best = 0;
    for (let left = this.size + from, right = this.size + to; left < right; left >>>= 1, right >>>= 1) {
      if (left & 1) best = Math.max(best, this.tree[left++]);
      if (right & 1) best = Math.max(best, this.tree[--right]);
    }
    return best;
  }
}

/**
 * Cuts the columns into valid blocks, given each start's earliest valid end, so that the widest is as narrow as can be.
 * Among such cuts it takes one with the most blocks, so that one hard place does not widen the rest.
 * Returns each block's first column and then the number of columns. O(columns log columns).
 */
export function chooseCuts(earliestEnds: Int32Array): number[] {
  const columns = earliestEnds.length;
  const width = narrowestWidth(earliestEnds);
  // For a cut at each column: the most cuts from there on, or zero if the rest cannot be covered.
  const mostCuts = new RangeMaxima(columns + 1);
  mostCuts.raise(columns, 1);
  for (let start = columns - 1; start >= 0; start--) {
    const after = mostCuts.maximum(earliestEnds[start], Math.min(columns, start + width) + 1);
    if (after > 0) mostCuts.raise(start, after + 1);
  }
  const cuts = [0];
  for (let start = 0; start < columns;) {
    let end = earliestEnds[start];
    while (mostCuts.get(end) !== mostCuts.get(start) - 1) end++;
    cuts.push((start = end));
  }
  return cuts;
}
