// A place's *odds* are the chance that it is wrong, over the chance that it is right. Those of all the ways to be wrong add up.
import { lengthOf, Operation, operationOf, readLetters } from '../cigar.js';
import { gapCost } from '../costs.js';
import { clipCost, type Hit } from '../hit.js';
import { COSTS, MATCH, MISMATCH_LOSS, RANKING, SEEDING } from '../parameters.js';
import type { SeedLog } from '../seed/seed-log.js';

export function oddsOf(quality: number): number {
  return quality >= 2 * RANKING.highestQuality ? 0 : Math.exp((-quality * Math.LN10) / 10);
}

export function qualityOf(odds: number): number {
  return odds < 1e-6 ? RANKING.highestQuality : odds >= 1 ? 0 : Math.round(10 * Math.log10(1 + 1 / odds));
}

/** What a lead of one mismatch is worth to a hit. In a noisy read, an error is more often that very letter. */
export function mismatchQuality({ matches, edits, cigar }: Hit): number {
  const run = matches / Math.min(edits, cigar.length >> 1);
  return run >= RANKING.accurateRun
    ? RANKING.mismatchQuality
    : Math.max(RANKING.leastMismatchQuality, RANKING.mismatchQuality * Math.sqrt(run / RANKING.accurateRun));
}

/** Against the places that no search has met. */
export function untriedQuality(log: SeedLog, hit: Hit): number {
  const lead = log.leadOf(hit);
  const repeatPrior = lead > 1 ? RANKING.repeatPrior : RANKING.closeRepeatPrior;
  return (log.isRepetitive ? repeatPrior : RANKING.uniquePrior) + mismatchQuality(hit) * lead;
}

/**
 * How far a hit is from an exact match, on the scale of a loss. A gap of any length is one event, and counts for two mismatches at
 * most. What a short read leaves out counts too, while a long read's other letters are other parts.
 */
export function distanceOf(hit: Hit, readLength: number): number {
  const letters = readLength <= SEEDING.shortRead ? readLength : hit.end - hit.start;
  let loss = MATCH * letters - hit.fineScore - clipCost(hit, readLength);
  for (let i = 1; i + 1 < hit.cigar.length; i++) {
    const run = hit.cigar[i];
    if (operationOf(run) >= Operation.Insertion)
      loss -= Math.max(0, gapCost(COSTS, lengthOf(run)) + MATCH * readLetters(run) - 2 * MISMATCH_LOSS);
  }
  return loss;
}

/**
 * Against a true place that the graph lacks. The read then fits its best place about as badly as the next copy, so the lead
 * counts only in proportion to the loss. A long read's loss is mostly its own errors, which all copies share.
 */
export function foreignQuality(lead: number, loss: number): number {
  return (RANKING.foreignQuality * lead) / Math.max(1, Math.min(loss, RANKING.mostForeignLoss + loss / 50));
}

/** Against chance, which gives a score of log₄ of the graph's size. */
export function chanceQuality(hit: Hit, graphLetters: number): number {
  return hit.fineScore > 40 * MISMATCH_LOSS
    ? Infinity
    : (6 * hit.fineScore) / MATCH - 10 * Math.log10(2 * graphLetters);
}
