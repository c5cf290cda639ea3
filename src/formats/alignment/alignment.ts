import { InputError } from '../../errors.js';
import { AlignmentBuilder, rowEnd, rowStart, type Alignment } from '../../founder/alignment.js';
import type { Input } from '../../io/input.js';
import type { Line } from '../../io/lines.js';
import { AMINO_ACID, BLANK, BYTE_CLASS, GAP, NOT_A_LETTER } from '../../text/letter-packer.js';
import { N } from '../../text/letters.js';
import { scanFasta } from '../fasta.js';
import { notALetterReason, quote, warnOfOddLetters } from '../messages.js';
import { listNames, pathNames } from './row-names.js';
import { sniffFormat } from '../sniff.js';

/** Other formats for alignments, by how they begin. EMBOSS converts them all. */
const OTHER_FORMATS: readonly (readonly [name: string, pattern: RegExp])[] = [
  ['Clustal', /^(CLUSTAL|MUSCLE|PROBCONS)\b/],
  ['Stockholm', /^# STOCKHOLM/],
  ['NEXUS', /^#NEXUS/i],
  ['MSF', /^(!![NA]A_MULTIPLE_ALIGNMENT|PileUp)/],
  ['PHYLIP', /^\d+[ \t]+\d+\s/],
];
const UPPER_N: number = 0x4e;
const UPPER_CASE: number = ~0x20;

function checkFormat(input: Input): void {
  const head = input.head.toString('latin1').trimStart();
  const other = OTHER_FORMATS.find(([, pattern]) => pattern.test(head));
  const format = sniffFormat(input);
  let reason = 'this is not an alignment; give aligned FASTA, whose first line begins with ">"';
  if (other) {
    reason = `the file is ${other[0]}, not aligned FASTA; convert it with EMBOSS: seqret FILE aligned.fa`;
  } else if (head.startsWith('##maf')) reason = 'the file is MAF; join its blocks into one aligned FASTA file';
  else if (format === 'fasta' || format === 'empty') return;
  else if (format === 'fastq') reason = 'these are FASTQ reads, not an alignment; give aligned FASTA';
  else if (format !== 'unknown') reason = 'this is a graph already, not an alignment; search it with "panmem find"';
  throw new InputError(reason, input.name, 1);
}

class AlignmentReader {
  private readonly input: Input;
  private readonly builder: AlignmentBuilder = new AlignmentBuilder();
  private readonly names: Buffer[] = [];
  private headerLine: number = 0;
  private columns: number = 0;
  private aminoAcids: number = 0;
  private ambiguityCodes: number = 0;

  constructor(input: Input) {
    this.input = input;
  }

  header(name: Buffer, line: number): void {
    if (this.names.length > 0) this.endRow();
    this.names.push(Buffer.from(name));
    this.headerLine = line;
  }

  sequence({ bytes, start, end, number }: Line): void {
    const { builder } = this;
    builder.reserve(end - start);
    for (let at = start; at < end; at++) {
      const code = BYTE_CLASS[bytes[at]];
      if (code < N) builder.addLetter(code);
      else if (code === GAP) builder.addGap();
      else if (code === NOT_A_LETTER) throw new InputError(notALetterReason(bytes[at]), this.input.name, number);
      else if (code !== BLANK) {
        builder.addLetter(N);
        if (code === AMINO_ACID) this.aminoAcids++;
        if ((bytes[at] & UPPER_CASE) !== UPPER_N) this.ambiguityCodes++;
      }
    }
  }

  finish(): Alignment {
    const { name: file, warn } = this.input;
    if (this.names.length === 0) throw new InputError('the alignment is empty: it has no FASTA records', file);
    this.endRow();
    const alignment = this.builder.finish(pathNames(this.names, (message) => warn(`${file}: ${message}`)));
    const length = alignment.text.length - this.names.length;
    if (length === 0) throw new InputError('the alignment is empty: no row has a letter', file);
    warnOfOddLetters({ length, aminoAcids: this.aminoAcids, gaps: 0 }, file, warn);
    if (this.ambiguityCodes > 0) {
      warn(`${file}: letters other than A, C, G, T, U and N are written as N (${this.ambiguityCodes} in all)`);
    }
    const empty = alignment.names.filter((_, row) => rowStart(alignment, row) === rowEnd(alignment, row));
    if (empty.length > 0) warn(`${file}: rows that hold only gaps get no path: ${listNames(empty)}`);
    return alignment;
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

/** Reads aligned FASTA. The rows come back with names that a GFA path can have. */
export async function readAlignment(input: Input): Promise<Alignment> {
  checkFormat(input);
  const reader = new AlignmentReader(input);
  await scanFasta(input, reader);
  return reader.finish();
}
