// Reads VCF 4.1 to 4.5 (samtools/hts-specs). Nothing in the lines that begin with ## is needed.
import { statSync } from 'node:fs';
import { InputError, optionName } from '../../errors.js';
import { segmentCount, type Graph } from '../../graph/graph.js';
import { TAB, type Input } from '../../io/input.js';
import { forEachLine, type Line } from '../../io/lines.js';
import { pipeAdvice } from '../../io/shell-word.js';
import { isBcf } from '../../io/sniff.js';
import { asBuffer } from '../../memory/arrays.js';
import { MAX_SITES, SampleCalls } from '../../variants/calls.js';
import { Sites } from '../../variants/sites.js';
import { Fields } from '../fields.js';
import { limitReason, quote } from '../messages.js';
import { AlleleReader } from './alleles.js';
import { GenotypeReader } from './genotypes.js';

const HASH: number = 0x23;
const COLUMNS: readonly string[] = ['#CHROM', 'POS', 'ID', 'REF', 'ALT', 'QUAL', 'FILTER', 'INFO'];
const CUT_SHORT: string = 'the file may be cut short (truncated)';

function binaryReason({ head, name }: Input): string {
  if (!isBcf(head)) return 'this is not a VCF file';
  const path = statSync(name, { throwIfNoEntry: false })?.isFile() ? name : undefined;
  // Debian compresses its BCF files a second time, which bcftools does not undo.
  const advice = path?.endsWith('.gz')
    ? `${pipeAdvice('gzip -dc', path)} | bcftools view`
    : pipeAdvice('bcftools view', path);
  return `the file is BCF, which panmem does not read; give ${optionName('vcf', '-')}, and ${advice}`;
}

/** Where a line's last column ends. The line has lost its trailing tabs, but since VCF 4.5 a column may be empty. */
function untrimmedEnd({ bytes, end, isUnended }: Line): number {
  while (!isUnended && bytes[end] === TAB) end++;
  return end;
}

/** Collects the sites and calls of VCF files on one reference. Names are Latin-1 strings, a character for each byte. */
export class VcfReader {
  readonly sites: Sites = new Sites();
  readonly samples: Map<string, SampleCalls> = new Map();
  readonly alleles: AlleleReader;
  /** The records on the reference's contigs, and those on each other contig. */
  records: number = 0;
  readonly strayRecords: Map<string, number> = new Map();
  /** Where the first of the latter is. */
  firstStray: { readonly file: string; readonly line: number } | undefined;
  private readonly contigs: Map<string, number> = new Map();
  private readonly fields: Fields = new Fields((reason) => this.fail(reason));

  // The state of the file that is being read.
  private input!: Input;
  private line: number = 0;
  private header: string | undefined;
  private genotypes: GenotypeReader | undefined;
  private readonly lastPositions: Map<number, number> = new Map();

  /** `reference` has a segment for each contig. Without `keepsCalls`, genotypes are only checked. */
  constructor(
    reference: Graph,
    private readonly keepsCalls: boolean,
  ) {
    const { names, nameStarts } = reference;
    for (let contig = 0; contig < segmentCount(reference); contig++) {
      this.contigs.set(asBuffer(names).toString('latin1', nameStarts[contig], nameStarts[contig + 1]), contig);
    }
    this.alleles = new AlleleReader(reference, this.sites, (reason) => this.fail(reason));
  }

  async read(input: Input): Promise<void> {
    this.input = input;
    this.line = 0;
    this.header = this.genotypes = undefined;
    this.lastPositions.clear();
    if (input.binary) throw new InputError(binaryReason(input), input.name);
    let isUnended = false;
    await forEachLine(input, (line) => {
      this.line = line.number;
      isUnended = line.isUnended;
      if (line.bytes[line.start] !== HASH) this.readRecord(line);
      else if (line.bytes.toString('latin1', line.start, line.start + 6).toUpperCase() === COLUMNS[0])
        this.readHeader(line);
    });
    if (this.line === 0) throw new InputError('the file is empty, and a VCF has at least a #CHROM line', input.name);
    if (this.header === undefined) this.fail(`the file ends before its #CHROM line; ${CUT_SHORT}`);
    // BGZF's blocks often end where records do, so nothing else would show a cut between two of them.
    if (input.gzip?.blocks.lacksEndMarker) this.fail(`the BGZF end marker is missing after this line; ${CUT_SHORT}`);
    if (isUnended) input.warn(`${input.name}, line ${this.line}: the last line has no line end, so ${CUT_SHORT}`);
  }

