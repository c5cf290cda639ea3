import { nodeLength, type Graph } from '../../graph/graph.js';
import { positionIn } from '../../graph/unitigs.js';
import { ROOMY, withRoom } from '../../memory/arrays.js';
import { ABSENT, PairTable } from '../../memory/pair-table.js';
import { greater, lesser } from '../../text/integers.js';
import type { Point } from '../chain/anchors.js';
import type { OrientedRead } from '../oriented-read.js';
import { EDIT_LOSS } from '../scores.js';
import type { Successors } from '../successors.js';
import { appendRun, Operation } from '../cigar.js';
import { type Alignment } from './alignment.js';

/** The fields of a cell: an edit or an edge, and then the matches up to the next mismatch or the node's end. */
const enum Cell {
  Node,
  /** Where its matches end, in the node and in the read. */
  Offset,
  At,
  /** Where they begin in the read. */
  From,
  Parent,
  /** `Match` stands for an edge, which costs nothing. */
  Operation,
  /** The first of the points that is not behind it. */
  Point,
  Size = 8,
}

/** A cell is dropped if an alignment with this many edits fewer is ahead of it, by more than chance matches give... */
const BAND: number = 12;
const CHANCE_LETTERS: number = 16;
/** ...or if one with only this many fewer is far ahead. */
const NARROW_BAND: number = 3;
const FAR_AHEAD: number = 48;
/** Only the furthest cells of a larger wave go on. */
const WIDEST_WAVE: number = 1000;
/** With more cells than this the waves stop at the best alignment so far, so that memory does not follow the read's length. */
const MOST_CELLS: number = 1 << 17;
/** Reaching the read's end is worth this much, so that an error near it is not clipped. */
const END_BONUS: number = 4;

/** The score may fall by this much, and by half of what has been gained, before the waves give up. */
const LEAST_DROP: number = 15;

/** Where the waves set out: a place between two letters, in the read and in a node. */
export interface Origin extends Point {
  /** The score that the alignment has gained so far, or may be expected to. */
  readonly credit: number;
}

/**
 * Wavefront alignment to a graph, by edit distance (Zhang, Wu, Aluru and Li, 2022). Wave s holds the furthest cell that
 * s edits reach on each diagonal of each node, so d edits cost O(d²) cells, whatever the length.
 *
 * A chain's anchors keep d small: the waves stop when the best alignment so far runs through one's point. A point that it
 * misses is passed over, so a stray anchor forces nothing.
 */
export class Wavefront {
  /** Of the alignment that `run` found: its edits, and the point at which it ends, or `ABSENT`. */
  edits: number = 0;
  point: number = ABSENT;
  /** Whether the waves ended only for their number of cells. */
  isUnfinished: boolean = false;
  /** Its last cell. */
  private last: number = 0;
  private cells: Int32Array = new Int32Array(ROOMY * Cell.Size);
  private used: number = 0;
  /** The cells from here on are not yet extended. */
  private extended: number = 0;
  /** The furthest cell by node and diagonal. */
  private readonly furthest: PairTable = new PairTable();
  /** For each wave, where the best alignment so far ends in the read. */
  private readonly bestEnds: number[] = [];
  private readonly trace: number[] = [];
  private read!: OrientedRead;
  private points: readonly Point[] = [];
  private limit: number = 0;
  private mostDrop: number = 0;
  private mostEdits: number = 0;
  /** The points before this one have been passed with fewer edits than the current wave has. */
  private firstPoint: number = 0;
  /** The current wave's furthest cell. */
  private leader: number = 0;

  constructor(
    private readonly graph: Graph,
    private readonly successors: Successors,
  ) {}

  /** A run ends where its score has fallen by `mostDrop`, or at `mostEdits`. */
  allow(mostDrop: number, mostEdits: number): void {
    this.mostDrop = mostDrop;
    this.mostEdits = mostEdits;
  }

  /** No alignment passes the read position `limit`. The points ascend in the read. */
  begin(read: OrientedRead, points: readonly Point[], limit: number): void {
    this.read = read;
    this.points = points;
    this.limit = limit;
  }

  /** Aligns up to one of the points from `firstPoint` on or, if it meets none, to where the score is best. */
  run({ at, node, offset, credit }: Origin, firstPoint: number): void {
    const { bestEnds, points, limit } = this;
    this.used = this.extended = this.last = this.edits = 0;
    this.point = ABSENT;
    this.isUnfinished = false;
    this.firstPoint = firstPoint;
    this.furthest.clear();
    this.add(node, offset, at, ABSENT, Operation.Match);
    for (let edits = 0, wave = 0, bestScore = -1; wave < this.used; edits++) {
      this.extendWave();
      const reached = this.cells[this.leader + Cell.At];
      const score = reached - EDIT_LOSS * edits + (reached === this.read.length ? END_BONUS : 0);
      if (score > bestScore || this.point !== ABSENT) {
        this.last = this.leader;
        this.edits = edits;
        bestScore = score;
      }
      if (this.point !== ABSENT || reached === limit || edits === this.mostEdits) return;
      if (this.used > MOST_CELLS * Cell.Size) {
        this.isUnfinished = this.last > 0;
        return;
      }
      while (this.firstPoint < points.length && points[this.firstPoint].at < reached) this.firstPoint++;
      bestEnds[edits] = this.cells[this.last + Cell.At];
      const drop = lesser(this.mostDrop, LEAST_DROP + ((credit + bestScore - at) >> 1));
      const leastInBand = greater(
        edits < BAND ? 0 : bestEnds[edits - BAND] - CHANCE_LETTERS,
        edits < NARROW_BAND ? 0 : bestEnds[edits - NARROW_BAND] - FAR_AHEAD,
      );
      const next = this.used;
      this.edit(wave, next, greater(leastInBand, bestScore - drop + EDIT_LOSS * edits));
      wave = next;
    }
  }

