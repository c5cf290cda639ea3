/** Tells formats apart by how their content begins: compression, what panmem reads, and what it refuses by name. */
import { commandName, optionName } from '../errors.js';
import { pipeAdvice } from './shell-word.js';
import { VG_FORMATS } from './vg-formats.js';

/** As much of an `Input` as shows its format. */
interface Beginning {
  readonly head: Buffer;
  readonly opening: Buffer;
  readonly binary: boolean;
}

export type Format = 'empty' | 'fasta' | 'fastq' | 'gbz' | 'gfa' | 'index' | 'unknown';

/** The first bytes of an index file. As in PNG, they show a transfer in text mode. */
export const INDEX_MAGIC: Buffer = Buffer.from('\x89PMI\r\n\x1a\0', 'latin1');

const BAM_MAGIC: RegExp = /^BAM\cA/;
const BCF_MAGIC: RegExp = /^BCF[\cB\cD]/;
const GBZ_MAGIC: RegExp = /^GBZ /;
/** Other aligners write Clustal under their own names. */
const CLUSTAL_HEADER: RegExp = /^\s*(CLUSTAL[WX]?|MUSCLE|PROBCONS|MSAPROBS|Kalign)[ \r\n]/;
const STOCKHOLM_HEADER: RegExp = /^\s*# ?STOCKHOLM/;

export function isGzip(head: Buffer): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

/** A frame, or a skippable one, as pzstd writes first. */
export function isZstd(head: Buffer): boolean {
  return /^(\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\cX)/.test(head.toString('latin1', 0, 4));
}

export function isBam(head: Buffer): boolean {
  return BAM_MAGIC.test(head.toString('latin1', 0, 4));
}

export function isBcf(head: Buffer): boolean {
  return BCF_MAGIC.test(head.toString('latin1', 0, 4));
}

/** Whether text begins with a line of a SAM header or, as from `samtools view`, with a record. */
function looksLikeSam(opening: Buffer): boolean {
  const text = opening.toString('latin1');
  // A FASTQ header may be one of these words and tags, but the line after next is then its "+".
  if (/^@(?:(?:HD|SQ|RG|PG)\t[A-Za-z]\w:|CO\t)/.test(text)) return !/^.*\r?\n[^\t\n]*\n\+/.test(text);
  return /^[^@>\t\n][^\t\n]*\t\d+\t[^\t\n]+\t\d+\t\d+\t(?:\*\t|\d+[MIDNSHP=X])/.test(text);
}

/** Tells a format from the first line that is neither blank nor a comment. */
export function sniffFormat(input: Beginning): Format {
  if (input.head.subarray(0, 4).equals(INDEX_MAGIC.subarray(0, 4))) return 'index';
  if (input.binary) return GBZ_MAGIC.test(input.head.toString('latin1', 0, 4)) ? 'gbz' : 'unknown';
  const text = input.opening.toString('latin1');
  if (text === '') return 'empty';
  if (text[0] === '>') return 'fasta';
  if (text[0] === '@') return 'fastq';
  return /^(?:[A-Za-z]\t|H\s|S )/.test(text) || /\n[HSL]\t/.test(text) ? 'gfa' : 'unknown';
}

/** As `sniffFormat`, where reads are expected. */
export function sniffReads(input: Beginning): Format | 'sam' | 'bam' {
  if (isBam(input.head)) return 'bam';
  return looksLikeSam(input.opening) ? 'sam' : sniffFormat(input);
}

/** As `sniffFormat`, where an alignment is expected. */
export function sniffMsa(input: Beginning): Format | 'stockholm' | 'clustal' {
  const text = input.head.toString('latin1');
  if (STOCKHOLM_HEADER.test(text)) return 'stockholm';
  return CLUSTAL_HEADER.test(text) ? 'clustal' : sniffFormat(input);
}

/** What a caller expects of a source, where that admits formats that are otherwise refused. */
export type Content = 'reads' | 'graph' | 'alignment' | 'variants';

interface ForeignFormat {
  /** Matches the first bytes, read as Latin-1. */
  readonly pattern: RegExp;
  readonly name: string;
  /** Takes the file as its last argument, changes nothing, and prints what panmem reads. Tests run each one. */
  readonly command?: string;
  readonly advice?: string;
}

const JOIN_BLOCKS: string = 'join its blocks into one aligned FASTA file';

