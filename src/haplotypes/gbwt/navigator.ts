import { localArray, withRoom } from '../../memory/arrays.js';
import { ByteReader, NO_NODE } from './byte-code.js';
import { NodeRecord, openRecord, type Gbwt } from './gbwt.js';
import { edgeBits } from './runs.js';

/** The rows `[from, to)` of one node. */
export interface RowRange {
  from: number;
  to: number;
}

/** A record with more runs, as in a tandem repeat or at a hub, is indexed on first use and not scanned. */
const SCANNED_RUNS: number = 96;
/** A thread forgets its indexed records when they have this many runs in all: some tens of megabytes. */
const MAX_INDEXED_RUNS: number = 2_000_000;

/** A record in which a row is found by binary search. */
class IndexedRecord {
  readonly record: NodeRecord = new NodeRecord();
  /** For each run, its first row, and the row of its target that this goes to. */
  readonly runStarts: Int32Array;
  readonly targetRows: Int32Array;
  private readonly runsOfTarget: Map<number, number[]> = new Map();

  constructor(gbwt: Gbwt, node: number) {
    this.record.read(gbwt, node);
    const { count, edges, lengths, targets } = this.record.runs;
    const nextRows = this.record.firstRows.slice();
    this.runStarts = localArray(Int32Array, count + 1);
    this.targetRows = localArray(Int32Array, count);
    for (let run = 0; run < count; run++) {
      this.runStarts[run + 1] = this.runStarts[run] + lengths[run];
      this.targetRows[run] = nextRows[edges[run]];
      nextRows[edges[run]] += lengths[run];
      const runs = this.runsOfTarget.get(targets[edges[run]]);
      if (runs) runs.push(run);
      else this.runsOfTarget.set(targets[edges[run]], [run]);
    }
  }

  runOf(row: number): number {
    let low = 0;
    for (let high = this.targetRows.length; high - low > 1;) {
      const middle = (low + high) >>> 1;
      if (this.runStarts[middle] <= row) low = middle;
      else high = middle;
    }
    return low;
  }

  /** The row of `target` that the first row from `row` on to go there has; 0 for all rows if none ever goes there. */
  rank(target: number, row: number): number {
    const runs = this.runsOfTarget.get(target);
    if (runs === undefined) return 0;
    let low = 0;
    for (let high = runs.length; high - low > 1;) {
      const middle = (low + high) >>> 1;
      if (this.runStarts[runs[middle]] <= row) low = middle;
      else high = middle;
    }
    const run = runs[low];
    return this.targetRows[run] + Math.max(0, Math.min(row, this.runStarts[run + 1]) - this.runStarts[run]);
  }
}

/** One thread's way through a GBWT. A step costs O(log runs) beyond a scan of bounded length. */
export class Navigator {
  /** What `split` found: the rows `[froms[i], tos[i])` of `targets[i]`. */
  targets: Int32Array = new Int32Array(SCANNED_RUNS);
  froms: Int32Array = new Int32Array(SCANNED_RUNS);
  tos: Int32Array = new Int32Array(SCANNED_RUNS);
  private readonly reader: ByteReader = new ByteReader();
  private readonly indexed: Map<number, IndexedRecord> = new Map();
  private indexedRuns: number = 0;
  /** For each edge of an indexed record, its place in `targets` plus one. All 0 between calls. */
  private placeOfEdge: Int32Array = new Int32Array(0);

  constructor(private readonly gbwt: Gbwt) {}

  rows(node: number): number {
    return openRecord(this.gbwt, node, this.reader);
  }

