import { appendRun, lengthOf, Operation, operationOf, readLetters, walkLetters, type Cigar } from '../cigar.js';

/**
 * Takes a CIGAR that turns all of the target into all of the read, and was put together from parts. Moves each gap left over
 * the matches that allow it, and joins it to a gap of its kind that it meets. No gap moves to the very start. O(letters).
 */
export function withGapsLeftmost(cigar: Cigar, read: Uint8Array, target: Uint8Array): Cigar {
  const runs = cigar.slice();
  const reversed: Cigar = [];
  for (let i = runs.length - 1, at = read.length, position = target.length; i >= 0; i--) {
    const operation = operationOf(runs[i]);
    if (operation >= Operation.Insertion && i > 0 && operationOf(runs[i - 1]) === Operation.Match) {
      const most = lengthOf(runs[i - 1]) - (i === 1 ? 1 : 0);
      const before = at - readLetters(runs[i]) - 1;
      let shift = 0;
      if (operation === Operation.Insertion)
        while (shift < most && read[before - shift] === read[at - 1 - shift]) shift++;
      else while (shift < most && read[before - shift] === target[position - 1 - shift]) shift++;
      appendRun(reversed, Operation.Match, shift);
      runs[i - 1] -= 4 * shift;
      at -= shift;
      position -= shift;
      if (lengthOf(runs[i - 1]) === 0 && operationOf(runs[i - 2]) === operation) {
        runs[i - 2] += 4 * lengthOf(runs[i]);
        i--;
        continue;
      }
    }
    appendRun(reversed, operation, lengthOf(runs[i]));
    at -= readLetters(runs[i]);
    position -= walkLetters(runs[i]);
  }
  return reversed.reverse();
}
