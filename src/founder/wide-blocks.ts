import { N } from '../text/letters.js';
import { positionAt } from './msa.js';
import type { BlockRule } from './block-rule.js';

/** A label this long is unique by chance in any genome, so a wider block has a cause in the rows. */
export const WIDE_BLOCK: number = 32;

export type Cause = 'a run of N' | 'a gap' | 'a repeat or a misaligned stretch';

export interface WideBlock {
  readonly start: number;
  readonly end: number;
  /** The rows that keep the block from being halved. There are none if a half holds only gaps. */
  readonly rows: readonly { readonly row: number; readonly cause: Cause }[];
}

/** The blocks wider than `WIDE_BLOCK`, as numbers, the widest first. */
export function findWideBlocks(cuts: readonly number[]): number[] {
  const width = (block: number): number => cuts[block + 1] - cuts[block];
  const wide = [];
  for (let block = 0; block + 1 < cuts.length; block++) if (width(block) > WIDE_BLOCK) wide.push(block);
  return wide.sort((a, b) => width(b) - width(a));
}

/** `chooseCuts` takes the most blocks, so one half or the other of any block is invalid, and its rows say why. */
export function explainBlock(rule: BlockRule, start: number, end: number): WideBlock {
  const { msa } = rule;
  const middle = (start + end) >>> 1;
  const objecting = new Set([...rule.objectingRows(start, middle), ...rule.objectingRows(middle, end)]);
  const noticeable = (end - start) / 4;
  const rows = [...objecting].map((row) => {
    const label = msa.text.subarray(positionAt(msa, row, start), positionAt(msa, row, end));
    let cause: Cause = 'a repeat or a misaligned stretch';
    if (label.filter((symbol) => symbol === N + 1).length >= noticeable) cause = 'a run of N';
    else if (end - start - label.length >= noticeable) cause = 'a gap';
    return { row, cause };
  });
  return { start, end, rows: rows.sort((a, b) => a.row - b.row) };
}
