import { lengthOf, Operation, operationOf, walkLetters, type Cigar } from '../cigar.js';
import { gapCost } from '../costs.js';
import type { Hit } from '../hit.js';
import { COSTS, MATCH } from '../parameters.js';
import type { Reference } from './reference.js';

/** A hit, or a part of one, on the reference. */
export class Projection {
  readonly contig: number;
  /** Its first letter in the contig, from 0. */
  readonly position: number;
  readonly referenceLetters: number;
  readonly matches: number;
  readonly edits: number;
  /** In the units of `COSTS`. It is whole once `charge` has been called. */
  fineScore: number;
  quality: number;
  /** The quality of the choice among the reference's visits to the walk, where it has several. */
  visitQuality: number = Infinity;
  isPrimary: boolean;

  /**
   * The CIGAR runs along the reference's forward strand from the letter `locus`, and begins and ends with `=` or `X`. It
   * gives `[start, end)` of the read as that is written or, if it `isReverse`, their reverse complement.
   */
  constructor(
    reference: Reference,
    readonly hit: Hit,
    readonly start: number,
    readonly end: number,
    readonly isReverse: boolean,
    tract: number,
    readonly locus: number,
    readonly cigar: Readonly<Cigar>,
  ) {
    let [matches, edits, letters, cost] = [0, 0, 0, 0];
    for (let i = 0; i < cigar.length; i++) {
      const length = lengthOf(cigar[i]);
      letters += walkLetters(cigar[i]);
      if (operationOf(cigar[i]) === Operation.Match) matches += length;
      else {
        edits += length;
        cost += operationOf(cigar[i]) === Operation.Mismatch ? COSTS.mismatch * length : gapCost(COSTS, length);
      }
    }
    this.contig = reference.tractContigs[tract];
    this.position = reference.tractOffsets[tract] + locus - reference.tractStarts[tract];
    this.referenceLetters = letters;
    this.matches = matches;
    this.edits = edits;
    this.fineScore = MATCH * matches - cost;
    this.quality = hit.quality;
    this.isPrimary = hit.isPrimary;
  }

  /** The tag `AS`. */
  get score(): number {
    return Math.floor(this.fineScore / MATCH);
  }

  /** Adds what the CIGAR does not show: the clipped ends, and how many mismatches have an `N`. */
  charge(readLength: number, unknowns: number): this {
    const clips = Number(this.start > 0) + Number(this.end < readLength);
    this.fineScore += unknowns * (COSTS.mismatch - COSTS.unknown) - clips * COSTS.clip;
    return this;
  }

  /** Where the read's first aligned letter is in the contig: before it on the forward strand, and after it on the reverse. */
  get fivePrimeEnd(): number {
    return this.isReverse ? this.position + this.referenceLetters : this.position;
  }
}

export interface ProjectedPair {
  readonly first: readonly Projection[];
  readonly second: readonly Projection[];
  readonly isProper: boolean;
}
