/**
 * The bidirectional r-index (Arakawa, Navarro and Sadakane, 2022) of a text over `symbols.ts`: the run-length BWTs of
 * the text and of its reverse, with the suffix array's values only at the two ends of each run. `r-index-builder.ts`
 * makes it.
 *
 * A string is known by the three numbers of `bidirectional-bwt.ts` and by a *sample*: where one of its occurrences
 * starts. If all occurrences go on alike, the sample goes on with them. If not, each symbol that extends the string has
 * the end of a run among the string's rows, and that end is the new sample. The other occurrences are the sample's
 * neighbours in sorted order, which the functions φ and φ⁻¹ give (Gagie, Navarro and Prezza, 2020).
 *
 * The text has a terminator, so there is one more row than it has symbols. A run takes at most 19 bytes, and a run of
 * the forward BWT 24 more for φ and φ⁻¹. Every step is a predecessor search or two: O(log r).
 */
import type { NumberList } from '../memory/arrays.js';
import type { Extensions } from './bidirectional-bwt.js';
import { predecessor, type Predecessors } from './predecessors.js';
import { possibleSymbols, sortedPlace, symbolAt, type SymbolRanks } from './symbol-ranks.js';
import { SEPARATOR } from './symbols.js';

export const enum Run {
  /** Where a backward step takes the run's first row. */
  Target,
  /** The places in the text where the suffixes of its first and last rows begin; in the reverse BWT, the prefixes end. */
  FirstSample,
  LastSample,
  Size,
}

/** One direction's BWT (Mäkinen and Navarro, 2005). */
export interface SampledRuns {
  /** Each run's first row, and then the number of rows. */
  readonly starts: Predecessors;
  /** Each run's symbol, with the separator for the terminator. */
  readonly heads: SymbolRanks;
  /** A `Run` for each, by symbol and then by row, and a last one whose target is the number of rows. */
  readonly sorted: Int32Array;
}

/**
 * Maps a suffix to its neighbour in sorted order. Two neighbours in one run stay neighbours with their symbol before
 * them, so the map is a shift from one sample up to the next.
 */
export interface Neighbours {
  readonly samples: Predecessors;
  readonly shifts: Int32Array;
}

export interface RIndex {
  readonly rows: number;
  readonly forward: SampledRuns;
  readonly reverse: SampledRuns;
  /** φ and φ⁻¹. */
  readonly above: Neighbours;
  readonly below: Neighbours;
  /** For each sample of `above`: where the prefix ends that its suffix shares with the one above (the PLCP array). */
  readonly sharedEnds: Int32Array;
}

/** The runs of both BWTs. */
export function runCount({ forward, reverse }: RIndex): number {
  return forward.starts.positions.length + reverse.starts.positions.length - 2;
}

/**
 * Steps in one direction's BWT. In the other direction the extensions share out the string's interval in order.
 * Their samples are `keptSample` if the rows lie in one run, and otherwise `sampleLead` before a run's sample.
 */
function extend(
  { starts, heads, sorted }: SampledRuns,
  rank: number,
  otherRank: number,
  count: number,
  keptSample: number,
  sampleLead: number,
  ranks: Int32Array,
  otherRanks: Int32Array,
  { counts, samples }: Extensions,
): number {
  const firstRun = predecessor(starts, rank);
  const firstSymbol = symbolAt(heads, firstRun);
  const skipped = rank - starts.positions[firstRun];
  if (rank + count <= starts.positions[firstRun + 1]) {
    if (firstSymbol === SEPARATOR) return 0;
    ranks[firstSymbol] = sorted[Run.Size * sortedPlace(heads, firstRun, firstSymbol) + Run.Target] + skipped;
    otherRanks[firstSymbol] = otherRank;
    counts[firstSymbol] = count;
    samples[firstSymbol] = keptSample;
    return 1 << firstSymbol;
  }
  const lastRun = predecessor(starts, rank + count - 1);
  const lastSymbol = symbolAt(heads, lastRun);
  const taken = rank + count - starts.positions[lastRun];
  let symbols = 0;
  let otherEnd = otherRank + count;
  for (let untried = possibleSymbols(heads, firstRun, lastRun - firstRun + 1); untried !== 0;) {
    const symbol = 31 - Math.clz32(untried);
    untried ^= 1 << symbol;
    // The symbol's runs in `[from, to)` end among the rows. Without one, it can only be the last run's, which begins there.
    const from = Run.Size * sortedPlace(heads, firstRun, symbol);
    const to = Run.Size * sortedPlace(heads, lastRun, symbol);
    if (from === to && symbol !== lastSymbol) continue;
    ranks[symbol] = sorted[from + Run.Target] + (symbol === firstSymbol ? skipped : 0);
    counts[symbol] = sorted[to + Run.Target] + (symbol === lastSymbol ? taken : 0) - ranks[symbol];
    otherRanks[symbol] = otherEnd -= counts[symbol];
    samples[symbol] = sorted[from + (from < to ? Run.LastSample : Run.FirstSample)] - sampleLead;
    symbols |= 1 << symbol;
  }
  return symbols;
}

/** Puts a symbol before a string that has no separator. Returns the symbols that occur there, as a set. */
export function extendLeft(
  { forward }: RIndex,
  forwardRank: number,
  reverseRank: number,
  count: number,
  sample: number,
  into: Extensions,
): number {
  return extend(forward, forwardRank, reverseRank, count, sample - 1, 1, into.forwardRanks, into.reverseRanks, into);
}

/** As `extendLeft`, with the symbol after a string of `length` symbols. */
export function extendRight(
  { reverse }: RIndex,
  forwardRank: number,
  reverseRank: number,
  count: number,
  sample: number,
  length: number,
  into: Extensions,
): number {
  return extend(reverse, reverseRank, forwardRank, count, sample, length, into.reverseRanks, into.forwardRanks, into);
}

/** Appends where the `count` occurrences of a string of `length` symbols start, in no order. O(log r) for each. */
export function locate(index: RIndex, sample: number, count: number, length: number, found: NumberList): void {
  const { above, below, sharedEnds } = index;
  found.push(sample);
  let missing = count - 1;
  // The sample's row is not known, so the way up ends where a suffix no longer shares the string. The rest lie below.
  for (let position = sample; missing > 0; missing--) {
    const stretch = predecessor(above.samples, position);
    if (sharedEnds[stretch] - position < length) break;
    found.push((position += above.shifts[stretch]));
  }
  for (let position = sample; missing > 0; missing--)
    found.push((position += below.shifts[predecessor(below.samples, position)]));
}
