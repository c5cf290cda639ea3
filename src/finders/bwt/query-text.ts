import { optionName, ResourceError } from '../../errors.js';
import { localArray } from '../../memory/arrays.js';
import { WALL, writeSymbols } from '../../text/symbols.js';
import type { Queries } from '../finder.js';

/** Ranks are signed 32-bit numbers. */
const MAX_QUERY_TEXT: number = 2_000_000_000;

/** A batch as one text (Corollary 1): the queries with a wall on either side of each, between two separators. */
export class QueryText {
  readonly symbols: Uint8Array;

  constructor(private readonly queries: Queries) {
    const { count, letters, starts } = queries;
    const length = this.startOf(count) + 1;
    if (length > MAX_QUERY_TEXT)
      throw new ResourceError(
        `this finder takes queries of up to ${MAX_QUERY_TEXT / 1e9} Gbp; use ${optionName('finder', 'walk')}`,
      );
    this.symbols = localArray(Uint8Array, length).fill(WALL, 1, length - 1);
    for (let query = 0; query < count; query++)
      writeSymbols(letters, starts[query], starts[query + 1], this.symbols, this.startOf(query));
  }

  /** The position of the query's first letter. */
  startOf(query: number): number {
    return 2 + query + this.queries.starts[query] - this.queries.starts[0];
  }

  lengthOf(query: number): number {
    return this.queries.starts[query + 1] - this.queries.starts[query];
  }
}
