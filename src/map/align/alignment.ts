import { nodeLength, type Graph } from '../../graph/graph.js';
import { appendRun, lengthOf, Operation, operationOf, walkLetters } from '../cigar.js';
import { gapCost, MISMATCH_COST } from '../scores.js';

/** The CIGAR turns the walk, from `startOffset` in its first node to `endOffset` in its last, into `read[start, end)`. */
export interface Alignment {
  readonly start: number;
  end: number;
  readonly walk: number[];
  readonly startOffset: number;
  endOffset: number;
  readonly cigar: number[];
}

/** The same alignment, of the read's reverse complement. */
export function mirrored(graph: Graph, alignment: Alignment, readLength: number): Alignment {
  const { start, end, walk, startOffset, endOffset, cigar } = alignment;
  const flipped = walk.toReversed();
  for (let step = 0; step < flipped.length; step++) flipped[step] ^= 1;
  return {
    start: readLength - end,
    end: readLength - start,
    walk: flipped,
    startOffset: nodeLength(graph, flipped[0]) - endOffset,
    endOffset: nodeLength(graph, walk[0]) - startOffset,
    cigar: cigar.toReversed(),
  };
}

/** Each alignment must begin where the one before ends, in the read and in the graph. */
export function concatenated(alignments: readonly Alignment[]): Alignment {
  const { start, startOffset, walk: firstWalk } = alignments[0];
  const { end, endOffset } = alignments[alignments.length - 1];
  const whole: Alignment = { start, end, walk: [firstWalk[0]], startOffset, endOffset, cigar: [] };
  for (const { walk, cigar } of alignments) {
    for (let step = 1; step < walk.length; step++) whole.walk.push(walk[step]);
    for (const run of cigar) appendRun(whole.cigar, operationOf(run), lengthOf(run));
  }
  return whole;
}

export interface Tally {
  readonly matches: number;
  readonly edits: number;
  readonly score: number;
  /** The letters of the walk that are aligned. */
  readonly walkLetters: number;
}

export function tallyOf(cigar: readonly number[]): Tally {
  let matches = 0;
  let edits = 0;
  let cost = 0;
  let letters = 0;
  for (const run of cigar) {
    const length = lengthOf(run);
    letters += walkLetters(run);
    if (operationOf(run) === Operation.Match) matches += length;
    else {
      edits += length;
      cost += operationOf(run) === Operation.Mismatch ? MISMATCH_COST * length : gapCost(length);
    }
  }
  return { matches, edits, score: matches - cost, walkLetters: letters };
}
