import { Operation } from '../../map/cigar.js';
import { forEachRun } from '../cigar.js';
import { strandOf, type QueryNodes, type WalkPart, type WalkStrand } from '../query/query-nodes.js';
import type { Trace } from '../query/subgraph.js';
import { within, type Region } from '../region.js';
import { COLOURS } from '../svg.js';
import type { AlignmentLine } from './gaf-alignments.js';

/** The kinds of edit, from the bottom of a stack to its top. */
export const EDITS = [
  { operation: Operation.Mismatch, meaning: 'mismatch', fill: '#d55e00' },
  { operation: Operation.Insertion, meaning: 'insertion', fill: '#e6b800' },
  { operation: Operation.Deletion, meaning: 'deletion', fill: COLOURS.ink },
] as const;

export function editFill(operation: Operation): string {
  return EDITS[operation - Operation.Mismatch].fill;
}

/** A node of the walk, and the letters of the query that are aligned to it. */
interface AlignedNode extends Region {
  readonly node: number;
}

/** What lies in the region of an alignment. */
export class ShownAlignment {
  /** On the query. */
  readonly interval: Region;
  /** By operation. */
  readonly letters: number[] = [0, 0, 0, 0];
  readonly strand: WalkStrand;
  readonly part: WalkPart;
  /** False if the walk reaches out of the region, because the lengths of its nodes are not known. */
  readonly isTrimmed: boolean;
  /** Turns a count of the line's aligned letters into a position on the walk of `part`. */
  private readonly shift: number;

  constructor(
    readonly line: AlignmentLine,
    private readonly nodes: QueryNodes,
  ) {
    this.interval = within(nodes.gaf.region, line.start, line.end);
    let [from, to] = [Infinity, 0];
    this.forEachRun((operation, length, _, passed) => {
      this.letters[operation] += length;
      from = Math.min(from, passed);
      to = passed + (operation === Operation.Insertion ? 0 : length);
    });
    const walk = nodes.walk(line.index, line.walkLength);
    const whole = { walk, offset: line.walkStart, tail: line.walkLength - line.walkEnd };
    const part = nodes.trimmed(whole, from, line.walkEnd - line.walkStart - to);
    this.part = part ?? whole;
    this.isTrimmed = part !== undefined;
    this.shift = this.part.offset - from;
    this.strand = strandOf(this.part.walk);
  }

  forEachRun(visit: Parameters<typeof forEachRun>[3]): void {
    forEachRun(this.line.cigar, this.line.start, this.nodes.gaf.region, visit);
  }

  /** None if the lengths of the nodes are not known. An overlap goes to the earlier node. */
  alignedNodes(): AlignedNode[] {
    const { walk } = this.part;
    const bounds = this.nodes.bounds(walk);
    if (!bounds) return [];
    const starts = [this.interval.start];
    this.forEachRun((operation, length, position, passed) => {
      if (operation === Operation.Insertion) return;
      while (starts.length < walk.length) {
        const before = bounds[starts.length - 1].end - this.shift - passed;
        if (before >= length) break;
        starts.push(position + (operation === Operation.Deletion ? 0 : before));
      }
    });
    return starts.map((start, step) => ({ node: walk[step], start, end: starts[step + 1] ?? this.interval.end }));
  }

  trace(maxLinks: number): Trace {
    const { line, interval, isTrimmed, strand } = this;
    const edits = this.editsByStep();
    return {
      ...this.part,
      index: line.index,
      strand,
      isPale: !line.isPrimary,
      mayRepeat: false,
      leftEnd: isTrimmed && interval.start > line.start ? undefined : COLOURS[strand],
      rightEnd: isTrimmed && interval.end < line.end ? undefined : COLOURS[strand],
      maxLinks,
      edits: (step) => edits[step] ?? [],
    };
  }

  private editsByStep(): { from: number; to: number; fill: string }[][] {
    const bounds = this.nodes.bounds(this.part.walk);
    if (!bounds) return [];
    const edits = bounds.map((): { from: number; to: number; fill: string }[] => []);
    let step = 0;
    this.forEachRun((operation, length, _, passed) => {
      if (operation === Operation.Match) return;
      let from = this.shift + passed;
      const to = from + (operation === Operation.Insertion ? 0 : length);
      do {
        while (step + 1 < bounds.length && bounds[step].end <= from) step++;
        const { start, end } = bounds[step];
        edits[step].push({ from: from - start, to: Math.min(to, end) - start, fill: editFill(operation) });
        from = end;
      } while (from < to);
    });
    return edits;
  }
}
