import { lengthOf, Operation, operationOf, type Cigar } from '../cigar.js';
import { gapCost } from '../costs.js';
import { COSTS, MATCH } from '../parameters.js';

/** In the units of `COSTS`, with no clip, and with an `N` as a mismatch. */
export function plainScore(cigar: Readonly<Cigar>): number {
  let score = 0;
  for (let i = 0; i < cigar.length; i++) {
    const operation = operationOf(cigar[i]);
    const length = lengthOf(cigar[i]);
    if (operation === Operation.Match) score += MATCH * length;
    else score -= operation === Operation.Mismatch ? COSTS.mismatch * length : gapCost(COSTS, length);
  }
  return score;
}

export function mismatchCount(cigar: Readonly<Cigar>): number {
  return cigar.reduce((sum, run) => sum + (operationOf(run) === Operation.Mismatch ? lengthOf(run) : 0), 0);
}

/** Each mismatch is one event, and so is each gap. */
export function eventCount(cigar: Readonly<Cigar>): number {
  return cigar.reduce((sum, run) => sum + Number(operationOf(run) >= Operation.Insertion), mismatchCount(cigar));
}
