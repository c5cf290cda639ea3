import { InputError, type Warn } from '../../errors.js';
import { grouped } from '../../io/numbers.js';
import { contigName, contigsOf, type Contigs } from '../../map/project/reference.js';
import { asBuffer } from '../../memory/arrays.js';
import type { Dictionary } from './dictionary.js';
import type { SamFormat } from './fields.js';
import { legalContigName } from './names.js';

const LONGEST_CONTIG: number = 2 ** 31 - 1;

/** The program that writes the file. */
export interface Program {
  readonly version?: string;
  /** Its words, the program's name among them. */
  readonly command?: readonly string[];
}

export interface Header {
  readonly contigs: Contigs;
  /** If there is one, the contigs are its entries. */
  readonly dictionary?: Dictionary;
  readonly readGroups: readonly string[];
  readonly program: Program;
}

function rawName({ names, nameStarts }: Contigs, contig: number): string {
  return asBuffer(names).toString('latin1', nameStarts[contig], nameStarts[contig + 1]);
}

/** The contigs under names that SAM allows. It refuses those that it cannot hold. */
export function legalContigs(contigs: Contigs, warn: Warn): Contigs {
  const long = contigs.lengths.findIndex((length) => length > LONGEST_CONTIG);
  if (long >= 0) {
    const name = JSON.stringify(contigName(contigs, long));
    throw new InputError(
      `${name} has over ${grouped(LONGEST_CONTIG)} letters, the limit of SAM; split it, or write PAF`,
    );
  }
  const names = Array.from(contigs.lengths, (_, contig) => legalContigName(rawName(contigs, contig)));
  const changed = names.findIndex((name, contig) => name !== rawName(contigs, contig));
  if (changed < 0) return contigs;
  const example = `${JSON.stringify(contigName(contigs, changed))} is written as ${JSON.stringify(names[changed])}`;
  if (new Set(names).size < names.length)
    throw new InputError(
      `SAM forbids some characters in contigs' names, so ${example}, and two names clash; rename them`,
    );
  warn(`SAM forbids some characters in contigs' names, so ${example}; a FASTA for other programs needs the same names`);
  return contigsOf(
    names.map((name) => Buffer.from(name, 'latin1')),
    Array.from(contigs.lengths),
  );
}

/** As a shell would take it, and with no tab or line end, which would break the header. */
function commandWord(word: string): string {
  if (/^[\w./+,:@%=-]+$/.test(word)) return word;
  const escaped = word.replace(/\p{Cc}/gu, (control) =>
    control === '\t' ? '\\t' : `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
  return `'${escaped.replaceAll("'", `'\\''`)}'`;
}

function headerText({ contigs, dictionary, readGroups, program: { version, command } }: Header): Buffer {
  const contigLines = Array.from(contigs.lengths, (length, contig) =>
    [`@SQ\tSN:${rawName(contigs, contig)}\tLN:${length}`, ...(dictionary?.entries[contig].fields ?? [])].join('\t'),
  );
  const programLine = ['@PG\tID:panmem\tPN:panmem'];
  if (version) programLine.push(`VN:${version}`);
  if (command) programLine.push(`CL:${command.map(commandWord).join(' ')}`);
  const lines = ['@HD\tVN:1.6\tSO:unsorted\tGO:query', ...contigLines, ...readGroups, programLine.join('\t')];
  return Buffer.from(`${lines.join('\n')}\n`);
}

/** The contigs must be `legalContigs`. */
export function headerBytes(header: Header, format: SamFormat): Uint8Array {
  const text = headerText(header);
  if (format === 'sam') return text;
  const { names, nameStarts, lengths } = header.contigs;
  const bytes = Buffer.alloc(12 + text.length + 9 * lengths.length + nameStarts[lengths.length]);
  let at = bytes.writeInt32LE(text.length, bytes.write('BAM\x01'));
  at = bytes.writeInt32LE(lengths.length, at + text.copy(bytes, at));
  lengths.forEach((length, contig) => {
    const name = names.subarray(nameStarts[contig], nameStarts[contig + 1]);
    at = bytes.writeInt32LE(name.length + 1, at);
    bytes.set(name, at);
    at = bytes.writeInt32LE(length, at + name.length + 1);
  });
  return bytes;
}
