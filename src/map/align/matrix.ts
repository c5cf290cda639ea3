import { N } from '../../text/letters.js';
import { appendRun, Operation, type Cigar } from '../cigar.js';
import { gapCost, type Costs } from '../costs.js';
import { Header, LANES, Row, rowKernel, UNREACHED, VECTORS, type RowKernel } from './rows.js';

/** The cells that a band of `diagonals` has, about. */
export function cellCount(readLength: number, targetLength: number, diagonals: number): number {
  const least = Math.min(readLength, targetLength);
  return Math.min((readLength + 1) * (targetLength + LANES), (least + 1) * diagonals + LANES * readLength);
}

/**
 * The best scores of aligning each start of a read to each start of a target, within a band. Cell (i, j) has taken i letters
 * of the read and j of the target, and lies on the *diagonal* j − i. Only the scores are kept, at four bytes a cell, since the
 * way back can be told from them. All matrices of a thread share that memory, so one is valid until the next is filled.
 */
export class Matrix {
  /** A cell, as `findBest` and `traceBack` leave it. */
  row: number = 0;
  column: number = 0;
  private words: Int32Array = new Int32Array(0);
  private rows: number = 0;
  private read: Uint8Array = new Uint8Array(0);
  private target: Uint8Array = new Uint8Array(0);
  private isLocal: boolean = false;

  constructor(
    private readonly costs: Costs,
    private readonly kernel: RowKernel = rowKernel(),
  ) {}

  /**
   * The band holds at least the diagonals from `least` to `most`, which must include 0. A *local* alignment may start in any
   * cell, at the cost of a clip if that is not in the first row.
   */
  fill(read: Uint8Array, target: Uint8Array, least: number, most: number, isLocal: boolean = false): void {
    const { costs, kernel } = this;
    const width = (target.length + LANES) & -LANES;
    const rows = (this.rows = Header.Size + VECTORS * width);
    let used = (rows + Row.Size * (read.length + 1) + LANES) & -LANES;
    let words = kernel.reserve(used);
    words[Header.Match] = costs.match;
    words[Header.Mismatch] = costs.mismatch;
    words[Header.Unknown] = costs.unknown;
    words[Header.GapOpen] = costs.gapOpen;
    words[Header.GapExtend] = costs.gapExtend;
    words[Header.LongGapOpen] = costs.longGapOpen;
    words[Header.LongGapExtend] = costs.longGapExtend;
    words[Header.Size] = N;
    for (let j = 0; j < target.length; j++) words[Header.Size + 1 + j] = target[j];
    for (let j = target.length + 1; j < width; j++) words[Header.Size + j] = N;
    for (let i = 0, row = rows; i <= read.length; i++, row += Row.Size) {
      const from = Math.min(Math.max(0, i + least), target.length) & -LANES;
      const to = Math.min(width, (i + most + LANES) & -LANES);
      words[row + Row.Letter] = i === 0 ? N : read[i - 1];
      words[row + Row.From] = from;
      words[row + Row.To] = to;
      words[row + Row.Cells] = used - from;
      used += to - from;
    }
    words = kernel.reserve(used);
    kernel.functions.prepare(width);
    kernel.functions.fill(width, read.length + 1, isLocal ? 0 : UNREACHED, isLocal ? -costs.clip : UNREACHED);
    this.words = words;
    this.read = read;
    this.target = target;
    this.isLocal = isLocal;
  }

  score(i: number, j: number): number {
    const { words } = this;
    const row = this.rows + Row.Size * i;
    return j >= words[row + Row.From] && j < words[row + Row.To] ? words[words[row + Row.Cells] + j] : UNREACHED;
  }

  /** Moves to the first cell with the highest score, and returns that. The last row's scores count for `bonus` more. */
  findBest(bonus: number): number {
    const { words, read } = this;
    const columns = this.target.length + 1;
    let best = UNREACHED;
    // Columns past the target's end pad a row, and may hold its `Best`, so that is only a bound.
    for (let i = read.length; i >= 0; i--) {
      const row = this.rows + Row.Size * i;
      const extra = i === read.length ? bonus : 0;
      if (words[row + Row.Best] + extra < best) continue;
      const cells = words[row + Row.Cells];
      if (
        i > 0 &&
        extra === 0 &&
        words[row - Row.Size + Row.Best] > words[row + Row.Best] &&
        words[row + Row.To] <= columns
      )
        continue;
      for (let j = Math.min(columns, words[row + Row.To]) - 1; j >= words[row + Row.From]; j--) {
        if (words[cells + j] + extra < best) continue;
        best = words[cells + j] + extra;
        this.row = i;
        this.column = j;
      }
    }
    return best;
  }

  /** The CIGAR that ends in a cell. Moves to the cell where it starts. A gap is taken last, so that each lies leftmost. */
  traceBack(i: number, j: number): Cigar {
    const { read, target, costs, isLocal } = this;
    const reversed: Cigar = [];
    let score = this.score(i, j);
    for (let checked = i; i > 0 || (j > 0 && !isLocal);) {
      // A run of matches mostly lies on the way whole, which one look at its start shows.
      if (i <= checked) {
        let run = 0;
        while (run < i && run < j && read[i - 1 - run] === target[j - 1 - run] && read[i - 1 - run] !== N) run++;
        checked = i - run - 1;
        if (run > 0 && this.score(i - run, j - run) === score - run * costs.match) {
          appendRun(reversed, Operation.Match, run);
          score -= run * costs.match;
          i -= run;
          j -= run;
          continue;
        }
      }
      if (i > 0 && j > 0) {
        const letter = read[i - 1];
        const isUnknown = letter === N || target[j - 1] === N;
        const isMatch = letter === target[j - 1] && !isUnknown;
        const before = score - (isMatch ? costs.match : isUnknown ? -costs.unknown : -costs.mismatch);
        if (this.score(i - 1, j - 1) === before) {
          appendRun(reversed, isMatch ? Operation.Match : Operation.Mismatch, 1);
          score = before;
          i--;
          j--;
          continue;
        }
      }
      if (isLocal && score === -costs.clip) break;
      for (let length = 1; ; length++) {
        const before = score + gapCost(costs, length);
        const isDeletion = this.score(i, j - length) === before;
        if (!isDeletion && (length > i || this.score(i - length, j) !== before)) continue;
        appendRun(reversed, isDeletion ? Operation.Deletion : Operation.Insertion, length);
        score = before;
        if (isDeletion) j -= length;
        else i -= length;
        break;
      }
    }
    this.row = i;
    this.column = j;
    return reversed.reverse();
  }
}
