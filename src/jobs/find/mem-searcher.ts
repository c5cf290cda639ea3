import type { ReadCounts, Runner, SliceResult } from '../../engine/job.js';
import { Verdict, type Finder, type MemSink } from '../../finders/finder.js';
import { attachFinder } from '../../finders/registry.js';
import type { OutputBuffer } from '../../formats/output/output-buffer.js';
import { COUNT_CEILING } from '../../formats/output/columns.js';
import { QueryContext, type MemConsumer } from '../../formats/output/consumer.js';
import type { ReadBatch } from '../../formats/reads/read-parser.js';
import type { FindJob, MemCounts } from './plan.js';
import { consumerKind } from './consumers.js';
import type { MemFilter } from './filters/filter.js';
import { attachFilters } from './filters/filters.js';

function noCounts(): ReadCounts & MemCounts {
  return { reads: 0, bases: 0, mems: 0, limitedReads: 0 };
}

/** One thread's part of `find`: find, filter, limit and consume. */
export class MemSearcher implements Runner<MemCounts>, MemSink {
  readonly addCount: MemSink['addCount'];
  readonly furthestEnd: MemSink['furthestEnd'];
  readonly guide: MemSink['guide'];
  readonly wanted: MemSink['wanted'];
  private readonly maxMems: number;
  /** Whether MEMs are only being counted, to learn if the query passes the limit. */
  private probing: boolean = false;
  /** Of the running batch, without the query at hand. */
  private counts: ReadCounts & MemCounts = noCounts();

  private constructor(
    job: FindJob,
    private readonly finder: Finder,
    private readonly consumer: MemConsumer,
    private readonly query: QueryContext,
    private readonly filter?: MemFilter,
  ) {
    this.maxMems = job.maxMems;
    const canCount = consumer.takeCount !== undefined && !filter?.keepsWalk;
    this.addCount = canCount ? (start, end, count) => this.takeCount(start, end, count) : undefined;
    this.furthestEnd = filter?.furthestEnd;
    this.guide = filter?.guide;
    this.wanted = job.maxMems > 0 && !filter?.mayDrop ? () => this.memsWanted() : undefined;
  }

  static async create(job: FindJob, output: OutputBuffer): Promise<MemSearcher> {
    const query = new QueryContext();
    const filter = await attachFilters(job, query);
    const finder = await attachFinder(job.finder, job.graph, job.indexes, job.criteria);
    return new MemSearcher(job, finder, consumerKind(job).create(job, output, query), query, filter);
  }

  run(batch: ReadBatch): MemCounts {
    this.load(batch, true);
    this.searchBatch(batch, this.counts);
    return { mems: this.counts.mems, limitedReads: this.counts.limitedReads };
  }

  runSlice(batch: ReadBatch, from: number, to: number): SliceResult<MemCounts> {
    this.load(batch, false);
    this.beginQuery(batch, 0);
    this.finder.searchSlice?.(0, from, to, this);
    return { intervals: this.consumer.endQuery?.(), counts: { mems: this.query.mems, limitedReads: 0 } };
  }

  soFar(): ReadCounts & MemCounts {
    const { counts, query } = this;
    return { ...counts, reads: counts.reads + 1, bases: counts.bases + query.length, mems: counts.mems + query.mems };
  }

  add(start: number, end: number, offset: number, walk: Uint32Array, from: number, to: number): Verdict {
    const { query, filter } = this;
    if (filter !== undefined) {
      if (filter.keepsInterval?.(start, end) === false) return Verdict.SkipInterval;
      if (filter.keepsWalk?.(walk, from, to, offset, end - start) === false) return Verdict.Continue;
    }
    if (this.probing) return ++query.mems > this.maxMems ? Verdict.StopQuery : Verdict.Continue;
    this.consumer.take(start, end, offset, walk, from, to);
    return ++query.mems === query.limit ? Verdict.StopQuery : Verdict.Continue;
  }

  private takeCount(start: number, end: number, count: number): Verdict {
    const { query, filter } = this;
    if (filter?.keepsInterval?.(start, end) === false) return Verdict.SkipInterval;
    if (this.probing) return (query.mems += count) > this.maxMems ? Verdict.StopQuery : Verdict.Continue;
    const taken = Math.min(count, query.limit > 0 ? query.limit - query.mems : COUNT_CEILING);
    this.consumer.takeCount?.(start, end, taken);
    query.mems += taken;
    return query.limit > 0 && query.mems === query.limit ? Verdict.StopQuery : Verdict.Continue;
  }

  private memsWanted(): number {
    const { limit, mems } = this.query;
    return (this.probing ? this.maxMems + 1 : limit || Infinity) - mems;
  }

  private load(batch: ReadBatch, isWhole: boolean): void {
    this.counts = noCounts();
    this.query.load(batch);
    this.query.isWhole = isWhole;
    this.finder.load(batch);
  }

  private searchBatch(batch: ReadBatch, counts: ReadCounts & MemCounts): void {
    const { query } = this;
    for (let read = 0; read < batch.count; read++) {
      // Every line of a limited query is marked, and the first may have left before the last is found.
      const limit = this.maxMems > 0 && this.passesLimit(batch, read) ? this.maxMems : 0;
      this.beginQuery(batch, read);
      query.limit = limit;
      this.finder.search(read, this);
      this.consumer.endQuery?.();
      counts.reads++;
      counts.bases += query.length;
      counts.mems += query.mems;
      counts.limitedReads += limit > 0 ? 1 : 0;
    }
  }

  private passesLimit(batch: ReadBatch, read: number): boolean {
    this.beginQuery(batch, read);
    this.probing = true;
    this.finder.search(read, this);
    return this.query.mems > this.maxMems;
  }

  private beginQuery(batch: ReadBatch, read: number): void {
    const { query } = this;
    query.moveTo(batch, read);
    query.mems = query.limit = 0;
    this.probing = false;
    this.filter?.beginQuery?.(batch, read);
  }
}
