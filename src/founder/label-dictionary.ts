import { nodeLength, segmentCount, type Graph } from '../graph/graph.js';
import { localArray, NumberList } from '../memory/arrays.js';
import { agreeFrom, letterAt, N } from '../text/letters.js';

/** Above this the table of keys would leave the cache for no gain. */
const MAX_KEY_LETTERS: number = 13;
/** With this many keys for each label, most places in a text have a key that no label has. */
const KEYS_PER_LABEL: number = 64;
/** A comparison that gets this far is worth remembering: it is in a repeat, or has found its label. */
const LONG_MATCH: number = 32;

/** Where a label last had a long match in the text, and how many letters agreed. */
interface LongMatch {
  at: number;
  length: number;
  /** By shift: how far the label agrees with itself. */
  readonly overlaps: Map<number, number>;
}

/** A place from which the rest of a text is the beginning of the sorted labels `[low, high)`. */
const enum OpenStart {
  At,
  Low,
  High,
  Size,
}

/** Takes a label's occurrence. Any answer but `undefined` ends the search. */
export type Judge<T> = (segment: number, at: number) => T | undefined;

/**
 * Finds where the labels of some segments, none with an `N`, occur in a text. It keeps them sorted, and only those
 * that have no other as a prefix, so that the one label that can start at a place is the last that sorts before it.
 *
 * A string's *key* is its first letters as a number, padded with `A`. Unlike an automaton this takes no memory for each
 * letter: 8 bytes a label, and at most 8 MB for a bit a key.
 */
export class LabelDictionary {
  /** The length of the longest label kept. */
  readonly longest: number = 0;
  /** Whether the last `searchAcross` came to the end of its text while a label still matched. */
  ranOut: boolean = false;
  private readonly keyLetters: number;
  private readonly segments: Uint32Array;
  private readonly keys: Uint32Array;
  /** A bit for each key that a string can have if it starts with a label. */
  private readonly usedKeys: Int32Array;
  /** By segment, for the text that is being searched. */
  private readonly longMatches: Map<number, LongMatch> = new Map();
  /** Those of the text that `search` was last given, from right to left, but for the last letters that make no key. */
  private readonly openStarts: NumberList = new NumberList();
  /** The least of the labels that the last `labelAt` ran out of text for, or -1. */
  private firstOpen: number = -1;

  constructor(
    private readonly graph: Graph,
    segments: Uint32Array,
  ) {
    this.keyLetters = Math.min(MAX_KEY_LETTERS, Math.ceil(Math.log2(KEYS_PER_LABEL * (segments.length + 1)) / 2));
    this.usedKeys = localArray(Int32Array, 4 ** this.keyLetters / 32);
    const kept = new NumberList();
    const keys = new NumberList();
    let last = -1;
    for (const segment of this.sortByLabel(segments)) {
      if (last >= 0 && this.commonPrefix(last, segment) === nodeLength(graph, 2 * last)) continue;
      const length = nodeLength(graph, 2 * segment);
      const first = this.keyOf(segment);
      const end = first + 4 ** Math.max(0, this.keyLetters - length);
      for (let key = first; key < end; key++) this.usedKeys[key >>> 5] |= 1 << (key & 31);
      kept.push((last = segment));
      keys.push(first);
      this.longest = Math.max(this.longest, length);
    }
    this.segments = kept.view();
    this.keys = keys.view();
  }

  /** The code of a label's letter, or -1 past its end. */
  private letterOf(segment: number, offset: number): number {
    const position = this.graph.labelStarts[segment] + offset;
    return position < this.graph.labelStarts[segment + 1] ? letterAt(this.graph.letters, position) : -1;
  }

  private keyOf(segment: number): number {
    let key = 0;
    for (let offset = 0; offset < this.keyLetters; offset++)
      key = (key << 2) | Math.max(0, this.letterOf(segment, offset));
    return key;
  }

  private commonPrefix(a: number, b: number): number {
    const { letters, labelStarts } = this.graph;
    const limit = Math.min(nodeLength(this.graph, 2 * a), nodeLength(this.graph, 2 * b));
    return agreeFrom(letters.words, labelStarts[a], letters.words, labelStarts[b], limit);
  }

  private sortByLabel(segments: Uint32Array): Uint32Array {
    const keys = localArray(Uint32Array, segmentCount(this.graph));
    for (const segment of segments) keys[segment] = this.keyOf(segment);
    return segments.toSorted((a, b) => {
      if (keys[a] !== keys[b]) return keys[a] - keys[b];
      const shared = this.commonPrefix(a, b);
      return this.letterOf(a, shared) - this.letterOf(b, shared);
    });
  }

  /** How many letters of the label agree with `text[at, end)`, given that `known` do. */
  private compareOn(segment: number, text: Uint8Array, at: number, end: number, known: number): number {
    while (at + known < end && this.letterOf(segment, known) === text[at + known]) known++;
    return known;
  }

