/**
 * The positions of some of the GBWT's rows.
 *
 * All names lie end to end on one axis of *coordinates*, in bytewise order. A visit's *position* is the coordinate of the
 * node's first letter or, if the sequence runs against its haplotype, minus the coordinate after that letter. So positions
 * grow along every sequence, by the letters that it spells.
 *
 * Space: 8 bytes a row, 16 for each entry, which holds consecutive rows, and a quarter of a byte a node.
 */
import { NumberList, sharedArray, sharedCopy, withRoom } from '../../memory/arrays.js';

export interface VisitTable {
  /**
   * The *entries* by node and then by row, each as the four fields below. An entry goes by its offset in the array.
   * The key is stored in index files, so it keeps its name.
   */
  readonly spans: Uint32Array;
  /** For each 16 nodes, how many entries the nodes before them have. */
  readonly blockStarts: Uint32Array;
  readonly positions: Float64Array;
}

const NODE: number = 0;
/** The entry has the rows `[FROM, TO)`. */
export const FROM: number = 1;
export const TO: number = 2;
/** Where the first row is in `positions`. */
export const INDEX: number = 3;
const ENTRY_FIELDS: number = 4;
const BLOCK_BITS: number = 4;

/** The first entry of `node` that ends after `row`, or -1. */
export function findEntry({ spans: entries, blockStarts }: VisitTable, node: number, row: number): number {
  let low = blockStarts[node >> BLOCK_BITS];
  const end = blockStarts[(node >> BLOCK_BITS) + 1];
  for (let high = end; low < high;) {
    const middle = (low + high) >>> 1;
    const other = entries[ENTRY_FIELDS * middle + NODE];
    if (other < node || (other === node && entries[ENTRY_FIELDS * middle + TO] <= row)) low = middle + 1;
    else high = middle;
  }
  return low < end && entries[ENTRY_FIELDS * low + NODE] === node ? ENTRY_FIELDS * low : -1;
}

/** Collects visits in any order. Consecutive rows of one node, given one after the other, share an entry. */
export class VisitCollector {
  positions: Float64Array;
  count: number = 0;
  private readonly entries: NumberList = new NumberList();

  /** If `capacity` suffices, the positions are never copied. What is not used of it is never touched, and takes no memory. */
  constructor(capacity: number = 0) {
    this.positions = sharedArray(Float64Array, capacity);
  }

  add(node: number, row: number, position: number): void {
    const last = this.entries.length - ENTRY_FIELDS;
    let { items } = this.entries;
    if (last >= 0 && items[last + NODE] === node && items[last + TO] === row) items[last + TO]++;
    else {
      const entry = last + ENTRY_FIELDS;
      items = this.entries.extend(ENTRY_FIELDS);
      items[entry + NODE] = node;
      items[entry + FROM] = row;
      items[entry + TO] = row + 1;
      items[entry + INDEX] = this.count;
    }
    if (this.count === this.positions.length) this.positions = withRoom(this.positions, this.count + 1);
    this.positions[this.count++] = position;
  }

  finish(nodes: number): VisitTable {
    const unsorted = this.entries.view();
    const blockStarts = sharedArray(Uint32Array, (nodes >> BLOCK_BITS) + 2);
    const order = this.sortedEntries(blockStarts);
    const entries = sharedArray(Uint32Array, unsorted.length);
    for (let i = 0; i < order.length; i++) {
      for (let field = 0; field < ENTRY_FIELDS; field++) entries[ENTRY_FIELDS * i + field] = unsorted[order[i] + field];
    }
    const used = this.positions.subarray(0, this.count);
    return {
      spans: entries,
      blockStarts,
      positions: used.buffer instanceof SharedArrayBuffer ? used : sharedCopy(used),
    };
  }

  /** A counting sort by block, which fills `blockStarts`, and then a sort of each block. */
  private sortedEntries(blockStarts: Uint32Array): Uint32Array {
    const entries = this.entries.view();
    const order = new Uint32Array(entries.length / ENTRY_FIELDS);
    for (let entry = 0; entry < entries.length; entry += ENTRY_FIELDS)
      blockStarts[entries[entry + NODE] >> BLOCK_BITS]++;
    for (let block = 1; block < blockStarts.length; block++) blockStarts[block] += blockStarts[block - 1];
    for (let entry = entries.length - ENTRY_FIELDS; entry >= 0; entry -= ENTRY_FIELDS) {
      order[--blockStarts[entries[entry + NODE] >> BLOCK_BITS]] = entry;
    }
    const compare = (a: number, b: number): number =>
      entries[a + NODE] - entries[b + NODE] || entries[a + FROM] - entries[b + FROM];
    for (let block = 0; block + 1 < blockStarts.length; block++) {
      const start = blockStarts[block];
      const end = blockStarts[block + 1];
      if (end - start > 64) order.subarray(start, end).sort(compare);
      for (let i = start + 1; i < end; i++) {
        const entry = order[i];
        let at = i;
        for (; at > start && compare(order[at - 1], entry) > 0; at--) order[at] = order[at - 1];
        order[at] = entry;
      }
    }
    return order;
  }
}