const XMFA: ForeignFormat = {
  pattern: /^#FormatVersion (Mauve|Parsnp|MultiSNiP)|^> ?\d+:\d+-\d+ [+-][^]*\n=\s/,
  name: 'XMFA',
  advice: JOIN_BLOCKS,
};
export const XMFA_REASON: string = reasonFor(XMFA);

const FOREIGN_FORMATS: readonly ForeignFormat[] = [
  { pattern: /^BZh[1-9]/, name: 'compressed with bzip2', command: 'bzip2 -dc' },
  { pattern: /^\xfd7zXZ/, name: 'compressed with xz', command: 'xz -dc' },
  { pattern: /^\xff\xfe\0\0|^\0\0\xfe\xff/, name: 'UTF-32 text', command: 'iconv -f UTF-32 -t UTF-8' },
  { pattern: /^CRAM[\cA-\cD]/, name: 'CRAM', command: 'samtools fastq' },
  // A command that prints an archive would run its files together.
  { pattern: /^PK\cC\cD/, name: 'a zip archive', advice: 'unpack it' },
  { pattern: /^[^]{257}ustar[\0 ]/, name: 'a tar archive', advice: 'unpack it' },
  ...VG_FORMATS,
  XMFA,
  { pattern: /^((track |browser |#)[^\n]*\n\s*)*(##maf|a( [^\n]*|\r)?\n\s*s )/, name: 'MAF', advice: JOIN_BLOCKS },
];

/** Other formats for alignments, by how they begin. No converter is named, since each misreads some dialect. */
const FOREIGN_MSAS: readonly (readonly [name: string, pattern: RegExp])[] = [
  ['NEXUS', /^#NEXUS/i],
  ['MEGA', /^#MEGA/i],
  ['MSF', /^(!![NA]A_MULTIPLE_ALIGNMENT|PileUp|.*\bMSF: *\d+ +Type:)/],
  ['PHYLIP', /^\d+[ \t]+\d+\s/],
];

/** Formats that only one kind of reader takes. */
const NATIVE_FORMATS: readonly { pattern: RegExp; name: string; content: Content }[] = [
  { pattern: BAM_MAGIC, name: 'BAM', content: 'reads' },
  { pattern: /^@(HD|SQ|RG|PG)\t[A-Z]{2}:/, name: 'SAM', content: 'reads' },
  { pattern: GBZ_MAGIC, name: 'GBZ', content: 'graph' },
  { pattern: /^##fileformat=VCF/, name: 'VCF', content: 'variants' },
  { pattern: BCF_MAGIC, name: 'BCF', content: 'variants' },
  { pattern: CLUSTAL_HEADER, name: 'Clustal', content: 'alignment' },
  { pattern: STOCKHOLM_HEADER, name: 'Stockholm', content: 'alignment' },
];

const USES: Readonly<Record<Content, string>> = {
  reads: `reads for ${commandName('find')} or ${commandName('map')}, after the graph`,
  graph: 'a graph',
  variants: `variants for ${optionName('vcf')}, with their FASTA reference in the place of the graph`,
  alignment: `an alignment for ${commandName('build')}`,
};

function reasonFor({ name, command, advice }: ForeignFormat, path?: string): string {
  const cure = command ? pipeAdvice(command, path) : advice;
  return `the file is ${name}, which panmem does not read; ${cure}`;
}

/**
 * Why the content that begins with `head` cannot be read, and what to do, if it is of a known format that is not
 * `expected`. `path` is a file that holds just that content.
 */
export function foreignFormatReason(head: Buffer, path?: string, expected?: Content): string | undefined {
  const text = head.toString('latin1');
  const native = NATIVE_FORMATS.find(({ pattern }) => pattern.test(text));
  if (native) {
    if (native.content === expected) return undefined;
    return `the file is ${native.name}, which panmem takes only as ${USES[native.content]}`;
  }
  const format = FOREIGN_FORMATS.find(({ pattern }) => pattern.test(text));
  return format && reasonFor(format, path);
}

/** The name of the alignment format that begins with `head`, if it is a known one that panmem does not read. */
export function foreignMsaName(head: Buffer): string | undefined {
  const text = head.toString('latin1').trimStart();
  return text.startsWith('>') ? undefined : FOREIGN_MSAS.find(([, pattern]) => pattern.test(text))?.[0];
}
