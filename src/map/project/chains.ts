// From blocks, which may place a letter many times, to the parts of a query that run along the reference.
import { clipped, endLocus, within, type Block } from './blocks.js';

/** How many blocks back a chain's last one is looked for. */
const LOOKBACK: number = 128;

/** Blocks of one tract and strand that follow each other in the query and on the reference, without overlap. */
export interface BlockChain {
  readonly blocks: Block[];
  /** Its letters, less what its gaps cost. */
  readonly score: number;
}

export interface ChainRules {
  /** For passing over letters of the query and of the reference between two blocks. It may be infinite. */
  gapCost(queryLetters: number, referenceLetters: number): number;
  /** What a chain gains by beginning with a block. */
  bonus?(block: Block): number;
  /** The least score of a chain beside the best. */
  readonly leastScore: number;
  /** Where more letters than this lie between two blocks in both sequences, they belong to different parts. */
  readonly widestFill: number;
  /** Whether a chain that lies in a gap of a better one is a part of its own. Otherwise it is inserted letters. */
  interrupts(inner: BlockChain, before: Block, after: Block): boolean;
}

/** By how many letters a block must be cut at its start to follow another. */
function overlapOf(before: Block, block: Block): number {
  return Math.max(0, before.end - block.start, endLocus(before) - block.locus);
}

/** Takes blocks by ascending start, at least one. Ties go to the first. O(blocks × LOOKBACK). */
export function bestChain(blocks: readonly Block[], rules: ChainRules): BlockChain {
  const scores: number[] = [];
  const previous: number[] = [];
  let best = 0;
  for (let i = 0; i < blocks.length; i++) {
    const block = blocks[i];
    const length = block.end - block.start;
    scores.push(length + (rules.bonus?.(block) ?? 0));
    previous.push(-1);
    for (let j = i - 1; j >= 0 && j >= i - LOOKBACK; j--) {
      const before = blocks[j];
      if (scores[j] + length <= scores[i] || before.tract !== block.tract || before.locus < 0 !== block.locus < 0)
        continue;
      const cut = overlapOf(before, block);
      if (cut >= length) continue;
      const cost = rules.gapCost(block.start + cut - before.end, block.locus + cut - endLocus(before));
      if (scores[j] + length - cut - cost <= scores[i]) continue;
      scores[i] = scores[j] + length - cut - cost;
      previous[i] = j;
    }
    if (scores[i] > scores[best]) best = i;
  }
  const chain: Block[] = [];
  for (let i = best; i >= 0; i = previous[i]) {
    const cut = previous[i] < 0 ? 0 : overlapOf(blocks[previous[i]], blocks[i]);
    chain.push(clipped(blocks[i], blocks[i].start + cut, Infinity));
  }
  return { blocks: chain.reverse(), score: scores[best] };
}

/**
 * Takes the best chain of the blocks, and adds those that lie before it, after it and in its gaps. Returns the parts in the
 * query's order.
 */
export function partsAround(best: BlockChain, blocks: readonly Block[], rules: ChainRules): Block[][] {
  const partsIn = (from: number, to: number, accepts: (chain: BlockChain) => boolean): Block[][] => {
    const inside = to - from < rules.leastScore ? [] : within(blocks, from, to);
    if (inside.length === 0) return [];
    const chain = bestChain(inside, rules);
    return chain.score >= rules.leastScore && accepts(chain) ? partsAround(chain, inside, rules) : [];
  };
  const chain = best.blocks;
  const parts = [...partsIn(0, chain[0].start, () => true), [chain[0]]];
  for (let i = 1; i < chain.length; i++) {
    const [before, after] = [chain[i - 1], chain[i]];
    const inner = partsIn(before.end, after.start, (found) => rules.interrupts(found, before, after));
    const isWide = Math.min(after.start - before.end, after.locus - endLocus(before)) > rules.widestFill;
    if (inner.length > 0 || isWide) parts.push(...inner, [after]);
    else parts[parts.length - 1].push(after);
  }
  return parts.concat(partsIn(chain[chain.length - 1].end, Infinity, () => true));
}
