import { localArray, NumberList } from '../../memory/arrays.js';
import { VisitCollector, type VisitTable } from '../positions/visit-table.js';

const LEAST_INTERVAL: number = 32;
const GREATEST_INTERVAL: number = 128;

/** The steps between two samples follow the mean rows of a node, so that more haplotypes do not take more samples. */
export function sampleInterval(meanRows: number): number {
  return Math.ceil(Math.min(GREATEST_INTERVAL, Math.max(LEAST_INTERVAL, meanRows)));
}

/** What a pass through a GBWT learns: the sequences' lengths, and how far into its sequence each sampled row is. */
export class PositionSamples {
  /** For each sequence, its letters and its steps. */
  readonly letters: Float64Array;
  readonly steps: Float64Array;
  private readonly visits: VisitCollector;
  private readonly sequences: NumberList;

  /** `capacity` is a generous guess at the number of samples, if there is one. */
  constructor(sequences: number, capacity: number = 0) {
    this.visits = new VisitCollector(capacity);
    this.sequences = new NumberList(capacity);
    this.letters = localArray(Float64Array, sequences);
    this.steps = localArray(Float64Array, sequences);
  }

  add(sequence: number, node: number, row: number, lettersBefore: number): void {
    this.visits.add(node, row, lettersBefore);
    this.sequences.push(sequence);
  }

  /** The samples, given the position at which each sequence starts. */
  finish(nodes: number, firstPositions: Float64Array): VisitTable {
    const { positions, count } = this.visits;
    for (let i = 0; i < count; i++) positions[i] += firstPositions[this.sequences.items[i]];
    return this.visits.finish(nodes);
  }
}
