import { appendRun, Operation, type Cigar } from '../cigar.js';
import { appendBlock, endLocus, type Block } from './blocks.js';
import { isMatch } from './codes.js';
import { LONGEST_FORCED_MISMATCH } from './parameters.js';

/**
 * A query's blocks on the reference's forward strand, with the letters of both. The gaps are what lies between the blocks, so
 * moving a gap is moving two blocks' ends.
 */
export class Part {
  /** `target` has the reference's letters from the locus `origin` on. */
  constructor(
    readonly query: Uint8Array,
    readonly target: Uint8Array,
    readonly origin: number,
    public blocks: Block[],
  ) {}

  get start(): number {
    return this.blocks[0].start;
  }

  get end(): number {
    return this.blocks[this.blocks.length - 1].end;
  }

  /** Of `length` letters from a place in the query and a locus. It stops counting above `most`, and is infinite if the target ends first. */
  mismatches(start: number, locus: number, length: number, most: number = length): number {
    const { query, target } = this;
    const at = locus - this.origin;
    if (at < 0 || at + length > target.length) return Infinity;
    let count = 0;
    for (let i = 0; i < length && count <= most; i++) if (!isMatch(query[start + i], target[at + i])) count++;
    return count;
  }

  /** Moves each gap as far left as it goes without a new mismatch, and leaves no insertion beside a deletion. */
  tidyGaps(): void {
    const tidy: Block[] = [];
    for (const block of this.blocks) {
      if (tidy.length > 0) this.separateGaps(tidy, block);
      this.shiftGapBefore(tidy, block);
      appendBlock(tidy, block);
    }
    this.blocks = tidy;
  }

  /**
   * A read that ends inside a tandem repeat fits a walk with one unit more or less just as well. This drops the outer gaps
   * that explain no letter.
   */
  dropNeedlessGaps(): void {
    const { blocks } = this;
    const own = ({ start, end, locus }: Block): number => this.mismatches(start, locus, end - start);
    while (blocks.length > 1) {
      const before = blocks[blocks.length - 2];
      const last = blocks[blocks.length - 1];
      const most = own(last);
      if (this.mismatches(before.end, endLocus(before), last.end - before.end, most) > most) break;
      before.end = last.end;
      blocks.pop();
    }
    while (blocks.length > 1) {
      const [first, after] = blocks;
      const letters = after.start - first.start;
      const most = own(first);
      if (this.mismatches(first.start, after.locus - letters, letters, most) > most) break;
      after.start -= letters;
      after.locus -= letters;
      blocks.shift();
    }
  }

  cigar(): Cigar {
    const { query, target, blocks } = this;
    const cigar: Cigar = [];
    blocks.forEach(({ start, end, locus }, i) => {
      if (i > 0) {
        appendRun(cigar, Operation.Insertion, start - blocks[i - 1].end);
        appendRun(cigar, Operation.Deletion, locus - endLocus(blocks[i - 1]));
      }
      const shift = locus - this.origin - start;
      let matchStart = start;
      for (let at = start; at < end; at++) {
        if (isMatch(query[at], target[at + shift])) continue;
        appendRun(cigar, Operation.Match, at - matchStart);
        appendRun(cigar, Operation.Mismatch, 1);
        matchStart = at + 1;
      }
      appendRun(cigar, Operation.Match, end - matchStart);
    });
    return cigar;
  }

  /**
   * Callers of variants refuse an insertion beside a deletion. A short pair becomes mismatches and one gap. A long one would
   * give many false mismatches, so one aligned letter parts it.
   */
  private separateGaps(tidy: Block[], block: Block): void {
    const before = tidy[tidy.length - 1];
    const both = Math.min(block.start - before.end, block.locus - endLocus(before));
    if (both === 0) return;
    if (both > LONGEST_FORCED_MISMATCH) {
      const between = { start: block.start - 1, end: block.start, locus: endLocus(before), tract: block.tract };
      tidy.push(between);
    } else if (
      this.mismatches(before.end, endLocus(before), both) <
      this.mismatches(block.start - both, block.locus - both, both)
    )
      before.end += both;
    else {
      block.start -= both;
      block.locus -= both;
    }
  }

  /** Hands letters from the last blocks to the one after the gap. Gaps that meet become one. */
  private shiftGapBefore(tidy: Block[], block: Block): void {
    const { query, target, origin } = this;
    while (tidy.length > 0) {
      const before = tidy[tidy.length - 1];
      const shift = before.locus - before.start;
      if (shift === block.locus - block.start) return;
      for (; before.end > before.start; before.end--, block.start--, block.locus--) {
        const wasMatch = isMatch(query[before.end - 1], target[before.end - 1 + shift - origin]);
        if (wasMatch && !isMatch(query[block.start - 1], target[block.locus - 1 - origin])) return;
        if (before.end - before.start === 1 && !this.mayVanish(tidy, block)) return;
      }
      tidy.pop();
      this.separateGaps(tidy, block);
    }
  }

  /**
   * Whether the last block's one letter may go to the next block. The first block stays, and an insertion meets a deletion
   * only if they cancel without a mismatch.
   */
  private mayVanish(tidy: readonly Block[], block: Block): boolean {
    const earlier = tidy.at(-2);
    if (!earlier) return false;
    const both = Math.min(block.start - 1 - earlier.end, block.locus - 1 - endLocus(earlier));
    return (
      both <= LONGEST_FORCED_MISMATCH && this.mismatches(block.start - 1 - both, block.locus - 1 - both, both) === 0
    );
  }
}
