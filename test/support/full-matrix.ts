// Scores under affine costs with two pieces, from their definition. Letters are strings, and `N` matches nothing.

export const gapCost = (costs, length) =>
  Math.min(costs.gapOpen + length * costs.gapExtend, costs.longGapOpen + length * costs.longGapExtend);

const gain = (costs, a, b) => (a === 'N' || b === 'N' ? -costs.unknown : a === b ? costs.match : -costs.mismatch);

/** The score of a CIGAR, given as text, that turns the target into the read. It throws if it does not. */
export function cigarScore(costs, cigar: string, read: string, target: string): number {
  let [score, i, j] = [0, 0, 0];
  for (const [, digits, operation] of cigar.matchAll(/(\d+)(\D)/g)) {
    const length = Number(digits);
    if (operation === 'I') i += length;
    else if (operation === 'D') j += length;
    if ('ID'.includes(operation)) score -= gapCost(costs, length);
    else
      for (let n = 0; n < length; n++) {
        const gained = gain(costs, read[i++], target[j++]);
        if (gained > 0 !== (operation === '=')) throw new Error(`${cigar} is wrong at letter ${i - 1}`);
        score += gained;
      }
  }
  if (i !== read.length || j !== target.length) throw new Error(`${cigar} does not span both texts`);
  return score;
}

/** The highest score of any CIGAR from end to end; or with `isLocal`, between any ends, less the read's clips. */
export function bestScore(costs, read: string, target: string, isLocal = false): number {
  const pieces = [
    [costs.gapOpen, costs.gapExtend],
    [costs.longGapOpen, costs.longGapExtend],
  ];
  const newRow = () => new Float64Array(target.length + 1).fill(-Infinity);
  const insertions = pieces.map(newRow);
  let [above, best] = [newRow(), -Infinity];
  for (let i = 0; i <= read.length; i++) {
    const [row, deletions] = [newRow(), [-Infinity, -Infinity]];
    for (let j = 0; j <= target.length; j++) {
      let score = i > 0 && j > 0 ? above[j - 1] + gain(costs, read[i - 1], target[j - 1]) : -Infinity;
      if (isLocal || i + j === 0) score = Math.max(score, i > 0 ? -costs.clip : 0);
      for (let piece = 0; piece < 2; piece++) {
        const open = pieces[piece][0];
        insertions[piece][j] = Math.max(insertions[piece][j], above[j] - open) - pieces[piece][1];
        if (j > 0) deletions[piece] = Math.max(deletions[piece], row[j - 1] - open) - pieces[piece][1];
        score = Math.max(score, insertions[piece][j], deletions[piece]);
      }
      row[j] = score;
      best = Math.max(best, i < read.length ? score - costs.clip : score);
    }
    above = row;
  }
  return isLocal ? best : above[target.length];
}
