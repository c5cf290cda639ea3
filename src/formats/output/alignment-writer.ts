import type { ReadBatch } from '../reads/read-parser.js';

/** An output format of `map`. It takes hits, or their projections. */
export interface AlignmentWriter<Item> {
  /** How many reads have had a name that the format cannot take as it is, since the caller last set this to 0. */
  oddNames: number;
  load(batch: ReadBatch): void;
  /** Takes all of a read's items, which may be none. */
  writeRead(read: number, items: readonly Item[]): void;
  /** The same for the mates `read` and `read + 1`. */
  writePair(read: number, pair: { first: readonly Item[]; second: readonly Item[]; isProper: boolean }): void;
}

export interface LineSettings {
  /** Whether a read with no alignment is written too. */
  readonly unmapped: boolean;
  readonly cs: boolean;
}
