/**
 * The runs of a text's Burrows–Wheeler transform, from its prefix-free parse (Boucher and others, 2019).
 *
 * Each suffix of the text begins with exactly one phrase suffix longer than the overlap. Those are prefix-free, so the
 * dictionary's suffix array orders the text's suffixes up to ties, and the parse's suffix array breaks the ties. A tie
 * needs breaking only where different symbols come before it. Scratch space: 13 bytes for each symbol of the dictionary
 * and 12 for each phrase of the parse. The result takes 5 bytes a run.
 */
import { localArray, NumberList, withRoom } from '../memory/arrays.js';
import { buildLcp } from './lcp.js';
import { OVERLAP, type Parse } from './prefix-free-parse.js';
import { buildSuffixArray, countSmaller } from './suffix-array.js';

/** The transform of the text and one terminator. Run `i` repeats `symbols[i]` over the rows `[starts[i], starts[i + 1])`. */
export interface BwtRuns {
  readonly symbols: Uint8Array;
  readonly starts: Uint32Array;
}

class RunWriter {
  private symbols: Uint8Array = new Uint8Array(64);
  private readonly starts: NumberList = new NumberList();
  private rows: number = 0;
  private last: number = -1;

  write(symbol: number, count: number): void {
    if (symbol !== this.last) {
      if (this.starts.length === this.symbols.length) this.symbols = withRoom(this.symbols, this.starts.length + 1);
      this.symbols[this.starts.length] = this.last = symbol;
      this.starts.push(this.rows);
    }
    this.rows += count;
  }

  finish(): BwtRuns {
    const symbols = this.symbols.subarray(0, this.starts.length);
    this.starts.push(this.rows);
    return { symbols, starts: this.starts.view() };
  }
}

/** Where each phrase stands in the parse. A phrase's occurrences are `[starts[p], starts[p + 1])`, sorted by what follows. */
interface Occurrences {
  readonly starts: Int32Array;
  /** The rank, among the parse's suffixes, of the one that follows the occurrence. */
  readonly followers: Int32Array;
  /** The text's symbol before the occurrence. */
  readonly symbolsBefore: Uint8Array;
}

function listOccurrences({ dictionary, phraseStarts, phrases }: Parse, phraseRanks: Int32Array): Occurrences {
  const { length } = phrases;
  const ranked = localArray(Int32Array, length);
  ranked.set(phrases);
  const starts = countSmaller(ranked, phraseRanks.length);
  for (let at = 0; at < length; at++) ranked[at] = phraseRanks[phrases[at]];
  const order = buildSuffixArray(ranked, phraseRanks.length);
  const cursors = starts.slice();
  const followers = ranked;
  const symbolsBefore = localArray(Uint8Array, length);
  // The parse is read as a cycle, which puts the text's last symbol before the terminator.
  for (let rank = 0; rank < length; rank++) {
    const at = (order[rank] || length) - 1;
    const occurrence = cursors[phrases[at]]++;
    followers[occurrence] = rank;
    symbolsBefore[occurrence] = dictionary[phraseStarts[phrases[(at || length) - 1] + 1] - OVERLAP - 2];
  }
  return { starts, followers, symbolsBefore };
}

/** Writes the rows of the text's suffixes, one group of equal phrase suffixes at a time. */
class GroupWriter {
  readonly runs: RunWriter = new RunWriter();
  private readonly occurrences: Occurrences;
  /** The group: phrases that end alike, and the symbol before that ending in each. */
  private readonly phrases: NumberList = new NumberList();
  private readonly symbols: NumberList = new NumberList();
  private rows: number = 0;
  private mixed: boolean = false;
  private keys: Float64Array = new Float64Array(64);

  constructor(occurrences: Occurrences) {
    this.occurrences = occurrences;
  }

  /** A whole phrase is a group by itself, since no other holds its first window. */
  writeWhole(phrase: number): void {
    const { starts, symbolsBefore } = this.occurrences;
    for (let at = starts[phrase]; at < starts[phrase + 1]; at++) this.runs.write(symbolsBefore[at], 1);
  }

  add(phrase: number, symbol: number): void {
    this.phrases.push(phrase);
    this.symbols.push(symbol);
    this.rows += this.occurrences.starts[phrase + 1] - this.occurrences.starts[phrase];
    if (symbol !== this.symbols.items[0]) this.mixed = true;
  }

  flush(): void {
    if (this.mixed) this.interleave();
    else if (this.rows > 0) this.runs.write(this.symbols.items[0], this.rows);
    this.phrases.length = this.symbols.length = this.rows = 0;
    this.mixed = false;
  }

  private interleave(): void {
    const { starts, followers } = this.occurrences;
    const keys = (this.keys = withRoom(this.keys, this.rows)).subarray(0, this.rows);
    for (let member = 0, count = 0; member < this.phrases.length; member++) {
      const phrase = this.phrases.items[member];
      const symbol = this.symbols.items[member];
      for (let at = starts[phrase]; at < starts[phrase + 1]; at++) keys[count++] = followers[at] * 256 + symbol;
    }
    keys.sort();
    for (let i = 0; i < keys.length; i++) this.runs.write(keys[i] & 255, 1);
  }
}

/** O(dictionary + parse + t log t), for t rows in groups that need interleaving. */
export function buildBwtRuns(parse: Parse): BwtRuns {
  const { dictionary, phraseStarts } = parse;
  const order = buildSuffixArray(dictionary, 256);
  const lcp = buildLcp(dictionary, order);
  const phraseRanks = localArray(Int32Array, phraseStarts.length - 1);
  const phraseAt = localArray(Int32Array, dictionary.length);
  phraseRanks.forEach((_, phrase) => phraseAt.fill(phrase, phraseStarts[phrase], phraseStarts[phrase + 1]));
  for (let rank = 0, seen = 0; rank < order.length; rank++) {
    const position = order[rank];
    if (position === 0 || dictionary[position - 1] === 0) phraseRanks[phraseAt[position]] = seen++;
  }

  const groups = new GroupWriter(listOccurrences(parse, phraseRanks));
  for (let rank = 0; rank < order.length; rank++) {
    const position = order[rank];
    const phrase = phraseAt[position];
    const length = phraseStarts[phrase + 1] - 1 - position;
    if (length <= OVERLAP) continue;
    if (lcp[rank] < length) groups.flush();
    if (position === phraseStarts[phrase]) groups.writeWhole(phrase);
    else groups.add(phrase, dictionary[position - 1]);
  }
  groups.flush();
  return groups.runs.finish();
}
