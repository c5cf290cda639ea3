/** What edits cost, in 16ths of a matched letter's gain. A gap of n letters costs the lesser of its two pieces. */
export interface Costs {
  readonly mismatch: number;
  /** In place of a mismatch, where either letter is `N`. */
  readonly unknown: number;
  readonly gapOpen: number;
  readonly gapExtend: number;
  readonly longGapOpen: number;
  readonly longGapExtend: number;
}

/** What a matched letter gains, on the scale of `Costs`. */
export const MATCH: number = 16;

export const COSTS: Costs = {
  mismatch: 3 * MATCH,
  unknown: 1,
  gapOpen: 4 * MATCH,
  gapExtend: MATCH,
  longGapOpen: 20 * MATCH,
  longGapExtend: 1,
};

export const DEFAULT_MAX_GAP: number = 20_000;
