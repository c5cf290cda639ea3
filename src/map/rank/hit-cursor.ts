import type { Graph } from '../../graph/graph.js';
import { Operation, operationOf, readLetters, walkLetters } from '../cigar.js';
import type { Hit } from '../hit.js';
import type { Point } from '../point.js';
import { WalkText } from '../walk-text.js';

/** Tells where a hit puts each of the read's letters. */
export class HitCursor {
  private readonly text: WalkText;
  /** The CIGAR's run `run` begins at `at` in the read and at `position` in the walk. */
  private run: number = 0;
  private at: number;
  private position: number;

  constructor(
    graph: Graph,
    readonly hit: Hit,
  ) {
    this.at = hit.start;
    this.position = hit.startOffset;
    this.text = new WalkText(graph, hit.walk);
  }

  /** What the read's letter faces; if it is inserted, the walk's next letter. It costs the runs from the last one asked about. */
  pointAt(at: number): Point {
    const position = this.seek(at);
    return { at, node: this.hit.walk[this.text.step], offset: position - this.text.origin };
  }

  passes({ at, node, offset }: Point): boolean {
    if (at < this.hit.start || at >= this.hit.end) return false;
    const { text } = this;
    const position = this.seek(at);
    do if (this.hit.walk[text.step] === node && position - text.origin === offset) return true;
    while (text.stepBack(position));
    return false;
  }

  private seek(at: number): number {
    const { cigar } = this.hit;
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

const BIN_BITS: number = 12;

/** Hits by the letters of the read that they cover. A contig can have millions, of which few cover any one letter. */
export class HitBins {
  private readonly bins: HitCursor[][] = [];

  add(cursor: HitCursor): void {
    for (let bin = cursor.hit.start >> BIN_BITS; bin << BIN_BITS < cursor.hit.end; bin++)
      (this.bins[bin] ??= []).push(cursor);
  }

  anyPasses(point: Point): boolean {
    return this.bins[point.at >> BIN_BITS]?.some((cursor) => cursor.passes(point)) ?? false;
  }
}
