import { Verdict, type Finder, type MemSink } from '../../finders/finder.js';
import { attachFinder } from '../../finders/registry.js';
import { OutputBuffer } from '../../formats/output/output-buffer.js';
import { COUNT_CEILING } from '../../formats/output/columns.js';
import { QueryContext, type MemConsumer } from '../../formats/output/consumer.js';
import { ReadParser, type ReadBatch } from '../../formats/reads/read-parser.js';
import { asView } from '../../memory/arrays.js';
import type { Counts } from '../../types.js';
import type { Job } from '../job.js';
import { noCounts, type Work, type WorkCounts, type WorkResult } from '../threads/tasks.js';
import { consumerKind } from './consumers.js';
import type { MemFilter } from './filters/filter.js';
import { attachFilters } from './filters/filters.js';

/** One thread's part of a job: parse, find, filter, limit and consume. */
export class BatchSearcher implements MemSink {
  readonly addCount: MemSink['addCount'];
  readonly furthestEnd: MemSink['furthestEnd'];
  readonly guide: MemSink['guide'];
  readonly wanted: MemSink['wanted'];
  readonly endsWanted: MemSink['endsWanted'];
  private readonly maxMems: number;
  /** What the finder is told after each MEM, short of a limit. */
  private readonly afterMem: Verdict;
  private readonly parser: ReadParser;
  /** Whether MEMs are only being counted, to learn if the query passes the limit. */
  private probing: boolean = false;
  /** Of the running work, without the query at hand. */
  private counts: WorkCounts = noCounts();

  /** The consumer must have been made with this `output` and `query`, and a filter attached to that `query`. */
  constructor(
    job: Job,
    private readonly finder: Finder,
    private readonly consumer: MemConsumer,
    private readonly output: OutputBuffer,
    private readonly query: QueryContext,
    private readonly filter?: MemFilter,
  ) {
    this.endsWanted = consumer.endsWanted;
    this.afterMem = consumer.endsWanted ? Verdict.SkipEnd : Verdict.Continue;
    this.maxMems = job.maxMems;
    this.parser = new ReadParser(job.shard);
    const canCount = consumer.takeCount !== undefined && !filter?.keepsWalk;
    this.addCount = canCount ? (start, end, count) => this.takeCount(start, end, count) : undefined;
    this.furthestEnd = filter?.furthestEnd;
    this.guide = filter?.guide;
    this.wanted = job.maxMems > 0 && !filter?.mayDrop ? () => this.memsWanted() : undefined;
  }

  static async create(job: Job): Promise<BatchSearcher> {
    const [output, query] = [new OutputBuffer(), new QueryContext()];
    const filter = await attachFilters(job, query);
    const finder = await attachFinder(job.finder, job.graph, job.indexes, job.criteria);
    const consumer = await consumerKind(job).create(job, output, query);
    return new BatchSearcher(job, finder, consumer, output, query, filter);
  }

  /** Writes the work's output to `space`, calling `drain` whenever that is full. */
  run(work: Work, space: Uint8Array, drain: (length: number) => void): WorkResult {
    const { output, parser, query } = this;
    const counts = (this.counts = noCounts());
    const batch = work.kind === 'slice' ? work.batch : parser.parse(work.text, work.format);
    output.begin(space, drain);
    query.text = asView(batch.text);
    query.isWhole = work.kind === 'chunk';
    this.finder.load(batch);
    this.consumer.load?.(batch);
    if (work.kind === 'chunk') {
      this.searchBatch(batch, counts);
      return { ...counts, outputBytes: output.finish(), ...parser.tally() };
    }
    this.beginQuery(batch, 0);
    this.finder.searchSlice?.(0, work.from, work.to, this);
    const covered = this.consumer.endQuery?.();
    const letters = { length: 0, aminoAcids: 0, gaps: 0 };
    return {
      ...counts,
      bases: work.to - work.from,
      mems: query.mems,
      outputBytes: output.finish(),
      lines: 0,
      letters,
      covered,
    };
  }

  /** For `drain` to call: how far the running work has come, with the query at hand counted as a whole read. */
  soFar(): Pick<Counts, 'reads' | 'bases' | 'mems'> {
    const { counts, query } = this;
    return { reads: counts.reads + 1, bases: counts.bases + query.length, mems: counts.mems + query.mems };
  }

  add(start: number, end: number, offset: number, walk: Uint32Array, from: number, to: number): Verdict {
    const { query, filter } = this;
    if (filter !== undefined) {
      if (filter.keepsInterval?.(start, end) === false) return Verdict.SkipInterval;
      if (filter.keepsWalk?.(walk, from, to, offset, end - start) === false) return Verdict.Continue;
    }
    if (this.probing) return ++query.mems > this.maxMems ? Verdict.StopQuery : Verdict.Continue;
    this.consumer.take(start, end, offset, walk, from, to);
    return ++query.mems === query.limit ? Verdict.StopQuery : this.afterMem;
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

  private searchBatch(batch: ReadBatch, counts: WorkCounts): void {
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
      counts.alignments += query.alignments;
      counts.alignedReads += query.alignments > 0 ? 1 : 0;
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
    const { names, starts } = batch;
    query.index = read;
    query.nameStart = names[2 * read];
    query.nameEnd = names[2 * read + 1];
    query.length = starts[read + 1] - starts[read];
    query.mems = query.limit = 0;
    this.probing = false;
    this.filter?.beginQuery?.(batch, read);
  }
}
