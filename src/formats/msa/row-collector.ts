import { InputError } from '../../errors.js';
import { MsaBuilder, rowEnd, rowStart, type Msa } from '../../founder/msa.js';
import type { Input } from '../../io/input.js';
import type { Line } from '../../io/lines.js';
import { AMINO_ACID, BLANK, BYTE_CLASS, GAP, NOT_A_LETTER } from '../../text/letter-packer.js';
import { N } from '../../text/letters.js';
import { notALetterReason, quote, warnOfOddLetters } from '../messages.js';
import { listNames, pathNames } from './row-names.js';

/** GCG and BioEdit write `~` for the gaps at a row's ends, and Stockholm allows `_` too. */
const CELL_CLASS: Uint8Array = BYTE_CLASS.map((code, byte) => ('~_'.includes(String.fromCharCode(byte)) ? GAP : code));
const DOT: number = 0x2e;
const UPPER_N: number = 0x4e;
const UPPER_CASE: number = ~0x20;

/** Takes the rows of any format one after another, and checks their cells. */
export class RowCollector {
  private readonly builder: MsaBuilder = new MsaBuilder();
  private readonly names: Buffer[] = [];
  private headerLine: number = 0;
  private columns: number = 0;
  private aminoAcids: number = 0;
  private ambiguityCodes: number = 0;
  private readonly dotsByRow: number[] = [];

  /** `dotsAreGaps` says that the format gives a dot no other meaning. */
  constructor(
    private readonly input: Input,
    private readonly format: { readonly dotsAreGaps: boolean },
  ) {}

  header(name: Buffer, line: number): void {
    if (this.names.length > 0) this.endRow();
    this.names.push(Buffer.from(name));
    this.dotsByRow.push(0);
    this.headerLine = line;
  }

  sequence({ bytes, start, end, number }: Pick<Line, 'bytes' | 'start' | 'end' | 'number'>): void {
    const { builder, dotsByRow } = this;
    builder.reserve(end - start);
    for (let at = start; at < end; at++) {
      const code = CELL_CLASS[bytes[at]];
      if (code < N) builder.addLetter(code);
      else if (code === GAP) {
        builder.addGap();
        if (bytes[at] === DOT) dotsByRow[dotsByRow.length - 1]++;
      } else if (code === NOT_A_LETTER) throw new InputError(notALetterReason(bytes[at]), this.input.name, number);
      else if (code !== BLANK) {
        builder.addLetter(N);
        if (code === AMINO_ACID) this.aminoAcids++;
        if ((bytes[at] & UPPER_CASE) !== UPPER_N) this.ambiguityCodes++;
      }
    }
  }

  finish(): Msa {
    const { name: file, warn } = this.input;
    if (this.names.length === 0) throw new InputError('the alignment is empty: it has no rows', file);
    this.endRow();
    const msa = this.builder.finish(pathNames(this.names, (message) => warn(`${file}: ${message}`)));
    const length = msa.text.length - this.names.length;
    if (length === 0) throw new InputError('the alignment is empty: no row has a letter', file);
    warnOfOddLetters({ length, aminoAcids: this.aminoAcids, gaps: 0 }, file, warn);
    if (this.ambiguityCodes > 0) {
      warn(`${file}: letters other than A, C, G, T, U and N are written as N (${this.ambiguityCodes} in all)`);
    }
    if (this.dotsMayRepeatARow()) {
      warn(
        `${file}: dots are read as gaps; if they mean "as in the first row", as viewers print them, ` +
          'the graph is wrong: save the alignment with all its letters',
      );
    }
    const empty = msa.names.filter((_, row) => rowStart(msa, row) === rowEnd(msa, row));
    if (empty.length > 0) warn(`${file}: rows that hold only gaps get no path: ${listNames(empty)}`);
    return msa;
  }

  /** The row that dots repeat has none. It is the first, or else the others are mostly dots. */
  private dotsMayRepeatARow(): boolean {
    const { dotsByRow } = this;
    if (this.format.dotsAreGaps || !dotsByRow.includes(0)) return false;
    return dotsByRow.some((dots) => dots > (dotsByRow[0] === 0 ? 0 : this.columns / 2));
  }

  private endRow(): void {
    const { builder, names } = this;
    if (names.length === 1) this.columns = builder.column;
    if (builder.column !== this.columns) {
      throw new InputError(
        `row ${quote(names[names.length - 1])} has ${builder.column} columns and the first row, ${quote(names[0])}, ` +
          `has ${this.columns}: the file is not aligned; align it, with MAFFT for instance, or check that it is whole`,
        this.input.name,
        this.headerLine,
      );
    }
    builder.endRow();
  }
}
