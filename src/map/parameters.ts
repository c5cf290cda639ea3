import type { Costs } from './costs.js';

/** A score is kept in 32nds of a matched letter, so that a long gap can cost little for each of its letters. */
export const MATCH: number = 32;

export const COSTS: Costs = {
  match: MATCH,
  mismatch: 2 * MATCH,
  unknown: 2,
  gapOpen: 3 * MATCH,
  gapExtend: MATCH,
  longGapOpen: 20 * MATCH,
  longGapExtend: 1,
  clip: 3 * MATCH,
};

export const DEFAULT_MAX_GAP: number = 20_000;
