import { commandName } from '../errors.js';

/** What a caller expects of a source, where that admits formats that are otherwise refused. */
export type Content = 'reads' | 'graph' | 'alignment';

interface ForeignFormat {
  /** Matches the first bytes, read as Latin-1. */
  readonly pattern: RegExp;
  readonly name: string;
  /** Takes the file as its last argument, changes nothing, and prints what panmem reads. Tests run each one. */
  readonly command?: string;
  readonly advice?: string;
}

const FROM_VG: string = 'have vg convert it to GFA';

const JOIN_BLOCKS: string = 'join its blocks into one aligned FASTA file';

const XMFA: ForeignFormat = {
  pattern: /^#FormatVersion (Mauve|Parsnp|MultiSNiP)|^> ?\d+:\d+-\d+ [+-][^]*\n=\s/,
  name: 'XMFA',
  advice: JOIN_BLOCKS,
};
export const XMFA_REASON: string = reasonFor(XMFA);

/** Other aligners write Clustal under their own names. */
export const CLUSTAL_HEADER: RegExp = /^\s*(CLUSTAL[WX]?|MUSCLE|PROBCONS|MSAPROBS|Kalign)[ \r\n]/;
export const STOCKHOLM_HEADER: RegExp = /^\s*# ?STOCKHOLM/;

const FOREIGN_FORMATS: readonly ForeignFormat[] = [
  { pattern: /^BZh[1-9]/, name: 'compressed with bzip2', command: 'bzip2 -dc' },
  { pattern: /^\xfd7zXZ/, name: 'compressed with xz', command: 'xz -dc' },
  { pattern: /^\xff\xfe\0\0|^\0\0\xfe\xff/, name: 'UTF-32 text', command: 'iconv -f UTF-32 -t UTF-8' },
  { pattern: /^CRAM[\cA-\cD]/, name: 'CRAM', command: 'samtools fastq' },
  // A command that prints an archive would run its files together.
  { pattern: /^PK\cC\cD/, name: 'a zip archive', advice: 'unpack it' },
  { pattern: /^[^]{257}ustar[\0 ]/, name: 'a tar archive', advice: 'unpack it' },
  // The graphs of libhandlegraph begin with their `get_magic_number()`, big-endian.
  { pattern: /^\x76\x80\xbd\xba/, name: 'an odgi graph (.og)', advice: 'have odgi view write it as GFA' },
  { pattern: /^\xb7\x9e\xf7\x5d/, name: 'a vg PackedGraph (.vg)', advice: FROM_VG },
  { pattern: /^\x28\x4d\x4f\x38/, name: 'a vg HashGraph (.vg)', advice: FROM_VG },
  { pattern: /^\xf6\xf5\x96\xa1|^XG\0|^[^]{1,2}\cBXG/, name: 'a vg index (.xg)', advice: FROM_VG },
  // vg's streams begin with a count and a tag. The oldest have no tag, and go on to a length, a node and its label.
  {
    pattern: /^[^]{1,2}\cBVG|^[\cA-\cH\v\f\cN-\cZ][\x80-\xff]*[^]\n[\x80-\xff]*[^]\n[\x80-\xff]*[^][ACGTN]/i,
    name: 'a vg graph in Protobuf (.vg)',
    advice: FROM_VG,
  },
  { pattern: /^[^]{1,2}\cCGAM/, name: "vg's alignments (GAM)", advice: 'have vg view write its reads as FASTQ' },
  XMFA,
  { pattern: /^((track |browser |#)[^\n]*\n\s*)*(##maf|a( [^\n]*|\r)?\n\s*s )/, name: 'MAF', advice: JOIN_BLOCKS },
];

/** Formats that only one kind of reader takes. */
const NATIVE_FORMATS: readonly { pattern: RegExp; name: string; content: Content }[] = [
  { pattern: /^BAM\cA/, name: 'BAM', content: 'reads' },
  { pattern: /^@(HD|SQ|RG|PG)\t[A-Z]{2}:/, name: 'SAM', content: 'reads' },
  { pattern: /^GBZ /, name: 'GBZ', content: 'graph' },
  { pattern: CLUSTAL_HEADER, name: 'Clustal', content: 'alignment' },
  { pattern: STOCKHOLM_HEADER, name: 'Stockholm', content: 'alignment' },
];

const USES: Readonly<Record<Content, string>> = {
  reads: `reads for ${commandName('find')}, after the graph`,
  graph: 'a graph',
  alignment: `an alignment for ${commandName('build')}`,
};

/** A path as one word of a shell command, whatever it holds. No program takes it for an option or a URL. */
export function shellWord(path: string): string {
  const word = /^-|^[^/]*:/.test(path) ? `./${path}` : path;
  return /^[\w./+,:@%-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

function reasonFor({ name, command, advice }: ForeignFormat, path?: string): string {
  // Messages show control characters as escapes, so such a name would not be the file's.
  const file = path === undefined || /\p{Cc}/u.test(path) ? 'FILE' : shellWord(path);
  const cure = command ? `pipe in the output of: ${command} ${file}` : advice;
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
