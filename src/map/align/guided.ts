import { N } from '../../text/letters.js';
import { appendCigar, appendRun, Operation, type Cigar } from '../cigar.js';
import { ALIGNING, CHAINING, MISMATCH_LOSS } from '../parameters.js';
import { withGapsLeftmost } from './gap-shifting.js';
import { SHIFT_LOSS } from './gapless.js';
import type { LinearAligner } from './linear-aligner.js';

/** `read[start, end)` matches the target on a diagonal. */
interface Block {
  start: number;
  end: number;
  readonly diagonal: number;
}

/**
 * Aligns a read to a target from end to end. The marks, which ascend from 0 in both, are places that probably face each other.
 * A long read keeps the exact matches around them, and only the rest goes through a matrix.
 */
export function alignGuided(
  aligner: LinearAligner,
  isNoisy: boolean,
  read: Uint8Array,
  target: Uint8Array,
  ats: readonly number[],
  positions: readonly number[],
): Cigar {
  const cigar: Cigar = [];
  if (appendIfGapless(cigar, read, 0, read.length, target, 0, target.length)) return cigar;
  if (read.length <= ALIGNING.exactLetters) return alignShort(aligner, read, target);
  const blocks = blocksAround(read, target, ats, positions);
  freeLongShifts(blocks, isNoisy);
  let at = 0;
  let position = 0;
  // The diagonals of the blocks that were given up since the last one that was kept.
  let least = 0;
  let most = 0;
  for (let i = 0; i < blocks.length; i++) {
    const { end, diagonal } = blocks[i];
    const start = Math.max(blocks[i].start, at, position - diagonal);
    least = Math.min(least, diagonal);
    most = Math.max(most, diagonal);
    if (start >= end && i + 1 < blocks.length) continue;
    if (!appendIfGapless(cigar, read, at, start, target, position, start + diagonal)) {
      const strayed = Math.max(Math.min(position - at, diagonal) - least, most - Math.max(position - at, diagonal));
      const shorter = Math.min(start - at, start + diagonal - position);
      const margin =
        strayed +
        ALIGNING.leastMargin +
        Math.floor(Math.min(shorter / ALIGNING.lettersADiagonal, 2 * Math.sqrt(shorter)));
      appendCigar(
        cigar,
        aligner.alignWithin(read.subarray(at, start), target.subarray(position, start + diagonal), margin),
      );
    }
    at = Math.max(start, end);
    appendRun(cigar, Operation.Match, at - start);
    position = at + diagonal;
    least = most = diagonal;
  }
  return withGapsLeftmost(cigar, read, target);
}

/** Some best CIGAR has all the matches that the two start and end with, so only the letters between those need a matrix. */
function alignShort(aligner: LinearAligner, read: Uint8Array, target: Uint8Array): Cigar {
  const most = Math.min(read.length, target.length);
  const shift = target.length - read.length;
  let [head, end] = [0, read.length];
  while (end > read.length - most && read[end - 1] === target[end - 1 + shift] && read[end - 1] !== N) end--;
  while (head < most - (read.length - end) && read[head] === target[head] && read[head] !== N) head++;
  head = Math.max(0, head - ALIGNING.keptMatches);
  const cigar: Cigar = [];
  appendRun(cigar, Operation.Match, head);
  appendCigar(cigar, aligner.align(read.subarray(head, end), target.subarray(head, end + shift)));
  appendRun(cigar, Operation.Match, read.length - end);
  return head > 0 ? withGapsLeftmost(cigar, read, target) : cigar;
}

/** The exact matches through the marks, trimmed, between two empty blocks for the ends. */
function blocksAround(
  read: Uint8Array,
  target: Uint8Array,
  ats: readonly number[],
  positions: readonly number[],
): Block[] {
  const blocks: Block[] = [{ start: 0, end: 0, diagonal: 0 }];
  for (let mark = 0, reached = 0; mark < ats.length; mark++) {
    const diagonal = positions[mark] - ats[mark];
    const last = blocks[blocks.length - 1];
    if (diagonal === last.diagonal && ats[mark] < reached) continue;
    let start = ats[mark];
    let end = start;
    // In a tandem repeat, each of many marks might match for the whole of its length.
    const from = Math.max(0, -diagonal, mark > 0 ? ats[mark - 1] : 0);
    const to = Math.min(read.length, target.length - diagonal);
    while (start > from && read[start - 1] === target[start - 1 + diagonal] && read[start - 1] !== N) start--;
    for (let next = mark + 1; end < to && read[end] === target[end + diagonal] && read[end] !== N; end++) {
      if (next < ats.length && end === ats[next] && positions[next++] !== end + diagonal) break;
    }
    reached = end;
    if (end - start > 2 * ALIGNING.matchTrim)
      blocks.push({ start: start + ALIGNING.matchTrim, end: end - ALIGNING.matchTrim, diagonal });
  }
  blocks.push({ start: read.length, end: read.length, diagonal: target.length - read.length });
  return blocks;
}

/** In a tandem repeat an anchor may lie in any copy. So the blocks give up their letters around each long shift of the diagonal. */
function freeLongShifts(blocks: Block[], isNoisy: boolean): void {
  const windows: [number, number, number][] = [];
  for (let i = 1; i < blocks.length; i++) {
    const shift = Math.abs(blocks[i].diagonal - blocks[i - 1].diagonal);
    const drift = isNoisy ? ALIGNING.longShift + CHAINING.drift * (blocks[i].start - blocks[i - 1].end) : 0;
    if (shift < ALIGNING.longShift + drift) continue;
    const flank =
      Math.min(ALIGNING.freeFlank + 2 * shift, Math.floor(ALIGNING.freeCells / shift / 2)) >> (isNoisy ? 2 : 0);
    windows.push([i, blocks[i - 1].end - flank, blocks[i].start + flank]);
  }
  for (const [next, from, to] of windows) {
    for (let i = next - 1; i > 0 && Math.max(blocks[i].start, blocks[i].end) > from; i--)
      blocks[i].end = Math.min(blocks[i].end, from);
    for (let i = next; i + 1 < blocks.length && Math.min(blocks[i].start, blocks[i].end) < to; i++)
      blocks[i].start = Math.max(blocks[i].start, to);
  }
}

/** False, with nothing added, unless the two parts have so few mismatches that no CIGAR with gaps can score more. */
function appendIfGapless(
  cigar: Cigar,
  read: Uint8Array,
  start: number,
  end: number,
  target: Uint8Array,
  targetStart: number,
  targetEnd: number,
): boolean {
  const diagonal = targetStart - start;
  if (targetEnd - end !== diagonal) return false;
  for (let at = start, loss = 0; at < end; at++)
    if ((read[at] !== target[at + diagonal] || read[at] === N) && (loss += MISMATCH_LOSS) > SHIFT_LOSS) return false;
  let matched = start;
  for (let at = start; at < end; at++) {
    if (read[at] === target[at + diagonal] && read[at] !== N) continue;
    appendRun(cigar, Operation.Match, at - matched);
    appendRun(cigar, Operation.Mismatch, 1);
    matched = at + 1;
  }
  appendRun(cigar, Operation.Match, end - matched);
  return true;
}
