/**
 * Suffix sorting by induction (SA-IS: Nong, Zhang and Chan, 2009).
 *
 * A suffix is *S* if it is smaller than the next one and *L* otherwise; an *LMS* suffix is an S that follows an L. The
 * text ends with a virtual sentinel below every symbol. O(n + alphabet) time. Besides the 4n bytes of the result, a
 * level takes 4 bytes for each LMS suffix and 8 for each symbol of its alphabet; a level is at most half the last.
 */
import type { Advance } from '../io/phases.js';
import { localArray } from '../memory/arrays.js';

type Text = Uint8Array | Int32Array;

/** Sets each symbol's cursor to the start of its bucket, or with `side` 1 to the end. */
function resetCursors(cursors: Int32Array, bucketStarts: Int32Array, side: 0 | 1): void {
  cursors.set(bucketStarts.subarray(side, side + cursors.length));
}

/** Places the L suffixes. An entry is complemented when its predecessor is not this pass's to place. */
function induceLarger(text: Text, order: Int32Array, cursors: Int32Array): void {
  const last = text.length - 1;
  order[cursors[text[last]]++] = text[last - 1] < text[last] ? ~last : last;
  for (let rank = 0; rank <= last; rank++) {
    const entry = order[rank];
    order[rank] = ~entry;
    if (entry <= 0) continue;
    const suffix = entry - 1;
    const symbol = text[suffix];
    order[cursors[symbol]++] = suffix > 0 ? suffix ^ ((text[suffix - 1] - symbol) >> 31) : 0;
  }
}

/** Places the S suffixes and undoes the complements. Lists the LMS suffixes, largest last, in `sortedLms`. */
function induceSmaller(text: Text, order: Int32Array, cursors: Int32Array, sortedLms: Int32Array): void {
  let unlisted = sortedLms.length;
  for (let rank = text.length - 1; rank >= 0; rank--) {
    const entry = order[rank];
    if (entry > 0) {
      const suffix = entry - 1;
      const symbol = text[suffix];
      order[--cursors[symbol]] = suffix > 0 ? suffix ^ ((symbol - text[suffix - 1]) >> 31) : ~0;
    } else {
      const suffix = ~entry;
      order[rank] = suffix;
      // The S suffixes of a bucket are those that this pass has placed: at or above its cursor.
      if (unlisted > 0 && suffix > 0 && rank >= cursors[text[suffix]]) sortedLms[--unlisted] = suffix;
    }
  }
}

/** Sorts all suffixes from the LMS ones: fully if `lms` is sorted, otherwise by their first LMS substring. */
function induce(text: Text, order: Int32Array, bucketStarts: Int32Array, lms: Int32Array, sortedLms: Int32Array): void {
  const cursors = localArray(Int32Array, bucketStarts.length - 1);
  order.fill(0);
  resetCursors(cursors, bucketStarts, 1);
  for (let i = lms.length - 1; i >= 0; i--) order[--cursors[text[lms[i]]]] = lms[i];
  resetCursors(cursors, bucketStarts, 0);
  induceLarger(text, order, cursors);
  resetCursors(cursors, bucketStarts, 1);
  induceSmaller(text, order, cursors, sortedLms);
}

/** The LMS positions, ascending. */
function findLms(text: Text, scratch: Int32Array): Int32Array {
  let first = text.length - 1;
  for (let position = text.length - 1, smaller = 0; position > 0; position--) {
    const previousSmaller = (text[position - 1] - text[position] - smaller) >>> 31;
    scratch[first] = position;
    first -= smaller & ~previousSmaller;
    smaller = previousSmaller;
  }
  const lms = localArray(Int32Array, text.length - 1 - first);
  lms.set(scratch.subarray(first + 1));
  return lms;
}

/** Replaces `sortedLms` by the text of the LMS substrings' ranks, and returns how many are distinct. */
function nameSubstrings(text: Text, lms: Int32Array, sortedLms: Int32Array, scratch: Int32Array): number {
  // LMS positions are two or more apart, so half a position is a slot of its own. The substring that takes in the
  // sentinel equals no other, and is given length 0.
  for (let i = 0; i < lms.length; i++) scratch[lms[i] >> 1] = i + 1 < lms.length ? lms[i + 1] - lms[i] + 1 : 0;
  let names = 0;
  for (let i = 0, previous = 0, previousLength = -1; i < lms.length; i++) {
    const position = sortedLms[i];
    const length = scratch[position >> 1];
    let agreed = 0;
    if (length === previousLength)
      while (agreed < length && text[position + agreed] === text[previous + agreed]) agreed++;
    if (length !== previousLength || agreed < length) names++;
    scratch[position >> 1] = names - 1;
    previous = position;
    previousLength = length;
  }
  for (let i = 0; i < lms.length; i++) sortedLms[i] = scratch[lms[i] >> 1];
  return names;
}

/** For each symbol, and one past the last, how many symbols of the text are smaller. */
export function countSmaller(text: Text, alphabetSize: number): Int32Array {
  const bucketStarts = localArray(Int32Array, alphabetSize + 1);
  for (let position = 0; position < text.length; position++) bucketStarts[text[position] + 1]++;
  for (let symbol = 0; symbol < alphabetSize; symbol++) bucketStarts[symbol + 1] += bucketStarts[symbol];
  return bucketStarts;
}

/** As `buildSuffixArray`, into `order`, which has the text's length. Recurses at most 31 deep. */
export function sortSuffixes(text: Text, alphabetSize: number, order: Int32Array, advance?: Advance): Int32Array {
  if (text.length < 2) return order.fill(0);
  const bucketStarts = countSmaller(text, alphabetSize);
  const lms = findLms(text, order);
  const reduced = localArray(Int32Array, lms.length);
  induce(text, order, bucketStarts, lms, reduced);
  advance?.(0.25);

  const names = nameSubstrings(text, lms, reduced, order);
  const reducedOrder = order.subarray(0, lms.length);
  if (names < lms.length)
    sortSuffixes(reduced, names, reducedOrder, advance && ((done = 0) => advance(0.35 + 0.4 * done)));
  else for (let i = 0; i < lms.length; i++) reducedOrder[reduced[i]] = i;

  advance?.(0.75);
  for (let i = 0; i < lms.length; i++) reduced[i] = lms[reducedOrder[i]];
  induce(text, order, bucketStarts, reduced, new Int32Array(0));
  return order;
}

/**
 * The starts of the text's suffixes in lexicographic order; a proper prefix sorts first. Symbols are in
 * `[0, alphabetSize)` and the text is shorter than 2^31. `advance` hears a rough estimate between the passes.
 */
export function buildSuffixArray(text: Text, alphabetSize: number, advance?: Advance): Int32Array {
  return sortSuffixes(text, alphabetSize, localArray(Int32Array, text.length), advance);
}
