/**
 * One sweep of all sequences through a finished GBWT, which measures them and samples their positions. It spells out no
 * path, and costs a few nanoseconds a row.
 *
 * A sequence is sampled at its end, and about once in `interval` steps, or twice that at most. When one is due, the
 * others at its node are sampled too, at a fork if one comes in time, so that a search meets the samples of a whole range
 * in one place.
 */
import { nodeLength, type Graph } from '../../graph/graph.js';
import { localArray } from '../../memory/arrays.js';
import { ByteReader, NO_NODE } from '../gbwt/byte-code.js';
import { openRecord, type Gbwt } from '../gbwt/gbwt.js';
import { Hops } from './hops.js';
import type { Pausable } from './pausable.js';
import { PositionSamples, sampleInterval } from './position-samples.js';
import { NONE, Sweep } from './sweep.js';

const KEPT_RUNS: number = 128;

export class Sampler {
  /** Until a sequence ends, its letters and steps there are those before its current node. */
  readonly samples: PositionSamples;
  /** The node at which each sequence ended. */
  readonly lastNodes: Uint32Array;
  /** The rows that no sequence has reached. None are left in a sound GBWT. */
  unreachedRows: number = 0;
  /** The steps, over both orientations, that follow no link. */
  unlinkedSteps: number = 0;

  private readonly totalRows: number;
  private readonly interval: number;
  private readonly sweep: Sweep;
  /** Each sequence's steps since its last sample, the current one included. `steps` catches up only at a sample. */
  private readonly ages: Int32Array;
  /** For each node, the greatest age among the sequences that wait there. */
  private readonly oldest: Uint16Array;
  private spareHops: Hops;
  /** The hops of large records that will have another turn. */
  private readonly keptHops: Map<number, Hops> = new Map();

  constructor(
    private readonly graph: Graph,
    private readonly gbwt: Gbwt,
    interval?: number,
  ) {
    const sequences = gbwt.firstNodes.length;
    this.samples = new PositionSamples(sequences);
    this.lastNodes = localArray(Uint32Array, sequences);
    this.ages = localArray(Int32Array, sequences).fill(1);
    this.oldest = localArray(Uint16Array, gbwt.records.length);
    this.spareHops = new Hops(graph, gbwt);
    const expected = localArray(Int32Array, gbwt.records.length);
    const reader = new ByteReader();
    let rows = 0;
    for (let node = 0; node < expected.length; node++) rows += expected[node] = openRecord(gbwt, node, reader);
    this.totalRows = this.unreachedRows = rows;
    this.interval = interval ?? sampleInterval(rows / expected.length);
    this.sweep = new Sweep(expected, gbwt.firstNodes, false);
    this.sweep.rows.set(gbwt.firstRows);
  }

  run(): Pausable<void> {
    return this.sweep.run(
      (node) => this.takeTurn(node),
      () => 1 - this.unreachedRows / this.totalRows,
    );
  }

  private takeTurn(node: number): void {
    const hops = this.hopsOf(node);
    if (this.oldest[node] >= (hops.runs.degree > 1 ? 1 : 2) * this.interval) this.samplePresent(node);
    this.oldest[node] = 0;
    this.moveOn(node, hops);
  }

  /** Leaving out the freshly sampled bounds the samples, however sequences meet and part. */
  private samplePresent(node: number): void {
    const { links, groups, groupCount } = this.sweep;
    for (let i = 0; i < groupCount; i++) {
      for (let sequence = groups[i]; sequence !== NONE; sequence = links[sequence]) {
        if (4 * this.ages[sequence] >= this.interval) this.sample(node, sequence);
      }
    }
  }

  private sample(node: number, sequence: number): void {
    const { samples } = this;
    samples.add(sequence, node, this.sweep.rows[sequence], samples.letters[sequence]);
    samples.steps[sequence] += this.ages[sequence];
    this.ages[sequence] = 0;
  }

  private hopsOf(node: number): Hops {
    const { keptHops, spareHops } = this;
    const kept = keptHops.size === 0 ? undefined : keptHops.get(node);
    if (kept) {
      if (!this.sweep.expectsMore(node)) keptHops.delete(node);
      return kept;
    }
    spareHops.read(node);
    if (spareHops.runs.count > KEPT_RUNS && this.sweep.expectsMore(node)) {
      keptHops.set(node, spareHops);
      this.spareHops = new Hops(this.graph, this.gbwt);
    }
    return spareHops;
  }

  /** The groups' rows ascend, since each is numbered by the first row that its edge leads to. */
  private moveOn(node: number, hops: Hops): void {
    const { sweep } = this;
    const { rows, groups, groupCount } = sweep;
    const { edges } = hops.runs;
    for (let i = 0, run = 0; i < groupCount; i++) {
      for (let sequence = groups[i]; sequence !== NONE;) {
        run = hops.findRun(run, rows[sequence]);
        sequence = hops.targets[edges[run]] === NO_NODE ? this.end(node, sequence) : this.hop(sequence, hops, run);
      }
    }
    for (let edge; (edge = sweep.nextEdgeToSend()) !== NONE;)
      sweep.send(edge, hops.firstRows[edge], hops.targets[edge]);
  }

  /** Moves the sequences from `first` on whose rows are in the run, and returns the next. */
  private hop(first: number, hops: Hops, run: number): number {
    const { ages } = this;
    const { letters } = this.samples;
    const edge = hops.runs.edges[run];
    const endRow = hops.runEnds[run];
    const shift = hops.shifts[run];
    const { links, rows } = this.sweep;
    const advance = hops.letters[edge];
    const steps = hops.steps[edge];
    let oldest = this.oldest[hops.targets[edge]];
    let count = 0;
    let last = first;
    let sequence = first;
    for (let row; sequence !== NONE && (row = rows[sequence]) < endRow; sequence = links[sequence]) {
      rows[sequence] = (row + shift) | 0;
      letters[sequence] += advance;
      const age = (ages[sequence] + steps) | 0;
      ages[sequence] = age;
      if (age > oldest) oldest = age;
      last = sequence;
      count = (count + 1) | 0;
    }
    this.oldest[hops.targets[edge]] = oldest;
    this.unreachedRows -= count * steps;
    this.unlinkedSteps += count * hops.unlinked[edge];
    this.sweep.addToEdge(edge, first, last, count);
    return sequence;
  }

  /** Ends a sequence, and returns the next of its group. */
  private end(node: number, sequence: number): number {
    if (this.ages[sequence] > 0) this.sample(node, sequence);
    this.samples.letters[sequence] += nodeLength(this.graph, node);
    this.lastNodes[sequence] = node;
    this.unreachedRows--;
    return this.sweep.links[sequence];
  }
}
