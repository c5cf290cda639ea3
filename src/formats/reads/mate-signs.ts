// Whether files that are read as separate reads look like mates, by their first records.
import { InputError } from '../../errors.js';
import { asBuffer } from '../../memory/arrays.js';
import type { ReadChunker } from './read-chunker.js';
import { isSamOrBam } from './read-format.js';
import { pairNameEnd } from './read-names.js';
import { ReadParser } from './read-parser.js';
import type { ReadRecords } from './read-records.js';
import { lastBound } from './record-bounds.js';
import { Flag } from '../sam/fields.js';

const SEEN_BYTES: number = 32 << 10;
/** Longer sequences of one name are more likely the contigs of two assemblies. */
const LONGEST_MATE: number = 1000;
const CASAVA_COMMENT: RegExp = /^([12]):[YN]:/;

export interface SeenRead {
  /** Without `/1` or `/2`. */
  readonly name: string;
  /** `1` or `2`, if its name, its comment or its flag says which mate it is. */
  readonly mate: string | undefined;
  readonly letters: string;
}

/** The first reads of a file that has just been opened. A fault in them is left for the parser to raise in its turn. */
export async function firstReads(chunker: ReadChunker): Promise<SeenRead[]> {
  const head = await chunker.peek(SEEN_BYTES);
  const whole = head.length < SEEN_BYTES ? head : head.subarray(0, lastBound(head, chunker.format));
  try {
    const batch = new ReadParser({ keepsRecords: true }).parse(whole, chunker.format);
    const { names, starts } = batch;
    const [text, records] = [asBuffer(batch.text), batch.records as ReadRecords];
    return Array.from({ length: batch.count }, (_, read) => {
      records.moveTo(read);
      const [start, end] = [names[2 * read], names[2 * read + 1]];
      const pairEnd = pairNameEnd(text, start, end);
      const comment = text.toString('latin1', records.commentStart, records.commentEnd);
      const mate = pairEnd < end ? text.toString('latin1', end - 1, end) : CASAVA_COMMENT.exec(comment)?.[1];
      const { buffer, byteOffset } = records.letters;
      const letters = Buffer.from(buffer, byteOffset + records.lettersAt, starts[read + 1] - starts[read]);
      const isUnflagged = isSamOrBam(chunker.format) && (records.flag & Flag.Paired) === 0;
      return {
        name: text.toString('latin1', start, pairEnd),
        mate: isUnflagged ? undefined : mate,
        letters: `${letters}`,
      };
    });
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

function areMates(a: SeenRead, b: SeenRead): boolean {
  if (a.name !== b.name) return false;
  if (a.mate && b.mate) return a.mate !== b.mate;
  return a.letters !== b.letters && Math.max(a.letters.length, b.letters.length) <= LONGEST_MATE;
}

/** For SAM and BAM, in which mates need not be side by side. */
export function holdsBothMates(reads: readonly SeenRead[]): boolean {
  return ['1', '2'].every((wanted) => reads.some(({ mate }) => mate === wanted));
}

/** Most reads have a mate beside them, and no third read of their name. */
export function looksInterleaved(reads: readonly SeenRead[]): boolean {
  const isFirst = (read: SeenRead, i: number): boolean =>
    i + 1 < reads.length &&
    areMates(read, reads[i + 1]) &&
    reads[i - 1]?.name !== read.name &&
    reads[i + 2]?.name !== read.name;
  return 4 * reads.filter(isFirst).length > reads.length;
}

export function lookInStep(first: readonly SeenRead[], second: readonly SeenRead[]): boolean {
  const shared = first.slice(0, second.length);
  return (
    shared.every(({ name }, i) => name === second[i].name) &&
    2 * shared.filter((read, i) => areMates(read, second[i])).length > shared.length
  );
}
