/** What a match gains and an edit costs, in whole units. A gap costs the lesser of its two pieces: an opening, and so much a letter. */
export interface Costs {
  readonly match: number;
  readonly mismatch: number;
  /** In place of a mismatch, where either letter is `N`. At most twice `longGapExtend`, so that no run of `N` becomes two gaps. */
  readonly unknown: number;
  readonly gapOpen: number;
  readonly gapExtend: number;
  readonly longGapOpen: number;
  readonly longGapExtend: number;
  /** For each end of the read that is left out. */
  readonly clip: number;
}

export function gapCost(costs: Costs, length: number): number {
  if (length === 0) return 0;
  return Math.min(costs.gapOpen + length * costs.gapExtend, costs.longGapOpen + length * costs.longGapExtend);
}
