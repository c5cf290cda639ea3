import type { Graph } from '../../graph/graph.js';
import { Operation, operationOf, readLetters, walkLetters } from '../cigar.js';
import { tallyOf, type Alignment, type Tally } from '../align/alignment.js';
import { WalkText } from '../align/walk-text.js';
import type { Point } from '../chain/anchors.js';

/** An alignment that may become a line, and where it puts each of the read's letters. */
export class Candidate {
  readonly start: number;
  readonly end: number;
  readonly tally: Tally;
  private readonly text: WalkText;
  /** The CIGAR's run `run` begins at `at` in the read and at `position` in the walk. */
  private run: number = 0;
  private at: number;
  private position: number;

  /** `isInRepeat`: its seeds have more places than were followed up, so an equal one may be unseen. */
  constructor(
    graph: Graph,
    readonly alignment: Alignment,
    readonly isInRepeat: boolean,
  ) {
    this.start = this.at = alignment.start;
    this.end = alignment.end;
    this.position = alignment.startOffset;
    this.tally = tallyOf(alignment.cigar);
    this.text = new WalkText(graph, alignment.walk);
  }

  /** What the read's letter faces; if it is inserted, the walk's next letter. It costs the runs from the last one asked about. */
  pointAt(at: number): Point {
    const position = this.seek(at);
    return { at, node: this.alignment.walk[this.text.step], offset: position - this.text.origin };
  }

  passes({ at, node, offset }: Point): boolean {
    if (at < this.start || at >= this.end) return false;
    const { text } = this;
    const position = this.seek(at);
    do if (this.alignment.walk[text.step] === node && position - text.origin === offset) return true;
    while (text.stepBack(position));
    return false;
  }

  private seek(at: number): number {
    const { cigar } = this.alignment;
    while (at < this.at) {
      this.at -= readLetters(cigar[--this.run]);
      this.position -= walkLetters(cigar[this.run]);
    }
    while (at >= this.at + readLetters(cigar[this.run])) {
      this.at += readLetters(cigar[this.run]);
      this.position += walkLetters(cigar[this.run++]);
    }
    const position = this.position + (operationOf(cigar[this.run]) === Operation.Insertion ? 0 : at - this.at);
    this.text.seek(position);
    return position;
  }
}
