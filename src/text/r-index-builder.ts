/**
 * Builds the index of `r-index.ts` without a suffix array. Each BWT's runs come from a prefix-free parse, and their
 * samples from one backward walk over the text: O(n log r) time at worst. Besides the text and the result, the space is
 * that of `bwt-runs.ts`, which follows the text's distinct phrases.
 */
import { optionName, ResourceError } from '../errors.js';
import type { Advance } from '../io/phases.js';
import { localArray, sharedArray } from '../memory/arrays.js';
import { buildBwtRuns, type BwtRuns } from './bwt-runs.js';
import { buildPredecessors, predecessor, type Predecessors } from './predecessors.js';
import { PrefixFreeParser, TERMINATOR } from './prefix-free-parse.js';
import { Run, type Neighbours, type RIndex, type SampledRuns } from './r-index.js';
import { countSmaller } from './suffix-array.js';
import { buildSymbolRanks } from './symbol-ranks.js';
import { SEPARATOR, SYMBOL_COUNT } from './symbols.js';

/** The parser's symbols lie above its terminator. */
const SYMBOL_SHIFT: number = TERMINATOR + 1;
const PIECE_LENGTH: number = 1 << 16;
/** A text without repeats takes about 70 bytes for each symbol of its phrases while it is indexed. */
const MAX_PHRASE_SYMBOLS: number = 100_000_000;

/** Takes each row of the forward BWT, with the position of its suffix. */
export type RowVisitor = (row: number, position: number) => void;

/** One end of every run. */
interface RunEnds {
  /** By run: the position of that row's suffix. */
  readonly samples: Int32Array;
  /** The runs in the order of their samples. */
  readonly order: Int32Array;
}

interface WalkedRuns {
  /** Shifted, as the parser has them. */
  readonly symbols: Uint8Array;
  readonly starts: Predecessors;
  readonly targets: Int32Array;
  readonly firsts: RunEnds;
  readonly lasts: RunEnds;
}

function runsOf(text: Uint8Array, advance: (done: number) => void): BwtRuns {
  const parser = new PrefixFreeParser();
  const piece = new Uint8Array(Math.min(text.length, PIECE_LENGTH));
  for (let start = 0; start < text.length; start += piece.length) {
    const length = Math.min(piece.length, text.length - start);
    for (let i = 0; i < length; i++) piece[i] = text[start + i] + SYMBOL_SHIFT;
    parser.append(piece, 0, length);
    advance(start / text.length);
    if (parser.dictionaryLength > MAX_PHRASE_SYMBOLS) {
      throw new ResourceError(
        `the text repeats itself too little for an r-index: its distinct phrases have over ` +
          `${MAX_PHRASE_SYMBOLS.toLocaleString('en-US')} symbols; use ${optionName('finder', 'walk')}`,
      );
    }
  }
  return buildBwtRuns(parser.finish());
}

/** Where a backward step takes the first row of each run. */
function targetsOf({ symbols, starts }: BwtRuns): Int32Array {
  const nextRows = new Int32Array(SYMBOL_SHIFT + SYMBOL_COUNT + 1);
  for (let run = 0; run < symbols.length; run++) nextRows[symbols[run] + 1] += starts[run + 1] - starts[run];
  for (let symbol = 1; symbol < nextRows.length; symbol++) nextRows[symbol] += nextRows[symbol - 1];
  const targets = localArray(Int32Array, symbols.length);
  for (let run = 0; run < symbols.length; run++) {
    targets[run] = nextRows[symbols[run]];
    nextRows[symbols[run]] += starts[run + 1] - starts[run];
  }
  return targets;
}

