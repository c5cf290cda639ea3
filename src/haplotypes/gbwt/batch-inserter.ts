/**
 * Inserts a batch of paths, in both orientations, into the drafts.
 *
 * A sequence on its way to a node knows its place among the rows that take its edge. At the node's turn, that place and
 * the rows of the lesser predecessors give its row there. A turn costs O(runs + arrivals), and most nodes have one.
 */
import { withRoom } from '../../memory/arrays.js';
import { NO_NODE } from './byte-code.js';
import { Draft, type DraftRecords } from './draft-records.js';
import { checkRows } from './gbwt.js';
import { BIAS, BOUNDARY, FAR, type StepBatch } from './step-batch.js';
import { NONE, Sweep } from './sweep.js';

/** Beyond this degree an edge is found by a map and not by a scan. */
const SCANNED_EDGES: number = 16;

function signed(list: Uint32Array): Int32Array {
  return new Int32Array(list.buffer, list.byteOffset, list.length);
}

export class BatchInserter {
  private readonly sweep: Sweep;
  private readonly steps: Uint8Array;
  private readonly farSteps: Int32Array;
  private readonly stepCursors: Int32Array;
  private readonly farCursors: Int32Array;
  /** The current node's draft before its turn, and after. */
  private readonly old: Draft = new Draft();
  private readonly merged: Draft = new Draft();
  /** The first old run that is not wholly copied, and how many of its rows are. */
  private oldRun: number = 0;
  private oldRunCopied: number = 0;
  /** How many of the merged rows take each edge. */
  private edgeRows: Int32Array = new Int32Array(16);
  private readonly edgeOfTarget: Map<number, number> = new Map();

  constructor(
    private readonly drafts: DraftRecords,
    batch: StepBatch,
  ) {
    this.sweep = new Sweep(batch.nodeVisits(), batch.firstNodes.view(), true);
    this.steps = batch.steps;
    this.farSteps = signed(batch.farSteps.view());
    this.stepCursors = signed(batch.stepCursors.view());
    this.farCursors = signed(batch.farCursors.view());
  }

  run(): void {
    for (let node; (node = this.sweep.next()) !== NO_NODE;) this.takeTurn(node);
  }

  private takeTurn(node: number): void {
    const { sweep, old, merged } = this;
    this.drafts.load(node, old);
    merged.clear();
    if (this.edgeOfTarget.size > 0) this.edgeOfTarget.clear();
    for (let edge = 0; edge < old.runs.degree; edge++) this.addEdge(old.runs.targets[edge]);
    this.oldRun = this.oldRunCopied = 0;

    let rows = 0;
    for (let known = 0, arrived = 0; known < old.sourceCount || arrived < sweep.convoyCount;) {
      const convoy = arrived < sweep.convoyCount ? sweep.convoys[arrived] : NONE;
      const isKnown = known < old.sourceCount && (convoy === NONE || old.sources[known] <= sweep.sources[convoy]);
      const source = isKnown ? old.sources[known] : sweep.sources[convoy];
      let sourceRows = isKnown ? old.sourceRows[known++] : 0;
      if (convoy !== NONE && sweep.sources[convoy] === source) {
        if (source === NO_NODE) this.numberStarts(convoy, sourceRows);
        sourceRows += this.insert(node, convoy, rows);
        arrived++;
      }
      merged.addSource(source, sourceRows);
      rows += sourceRows;
    }
    checkRows(rows);
    this.copyOldRows(rows);
    this.drafts.store(node, merged);
    for (let edge = 0; edge < merged.runs.degree; edge++) sweep.depart(edge, node, merged.runs.targets[edge]);
  }

  /** Sequences that start at a node come after those of earlier batches. */
  private numberStarts(convoy: number, row: number): void {
    const { links, rows } = this.sweep;
    for (let sequence = convoy; sequence !== NONE; sequence = links[sequence]) rows[sequence] = row++;
  }

  /**
   * Merges a convoy whose rows count from `base`, and returns its size. It goes by stretches: sequences with consecutive
   * rows and the same next byte, read the same way, which make one run and stay linked.
   */
  private insert(node: number, convoy: number, base: number): number {
    const { steps, stepCursors } = this;
    const { links, rows } = this.sweep;
    let size = 0;
    for (let sequence = convoy; sequence !== NONE; ) {
      const first = sequence;
      const firstRow = rows[first];
      if (this.merged.runs.rows < base + firstRow) this.copyOldRows(base + firstRow);
      const code = steps[stepCursors[first]];
      const direction = 1 - 2 * (first & 1);
      const edge = this.edgeTo(this.step(node, first));
      const shift = this.edgeRows[edge] - firstRow;
      rows[first] = firstRow + shift;
      let last = first;
      let row = firstRow + 1;
      for (sequence = links[first]; sequence !== NONE && code !== FAR; sequence = links[sequence]) {
        const cursor = stepCursors[sequence];
        if (steps[cursor] !== code || rows[sequence] !== row || ((sequence ^ first) & 1) !== 0) break;
        stepCursors[sequence] = (cursor + direction) | 0;
        rows[sequence] = (row + shift) | 0;
        row = (row + 1) | 0;
        last = sequence;
      }
      const length = row - firstRow;
      this.edgeRows[edge] += length;
      this.merged.runs.append(edge, length);
      this.sweep.board(edge, first, last, length);
      size += length;
    }
    return size;
  }

  /** Reads the node that a sequence goes to from `node`. */
  private step(node: number, sequence: number): number {
    const flip = sequence & 1;
    const direction = 1 - 2 * flip;
    const cursor = this.stepCursors[sequence];
    this.stepCursors[sequence] = cursor + direction;
    const code = this.steps[cursor];
    if (code === BOUNDARY) return NO_NODE;
    let difference = code - BIAS;
    if (code === FAR) {
      difference = this.farSteps[this.farCursors[sequence]];
      this.farCursors[sequence] += direction;
    }
    return ((node ^ flip) + Math.imul(direction, difference)) ^ flip;
  }

  /** Copies old rows until the merged record has `rows`. */
  private copyOldRows(rows: number): void {
    const { runs } = this.merged;
    const { edges, lengths, count } = this.old.runs;
    while (runs.rows < rows && this.oldRun < count) {
      const edge = edges[this.oldRun];
      const left = lengths[this.oldRun] - this.oldRunCopied;
      const length = left < rows - runs.rows ? left : rows - runs.rows;
      runs.append(edge, length);
      this.edgeRows[edge] += length;
      this.oldRunCopied = length === left ? 0 : this.oldRunCopied + length;
      if (length === left) this.oldRun++;
    }
  }

  private edgeTo(target: number): number {
    const { targets, degree } = this.merged.runs;
    const scanned = degree < SCANNED_EDGES ? degree : SCANNED_EDGES;
    for (let edge = 0; edge < scanned; edge++) if (targets[edge] === target) return edge;
    return (degree > SCANNED_EDGES ? this.edgeOfTarget.get(target) : undefined) ?? this.addEdge(target);
  }

  private addEdge(target: number): number {
    const edge = this.merged.runs.addTarget(target);
    if (edge >= SCANNED_EDGES) {
      this.edgeOfTarget.set(target, edge);
      this.edgeRows = withRoom(this.edgeRows, edge + 1);
      this.sweep.allowEdges(edge + 1);
    }
    this.edgeRows[edge] = 0;
    return edge;
  }
}
