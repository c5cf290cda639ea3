import { ResourceError } from '../errors.js';
import { NumberList, withRoom } from '../memory/arrays.js';

/** Follows each row in the text. The letter `code` is stored as `code + 1`. */
const ROW_END: number = 0;
export const TEXT_ALPHABET_SIZE: number = 6;
/** Columns and positions are signed 32-bit numbers. */
const MAX_CELLS: number = 2_000_000_000;

/** A multiple sequence alignment: the rows without their gaps, and where each gapless run stands. */
export interface Msa {
  readonly names: readonly Buffer[];
  readonly columns: number;
  readonly text: Uint8Array;
  /** Row `r` has the runs `[rowRuns[r], rowRuns[r + 1])`. The last is its `ROW_END`, at `columns`. */
  readonly rowRuns: Uint32Array;
  /** Each run's first position in the text, and that letter's column. */
  readonly runPositions: Uint32Array;
  readonly runColumns: Uint32Array;
}

/** The row's last run whose key is at most `key`, or else its first. O(log gaps). */
function findRun({ rowRuns }: Msa, row: number, keys: Uint32Array, key: number): number {
  let low = rowRuns[row];
  for (let high = rowRuns[row + 1]; high - low > 1;) {
    const middle = (low + high) >>> 1;
    if (keys[middle] <= key) low = middle;
    else high = middle;
  }
  return low;
}

/** The position of the row's first letter in or after `column`; that of its `ROW_END` if there is none. */
export function positionAt(msa: Msa, row: number, column: number): number {
  const { runColumns, runPositions } = msa;
  const run = findRun(msa, row, runColumns, column);
  if (column <= runColumns[run]) return runPositions[run];
  return Math.min(runPositions[run] + column - runColumns[run], runPositions[run + 1]);
}

/** The column of the row's letter at `position`. */
export function columnAt(msa: Msa, row: number, position: number): number {
  const run = findRun(msa, row, msa.runPositions, position);
  return msa.runColumns[run] + position - msa.runPositions[run];
}

/** The position of the row's first letter. */
export function rowStart({ runPositions, rowRuns }: Msa, row: number): number {
  return runPositions[rowRuns[row]];
}

/** The position after the row's last letter. */
export function rowEnd({ runPositions, rowRuns }: Msa, row: number): number {
  return runPositions[rowRuns[row + 1] - 1];
}

/** Collects rows cell by cell. The caller sees to it that they have one length. */
export class MsaBuilder {
  /** The cells so far in the open row. */
  column: number = 0;
  private cells: number = 0;
  private columns: number = 0;
  private text: Uint8Array = new Uint8Array(1024);
  private length: number = 0;
  private inRun: boolean = false;
  private readonly rowRuns: NumberList = new NumberList();
  private readonly runPositions: NumberList = new NumberList();
  private readonly runColumns: NumberList = new NumberList();

  constructor() {
    this.rowRuns.push(0);
  }

  /** Makes room for `count` more cells and the row's end. */
  reserve(count: number): void {
    if (this.cells + this.column + count > MAX_CELLS) {
      throw new ResourceError(`the alignment passes the limit of ${MAX_CELLS} cells; keep fewer rows or columns`);
    }
    this.text = withRoom(this.text, this.length + count + 1);
  }

  addLetter(code: number): void {
    if (!this.inRun) this.beginRun();
    this.text[this.length++] = code + 1;
    this.column++;
  }

  addGap(): void {
    this.inRun = false;
    this.column++;
  }

  endRow(): void {
    this.reserve(0);
    this.beginRun();
    this.text[this.length++] = ROW_END;
    this.rowRuns.push(this.runPositions.length);
    this.cells += this.column + 1;
    this.columns = this.column;
    this.column = 0;
    this.inRun = false;
  }

  finish(names: readonly Buffer[]): Msa {
    return {
      names,
      columns: this.columns,
      text: this.text.subarray(0, this.length),
      rowRuns: this.rowRuns.view(),
      runPositions: this.runPositions.view(),
      runColumns: this.runColumns.view(),
    };
  }

  private beginRun(): void {
    this.runPositions.push(this.length);
    this.runColumns.push(this.column);
    this.inRun = true;
  }
}