/** Steps back from the terminator's row through every suffix, and notes those at the ends of runs. */
function walkRuns(text: Uint8Array, advance: (done: number) => void, visit?: RowVisitor): WalkedRuns {
  const runs = runsOf(text, (done) => advance(done / 2));
  const count = runs.symbols.length;
  const rows = sharedArray(Int32Array, count + 1);
  rows.set(runs.starts);
  const starts = buildPredecessors(rows, text.length);
  const targets = targetsOf(runs);
  const targetRuns = targets.map((row) => predecessor(starts, row));
  const newEnds = (): RunEnds => ({ samples: localArray(Int32Array, count), order: localArray(Int32Array, count) });
  const firsts = newEnds();
  const lasts = newEnds();
  let unseenFirsts = count;
  let unseenLasts = count;
  for (let position = text.length, row = 0, run = 0; position >= 0; position--) {
    visit?.(row, position);
    if (position % PIECE_LENGTH === 0) advance(1 - position / text.length / 2);
    if (row === rows[run]) firsts.samples[(firsts.order[--unseenFirsts] = run)] = position;
    if (row === rows[run + 1] - 1) lasts.samples[(lasts.order[--unseenLasts] = run)] = position;
    row += targets[run] - rows[run];
    run = targetRuns[run];
    if (row >= rows[run + 1]) run = predecessor(starts, row);
  }
  return { symbols: runs.symbols, starts, targets, firsts, lasts };
}

/** `place` turns the position of a suffix into a place in the forward text. */
function sampledRuns(runs: WalkedRuns, place: (position: number) => number): SampledRuns {
  const { symbols, starts, targets, firsts, lasts } = runs;
  const heads = symbols.map((symbol) => (symbol === TERMINATOR ? SEPARATOR : symbol - SYMBOL_SHIFT));
  const nextPlaces = countSmaller(heads, SYMBOL_COUNT);
  const sorted = sharedArray(Int32Array, Run.Size * (heads.length + 1));
  for (let run = 0; run < heads.length; run++) {
    const record = Run.Size * nextPlaces[heads[run]]++;
    sorted[record + Run.Target] = targets[run];
    sorted[record + Run.FirstSample] = place(firsts.samples[run]);
    sorted[record + Run.LastSample] = place(lasts.samples[run]);
  }
  sorted[Run.Size * heads.length + Run.Target] = starts.positions[heads.length];
  return { starts, heads: buildSymbolRanks(heads, sharedArray), sorted };
}

/** Maps each of `ends` to the end that it faces in the run before it or after it. The rows are read as a cycle. */
function neighbours({ samples, order }: RunEnds, facing: RunEnds, side: -1 | 1, textLength: number): Neighbours {
  const count = order.length;
  const positions = sharedArray(Int32Array, count);
  const shifts = sharedArray(Int32Array, count);
  for (let i = 0; i < count; i++) {
    positions[i] = samples[order[i]];
    shifts[i] = facing.samples[(order[i] + side + count) % count] - positions[i];
  }
  return { samples: buildPredecessors(positions, textLength), shifts };
}

/** The ends never go back from one suffix to the next (Kasai and others, 2001), so this compares O(n) symbols. */
function sharedEndsOf(text: Uint8Array, { samples, shifts }: Neighbours): Int32Array {
  const ends = sharedArray(Int32Array, shifts.length);
  for (let i = 0, end = 0; i < ends.length; i++) {
    const limit = text.length - Math.max(0, shifts[i]);
    end = Math.max(end, samples.positions[i]);
    while (end < limit && text[end] === text[end + shifts[i]]) end++;
    ends[i] = end;
  }
  return ends;
}

/** Indexes a text that begins and ends with a separator, in shared memory. */
export function buildRIndex(text: Uint8Array, visit?: RowVisitor, advance?: Advance): RIndex {
  const { length } = text;
  const reverse = sampledRuns(
    walkRuns(text.reverse(), (done) => advance?.(done / 2)),
    (position) => length - position,
  );
  const runs = walkRuns(text.reverse(), (done) => advance?.((1 + done) / 2), visit);
  const above = neighbours(runs.firsts, runs.lasts, -1, length);
  return {
    rows: length + 1,
    forward: sampledRuns(runs, (position) => position),
    reverse,
    above,
    below: neighbours(runs.lasts, runs.firsts, 1, length),
    sharedEnds: sharedEndsOf(text, above),
  };
}
