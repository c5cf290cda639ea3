// The thresholds of the projection, in letters unless they say otherwise.
import type { Costs } from '../costs.js';
import { COSTS, MATCH } from '../parameters.js';

/**
 * For aligning again. Alleles are differences between genomes, so a gap's letters cost about what they do when minimap2 aligns
 * assemblies. With the mapper's cheaper ones, a caller makes 7% more errors on indels in the MHC.
 */
export const REALIGNMENT_COSTS: Costs = { ...COSTS, gapExtend: MATCH, longGapOpen: 20 * MATCH };

/** An allele of this length is aligned to its surroundings. A shorter one is aligned within each read that has it. */
export const LONG_ALLELE: number = 30;
/** An allele ends once it is this long, which bounds the memory for aligning it. Another goes on from there. */
export const LONGEST_ALLELE: number = 1_000_000;
/** The most alleles between one and the reference. Aligning it needs them all, by recursion. */
export const DEEPEST_ALLELE: number = 32;
/** So much of the reference on each side is aligned with an allele, which ties its ends down. */
export const ALLELE_FLANK: number = 250;
/** The reference between an allele's ends is searched whole if it is no longer than this. */
export const WIDEST_SURROUNDINGS: number = 200_000;
/** An exact match of this length anchors an allele. At 85% identity there is one in about 65 letters. */
export const ALLELE_SEED: number = 14;
/** A seed that an allele has more often than this is no anchor. */
export const MOST_SEED_COPIES: number = 8;
/** The anchors that it takes to place a part of an allele out of line. Two mobile elements of one family have fewer. */
export const LEAST_ALLELE_CHAIN: number = 200;
/** A gapless part of an allele's alignment is kept if its matches exceed twice its mismatches by this much. */
export const LEAST_ALLELE_BLOCK: number = 8;

/** A read with no more letters off the reference, and no gap, is not aligned again: two gaps cost more than their mismatches. */
export const MOST_SUBSTITUTED: number = 3;
/** So many letters on each side of a place where a walk leaves the reference are aligned again. */
export const REALIGNED_FLANK: number = 60;
/** A read is split where more than this is unplaced both in it and on the reference. */
export const WIDEST_FILL: number = 1000;
/** How far a part is extended into letters that nothing places. */
export const LONGEST_EXTENSION: number = 5000;
/** What a read needs on the reference to be mapped, unless that is half of it; and what each further part needs. */
export const LEAST_FIRST_PART: number = 20;
export const LEAST_OTHER_PART: number = 30;
/** Of a segment that the reference passes more often, only so many visits can begin a block. */
export const MOST_VISITS: number = 64;
/** The quality that each letter gives by which a chain beats the next best on the reference. */
export const QUALITY_PER_LETTER: number = 6;
/** A chain within a fragment's length of the mate gains this much. */
export const MATE_BONUS: number = 10;
/** An insertion beside a deletion becomes mismatches, if the shorter has no more letters than this. */
export const LONGEST_FORCED_MISMATCH: number = 20;
/**
 * A short read whose alleles differ this much from the reference is as likely from a relative of its place as from the place
 * itself. Such reads gave more false calls than true ones.
 */
export const REMOTE = { eventRate: 1 / 9, longest: 500, quality: 3 } as const;
