import { nodeLength, type Graph } from '../../graph/graph.js';
import { positionIn } from '../../graph/unitigs.js';
import { ROOMY, withRoom } from '../../memory/arrays.js';
import { ABSENT, PairTable } from '../../memory/pair-table.js';
import { greater, lesser } from '../../text/integers.js';
import { Operation } from '../cigar.js';
import type { OrientedRead } from '../oriented-read.js';
import { WALKING } from '../parameters.js';
import type { Point } from '../point.js';
import { entryOffset, type Successors } from '../successors.js';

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

const ANY_EDITS: number = 1 << 29;
const NO_POINTS: readonly Point[] = [];

/** The walk of the alignment that the waves found. */
export interface Course {
  readonly walk: number[];
  /** Where in the read each node is entered, and then where the alignment ends. */
  readonly entries: number[];
}

/**
 * Chooses alleles by wavefront alignment to the graph, under edit distance (Zhang, Wu, Aluru and Li, 2022). Wave s holds the
 * furthest cell that s edits reach on each diagonal of each node, so d edits cost O(d²) cells, whatever the length.
 *
 * A chain's anchors keep d small: the waves stop when the best alignment so far runs through one's point. A point that it
 * misses is passed over, so a stray anchor forces nothing.
 */
export class Wavefront {
  /** Of the alignment that `run` found: its edits, and the point at which it ends, or `ABSENT`. */
  edits: number = 0;
  point: number = ABSENT;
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
  private read!: OrientedRead;
  private points: readonly Point[] = [];
  private limit: number = 0;
  /** The points before this one have been passed with fewer edits than the current wave has. */
  private firstPoint: number = 0;
  /** The current wave's furthest cell. */
  private leader: number = 0;

  constructor(
    private readonly graph: Graph,
    private readonly successors: Successors,
  ) {}

  /**
   * Aligns up to one of the points from `firstPoint` on, which ascend in the read. If it meets none, it ends where the score is
   * best, and not after the read position `limit` or `mostEdits`.
   */
  run(
    read: OrientedRead,
    { at, node, offset }: Point,
    limit: number,
    points: readonly Point[] = NO_POINTS,
    firstPoint: number = 0,
    mostEdits: number = ANY_EDITS,
  ): void {
    const { bestEnds } = this;
    const { editLoss, band, narrowBand } = WALKING;
    const drop = points.length > 0 || read.isNoisy || mostEdits < ANY_EDITS ? WALKING.drop : WALKING.endDrop;
    this.read = read;
    this.points = points;
    this.limit = limit;
    this.used = this.extended = this.last = this.edits = 0;
    this.point = ABSENT;
    this.firstPoint = firstPoint;
    this.furthest.clear();
    this.add(node, offset, at, ABSENT, Operation.Match);
    for (let edits = 0, wave = 0, bestScore = -1; wave < this.used; edits++) {
      this.extendWave();
      const reached = this.cells[this.leader + Cell.At];
      const score = reached - editLoss * edits + (reached === limit ? editLoss : 0);
      if (score > bestScore || this.point !== ABSENT) {
        this.last = this.leader;
        this.edits = edits;
        bestScore = score;
      }
      if (
        this.point !== ABSENT ||
        reached === limit ||
        edits === mostEdits ||
        this.used > WALKING.mostCells * Cell.Size
      )
        return;
      while (this.firstPoint < points.length && points[this.firstPoint].at < reached) this.firstPoint++;
      bestEnds[edits] = this.cells[this.last + Cell.At];
      const leastInBand = greater(
        edits < band ? 0 : bestEnds[edits - band] - WALKING.chanceLetters,
        edits < narrowBand ? 0 : bestEnds[edits - narrowBand] - WALKING.farAhead,
      );
      const next = this.used;
      this.edit(wave, next, greater(leastInBand, bestScore - drop + editLoss * edits));
      wave = next;
    }
  }

  /** Where that alignment ends in the read. */
  get end(): number {
    return this.cells[this.last + Cell.At];
  }

  course(): Course {
    const { cells, last } = this;
    const walk: number[] = [];
    const entries = [cells[last + Cell.At]];
    for (let cell = last; cell !== ABSENT; cell = cells[cell + Cell.Parent]) {
      if (cells[cell + Cell.Operation] !== Operation.Match) continue;
      walk.push(cells[cell + Cell.Node]);
      entries.push(cells[cell + Cell.From]);
    }
    return { walk: walk.reverse(), entries: entries.reverse() };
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
    const { edgeStarts, edgeTargets } = this.successors;
    for (let edge = edgeStarts[node]; edge < edgeStarts[node + 1]; edge++)
      this.add(edgeTargets[edge], entryOffset(this.successors, edge), at, cell, Operation.Match);
  }

  /** Makes the next wave from the cells `[from, to)` that have reached the read position `least`. */
  private edit(from: number, to: number, least: number): void {
    if (to - from > WALKING.widestWave * Cell.Size) least = Math.max(least, this.leastAmongFurthest(from, to));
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
    return ends.sort()[ends.length - WALKING.widestWave];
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