  /** Turns a range of `node` into the range of `next` that those of its rows that go there reach. */
  extend(node: number, next: number, range: RowRange): void {
    const { reader } = this;
    const { from, to } = range;
    if (from >= to) return;
    this.rows(node);
    const runCount = reader.number();
    if (runCount > SCANNED_RUNS) {
      const record = this.indexedRecord(node);
      range.from = record.rank(next, from);
      range.to = record.rank(next, to);
      return;
    }
    const degree = runCount === 1 ? 1 : reader.number();
    let wanted = -1;
    let before = 0;
    for (let edge = 0; edge < degree; edge++) {
      const target = reader.neighbour(node);
      const firstRow = reader.number();
      if (target !== next) continue;
      wanted = edge;
      before = firstRow;
    }
    let inside = 0;
    if (wanted >= 0 && degree === 1) {
      before += from;
      inside = to - from;
    } else if (wanted >= 0) {
      const bits = edgeBits(degree);
      for (let row = 0, end; row < to; row = end) {
        const code = reader.number();
        end = row + (code >>> bits) + 1;
        if ((code & ((1 << bits) - 1)) !== wanted) continue;
        if (row < from) before += Math.min(end, from) - row;
        if (end > from) inside += Math.min(end, to) - Math.max(row, from);
      }
    }
    range.from = before;
    range.to = before + inside;
  }

  /** Moves the rows `[from, to)`, at least one, a step on. Returns how many nodes they reach, `NO_NODE` among them. */
  split(node: number, from: number, to: number): number {
    const { reader, targets, froms, tos } = this;
    this.rows(node);
    const runCount = reader.number();
    if (runCount === 1) {
      targets[0] = reader.neighbour(node);
      const firstRow = reader.number();
      froms[0] = firstRow + from;
      tos[0] = firstRow + to;
      return 1;
    }
    if (runCount > SCANNED_RUNS) return this.splitIndexed(this.indexedRecord(node), from, to);
    const degree = reader.number();
    for (let edge = 0; edge < degree; edge++) {
      targets[edge] = reader.neighbour(node);
      froms[edge] = tos[edge] = reader.number();
    }
    const bits = edgeBits(degree);
    for (let row = 0, end; row < to; row = end) {
      const code = reader.number();
      const edge = code & ((1 << bits) - 1);
      end = row + (code >>> bits) + 1;
      if (row < from) froms[edge] += Math.min(end, from) - row;
      tos[edge] += Math.min(end, to) - row;
    }
    let count = 0;
    for (let edge = 0; edge < degree; edge++) {
      if (froms[edge] === tos[edge]) continue;
      targets[count] = targets[edge];
      froms[count] = froms[edge];
      tos[count++] = tos[edge];
    }
    return count;
  }

  /** Calls `visit` with each step of a sequence, in order. */
  trace(sequence: number, visit: (node: number, row: number) => void): void {
    let row = this.gbwt.firstRows[sequence] | 0;
    for (let node = this.gbwt.firstNodes[sequence] | 0; node !== NO_NODE; node = this.targets[0], row = this.froms[0]) {
      visit(node, row);
      this.split(node, row, row + 1);
    }
  }

  private splitIndexed(indexed: IndexedRecord, from: number, to: number): number {
    const { runStarts, targetRows } = indexed;
    const { edges, degree } = indexed.record.runs;
    const targets = (this.targets = withRoom(this.targets, degree));
    const froms = (this.froms = withRoom(this.froms, degree));
    const tos = (this.tos = withRoom(this.tos, degree));
    const placeOfEdge = (this.placeOfEdge = withRoom(this.placeOfEdge, degree));
    const firstRun = indexed.runOf(from);
    let count = 0;
    for (let run = firstRun; runStarts[run] < to; run++) {
      const edge = edges[run];
      const shift = targetRows[run] - runStarts[run];
      if (placeOfEdge[edge] === 0) {
        targets[count] = indexed.record.runs.targets[edge];
        froms[count] = Math.max(from, runStarts[run]) + shift;
        placeOfEdge[edge] = ++count;
      }
      tos[placeOfEdge[edge] - 1] = Math.min(to, runStarts[run + 1]) + shift;
    }
    for (let run = firstRun; runStarts[run] < to; run++) placeOfEdge[edges[run]] = 0;
    return count;
  }

  private indexedRecord(node: number): IndexedRecord {
    let indexed = this.indexed.get(node);
    if (indexed === undefined) {
      if (this.indexedRuns > MAX_INDEXED_RUNS) {
        this.indexed.clear();
        this.indexedRuns = 0;
      }
      this.indexed.set(node, (indexed = new IndexedRecord(this.gbwt, node)));
      this.indexedRuns += indexed.targetRows.length;
    }
    return indexed;
  }
}
