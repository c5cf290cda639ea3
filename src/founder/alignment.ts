import { ResourceError } from '../errors.js';
import { NumberList, withRoom } from '../memory/arrays.js';

/** Follows each row in the text. The letter `code` is stored as `code + 1`. */
const ROW_END: number = 0;
export const TEXT_ALPHABET_SIZE: number = 6;
/** Columns and positions are signed 32-bit numbers. */
const MAX_CELLS: number = 2_000_000_000;

/** A multiple sequence alignment: the rows without their gaps, and where each gapless stretch stands. */
export interface Alignment {
  readonly names: readonly Buffer[];
  readonly columns: number;
  readonly text: Uint8Array;
  /** Row `r` has the stretches `[rowStretches[r], rowStretches[r + 1])`. The last is its `ROW_END`, at `columns`. */
  readonly rowStretches: Uint32Array;
  /** Each stretch's first position in the text, and that letter's column. */
  readonly stretchPositions: Uint32Array;
  readonly stretchColumns: Uint32Array;
}

/** The row's last stretch whose key is at most `key`, or else its first. O(log gaps). */
function findStretch({ rowStretches }: Alignment, row: number, keys: Uint32Array, key: number): number {
  let low = rowStretches[row];
  for (let high = rowStretches[row + 1]; high - low > 1;) {
    const middle = (low + high) >>> 1;
    if (keys[middle] <= key) low = middle;
    else high = middle;
  }
  return low;
}

/** The position of the row's first letter in or after `column`; that of its `ROW_END` if there is none. */
export function positionAt(alignment: Alignment, row: number, column: number): number {
  const { stretchColumns, stretchPositions } = alignment;
  const stretch = findStretch(alignment, row, stretchColumns, column);
  if (column <= stretchColumns[stretch]) return stretchPositions[stretch];
  return Math.min(stretchPositions[stretch] + column - stretchColumns[stretch], stretchPositions[stretch + 1]);
}

/** The column of the row's letter at `position`. */
export function columnAt(alignment: Alignment, row: number, position: number): number {
  const stretch = findStretch(alignment, row, alignment.stretchPositions, position);
  return alignment.stretchColumns[stretch] + position - alignment.stretchPositions[stretch];
}

/** The position of the row's first letter. */
export function rowStart({ stretchPositions, rowStretches }: Alignment, row: number): number {
  return stretchPositions[rowStretches[row]];
}

/** The position after the row's last letter. */
export function rowEnd({ stretchPositions, rowStretches }: Alignment, row: number): number {
  return stretchPositions[rowStretches[row + 1] - 1];
}

/** Collects rows cell by cell. The caller sees to it that they have one length. */
export class AlignmentBuilder {
  /** The cells so far in the open row. */
  column: number = 0;
  private cells: number = 0;
  private columns: number = 0;
  private text: Uint8Array = new Uint8Array(1024);
  private length: number = 0;
  private inStretch: boolean = false;
  private readonly rowStretches: NumberList = new NumberList();
  private readonly stretchPositions: NumberList = new NumberList();
  private readonly stretchColumns: NumberList = new NumberList();

  constructor() {
    this.rowStretches.push(0);
  }

  /** Makes room for `count` more cells and the row's end. */
  reserve(count: number): void {
    if (this.cells + this.column + count > MAX_CELLS) {
      throw new ResourceError(`the alignment passes the limit of ${MAX_CELLS} cells; keep fewer rows or columns`);
    }
    this.text = withRoom(this.text, this.length + count + 1);
  }

  addLetter(code: number): void {
    if (!this.inStretch) this.beginStretch();
    this.text[this.length++] = code + 1;
    this.column++;
  }

  addGap(): void {
    this.inStretch = false;
    this.column++;
  }

  endRow(): void {
    this.reserve(0);
    this.beginStretch();
    this.text[this.length++] = ROW_END;
    this.rowStretches.push(this.stretchPositions.length);
    this.cells += this.column + 1;
    this.columns = this.column;
    this.column = 0;
    this.inStretch = false;
  }

  finish(names: readonly Buffer[]): Alignment {
    return {
      names,
      columns: this.columns,
      text: this.text.subarray(0, this.length),
      rowStretches: this.rowStretches.view(),
      stretchPositions: this.stretchPositions.view(),
      stretchColumns: this.stretchColumns.view(),
    };
  }

  private beginStretch(): void {
    this.stretchPositions.push(this.length);
    this.stretchColumns.push(this.column);
    this.inStretch = true;
  }
}