  private fail(reason: string): never {
    throw new InputError(reason, this.input.name, this.line);
  }

  private readHeader({ bytes, start, end }: Line): void {
    const header = bytes.toString('latin1', start, end);
    // Files that were joined with cat repeat their header.
    if (header === this.header) return;
    if (this.header !== undefined) this.fail('this #CHROM line differs from the first; give the files one by one');
    this.header = header;
    const columns = header.split('\t');
    const expected = columns.length > COLUMNS.length ? [...COLUMNS, 'FORMAT'] : COLUMNS;
    if (expected.some((name, i) => columns[i]?.toUpperCase() !== name)) {
      this.fail(`the header must have the columns ${expected.join(', ')}, with tabs between them`);
    }
    const names = columns.slice(expected.length);
    const seen = new Set<string>();
    const samples = names.map((name) => {
      const sample = this.samples.get(name) ?? new SampleCalls(Buffer.from(name, 'latin1'));
      if (name === '') this.fail('a sample has no name; give it one');
      if (seen.has(name)) this.fail(`the sample ${quote(sample.name)} is named twice; rename or remove one`);
      seen.add(name);
      this.samples.set(name, sample);
      return sample;
    });
    if (samples.length > 0) this.genotypes = new GenotypeReader(samples, this.sites, (reason) => this.fail(reason));
  }

  private text(): string {
    const { line, start, end } = this.fields;
    return end === start + 1 ? String.fromCharCode(line.bytes[start]) : line.bytes.toString('latin1', start, end);
  }

  private advanceTo(column: number): void {
    if (this.fields.next()) return;
    const cure = column === 1 && !this.fields.line.isUnended ? 'columns must have tabs between them' : CUT_SHORT;
    this.fail(`the record ends before its ${COLUMNS[column] ?? 'FORMAT'}; ${cure}`);
  }

  private readRecord(line: Line): void {
    const { fields, genotypes } = this;
    if (this.header === undefined) this.fail('this is not a VCF file, or its #CHROM line is missing');
    fields.beginAny(line);
    const name = this.text();
    this.advanceTo(1);
    const position = fields.wholeNumber();
    if (position < 0) this.fail(`POS ${fields.quoted()} must be a whole number`);
    this.advanceTo(2);
    this.advanceTo(3);
    const ref = this.text();
    this.advanceTo(4);
    const alts = this.text().split(',');
    for (let column = 5; column < COLUMNS.length; column++) this.advanceTo(column);
    const { start, end } = fields;

    const contig = this.contigs.get(name);
    if (contig === undefined) {
      this.strayRecords.set(name, (this.strayRecords.get(name) ?? 0) + 1);
      this.firstStray ??= { file: this.input.name, line: this.line };
      if (!line.isUnended) return;
    }
    let site = -1;
    if (contig !== undefined) {
      this.checkOrder(contig, name, position);
      const info = (): string => line.bytes.toString('latin1', start, end);
      site = this.alleles.read({ contig, position, ref, alts, info }, name);
      if (site === MAX_SITES) this.fail(limitReason(MAX_SITES, 'records'));
      this.records++;
    }
    if (!genotypes) return;
    this.advanceTo(COLUMNS.length);
    const context = { contig: this.keepsCalls ? (contig ?? -1) : -1, site, altCount: alts.length, format: this.text() };
    genotypes.read(line, fields.end + 1, untrimmedEnd(line), context);
  }

  private checkOrder(contig: number, name: string, position: number): void {
    const last = this.lastPositions.get(contig) ?? 0;
    if (position < last) {
      this.fail(
        `the records are not sorted: ${name}:${position} comes after ${name}:${last}; sort them with bcftools sort`,
      );
    }
    this.lastPositions.set(contig, position);
  }
}
