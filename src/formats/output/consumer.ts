import { asView } from '../../memory/arrays.js';
import type { ReadBatch } from '../reads/read-parser.js';
import type { Places } from './targets.js';

export const NO_SUPPORT: number = -1;

/** The query at hand, and what the filters have learnt of its current MEM. One object is reused for every query. */
export class QueryContext {
  /** Its number in the batch. */
  index: number = 0;
  /** The name is `text[nameStart, nameEnd)`. */
  text: DataView = asView(new Uint8Array(0));
  nameStart: number = 0;
  nameEnd: number = 0;
  length: number = 0;
  /** The limit that its MEMs were cut at, or 0. */
  limit: number = 0;
  /** How many MEMs the consumer has had. */
  mems: number = 0;
  /** False while a thread has only a slice of it. */
  isWhole: boolean = true;
  /** The current MEM's occurrences in the haplotypes, or 0 if they are not counted. */
  haplotypeCount: number = 0;
  /** The places where haplotypes follow the current MEM's walk, if they are counted. */
  support: number = NO_SUPPORT;
  /** Where the current MEM lies on linear sequences, if the consumer needs that. */
  places: Places | undefined = undefined;
  placeCount: number = 0;

  load(batch: ReadBatch): void {
    this.text = asView(batch.text);
  }

  /** Turns to a read of the batch that was loaded. */
  moveTo({ names, starts }: ReadBatch, read: number): void {
    this.index = read;
    this.nameStart = names[2 * read];
    this.nameEnd = names[2 * read + 1];
    this.length = starts[read + 1] - starts[read];
  }
}

/** Where a search ends: it takes each query's MEMs in order. It is made with an `OutputBuffer` and a `QueryContext`. */
export interface MemConsumer {
  /** Takes a MEM as `MemSink.add` does. */
  take(start: number, end: number, offset: number, walk: Uint32Array, from: number, to: number): void;
  /** Takes an interval's MEMs by their number. Only a consumer that needs no walks has it. */
  takeCount?(start: number, end: number, count: number): void;
  /** Ends the query or slice. What it returns for a slice goes to the `SliceJoiner`. */
  endQuery?(): Uint32Array | undefined;
}
