import { lengthOf, Operation, operationOf, readLetters, walkLetters, type Cigar } from '../cigar.js';

/** The letters `[start, end)` of a query, laid without a gap on one tract of the reference from a locus on. */
export interface Block {
  start: number;
  end: number;
  locus: number;
  readonly tract: number;
}

/** A stored block is its start, its end and its locus. */
export const BLOCK_FIELDS: number = 3;

export function endLocus({ start, end, locus }: Block): number {
  return locus + end - start;
}

/** The part of a block within `[from, to)` of the query. It may have no letters, or fewer. */
export function clipped({ start, end, locus, tract }: Block, from: number, to: number): Block {
  const first = Math.max(start, from);
  return { start: first, end: Math.min(end, to), locus: locus + first - start, tract };
}

export function within(blocks: readonly Block[], from: number, to: number): Block[] {
  return blocks.filter(({ start, end }) => start < to && end > from).map((block) => clipped(block, from, to));
}

/** The same letters, as the reverse complement of a query of `length` letters has them. */
export function turned(block: Block, length: number): Block {
  return { start: length - block.end, end: length - block.start, locus: 0 - endLocus(block), tract: block.tract };
}

/** Adds a block at the end, or lengthens the last one if the new one only goes on from it. */
export function appendBlock(blocks: Block[], block: Block): void {
  const last = blocks.at(-1);
  if (last?.end === block.start && endLocus(last) === block.locus && last.tract === block.tract) last.end = block.end;
  else if (block.end > block.start) blocks.push(block);
}

/** The gapless runs of a CIGAR that begins at `start` in the query, and at a locus. */
export function blocksOfCigar(cigar: Cigar, start: number, firstLocus: number, tract: number): Block[] {
  const blocks: Block[] = [];
  let [at, locus] = [start, firstLocus];
  for (const run of cigar) {
    if (operationOf(run) < Operation.Insertion)
      appendBlock(blocks, { start: at, end: at + lengthOf(run), locus, tract });
    at += readLetters(run);
    locus += walkLetters(run);
  }
  return blocks;
}
