import { localArray } from '../memory/arrays.js';
import { buildLcp } from '../text/lcp.js';
import { columnAt, positionAt, rowEnd, rowStart, type Msa } from './msa.js';

/**
 * Which ranges of columns may be a block (the semi-repeat-free segments of Equi and others, with ragged ends).
 *
 * A row's *label* is its letters in the block. A block must hold a letter, and each label that lies after a row's first
 * and before its last must be non-empty and occur in the rows only where labels of this block begin. `N` equals `N`
 * here, which is the stricter reading. A valid block stays valid when it grows to the right, so one number for each
 * first column says everything.
 *
 * Rows are enough to judge the graph by: a label that occurs over one or two nodes occurs in a row, and one that occurs
 * over more holds an inner node's label, which then occurs in a row in the middle of that row's label.
 */
export class BlockRule {
  readonly msa: Msa;
  /** After `demandedEnd`: the first end at which each row lets the block be. */
  private readonly ends: Int32Array;
  private readonly lcp: Int32Array;
  private readonly rankAt: Int32Array;
  /** By rank: the row, plus one, whose label begins with that suffix. All zero between calls. */
  private readonly rowAtRank: Int32Array;
  private readonly positions: Int32Array;
  private readonly firstColumns: Int32Array;
  /** For each row: how much its suffix shares with any that begins no label. */
  private readonly shared: Int32Array;

  /** Takes the suffix array of the alignment's text, and reuses its memory. O(letters). */
  constructor(msa: Msa, suffixArray: Int32Array) {
    const rows = msa.names.length;
    this.msa = msa;
    this.lcp = buildLcp(msa.text, suffixArray);
    this.rankAt = localArray(Int32Array, suffixArray.length);
    for (let rank = 0; rank < suffixArray.length; rank++) this.rankAt[suffixArray[rank]] = rank;
    this.rowAtRank = suffixArray.fill(0);
    this.ends = localArray(Int32Array, rows);
    this.positions = localArray(Int32Array, rows);
    this.shared = localArray(Int32Array, rows);
    this.firstColumns = this.ends.map((_, row) => columnAt(msa, row, rowStart(msa, row)));
  }

  /**
   * The least `end` for which the columns `[start, end)` may be a block, or `columns + 1` if they hold only gaps.
   * O(rows log gaps), and a factor of log width more where a row begins inside the block.
   */
  earliestEnd(start: number): number {
    let high = this.demandedEnd(start, start + 1);
    if (!this.firstColumns.some((column) => column > start && column < high)) return high;
    // A row that begins inside the block adds a place where labels may occur, so the demand falls as the end grows.
    for (let low = start + 1; low < high;) {
      const middle = (low + high) >>> 1;
      if (this.demandedEnd(start, middle) <= middle) high = middle;
      else low = middle + 1;
    }
    return high;
  }

  /** The rows whose labels keep the columns `[start, end)` from being a block. */
  objectingRows(start: number, end: number): number[] {
    this.demandedEnd(start, end);
    return [...this.ends.keys()].filter((row) => this.ends[row] > end);
  }

  /** The end that a block from `start` needs, if only the rows that begin before `end` have labels in it. */
  private demandedEnd(start: number, end: number): number {
    const { msa, rankAt, rowAtRank, positions, firstColumns, shared, ends } = this;
    const rows = positions.length;
    let nextLetter = msa.columns;
    for (let row = 0; row < rows; row++) {
      const position = positionAt(msa, row, start);
      const ended = position === rowEnd(msa, row);
      if (!ended && nextLetter > start) nextLetter = Math.min(nextLetter, columnAt(msa, row, position));
      positions[row] = ended || firstColumns[row] >= end ? -1 : position;
      if (positions[row] >= 0) rowAtRank[rankAt[position]] = row + 1;
    }
    let demanded = nextLetter + 1;
    for (let row = 0; row < rows; row++) {
      const position = positions[row];
      ends[row] = 0;
      if (position < 0) continue;
      if (rowAtRank[rankAt[position]] !== 0) this.measureCluster(rankAt[position]);
      if (firstColumns[row] >= start) continue;
      // One letter more than is shared makes the label unique; the row's last letter makes it exempt.
      ends[row] = columnAt(msa, row, Math.min(position + shared[row], rowEnd(msa, row) - 1)) + 1;
      demanded = Math.max(demanded, ends[row]);
    }
    return demanded;
  }

  /** Sets `shared` for the marked ranks around `rank` from their two unmarked neighbours, and unmarks them. */
  private measureCluster(rank: number): void {
    const { rowAtRank, lcp, shared } = this;
    // Rank 0 is a row's end, which is never marked.
    let first = rank;
    while (rowAtRank[first - 1] !== 0) first--;
    let end = first;
    for (let common = lcp[first]; end < lcp.length && rowAtRank[end] !== 0; end++) {
      shared[rowAtRank[end] - 1] = common = Math.min(common, lcp[end]);
    }
    for (let at = end - 1, common = end < lcp.length ? lcp[end] : 0; at >= first; at--) {
      const row = rowAtRank[at] - 1;
      shared[row] = Math.max(shared[row], common);
      common = Math.min(common, lcp[at]);
      rowAtRank[at] = 0;
    }
  }
}
