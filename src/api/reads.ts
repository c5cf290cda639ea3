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

async function* toBytes(items: Iterable<Read> | AsyncIterable<Read | Uint8Array | string>): AsyncGenerator<Uint8Array> {
  for await (const item of items) {
    if (typeof item === 'string') yield Buffer.from(item);
    else yield item instanceof Uint8Array ? item : fastaRecord(item);
  }
}

export function toSources(reads: Reads): readonly Source[] {
  if (typeof reads === 'string' || reads instanceof Uint8Array) return [reads];
  if (Array.isArray(reads) && reads.every((item) => typeof item === 'string')) return reads;
  if (!(Symbol.iterator in Object(reads) || Symbol.asyncIterator in Object(reads))) {
    throw new UsageError('reads must be a path as a string, a list of paths, a Uint8Array or an iterable');
  }
  return [toBytes(reads as Iterable<Read>)];
}
