import type { JobKind, SliceJoiner, SliceResult } from '../../engine/job.js';
import { finderTraits } from '../../finders/registry.js';
import { LINE_ROOM } from '../../formats/output/columns.js';
import { QueryContext } from '../../formats/output/consumer.js';
import { CountWriter } from '../../formats/output/count.js';
import { OutputBuffer } from '../../formats/output/output-buffer.js';
import type { ReadBatch } from '../../formats/reads/read-parser.js';
import { consumerKind } from './consumers.js';
import { MemSearcher } from './mem-searcher.js';
import { OutputNotices } from './notices.js';
import type { FindJob, MemCounts } from './plan.js';

/** Makes a long query's line in format `count`. */
class CountJoiner implements SliceJoiner<MemCounts> {
  private readonly output: OutputBuffer = new OutputBuffer();
  private readonly query: QueryContext = new QueryContext();
  private readonly counter: CountWriter = new CountWriter(this.output, this.query);

  constructor(batch: ReadBatch) {
    this.query.load(batch);
    this.query.moveTo(batch, 0);
  }

  add({ counts, intervals = new Uint32Array(0) }: SliceResult<MemCounts>): void {
    this.query.mems += counts.mems;
    for (let i = 0; i < intervals.length; i += 2) this.counter.take(intervals[i], intervals[i + 1]);
  }

  finish(): Uint8Array {
    const { output, query } = this;
    const line = new Uint8Array(LINE_ROOM + query.nameEnd - query.nameStart);
    output.begin(line, () => undefined);
    this.counter.endQuery();
    return line.subarray(0, output.finish());
  }
}

export const FIND: JobKind<FindJob, MemCounts> = {
  start: (job, [output]) => MemSearcher.create(job, output),
  noCounts: () => ({ mems: 0, limitedReads: 0 }),
  notices: (job, warn) => new OutputNotices(job, warn),
  // A limit needs to know the MEMs before a slice.
  takesSlices: (job) =>
    Boolean(finderTraits(job.finder).searchesSlices) && !consumerKind(job).needsWholeQuery && job.maxMems === 0,
  joinSlices: (job, batch) => (consumerKind(job).sumsSlices ? new CountJoiner(batch) : undefined),
};
