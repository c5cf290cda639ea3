import { N } from '../../text/letters.js';
import { firstWhere } from '../../memory/arrays.js';

export const WORD_LETTERS: number = 15;
const REPEATED: number = -1;

/** Each word of the letters, with the position where it starts, or `REPEATED`. */
function wordsOf(letters: Uint8Array): Map<number, number> {
  const words = new Map<number, number>();
  for (let at = 0, word = 0, known = 0; at < letters.length; at++) {
    word = ((word << 2) | (letters[at] & 3)) & ((1 << (2 * WORD_LETTERS)) - 1);
    known = letters[at] === N ? 0 : known + 1;
    if (known >= WORD_LETTERS) words.set(word, words.has(word) ? REPEATED : at + 1 - WORD_LETTERS);
  }
  return words;
}

/**
 * Of the words that each text has exactly once, the most that come in the same order in both, as their positions in each.
 * O(n log n), by patience sorting.
 */
export function sharedWords(read: Uint8Array, target: Uint8Array): [number, number][] {
  const inTarget = wordsOf(target);
  const pairs: [number, number][] = [];
  const before: number[] = [];
  const tails: number[] = [];
  for (const [word, at] of wordsOf(read)) {
    const position = inTarget.get(word) ?? REPEATED;
    if (at === REPEATED || position === REPEATED) continue;
    const length = firstWhere(tails, (tail) => pairs[tail][1] > position);
    before.push(length > 0 ? tails[length - 1] : -1);
    tails[length] = pairs.push([at, position]) - 1;
  }
  const ordered: [number, number][] = [];
  for (let pair = tails.at(-1) ?? -1; pair >= 0; pair = before[pair]) ordered.push(pairs[pair]);
  return ordered.reverse();
}
