/**
 * One sweep of all sequences through a finished GBWT, which measures them and samples their positions. It spells out no
 * path, and costs a few nanoseconds a row.
 *
 * A sequence is sampled at its end, and at least once in `2 * interval` steps. When one is due, those that travel with it
 * are sampled too, at a fork if one comes in time, so that a search meets the samples of a whole range in one place.
 */
import { edgeOverlap, findEdge, nodeLength, type Graph } from '../graph/graph.js';
import { localArray, NumberList, withRoom } from '../memory/arrays.js';
import { ByteReader, NO_NODE } from './gbwt/byte-code.js';
import { NodeRecord, openRecord, type Gbwt } from './gbwt/gbwt.js';
import { NONE, Sweep } from './gbwt/sweep.js';
import { VisitCollector, type VisitTable } from './visit-table.js';

const LEAST_INTERVAL: number = 32;
const GREATEST_INTERVAL: number = 512;

export class Survey {
  /** For each sequence, the letters and the steps before its current node; in the end, all of them. */
  readonly letters: Float64Array;
  readonly steps: Float64Array;
  /** The node at which each sequence ended. */
  readonly lastNodes: Uint32Array;
  /** The rows that no sequence has reached. None are left in a sound GBWT. */
  unreachedRows: number = 0;
  /** The steps, over both orientations, that follow no link. */
  unlinkedSteps: number = 0;

  private readonly totalRows: number;
  private readonly interval: number;
  private readonly sweep: Sweep;
  private readonly record: NodeRecord = new NodeRecord();
  /** The steps that each sequence has taken since its last sample. `steps` is brought up to date only at a sample. */
  private readonly ages: Int32Array;
  /** The sequences at the current node, by ascending row. */
  private readonly present: Int32Array;
  private presentCount: number = 0;
  /** For each edge: its link or -1, the letters that a step along it passes, and how many of the rows so far take it. */
  private graphEdges: Int32Array = new Int32Array(16);
  private advances: Int32Array = new Int32Array(16);
  private edgeRows: Int32Array = new Int32Array(16);
  private readonly samples: VisitCollector = new VisitCollector();
  private readonly sampledSequences: NumberList = new NumberList();

  /** By default the interval is the mean depth of a node, so that more haplotypes do not take more samples. */
  constructor(
    private readonly graph: Graph,
    private readonly gbwt: Gbwt,
    interval?: number,
  ) {
    const sequences = gbwt.firstNodes.length;
    this.letters = localArray(Float64Array, sequences);
    this.steps = localArray(Float64Array, sequences);
    this.lastNodes = localArray(Uint32Array, sequences);
    this.ages = localArray(Int32Array, sequences);
    this.present = localArray(Int32Array, sequences);
    const expected = localArray(Int32Array, gbwt.records.length);
    const reader = new ByteReader();
    let rows = 0;
    for (let node = 0; node < expected.length; node++) rows += expected[node] = openRecord(gbwt, node, reader);
    this.totalRows = this.unreachedRows = rows;
    this.interval =
      interval ?? Math.ceil(Math.min(GREATEST_INTERVAL, Math.max(LEAST_INTERVAL, rows / expected.length)));
    this.sweep = new Sweep(expected, gbwt.firstNodes, false);
    this.sweep.rows.set(gbwt.firstRows);
  }

  run(advance?: (fraction: number) => void): void {
    for (let node, turns = 0; (node = this.sweep.next()) !== NO_NODE; turns++) {
      if ((turns & 0xffff) === 0) advance?.(1 - this.unreachedRows / this.totalRows);
      this.record.read(this.gbwt, node);
      const oldest = this.listPresent();
      if (oldest >= (this.record.runs.degree > 1 ? this.interval : 2 * this.interval)) this.samplePresent(node);
      this.moveOn(node);
    }
  }

  /** The samples, given the position at which each sequence starts. */
  finish(firstPositions: Float64Array): VisitTable {
    const { positions, count } = this.samples;
    for (let i = 0; i < count; i++) positions[i] += firstPositions[this.sampledSequences.items[i]];
    return this.samples.finish(this.gbwt.records.length);
  }

  /** Fills `present`, and returns the greatest age there. */
  private listPresent(): number {
    const { present, ages } = this;
    const { links, convoys, convoyCount } = this.sweep;
    let count = 0;
    let oldest = 0;
    for (let i = 0; i < convoyCount; i++) {
      for (let sequence = convoys[i]; sequence !== NONE; sequence = links[sequence]) {
        present[count++] = sequence;
        const age = ++ages[sequence];
        if (age > oldest) oldest = age;
      }
    }
    this.presentCount = count;
    this.unreachedRows -= count;
    return oldest;
  }

  /** Leaving out the freshly sampled bounds the samples, however sequences meet and part. */
  private samplePresent(node: number): void {
    for (let i = 0; i < this.presentCount; i++) {
      if (4 * this.ages[this.present[i]] >= this.interval) this.sample(node, this.present[i]);
    }
  }

  private sample(node: number, sequence: number): void {
    this.samples.add(node, this.sweep.rows[sequence], this.letters[sequence]);
    this.sampledSequences.push(sequence);
    this.steps[sequence] += this.ages[sequence];
    this.ages[sequence] = 0;
  }

  private moveOn(node: number): void {
    const { sweep, present, presentCount, letters } = this;
    const { links, rows } = sweep;
    const { firstRows, runs } = this.record;
    const { edges, lengths, targets, degree } = runs;
    this.measureEdges(node);
    const { advances, edgeRows } = this;
    for (let run = 0, runStart = 0, i = 0; i < presentCount; runStart += lengths[run++]) {
      const edge = edges[run];
      const runEnd = runStart + lengths[run];
      const shift = firstRows[edge] + edgeRows[edge] - runStart;
      const advance = advances[edge];
      const first = i;
      edgeRows[edge] += lengths[run];
      if (targets[edge] === NO_NODE) {
        for (; i < presentCount && rows[present[i]] < runEnd; i++) this.end(node, present[i]);
        continue;
      }
      for (let previous = NONE; i < presentCount; i++) {
        const sequence = present[i];
        if (rows[sequence] >= runEnd) break;
        rows[sequence] += shift;
        letters[sequence] += advance;
        if (previous !== NONE) links[previous] = sequence;
        previous = sequence;
      }
      if (i === first) continue;
      sweep.board(edge, present[first], present[i - 1], i - first);
      if (this.graphEdges[edge] < 0) this.unlinkedSteps += i - first;
    }
    // An edge's first row sorts the convoys at its target by row.
    for (let edge = 0; edge < degree; edge++) sweep.depart(edge, firstRows[edge], targets[edge]);
  }

  private measureEdges(node: number): void {
    const { targets, degree } = this.record.runs;
    if (degree > this.advances.length) {
      this.graphEdges = withRoom(this.graphEdges, degree);
      this.advances = withRoom(this.advances, degree);
      this.edgeRows = withRoom(this.edgeRows, degree);
      this.sweep.allowEdges(degree);
    }
    const length = nodeLength(this.graph, node);
    for (let edge = 0; edge < degree; edge++) {
      this.graphEdges[edge] = findEdge(this.graph, node, targets[edge]);
      this.advances[edge] = length - edgeOverlap(this.graph, this.graphEdges[edge]);
      this.edgeRows[edge] = 0;
    }
  }

  private end(node: number, sequence: number): void {
    if (this.ages[sequence] > 0) this.sample(node, sequence);
    this.letters[sequence] += nodeLength(this.graph, node);
    this.lastNodes[sequence] = node;
  }
}