  /** Appends that alignment to one that ends at its origin. */
  appendTo(alignment: Alignment): void {
    const { cells, trace, last } = this;
    let count = 0;
    for (let cell = last; cell !== ABSENT; cell = cells[cell + Cell.Parent]) trace[count++] = cell;
    while (count > 0) {
      const cell = trace[--count];
      const operation: Operation = cells[cell + Cell.Operation];
      if (operation !== Operation.Match) appendRun(alignment.cigar, operation, 1);
      else if (cell > 0) alignment.walk.push(cells[cell + Cell.Node]);
      appendRun(alignment.cigar, Operation.Match, cells[cell + Cell.At] - cells[cell + Cell.From]);
    }
    alignment.end = cells[last + Cell.At];
    alignment.endOffset = cells[last + Cell.Offset];
  }

  /** Takes the new cells as far as they match, and into the next nodes. It stops at one that meets a point. */
  private extendWave(): void {
    const { graph, read, limit, points } = this;
    this.leader = this.extended;
    while (this.extended < this.used) {
      const { cells } = this;
      const cell = this.extended;
      const node = cells[cell + Cell.Node];
      const offset = cells[cell + Cell.Offset];
      const from = cells[cell + Cell.At];
      const room = nodeLength(graph, node) - offset;
      let length = read.agree(node & 1, positionIn(graph.labelStarts, node, offset), from, lesser(room, limit - from));
      let point = Math.max(this.firstPoint, cells[cell + Cell.Point]);
      let met = ABSENT;
      for (; point < points.length && points[point].at < from + length; point++) {
        const { at, node: pointNode, offset: pointOffset } = points[point];
        if (pointNode === node && at >= from && pointOffset - at === offset - from) met = point;
      }
      if (met !== ABSENT) length = points[met].at - from;
      cells[cell + Cell.From] = from;
      cells[cell + Cell.At] = from + length;
      cells[cell + Cell.Offset] = offset + length;
      cells[cell + Cell.Point] = point;
      this.extended += Cell.Size;
      if (met !== ABSENT) {
        this.point = met;
        this.leader = cell;
        return;
      }
      if (from + length > cells[this.leader + Cell.At]) this.leader = cell;
      if (from + length === limit) break;
      if (length === room) this.leaveNode(cell, node, from + length);
    }
  }

  private leaveNode(cell: number, node: number, at: number): void {
    const { edgeStarts, edgeTargets, edgeOverlaps } = this.successors;
    for (let edge = edgeStarts[node]; edge < edgeStarts[node + 1]; edge++)
      this.add(edgeTargets[edge], edgeOverlaps.length === 0 ? 0 : edgeOverlaps[edge], at, cell, Operation.Match);
  }

  /** Makes the next wave from the cells `[from, to)` that have reached the read position `least`. */
  private edit(from: number, to: number, least: number): void {
    if (to - from > WIDEST_WAVE * Cell.Size) least = Math.max(least, this.leastAmongFurthest(from, to));
    for (let cell = from; cell < to; cell += Cell.Size) {
      const { cells } = this;
      const node = cells[cell + Cell.Node];
      const offset = cells[cell + Cell.Offset];
      const at = cells[cell + Cell.At];
      // At a node's end, the cells in its successors make the edits.
      if (at < least || offset === nodeLength(this.graph, node)) continue;
      this.add(node, offset + 1, at + 1, cell, Operation.Mismatch);
      this.add(node, offset, at + 1, cell, Operation.Insertion);
      this.add(node, offset + 1, at, cell, Operation.Deletion);
    }
  }

  private leastAmongFurthest(from: number, to: number): number {
    const ends = new Int32Array((to - from) / Cell.Size).map((_, i) => this.cells[from + i * Cell.Size + Cell.At]);
    return ends.sort()[ends.length - WIDEST_WAVE];
  }

  /** Adds a cell, unless its diagonal has one as far already. */
  private add(node: number, offset: number, at: number, parent: number, operation: Operation): void {
    let cell = this.furthest.get(node, at - offset);
    if (cell !== ABSENT && this.cells[cell + Cell.At] >= at) return;
    if (cell < this.extended) {
      this.furthest.setLast(node, at - offset, (cell = this.used));
      this.used += Cell.Size;
      if (this.used > this.cells.length) this.cells = withRoom(this.cells, this.used);
    }
    const { cells } = this;
    cells[cell + Cell.Node] = node;
    cells[cell + Cell.Offset] = offset;
    cells[cell + Cell.At] = at;
    cells[cell + Cell.Parent] = parent;
    cells[cell + Cell.Operation] = operation;
    cells[cell + Cell.Point] = parent === ABSENT ? 0 : cells[parent + Cell.Point];
  }
}
