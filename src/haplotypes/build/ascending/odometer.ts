/**
 * Measures paths during a positional pass, and samples their positions by the rule of `sampler.ts`.
 *
 * Each segment has a *mileage* in letters and in steps, which grows along the backbone just as a path's own counts do. So a
 * path keeps only how far it is ahead of that, which changes only where it exits.
 */
import type { Graph } from '../../../graph/graph.js';
import { localArray } from '../../../memory/arrays.js';
import type { PositionSamples } from '../position-samples.js';
import type { Rows } from './rows.js';

export class Odometer {
  private readonly letters: Float64Array;
  private readonly steps: Int32Array;
  /** For each path: its leads over the mileage, and its steps at its last sample. */
  private readonly letterLeads: Float64Array;
  private readonly stepLeads: Int32Array;
  private readonly sampledSteps: Int32Array;

  /** `ahead` is the backbone as this pass meets it, and `flip` is 1 for the mirrors. */
  constructor(
    private readonly graph: Graph,
    ahead: Int32Array,
    paths: number,
    private readonly flip: number,
    private readonly samples: PositionSamples,
    private readonly interval: number,
  ) {
    this.letters = localArray(Float64Array, ahead.length);
    this.steps = localArray(Int32Array, ahead.length);
    this.letterLeads = localArray(Float64Array, paths);
    this.stepLeads = localArray(Int32Array, paths);
    this.sampledSteps = localArray(Int32Array, paths);
    for (let done = 0; done < ahead.length; done++) {
      const segment = flip ? done : ahead.length - 1 - done;
      if (ahead[segment] < 0) continue;
      this.letters[segment] = this.letters[ahead[segment]] - this.lengthOf(segment);
      this.steps[segment] = this.steps[ahead[segment]] - 1;
    }
  }

  start(path: number, segment: number): void {
    this.letterLeads[path] = -this.letters[segment];
    this.stepLeads[path] = -this.steps[segment];
  }

  /** For `paths[first, end)`, which all step from one segment to another. */
  exit(paths: Int32Array, first: number, end: number, from: number, to: number): void {
    const { letterLeads, stepLeads } = this;
    const letters = this.letters[from] + this.lengthOf(from) - this.letters[to];
    const steps = this.steps[from] + 1 - this.steps[to];
    if (letters === 0 && steps === 0) return;
    for (let i = first; i < end; i++) {
      letterLeads[paths[i]] += letters;
      stepLeads[paths[i]] += steps;
    }
  }

  /** Counts the step that the rows are about to take, after sampling them if that is due. */
  visit(segment: number, rows: Rows, isFork: boolean): void {
    if (rows.age >= (isFork ? 1 : 2) * this.interval) {
      rows.age = 0;
      for (let row = 0; row < rows.count; row++) {
        const age = this.ageOf(rows.paths[row], segment);
        if (4 * age >= this.interval) this.sample(rows.paths[row], segment, row);
        else rows.age = Math.max(rows.age, age);
      }
    }
    rows.age++;
  }

  end(path: number, segment: number, row: number): void {
    const sequence = 2 * path + this.flip;
    const steps = this.steps[segment] + this.stepLeads[path];
    if (steps === 0 || this.ageOf(path, segment) > 0) this.sample(path, segment, row);
    this.samples.letters[sequence] = this.letters[segment] + this.letterLeads[path] + this.lengthOf(segment);
    this.samples.steps[sequence] = steps + 1;
  }

  private lengthOf(segment: number): number {
    return this.graph.labelStarts[segment + 1] - this.graph.labelStarts[segment];
  }

  private ageOf(path: number, segment: number): number {
    return this.steps[segment] + this.stepLeads[path] - this.sampledSteps[path];
  }

  private sample(path: number, segment: number, row: number): void {
    const { flip } = this;
    this.samples.add(2 * path + flip, 2 * segment + flip, row, this.letters[segment] + this.letterLeads[path]);
    this.sampledSteps[path] = this.steps[segment] + this.stepLeads[path];
  }
}
