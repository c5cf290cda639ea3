// Every threshold of the mapper, with its reason. All were tuned on other reads than the benchmark reports on.
import type { Costs } from './costs.js';

// Scores

/** A score is kept in 32nds of a matched letter, so that a long gap can cost little for each of its letters. */
export const MATCH: number = 32;

/** The engine keeps a fraction's product as a double even if it is whole, and then every score that it touches too. */
function units(score: number): number {
  return score | 0;
}

/**
 * Between fixed ends these choose as bwa's do. A match gains more beside them, so that a read with 20% errors still scores
 * upwards.
 */
export const COSTS: Costs = {
  match: MATCH,
  mismatch: 2 * MATCH,
  unknown: 2,
  gapOpen: units(3.5 * MATCH),
  gapExtend: units(0.5 * MATCH),
  longGapOpen: 16 * MATCH,
  longGapExtend: 1,
  clip: 3 * MATCH,
};

/** For a long, noisy read, whose worst stretches have 30% errors. They still score upwards, and unrelated letters do not. */
export const NOISY_COSTS: Costs = {
  ...COSTS,
  mismatch: MATCH,
  gapOpen: 2 * MATCH,
  gapExtend: MATCH,
  longGapOpen: 20 * MATCH,
};

/** What a mismatch in place of a match takes from a score. A *loss* is a score's distance from that of an exact read. */
export const MISMATCH_LOSS: number = MATCH + COSTS.mismatch;
export const DEFAULT_MAX_GAP: number = 20_000;

/** Below this an alignment is no line: a quarter of a short read, and more than chance gives a long one. */
export function leastScore(readLength: number): number {
  return Math.min(50 * MATCH, (readLength * MATCH) >> 2);
}

export const SEEDING = {
  /** Up to this length a read is first tried without gaps, and has an excerpt at every turn. */
  shortRead: 500,
  /** An excerpt grows until it has no more places than this. If it cannot, this many are sampled. */
  mostPlaces: 32,
  /** At first it grows until it has only this many, since each place costs more than a few letters do. */
  firstPlaces: 4,
  /** Most reads need no more excerpts than this, and those of that many reads are brought into the cache together. */
  warmedExcerpts: 4,
  warmedReads: 16,
  /** An SMEM with more places gives no anchor. Chaining costs more for each than extending does. */
  mostAnchorPlaces: 16,
  /** A longer match gives several anchors, so that the distances between neighbours stay short. */
  longestAnchor: 256,
  /** In a long read, excerpts lie this far apart, and grow to this length: enough to tell most copies apart. */
  excerptSpacing: 400,
  longestExcerpt: 64,
  leastExcerpts: 8,
  /** A read is noisy if under this share of its SMEMs' letters is in ones of that length, as with over 2% errors. */
  accurateShare: 1 / 3,
  accurateSmem: 100,
  /** A short read is searched again, from its other end, if untried places keep its quality below this. */
  enoughQuality: 35,
  /** Its search ends once any place that it has not met loses this much more than the best. */
  enoughLead: 3 * MISMATCH_LOSS,
  /** No more of its hits are aligned with gaps at a time. */
  mostSettled: 8,
  /** A best hit with more runs than this is probably of another copy than the read's own, and so many rivals will show that. */
  poorRuns: 16,
  mostSettledIfPoor: 3,
  /** Nor is one that cannot come this near to the best. Up to so many edits, counting them tells that sooner. */
  settledLead: units(2.5 * MISMATCH_LOSS),
  mostCountedEdits: 12,
  /** A short read that has lost more may have a long gap, or several parts, so its SMEMs are chained. */
  chainedLoss: 17 * MATCH,
} as const;

export const CHAINING = {
  /** An anchor with no more places than this is seldom there by chance. */
  fewPlaces: 3,
  /** An anchor looks past this many such ones, and so many letters more. A chain looks further, by the gap that it can pay for. */
  nearAnchors: 10,
  leastNear: 60,
  /** It looks no further than this, or than that if it has few places in a noisy read. */
  usualNear: 400,
  mostNear: 4000,
  /** A chain with this score is not there by chance. It is taken to have the read for so many letters past an anchor. */
  sureScore: 300 * MATCH,
  shadow: 150,
  /** A noisy read's diagonal may drift by so much a letter for free. */
  drift: 1 / 12,
  /** The letters between two anchors may outnumber the longest gap by this many, as across a mobile element. */
  mostLoose: 8000,
  /** A search ends at this many anchors that fit, and in a tandem repeat looks at no more than that many. */
  enoughFitting: 2,
  mostSeen: 200,
  /** Up to this length, a single anchor elsewhere may be a rival. A longer part's rival has a chain over a third of it. */
  shortPart: 600,
  /** With more edits than this a long part has many SMEMs, and a place that comes close has most of them too. */
  fewEdits: 10,
  /** With fewer anchors of its own than this, a part's rival may have a chain that scores so many times less. */
  fewOwnAnchors: 6,
  contestedRatio: 5,
  /** A part is aligned in other places for about this many letters in all, but at least and at most so many times. */
  rivalLetters: 60_000,
  leastRivals: 4,
  mostRivals: 20,
  /** A chain that is left unaligned with this share of the best one's score may be as good. */
  closeShare: 0.95,
  /** A part with no anchor has quality 0 wherever it lies, so only this many of its places are aligned. */
  sampledPlaces: 3,
  /** Each alignment cuts a chain in two, as a pivot does in quicksort. After this many cuts the pivot is from the middle half. */
  mostFreeCuts: 48,
  /** A chain's last letters are loose if they are this few, and lie on another diagonal. */
  looseEnd: 100,
  /** A hit with this share of edits keeps its gaps of this length only if it has that share of the SMEMs. */
  poorShare: 0.15,
  longGap: 30,
  ownShare: 1 / 2,
  /** Fewer letters than this between two anchors are no inversion. */
  leastInversion: 50,
  /** Anchors cover at least this share of an inversion, and less than that share of it matches forwards. */
  invertedShare: 0.1,
  forwardShare: 0.75,
} as const;

