import { InputError, UsageError } from '../errors.js';
import type { Read, Reads, Source } from '../types.js';

/** A read as a FASTA record. Neither its name nor its sequence can start another. */
export function fastaRecord(read: Read): Buffer {
  if (typeof read?.name !== 'string' || typeof read.sequence !== 'string') {
    throw new UsageError('a read must have a name and a sequence, both strings');
  }
  const { name, sequence } = read;
  const word = /^[ \t]*([^\0- ]*)/.exec(name)?.[1] ?? '';
  const stray = /[^A-Za-z\-.*?= \t\r\n]/.exec(sequence);
  if (stray) {
    throw new InputError(
      `read ${JSON.stringify(word)} has ${JSON.stringify(stray[0])}, which is not a letter, at ${stray.index}`,
    );
  }
  return Buffer.from(`>${word}\n${sequence}\n`);
}

/** Writes reads as FASTQ if the first has qualities, and otherwise as FASTA. */
function recordsWithQualities(): (read: Read) => Buffer {
  let isFastq: boolean | undefined;
  return (read) => {
    const fasta = fastaRecord(read);
    const { name, sequence, qualities } = read;
    if ((isFastq ??= qualities !== undefined) !== (qualities !== undefined))
      throw new UsageError(
        `either every read must have qualities or none, but ${JSON.stringify(name)} differs from the first`,
      );
    if (qualities === undefined) return fasta;
    if (
      typeof qualities !== 'string' ||
      qualities.length !== sequence.length ||
      /\s/.test(sequence) ||
      /[^!-~]/.test(qualities)
    )
      throw new InputError(`read ${JSON.stringify(name)} must have a quality from "!" to "~" for each letter`);
    return Buffer.from(`@${fasta.toString('utf8', 1)}+\n${qualities}\n`);
  };
}

async function* toBytes(
  items: Iterable<Read> | AsyncIterable<Read | Uint8Array | string>,
  recordOf: (read: Read) => Buffer,
): AsyncGenerator<Uint8Array> {
  for await (const item of items) {
    if (typeof item === 'string') yield Buffer.from(item);
    else yield item instanceof Uint8Array ? item : recordOf(item);
  }
}

export function toSources(reads: Reads, recordOf: (read: Read) => Buffer = fastaRecord): readonly Source[] {
  if (typeof reads === 'string' || reads instanceof Uint8Array) return [reads];
  if (Array.isArray(reads) && reads.every((item) => typeof item === 'string')) return reads;
  if (!(Symbol.iterator in Object(reads) || Symbol.asyncIterator in Object(reads))) {
    throw new UsageError('reads must be a path as a string, a list of paths, a Uint8Array or an iterable');
  }
  return [toBytes(reads as Iterable<Read>, recordOf)];
}

/** The same reads, for a job that writes their qualities. */
export function withQualities(reads: Reads): Reads {
  const sources = toSources(reads, recordsWithQualities());
  return sources.length === 1 ? sources[0] : reads;
}