  /**
   * How many letters of the label agree with `text[at, end)`, given that `known` do. In a tandem repeat every period starts a long match, and
   * reading each anew would take quadratic time. So, as in the Z algorithm, a match that reaches the label's last one
   * goes on for as long as both that match and the label's overlap with itself do.
   */
  private matchLength(segment: number, text: Uint8Array, at: number, end: number, known: number): number {
    let length = this.compareOn(segment, text, at, Math.min(end, at + known + LONG_MATCH), known);
    if (length < known + LONG_MATCH) return length;
    let last = this.longMatches.get(segment);
    if (last === undefined) this.longMatches.set(segment, (last = { at: end, length: 0, overlaps: new Map() }));
    const shift = last.at - at;
    length = this.compareOn(segment, text, at, Math.min(end, last.at), length);
    if (length >= shift && last.length > 0) {
      const overlap = last.overlaps.get(shift) ?? this.selfOverlap(segment, shift);
      last.overlaps.set(shift, overlap);
      length = Math.max(length, shift + Math.min(overlap, last.length));
    }
    last.at = at;
    return (last.length = this.compareOn(segment, text, at, end, length));
  }

  private selfOverlap(segment: number, shift: number): number {
    const { words } = this.graph.letters;
    const start = this.graph.labelStarts[segment];
    return agreeFrom(words, start, words, start + shift, nodeLength(this.graph, 2 * segment) - shift);
  }

  /**
   * The segment whose label starts at `text[at]`, or -1. The text has no `N` in `[at, end)`, and ends there. Only the
   * sorted labels `[low, high)` are tried, whose first `known` letters agree with it.
   */
  private labelAt(
    text: Uint8Array,
    at: number,
    end: number,
    key: number,
    low: number,
    high: number,
    known: number,
  ): number {
    for (this.firstOpen = -1; low < high;) {
      const middle = (low + high) >>> 1;
      let order = this.keys[middle] - key;
      // Keys alone settle the order, except with the last label up to this key, which may be a short prefix.
      if (order === 0 || (order < 0 && (middle + 1 === this.keys.length || this.keys[middle + 1] > key))) {
        const segment = this.segments[middle];
        const offset = this.matchLength(segment, text, at, end, known);
        if (this.letterOf(segment, offset) < 0) return segment;
        if (at + offset === end) this.firstOpen = middle;
        order = at + offset < end ? this.letterOf(segment, offset) - text[at + offset] : 1;
      }
      if (order < 0) low = middle + 1;
      else high = middle;
    }
    return -1;
  }

  /** Notes the labels that begin with `text[at, end)`, of which `labelAt` has just found the first. */
  private addOpenStart(text: Uint8Array, at: number, end: number): void {
    const { firstOpen, keys, openStarts } = this;
    let low = firstOpen + 1;
    for (let high = keys.length; low < high;) {
      const middle = (low + high) >>> 1;
      const isOpen =
        keys[middle] === keys[firstOpen] && at + this.matchLength(this.segments[middle], text, at, end, 0) === end;
      if (isOpen) low = middle + 1;
      else high = middle;
    }
    const open = openStarts.length;
    const items = openStarts.extend(OpenStart.Size);
    items[open + OpenStart.At] = at;
    items[open + OpenStart.Low] = firstOpen;
    items[open + OpenStart.High] = low;
  }

  /** Tries the starts `[from, to)` of `text[0, length)` from right to left, and tells `onOpen` where the text runs out. */
  private scan<T>(
    text: Uint8Array,
    length: number,
    from: number,
    to: number,
    judge: Judge<T>,
    onOpen: (at: number) => void,
  ): T | undefined {
    const { usedKeys } = this;
    if (this.longMatches.size > 0) this.longMatches.clear();
    const firstLetterShift = 2 * (this.keyLetters - 1);
    for (let at = length - 1, end = length, key = 0; at >= from; at--) {
      if (text[at] === N) {
        end = at;
        key = 0;
        continue;
      }
      key = (text[at] << firstLetterShift) | (key >>> 2);
      if (at >= to || ((usedKeys[key >>> 5] >>> (key & 31)) & 1) === 0) continue;
      const segment = this.labelAt(text, at, end, key, 0, this.segments.length, 0);
      if (segment < 0 && this.firstOpen >= 0 && end === length) onOpen(at);
      const answer = segment < 0 ? undefined : judge(segment, at);
      if (answer !== undefined) return answer;
    }
    return undefined;
  }

  /** Looks for labels within the letter codes `text[0, length)`, and returns the first answer of `judge`. */
  search<T>(text: Uint8Array, length: number, judge: Judge<T>): T | undefined {
    this.openStarts.length = 0;
    return this.scan(text, length, 0, length, judge, (at) => {
      if (at + this.keyLetters <= length) this.addOpenStart(text, at, length);
    });
  }

  /**
   * As `search`, for the labels that start in the text that it was last given, `text[0, boundary)`, and go on into
   * `text[boundary, length)`, which has no `N`. The first part is not read again, except for its last few letters.
   */
  searchAcross<T>(text: Uint8Array, boundary: number, length: number, judge: Judge<T>): T | undefined {
    const { items, length: size } = this.openStarts;
    this.ranOut = false;
    let answer = this.scan(text, length, Math.max(0, boundary - this.keyLetters + 1), boundary, judge, this.runOut);
    for (let open = 0; answer === undefined && open < size; open += OpenStart.Size) {
      const at = items[open + OpenStart.At];
      const low = items[open + OpenStart.Low];
      const segment = this.labelAt(text, at, length, this.keys[low], low, items[open + OpenStart.High], boundary - at);
      if (segment >= 0) answer = judge(segment, at);
      else if (this.firstOpen >= 0) this.runOut();
    }
    return answer;
  }

  private readonly runOut = (): void => {
    this.ranOut = true;
  };
}
