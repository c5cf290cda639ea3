// CIGARs between two fixed ends, for the rare letters that no extension aligns. Both texts are letters' codes.
import { N } from '../../text/letters.js';
import { appendRun, Operation } from '../cigar.js';
import { tallyOf } from './alignment.js';

/** Up to this many letters on both sides of a gap are the errors at its edges, and are compared one to one. */
export const FEW_LOOSE_LETTERS: number = 50;
/** How far an alignment may stray from the diagonals of its two ends. */
const MARGIN: number = 48;
/** Unrelated letters take about 0.53 edits each. Fewer show a poorly read copy of the same place. */
const MOST_EDITS_A_LETTER: number = 0.47;

function compared(a: number, b: number): Operation {
  return a === b && a !== N ? Operation.Match : Operation.Mismatch;
}

/** One gap, placed so that most of the other letters match. O(the shorter text). */
function withOneGap(read: Uint8Array, walk: Uint8Array): number[] {
  const loose = Math.min(read.length, walk.length);
  const before = (i: number): Operation => compared(read[i], walk[i]);
  const after = (i: number): Operation => compared(read[read.length - loose + i], walk[walk.length - loose + i]);
  let split = 0;
  for (let i = 0, gained = 0, most = 0; i < loose; i++) {
    gained += Number(before(i) === Operation.Match) - Number(after(i) === Operation.Match);
    if (gained > most) [split, most] = [i + 1, gained];
  }
  const cigar: number[] = [];
  for (let i = 0; i < split; i++) appendRun(cigar, before(i), 1);
  appendRun(cigar, Operation.Insertion, read.length - loose);
  appendRun(cigar, Operation.Deletion, walk.length - loose);
  for (let i = split; i < loose; i++) appendRun(cigar, after(i), 1);
  return cigar;
}

/** The fewest edits within a band, by dynamic programming. O(read × (difference in length + `MARGIN`)). */
function withFewestEdits(read: Uint8Array, walk: Uint8Array): number[] {
  // Column c of row i faces the walk's first i + least + c letters.
  const least = Math.min(0, walk.length - read.length) - MARGIN;
  const width = Math.abs(walk.length - read.length) + 2 * MARGIN + 1;
  const moves = new Uint8Array((read.length + 1) * width);
  const edits = new Int32Array(width + 1).fill(1 << 30);
  for (let i = 0; i <= read.length; i++) {
    for (let c = Math.max(0, -i - least); c < width && i + least + c <= walk.length; c++) {
      const j = i + least + c;
      let move = i > 0 && j > 0 ? compared(read[i - 1], walk[j - 1]) : Operation.Match;
      let fewest = i + j === 0 ? 0 : edits[c] + (move === Operation.Match ? 0 : 1);
      if (edits[c + 1] + 1 < fewest) {
        fewest = edits[c + 1] + 1;
        move = Operation.Insertion;
      }
      if (c > 0 && edits[c - 1] + 1 < fewest) {
        fewest = edits[c - 1] + 1;
        move = Operation.Deletion;
      }
      edits[c] = fewest;
      moves[i * width + c] = move;
    }
  }
  const reversed: number[] = [];
  for (let i = read.length, j = walk.length; i + j > 0;) {
    const move: Operation = moves[i * width + j - i - least];
    appendRun(reversed, move, 1);
    if (move !== Operation.Deletion) i--;
    if (move !== Operation.Insertion) j--;
  }
  return reversed.reverse();
}

/** Turns the walk's letters into the read's: by one gap, letter by letter if they are related, or else by two gaps. */
export function fillGap(read: Uint8Array, walk: Uint8Array): number[] {
  const loose = Math.min(read.length, walk.length);
  const longer = Math.max(read.length, walk.length);
  const oneGap = withOneGap(read, walk);
  if (loose <= FEW_LOOSE_LETTERS || 4 * tallyOf(oneGap).matches >= 3 * loose) return oneGap;
  if (longer - loose <= MOST_EDITS_A_LETTER * longer) {
    const cigar = withFewestEdits(read, walk);
    if (tallyOf(cigar).edits <= MOST_EDITS_A_LETTER * longer) return cigar;
  }
  const cigar: number[] = [];
  appendRun(cigar, Operation.Insertion, read.length);
  appendRun(cigar, Operation.Deletion, walk.length);
  return cigar;
}