export const ALIGNING = {
  /** Up to this length, a read's CIGAR is the best between its ends. */
  exactLetters: 1000,
  /** An extension without gaps has lost its diagonal when its score has fallen by this much. */
  gaplessDrop: units(2.75 * MISMATCH_LOSS),
  /** Mismatches may stand for a gap if they lie this near to an end, and so many letters further for each of them. */
  endLetters: 8,
  denseSpacing: 7,
  /** After this many nodes it remembers where it has been, and after that many it follows only exact matches. */
  freeVisits: 16,
  mostVisits: 2000,
  /** An extension with gaps takes this many letters a round, in a narrow band or, if that loses too much, in a wide one. */
  round: 256,
  narrowMargin: 12,
  wideMargin: 72,
  /** A noisy read has one band, which only follows its drift. */
  noisyMargin: 20,
  /** A round starts from a run of this many matches, if the last one has such a run. */
  trustedRun: 10,
  /** Of the matches at its start, a short read keeps this many for the matrix. */
  keptMatches: 16,
  /** An exact match gives up this many letters at each end, where a gap beside it may belong. */
  matchTrim: 5,
  /** Between two exact matches the band has this margin, and one more diagonal for each so many letters. */
  leastMargin: 5,
  lettersADiagonal: 12,
  /** A shift of the diagonal by this much is an allele, whose place no anchor may force for this many letters, and twice its own. */
  longShift: 10,
  freeFlank: 100,
  /** That freedom costs no more cells than this. A noisy read has a quarter of it, since its errors blur the place anyway. */
  freeCells: 1 << 21,
} as const;

export const WALKING = {
  /** Up to this shift of the diagonal, two points in one node have no other walk between them. */
  smallShift: 3,
  /** An accurate read's errors shift it by this much between two points. More may be a wrong allele. */
  errorShift: 1,
  /** A second try at a stretch starts at least this many letters earlier. */
  lookBack: 400,
  /** An accurate read has more letters than this for each edit. */
  accurateRun: 40,
  /** The end of a match may have strayed into a wrong allele for this many letters. */
  longestStray: 24,
  /** Waves score a letter 1 and an edit this much less, and end when that has fallen by so much. */
  editLoss: 3,
  drop: 45,
  /** With no point ahead, an accurate read's waves end sooner: what stops them is a gap, which is not theirs to cross. */
  endDrop: 15,
  /** A cell is dropped if an alignment with this many edits fewer is ahead of it, by more than chance matches give... */
  band: 12,
  chanceLetters: 16,
  /** ...or if one with only this many fewer is far ahead. */
  narrowBand: 3,
  farAhead: 48,
  /** Only the furthest cells of a larger wave go on, and with more cells in all the waves end. */
  widestWave: 1000,
  mostCells: 1 << 17,
  /** Bounds a search for nearby nodes in a tangle. Nodes of one letter still reach further than the default longest gap. */
  mostVisits: 1 << 16,
} as const;

/** Chances are given as qualities: −10 log₁₀. */
export const RANKING = {
  highestQuality: 60,
  /** What a lead of one mismatch is worth. The read's error, or the donor's allele, must be that very letter. */
  mismatchQuality: 19,
  /** It is worth less to a read with fewer matches than this for each edit, down to so much. */
  accurateRun: 25,
  leastMismatchQuality: 6,
  /** A rival that has lost this much more does not count. */
  harmlessLead: units(3.25 * MISMATCH_LOSS),
  /** Against an untried place, before any excerpt has spoken: where all of them are rare, and where one is not. */
  uniquePrior: 15,
  repeatPrior: -6,
  /** With a lead of only one edit, each of the untried copies may be that close. */
  closeRepeatPrior: -15,
  /** Against a copy that the graph lacks, where the second best place has lost twice what the best has. */
  foreignQuality: 50,
  mostForeignLoss: 16 * MISMATCH_LOSS,
  /** Against that, what it adds for mates to lie as a proper pair. */
  properQuality: 20,
  /** Two hits are compared at this many of the read's letters, and two alleles meet again within that many on either side. */
  comparedLetters: 16,
  longestAllele: 1000,
} as const;

export const PAIRING = {
  /** What it takes from a pair's score not to be proper, and at most, to have an unlikely length. */
  improperLoss: units(3.5 * MISMATCH_LOSS),
  mostLengthLoss: units(1.25 * MISMATCH_LOSS),
  /** For each square of a length's deviations from the mean. */
  lossAVariance: MISMATCH_LOSS / 12,
  /** A mate is looked for wherever the pair might come within this of the best. */
  rescueLead: units(2.5 * MISMATCH_LOSS),
  /** No more hits are aligned with gaps for the sake of pairs that are not the best. */
  mostSettled: 8,
  /** A mate is looked for beside this many of its partner's hits. */
  mostRescues: 24,
  /** Words of this length vote for a mate's diagonals. One needs this many votes, and a quarter of the most. */
  wordLetters: 11,
  leastVotes: 4,
  mostDiagonals: 16,
  /** A hit that ends within so many letters of its fragment's end is followed by adapter. */
  adapterSlack: 8,
  /** Lengths are learnt from pairs that both have this quality, and lie within this many letters. */
  learningQuality: 30,
  longestFragment: 10_000,
} as const;
