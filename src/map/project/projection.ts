import { lengthOf, Operation, operationOf, type Cigar } from '../cigar.js';
import { clipCost, type Hit } from '../hit.js';
import { MATCH } from '../parameters.js';
import { plainScore } from './cigar-scores.js';
import type { Reference } from './reference.js';

/** A hit, or a part of one, on the reference. */
export class Projection {
  readonly contig: number;
  /** Its first letter in the contig, from 0. */
  readonly position: number;
  readonly referenceLetters: number;
  readonly matches: number;
  readonly edits: number;
  /** The tag `AS`. It is the hit's until `rescore` is called. */
  score: number;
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
    let matches = 0;
    let edits = 0;
    let inserted = 0;
    for (let i = 0; i < cigar.length; i++) {
      if (operationOf(cigar[i]) === Operation.Match) matches += lengthOf(cigar[i]);
      else edits += lengthOf(cigar[i]);
      if (operationOf(cigar[i]) === Operation.Insertion) inserted += lengthOf(cigar[i]);
    }
    this.contig = reference.tractContigs[tract];
    this.position = reference.tractOffsets[tract] + locus - reference.tractStarts[tract];
    this.referenceLetters = matches + edits - inserted;
    this.matches = matches;
    this.edits = edits;
    this.score = hit.score;
    this.quality = hit.quality;
    this.isPrimary = hit.isPrimary;
  }

  /** For one that differs from its hit. It keeps its share of what the hit was spared for `N`, or for being noisy. */
  rescore(readLength: number): this {
    const { hit, start, end } = this;
    const spared = hit.fineScore + clipCost(hit, readLength) - plainScore(hit.cigar);
    const clips = clipCost(this, readLength);
    this.score = Math.floor(
      (plainScore(this.cigar) + (spared * (end - start)) / (hit.end - hit.start) - clips) / MATCH,
    );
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
