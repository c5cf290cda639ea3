// A sequence dictionary: the contigs that a header is to list.
import { InputError, optionName } from '../../errors.js';
import { openInput, type InputOptions } from '../../io/input.js';
import { forEachLine } from '../../io/lines.js';
import { grouped, shortList } from '../../io/numbers.js';
import { contigName, contigsOf, type Reference } from '../../map/project/reference.js';
import { sharedCopy } from '../../memory/arrays.js';
import type { Source } from '../../types.js';

export interface DictionaryEntry {
  readonly name: string;
  readonly length: number;
  /** The other fields of its `@SQ` line, such as `M5`. */
  readonly fields: readonly string[];
}

export interface Dictionary {
  readonly file: string;
  readonly entries: readonly DictionaryEntry[];
}

const KINDS: string = 'a .dict or .fai file, or a SAM header (samtools view -H)';
const SHOWN_NAMES: number = 5;

/** Thrown to stop at the first record of a SAM file. */
class HeaderEnd extends Error {}

function entryOfSqLine(fields: readonly string[]): { name?: string; length?: string; fields: string[] } {
  const valueOf = (tag: string): string | undefined => fields.find((field) => field.startsWith(tag))?.slice(3);
  return { name: valueOf('SN:'), length: valueOf('LN:'), fields: fields.filter((field) => !/^(SN|LN):/.test(field)) };
}

/** Reads a `.dict`, a `.fai` or the header of a SAM file. */
export async function readDictionary(source: Source, options: InputOptions): Promise<Dictionary> {
  const input = await openInput(source, { ...options, onPhase: undefined }, 'reads');
  const entries = new Map<string, DictionaryEntry>();
  const isHeader = input.opening.toString('latin1').startsWith('@');
  try {
    if (input.binary) throw new InputError(`the dictionary is not text; give ${KINDS}`, input.name);
    await forEachLine(input, ({ bytes, start, end, number }) => {
      const [first, ...rest] = bytes.toString('utf8', start, end).split(/ *\t[\t ]*/);
      if (isHeader && !first.startsWith('@')) throw new HeaderEnd();
      if (isHeader ? !/^@SQ\b/.test(first) : first.startsWith('#')) return;
      const { name, length, fields } = isHeader ? entryOfSqLine(rest) : { name: first, length: rest[0], fields: [] };
      if (!name || !/^0*[1-9]\d*$/.test(length ?? '')) {
        const reason = `the line does not give a contig's name and length, with tabs between the fields; give ${KINDS}`;
        throw new InputError(reason, input.name, number);
      }
      if (entries.has(name))
        throw new InputError(`the contig ${JSON.stringify(name)} is listed twice; remove one`, input.name, number);
      entries.set(name, { name, length: Number(length), fields });
    });
  } catch (error) {
    if (!(error instanceof HeaderEnd)) throw error;
  } finally {
    input.close();
  }
  if (entries.size === 0) throw new InputError(`the dictionary lists no contig; give ${KINDS}`, input.name);
  return { file: input.name, entries: [...entries.values()] };
}

/** The name, and what is left of it without its sample, and then without its haplotype. */
function answersTo(name: string): string[] {
  const fields = name.split('#');
  return fields.slice(0, 3).map((_, dropped) => fields.slice(dropped).join('#'));
}

/** The reference with the dictionary's contigs for its own. A graph may lack a contig's end, but a FASTA has it whole. */
export function withDictionary(reference: Reference, { file, entries }: Dictionary): Reference {
  const { contigs } = reference;
  const numbers = new Map(entries.map(({ name }, number) => [name, number]));
  const owners = new Map<number, string>();
  const entryOfContig = Array.from(contigs.lengths, (length, contig) => {
    const name = contigName(contigs, contig);
    const shown = JSON.stringify(name);
    const number = answersTo(name)
      .map((each) => numbers.get(each))
      .find((found) => found !== undefined);
    if (number === undefined) {
      const listed = shortList(entries, SHOWN_NAMES, (entry) => JSON.stringify(entry.name));
      const reason = `the dictionary lacks the reference's contig ${shown}; it has ${listed}`;
      throw new InputError(`${reason}; give the dictionary of this reference, or narrow ${optionName('onto')}`, file);
    }
    const entry = entries[number];
    if (owners.has(number))
      throw new InputError(`${owners.get(number)} and ${shown} both answer to ${JSON.stringify(entry.name)}`, file);
    owners.set(number, shown);
    if (entry.length < length || (entry.length > length && !reference.traced)) {
      const lengths = `${grouped(entry.length)} letters here, but ${grouped(length)} in the reference`;
      throw new InputError(`${shown} has ${lengths}; give the dictionary of the same assembly`, file);
    }
    return number;
  });
  return {
    ...reference,
    contigs: contigsOf(
      entries.map(({ name }) => Buffer.from(name)),
      entries.map(({ length }) => length),
    ),
    tractContigs: sharedCopy(Uint32Array.from(reference.tractContigs, (contig) => entryOfContig[contig])),
  };
}
