import type { ReadBatch, TextTally } from '../../formats/reads/read-parser.js';
import { sharedArray } from '../../memory/arrays.js';
import { bothStrands, mirrorSum, wordsFor } from '../../text/letters.js';

/** A query that the threads share, slice by slice. It is packed once, here, and not by each of them. */
export class LongQuery {
  /** Of one read, or of none if the read is another shard's. */
  readonly batch: ReadBatch;
  /** The shared memory that holds it, which the next long query can have when this one is done. */
  readonly store: Int32Array;

  constructor(
    { count, letters, names, text, input }: ReadBatch,
    readonly tally: TextTally,
    spare: Int32Array | undefined,
  ) {
    const strandWords = wordsFor(mirrorSum(letters.length));
    const words = strandWords + letters.unknown.length;
    this.store = spare && spare.length >= words ? spare : sharedArray(Int32Array, 2 * words);
    const strands = bothStrands(letters, this.store.subarray(0, strandWords));
    const unknown = this.store.subarray(strandWords, words);
    unknown.set(letters.unknown);
    const name = new Uint8Array(count > 0 ? text.subarray(names[0], names[1]) : []);
    this.batch = {
      count,
      input,
      letters: { length: letters.length, words: strands, unknown },
      strands,
      starts: Uint32Array.of(0, letters.length),
      text: name,
      names: Uint32Array.of(0, name.length),
    };
  }
}
