import type { Job, JobKind, Runner, Sums } from '../../engine/job.js';
import type { WalkIndex } from '../../finders/walk/index.js';
import type { OutputBuffer } from '../../formats/output/output-buffer.js';
import { ReadCopier } from '../../formats/output/read-copier.js';
import { Mate, type ReadBatch } from '../../formats/reads/read-parser.js';
import type { Graph } from '../../graph/graph.js';
import { Screener } from '../../screen/screener.js';

/** What one of the job's outputs takes. */
export interface FilterOutput {
  /** The reads that match, or those that do not. */
  readonly matching: boolean;
  /** Only the first or the second mates. */
  readonly mate?: 1 | 2;
}

export interface FilterJob extends Job {
  readonly kind: 'filter';
  readonly graph: Graph;
  readonly index: WalkIndex;
  readonly minLength: number;
  readonly minCover: number;
  readonly outputs: readonly FilterOutput[];
}

/** Both mates of a pair that matches count as matched. */
export type FilterCounts = { matchedReads: number; matchedBases: number; shortReads: number };

function noCounts(): FilterCounts {
  return { matchedReads: 0, matchedBases: 0, shortReads: 0 };
}

/** One thread's part of `filter`. */
class FilterRunner implements Runner<FilterCounts> {
  readonly stages: Sums;
  private readonly screener: Screener;
  private readonly minLength: number;
  private readonly minCover: number;
  private readonly copiers: readonly ReadCopier[];
  /** Where a read or a first mate goes, and then a second mate: if it matches, and if not. */
  private readonly matched: readonly (ReadCopier | undefined)[];
  private readonly unmatched: readonly (ReadCopier | undefined)[];

  constructor({ graph, index, minLength, minCover, outputs }: FilterJob, buffers: readonly OutputBuffer[]) {
    this.screener = new Screener(graph, index, minLength);
    this.stages = this.screener.counts;
    this.minLength = minLength;
    this.minCover = minCover;
    this.copiers = outputs.map(({ mate }, i) => new ReadCopier(buffers[i], mate !== undefined));
    const copiersOf = (matching: boolean): (ReadCopier | undefined)[] =>
      [1, 2].map((mate) =>
        this.copiers.find((_, i) => outputs[i].matching === matching && (outputs[i].mate ?? mate) === mate),
      );
    this.matched = copiersOf(true);
    this.unmatched = copiersOf(false);
  }

  run(batch: ReadBatch): FilterCounts {
    const { count, starts, mates } = batch;
    const counts = noCounts();
    const isSecond = (read: number): boolean => mates !== undefined && mates[read] === Mate.Second;
    const matches = this.screener.screen(batch, this.minCover, isSecond);
    for (const copier of this.copiers) copier.load(batch);
    for (let read = 0; read < count; read++) {
      const length = starts[read + 1] - starts[read];
      (matches[read] ? this.matched : this.unmatched)[isSecond(read) ? 1 : 0]?.add(read);
      if (length < this.minLength) counts.shortReads++;
      counts.matchedReads += matches[read];
      counts.matchedBases += matches[read] * length;
    }
    for (const copier of this.copiers) copier.flush();
    return counts;
  }
}

export const FILTER: JobKind<FilterJob, FilterCounts> = {
  start: (job, outputs) => new FilterRunner(job, outputs),
  noCounts,
};
