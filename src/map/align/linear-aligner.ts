import { appendCigar, appendRun, Operation, type Cigar } from '../cigar.js';
import { gapCost, type Costs } from '../costs.js';
import { withGapsLeftmost } from './gap-shifting.js';
import { cellCount, Matrix } from './matrix.js';
import { sharedWords } from './shared-words.js';

/** The CIGAR turns `target[targetStart, targetEnd)` into `read[start, end)`. The score is in the costs' units, clips included. */
export interface LocalAlignment {
  readonly start: number;
  readonly end: number;
  readonly targetStart: number;
  readonly targetEnd: number;
  readonly score: number;
  readonly cigar: Cigar;
}

// The graph of a VCF depends on what `align` returns, and so on these. They cannot change.
/** The largest matrix: 32 MB. */
export const MOST_CELLS: number = 1 << 23;
/** A first try strays this far from the diagonals of its two ends. */
const FIRST_MARGIN: number = 8;
/** Texts that are too long for a matrix are cut at shared words, at least this far apart... */
const CUT_SPACING: number = 256;
/** ...and with this many more words in a row on either side, which chance does not give. */
const CUT_SUPPORT: number = 8;
/** Without such words, they are aligned from both ends, in a band of this margin, and what is left becomes gaps. */
const END_MARGIN: number = 64;

/** Aligns two strings of letters' codes under two-piece affine costs. It is the only code that decides a CIGAR with gaps. */
export class LinearAligner {
  private readonly matrix: Matrix;

  constructor(
    private readonly costs: Costs,
    matrix: Matrix = new Matrix(costs),
  ) {
    this.matrix = matrix;
  }

  /** End to end, with gaps leftmost. No CIGAR scores more, unless showing that would take over `MOST_CELLS`. */
  align(read: Uint8Array, target: Uint8Array): Cigar {
    return this.alignBest(read, target) ?? withGapsLeftmost(this.alignInParts(read, target), read, target);
  }

  /** As `align`, but it need only be the best that strays `margin` diagonals from those of its two ends. */
  alignWithin(read: Uint8Array, target: Uint8Array, margin: number): Cigar {
    if (this.fillWithin(read, target, margin)) return this.matrix.traceBack(read.length, target.length);
    return withGapsLeftmost(this.alignInParts(read, target), read, target);
  }

  /** The best alignment of a part of the read to a part of the target, if it scores over 0. O(read × target) time and memory. */
  alignLocally(read: Uint8Array, target: Uint8Array): LocalAlignment | undefined {
    const { matrix, costs } = this;
    matrix.fill(read, target, -read.length, target.length, true);
    const score = matrix.findBest(costs.clip) - costs.clip;
    return score > 0 ? this.tracedFromBest(score) : undefined;
  }

  /** From the start of both to where the score is best, within `margin` diagonals. It may be empty. */
  extend(
    read: Uint8Array,
    target: Uint8Array,
    margin: number = END_MARGIN,
    clip: number = this.costs.clip,
  ): LocalAlignment {
    this.matrix.fill(read, target, -margin, margin);
    return this.tracedFromBest(this.matrix.findBest(clip) - clip);
  }

  private tracedFromBest(score: number): LocalAlignment {
    const { matrix } = this;
    const { row: end, column: targetEnd } = matrix;
    const cigar = matrix.traceBack(end, targetEnd);
    return { start: matrix.row, end, targetStart: matrix.column, targetEnd, score, cigar };
  }

  /** False if the band is too large. */
  private fillWithin(read: Uint8Array, target: Uint8Array, margin: number): boolean {
    const shift = target.length - read.length;
    if (cellCount(read.length, target.length, Math.abs(shift) + 2 * margin + 1) > MOST_CELLS) return false;
    this.matrix.fill(read, target, Math.min(0, shift) - margin, Math.max(0, shift) + margin);
    return true;
  }

  /** To stray n diagonals takes two gaps and n matches, so a narrow band's score shows how wide a band holds the best. */
  private alignBest(read: Uint8Array, target: Uint8Array): Cigar | undefined {
    const { costs, matrix } = this;
    if (!this.fillWithin(read, target, FIRST_MARGIN)) return undefined;
    const shorter = Math.min(read.length, target.length);
    const shift = Math.abs(target.length - read.length);
    const loss = costs.match * shorter - matrix.score(read.length, target.length);
    const lossToStray = (n: number): number => costs.match * n + gapCost(costs, n) + gapCost(costs, n + shift);
    let margin = FIRST_MARGIN;
    while (margin < shorter && lossToStray(margin + 1) <= loss) margin++;
    if (margin > FIRST_MARGIN && !this.fillWithin(read, target, margin)) return undefined;
    return matrix.traceBack(read.length, target.length);
  }

  private alignInParts(read: Uint8Array, target: Uint8Array): Cigar {
    const words = sharedWords(read, target);
    const cigar: Cigar = [];
    let [at, position] = [0, 0];
    for (let i = CUT_SUPPORT; i + CUT_SUPPORT < words.length; i++) {
      const [cutAt, cutPosition] = words[i];
      const isInRow = (other: number): boolean =>
        words[other][0] - cutAt === other - i && words[other][1] - cutPosition === other - i;
      if (
        cutAt - at + cutPosition - position < 2 * CUT_SPACING ||
        !isInRow(i - CUT_SUPPORT) ||
        !isInRow(i + CUT_SUPPORT)
      )
        continue;
      appendCigar(cigar, this.align(read.subarray(at, cutAt), target.subarray(position, cutPosition)));
      [at, position] = words[i];
    }
    if (at === 0) return this.alignFromEnds(read, target);
    appendCigar(cigar, this.align(read.subarray(at), target.subarray(position)));
    return cigar;
  }

  private alignFromEnds(read: Uint8Array, target: Uint8Array): Cigar {
    const head = this.extendFar(read, target);
    const tail = this.extendFar(read.slice(head.end).reverse(), target.slice(head.targetEnd).reverse());
    const { cigar } = head;
    appendRun(cigar, Operation.Insertion, read.length - head.end - tail.end);
    appendRun(cigar, Operation.Deletion, target.length - head.targetEnd - tail.targetEnd);
    appendCigar(cigar, tail.cigar.reverse());
    return cigar;
  }

  /** In rounds, each with its band around the end of the last, so that it follows a drifting diagonal for any length. */
  private extendFar(read: Uint8Array, target: Uint8Array): Pick<LocalAlignment, 'end' | 'targetEnd' | 'cigar'> {
    const round = 2 * CUT_SPACING;
    const cigar: Cigar = [];
    for (let end = 0, targetEnd = 0; ;) {
      const next = this.extend(
        read.subarray(end, end + round),
        target.subarray(targetEnd, targetEnd + round + END_MARGIN),
        END_MARGIN,
        0,
      );
      appendCigar(cigar, next.cigar);
      end += next.end;
      targetEnd += next.targetEnd;
      if (next.end < END_MARGIN) return { end, targetEnd, cigar };
    }
  }
}
