import { InputError, ResourceError } from '../../errors.js';
import { MAX_LINE_BYTES, isBlank, type Input } from '../../io/input.js';
import { forEachLine, type Line } from '../../io/lines.js';
import { asBuffer, NumberList, withRoom } from '../../memory/arrays.js';
import { quote } from '../messages.js';
import type { RowCollector } from './row-collector.js';

/*
 * Clustal and Stockholm cut the columns into blocks, each with a line for every row: a name, white space and cells.
 * Aligners shorten names, often to the same text, so a row is known by its place in the block.
 */

const MARKUP: number = 0x23;
/** Marks the columns of a Clustal block that are conserved. */
const CONSERVATION: RegExp = /^[*:.\s]+$/;

/** The lines of the rows, in the file's order. They are held, since the builder takes a whole row at a time. */
class RowLines {
  private readonly names: string[] = [];
  private readonly nameIds: Map<string, number> = new Map();
  private cells: Uint8Array = new Uint8Array(1024);
  /** By line: its name, its number in the file, the blank lines before it, and where its cells start. */
  private readonly nameOf: NumberList = new NumberList();
  private readonly numbers: NumberList = new NumberList();
  private readonly blanks: NumberList = new NumberList();
  private readonly starts: NumberList = new NumberList();

  /** With `hasDescriptions`, the cells are a line's last word. Otherwise they are all words but the first. */
  constructor(
    private readonly file: string,
    private readonly hasDescriptions: boolean = false,
  ) {
    this.starts.push(0);
  }

  add({ bytes, start, end, number }: Line, blanksBefore: number): void {
    let at = start;
    while (at < end && !isBlank(bytes[at])) at++;
    if (at === end) {
      throw new InputError(`${quote(bytes, start, end)} is not a name, a space and a row's letters`, this.file, number);
    }
    const name = bytes.toString('latin1', start, at);
    if (!this.nameIds.has(name)) this.nameIds.set(name, this.names.push(name) - 1);
    let length = this.starts.items[this.numbers.length];
    if (length + end - at > MAX_LINE_BYTES) {
      throw new ResourceError(`the alignment passes the limit of ${MAX_LINE_BYTES} cells; keep fewer rows or columns`);
    }
    const cells = (this.cells = withRoom(this.cells, length + end - at));
    const last = endWithoutCount(bytes, at, end);
    if (this.hasDescriptions) for (at = last; !isBlank(bytes[at - 1]);) at--;
    for (; at < last; at++) {
      if (!isBlank(bytes[at])) cells[length++] = bytes[at];
    }
    this.nameOf.push(this.nameIds.get(name) as number);
    this.numbers.push(number);
    this.blanks.push(blanksBefore);
    this.starts.push(length);
  }

  sendTo(collector: RowCollector): void {
    const count = this.numbers.length;
    const rows = this.countRows();
    this.checkBlocks(rows);
    const [bytes, starts, numbers] = [asBuffer(this.cells), this.starts.items, this.numbers.items];
    for (let row = 0; row < rows; row++) {
      collector.header(this.name(row), numbers[row]);
      for (let line = row; line < count; line += rows) {
        collector.sequence({ bytes, start: starts[line], end: starts[line + 1], number: numbers[line] });
      }
    }
  }

  private name(line: number): Buffer {
    return Buffer.from(this.names[this.nameOf.items[line]], 'latin1');
  }

  /** The blank lines between rows of one block: none, unless something has double-spaced the file. */
  private spacing(): number {
    return this.blanks.view().reduce((least, blanks, line) => (line > 0 ? Math.min(least, blanks) : least), Infinity);
  }

  private followsBreak(line: number, spacing: number): boolean {
    return this.blanks.items[line] > 2 * spacing;
  }

  /** The second block begins where the first name comes again after a break. */
  private countRows(): number {
    const spacing = this.spacing();
    const second = this.nameOf.view().findIndex((id, line) => line > 0 && id === 0 && this.followsBreak(line, spacing));
    if (second > 0) return second;
    return this.names.length === 1 && spacing > 0 ? 1 : this.numbers.length;
  }

  private checkBlocks(rows: number): void {
    const count = this.numbers.length;
    const spacing = this.spacing();
    const width = (line: number): number => this.starts.items[line + 1] - this.starts.items[line];
    const fault = (line: number, reason: string): InputError =>
      new InputError(`${reason}; check that the file is whole`, this.file, this.numbers.items[line]);
    for (let line = 1; line < count; line++) {
      const row = line % rows;
      if (this.nameOf.items[line] !== this.nameOf.items[row]) {
        throw fault(line, `row ${quote(this.name(line))} stands where the first block has ${quote(this.name(row))}`);
      }
      if (rows > 1 && row === 0 && !this.followsBreak(line, spacing)) {
        throw fault(line, `this block does not have the ${rows} rows of the first`);
      }
      if (width(line) !== width(line - row)) {
        throw fault(
          line,
          `row ${quote(this.name(line))} has ${width(line)} columns in this block, and the first has ${width(line - row)}`,
        );
      }
    }
    if (count % rows > 0) throw fault(count - 1, `the last block has ${count % rows} of the ${rows} rows`);
  }
}

/** Clustal may end a line with the number of the row's letters so far. */
function endWithoutCount(bytes: Buffer, start: number, end: number): number {
  let at = end;
  while (at > start && bytes[at - 1] >= 0x30 && bytes[at - 1] <= 0x39) at--;
  return at > start && isBlank(bytes[at - 1]) ? at : end;
}

/** Visits the lines after the header, each with the number of blank lines before it. */
async function forEachAfterHeader(input: Input, visit: (line: Line, blanks: number) => void): Promise<void> {
  let previous = 0;
  await forEachLine(input, (line) => {
    if (previous > 0) visit(line, line.number - previous - 1);
    previous = line.number;
  });
}

export async function scanClustal(input: Input, collector: RowCollector): Promise<void> {
  // Kalign writes the whole of a FASTA header where the name belongs.
  const lines = new RowLines(input.name, /^\s*Kalign/.test(input.head.toString('latin1')));
  let space = 0;
  await forEachAfterHeader(input, (line, blanks) => {
    space += blanks;
    if (CONSERVATION.test(line.bytes.toString('latin1', line.start, line.end))) return void space++;
    lines.add(line, space);
    space = 0;
  });
  lines.sendTo(collector);
}

export async function scanStockholm(input: Input, collector: RowCollector): Promise<void> {
  const lines = new RowLines(input.name);
  let space = 0;
  let lastLine = 1;
  let hasEnded = false;
  await forEachAfterHeader(input, (line, blanks) => {
    const { bytes, start, end, number } = line;
    if (hasEnded) {
      throw new InputError('more follows the "//" that ends the alignment; give one alignment', input.name, number);
    }
    lastLine = number;
    hasEnded = end - start === 2 && bytes.toString('latin1', start, end) === '//';
    space = Math.max(space, blanks);
    if (hasEnded || bytes[start] === MARKUP) return;
    lines.add(line, space);
    space = 0;
  });
  if (!hasEnded) {
    throw new InputError('the "//" that ends Stockholm is missing, so the file may be cut short', input.name, lastLine);
  }
  lines.sendTo(collector);
}
