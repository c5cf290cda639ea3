import { loadKernel, type Kernel } from '../../memory/kernel.js';
import { withRoom } from '../../memory/arrays.js';
import { N } from '../../text/letters.js';

/*
 * Gotoh's recurrence with two pieces, a row for each letter of the read, in a band. All is in one array of words:
 *
 * - From 0, the costs, in the order of `Header`.
 * - From `Header.Size`, eight vectors of `width` columns: what each of A, C, G, T and N gains in a column; the last row's
 *   scores; and those of its insertions under either piece. Before `prepare`, the first has the columns' letters.
 * - Then a `Row` for each row, and wherever those point, the cells.
 */
export const enum Header {
  Match,
  Mismatch,
  Unknown,
  GapOpen,
  GapExtend,
  LongGapOpen,
  LongGapExtend,
  Size = 8,
}

export const enum Row {
  Letter,
  /** Its band is the columns `[From, To)`. Both are multiples of `LANES`, and neither falls from one row to the next. */
  From,
  To,
  /** The score of its column c goes to the word `Cells + c`. */
  Cells,
  /** Its highest score. */
  Best,
  Size,
}

export const LANES: number = 4;
export const VECTORS: number = 8;
/** Far below any score, and far enough above the least integer. */
export const UNREACHED: number = -(1 << 30);

interface RowFunctions {
  prepare(width: number): void;
  /** The first cell scores 0. An alignment may also start elsewhere in the first row, or in a later one, with those scores. */
  fill(width: number, rowCount: number, firstStart: number, laterStart: number): void;
}

export type RowKernel = Kernel<RowFunctions>;

/** The twin of `rows.as.ts`, with the same results. */
export function plainRowKernel(): RowKernel {
  let words: Int32Array = new Int32Array(1 << 12);
  return {
    reserve: (length) => (words = withRoom(words, length)),
    functions: {
      prepare: (width) => prepare(words, width),
      fill: (width, rowCount, firstStart, laterStart) => fill(words, width, rowCount, firstStart, laterStart),
    },
  };
}

let threadKernel: RowKernel | undefined;

/** One for each thread, since each reserves gigabytes of address space. */
export function rowKernel(): RowKernel {
  return (threadKernel ??= loadKernel<RowFunctions>('rows') ?? plainRowKernel());
}

function prepare(words: Int32Array, width: number): void {
  for (let at = Header.Size; at < Header.Size + width; at++) {
    const faced = words[at];
    const loss = -words[faced === N ? Header.Unknown : Header.Mismatch];
    for (let letter = 0; letter < N; letter++)
      words[at + letter * width] = faced === letter ? words[Header.Match] : loss;
    words[at + N * width] = -words[Header.Unknown];
  }
  words.fill(UNREACHED, Header.Size + (N + 1) * width, Header.Size + VECTORS * width);
}

function fill(words: Int32Array, width: number, rowCount: number, firstStart: number, laterStart: number): void {
  const [open, extend, longOpen, longExtend] = words.subarray(Header.GapOpen);
  const scores = Header.Size + (N + 1) * width;
  for (let i = 0, row = Header.Size + VECTORS * width, lastFrom = 0; i < rowCount; i++, row += Row.Size) {
    const from = words[row + Row.From];
    const to = words[row + Row.To];
    const gains = Header.Size + words[row + Row.Letter] * width;
    const cells = words[row + Row.Cells];
    const start = i === 0 ? firstStart : laterStart;
    let left = from > lastFrom ? words[scores + from - 1] : UNREACHED;
    let deletion = UNREACHED;
    let longDeletion = UNREACHED;
    let best = UNREACHED;
    for (let column = from; column < to; column++) {
      const at = scores + column;
      const above = words[at];
      const insertion = (words[at + width] = Math.max(words[at + width], above - open) - extend);
      const longInsertion = (words[at + 2 * width] = Math.max(words[at + 2 * width], above - longOpen) - longExtend);
      const entered = Math.max(left + words[gains + column], i + column === 0 ? 0 : start, insertion, longInsertion);
      const score = Math.max(entered, deletion - open, longDeletion - longOpen);
      deletion = Math.max(deletion, entered) - extend;
      longDeletion = Math.max(longDeletion, entered) - longExtend;
      words[at] = words[cells + column] = score;
      best = Math.max(best, score);
      left = above;
    }
    words[row + Row.Best] = best;
    lastFrom = from;
  }
}
