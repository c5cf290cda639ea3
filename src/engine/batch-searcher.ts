import { Verdict, type Finder, type MemSink } from '../finders/finder.js';
import type { HaplotypeCounter } from '../haplotypes/haplotype-filter.js';
import { loadFinder } from '../finders/registry.js';
import { BedWriter } from '../formats/output/bed.js';
import { CompactWriter } from '../formats/output/compact.js';
import { CountWriter } from '../formats/output/count.js';
import { GafWriter } from '../formats/output/gaf.js';
import { OutputBuffer } from '../formats/output/output-buffer.js';
import { PafWriter } from '../formats/output/paf.js';
import { RecordWriter } from '../formats/output/records.js';
import { COUNT_CEILING, QueryContext, type MemWriter } from '../formats/output/writer.js';
import { ReadParser, type ReadBatch } from '../formats/reads/read-parser.js';
import { asView } from '../memory/arrays.js';
import type { Counts } from '../types.js';
import type { Job } from './job.js';
import type { Work, WorkResult } from './tasks.js';

function makeWriter({ format, graph, criteria, maxMems }: Job, output: OutputBuffer, query: QueryContext): MemWriter {
  switch (format) {
    case 'gaf':
      return new GafWriter(graph, output, query);
    case 'compact':
      return new CompactWriter(graph, output, query, criteria.minLength, criteria.strand);
    case 'paf':
      return new PafWriter(graph, output, query);
    case 'bed':
      return new BedWriter(output, query, maxMems > 0);
    case 'count':
      return new CountWriter(output, query);
    case 'records':
      return new RecordWriter(output, query);
  }
}

/** A match that can be no longer than this is cheaper to find than to rule out. */
const SHORT_MATCH: number = 256;
/** How many letters `furthestEnd` may be too generous by. */
const REACH_STEP: number = 64;

/** One thread's part of a job: parse, find, filter, limit and format. */
export class BatchSearcher implements MemSink {
  readonly addCount: MemSink['addCount'];
  readonly furthestEnd: MemSink['furthestEnd'];
  private readonly maxMems: number;
  private readonly parser: ReadParser;
  private readonly output: OutputBuffer = new OutputBuffer();
  private readonly query: QueryContext = new QueryContext();
  private readonly writer: MemWriter;
  /** Whether MEMs are only being counted, to learn if the query passes the limit. */
  private probing: boolean = false;
  /** Of the running work, without the query at hand. */
  private counts: Counts = { reads: 0, bases: 0, mems: 0, limitedReads: 0 };

  private constructor(
    job: Job,
    private readonly finder: Finder,
    private readonly haplotypes: HaplotypeCounter | undefined,
  ) {
    this.maxMems = job.maxMems;
    this.parser = new ReadParser(job.shard);
    this.writer = makeWriter(job, this.output, this.query);
    this.addCount = this.writer.writeCount && ((start, end, count) => this.takeCount(start, end, count));
    this.furthestEnd = haplotypes && ((start) => this.reachInHaplotypes(haplotypes, start));
  }

  static async create(job: Job): Promise<BatchSearcher> {
    const finder = (await loadFinder(job.finder)).attach(job.graph, job.index, job.criteria);
    if (!job.haplotypeIndex) return new BatchSearcher(job, finder, undefined);
    const { HaplotypeCounter } = await import('../haplotypes/haplotype-filter.js');
    return new BatchSearcher(job, finder, new HaplotypeCounter(job.haplotypeIndex, job.criteria.strand));
  }

  /** Writes the work's output to `space`, calling `drain` whenever that is full. */
  run(work: Work, space: Uint8Array, drain: (length: number) => void): WorkResult {
    const { output, parser, query } = this;
    const counts = (this.counts = { reads: 0, bases: 0, mems: 0, limitedReads: 0 });
    const batch = work.kind === 'slice' ? work.batch : parser.parse(work.text, work.format);
    output.begin(space, drain);
    query.text = asView(batch.text);
    query.isWhole = work.kind === 'chunk';
    this.finder.load(batch);
    if (work.kind === 'chunk') {
      this.searchBatch(batch, counts);
      return { ...counts, outputBytes: output.finish(), ...parser.tally() };
    }
    this.beginQuery(batch, 0);
    this.finder.searchSlice?.(0, work.from, work.to, this);
    const covered = this.writer.endQuery?.();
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
    const { query, haplotypes } = this;
    if (haplotypes !== undefined && (query.haplotypeCount = haplotypes.count(start, end)) === 0)
      return Verdict.SkipInterval;
    if (this.probing) return ++query.mems > this.maxMems ? Verdict.StopQuery : Verdict.Continue;
    this.writer.write(start, end, offset, walk, from, to);
    return ++query.mems === query.limit ? Verdict.StopQuery : Verdict.Continue;
  }

  private takeCount(start: number, end: number, count: number): Verdict {
    const { query, haplotypes } = this;
    if (haplotypes?.count(start, end) === 0) return Verdict.SkipInterval;
    if (this.probing) return (query.mems += count) > this.maxMems ? Verdict.StopQuery : Verdict.Continue;
    const taken = Math.min(count, query.limit > 0 ? query.limit - query.mems : COUNT_CEILING);
    this.writer.writeCount?.(start, end, taken);
    query.mems += taken;
    return query.limit > 0 && query.mems === query.limit ? Verdict.StopQuery : Verdict.Continue;
  }

  /** The counter takes an `N` for some other letter, which can only make the bound looser: no MEM holds one. */
  private reachInHaplotypes(haplotypes: HaplotypeCounter, start: number): number {
    const { length } = this.query;
    if (length - start <= SHORT_MATCH) return length;
    for (let end = start + REACH_STEP; end < length; end += REACH_STEP) {
      if (haplotypes.count(start, end) === 0) return end - 1;
    }
    return length;
  }

  private searchBatch(batch: ReadBatch, counts: Counts): void {
    const { query } = this;
    for (let read = 0; read < batch.count; read++) {
      // Every line of a limited query is marked, and the first may have left before the last is found.
      const limit = this.maxMems > 0 && this.passesLimit(batch, read) ? this.maxMems : 0;
      this.beginQuery(batch, read);
      query.limit = limit;
      this.finder.search(read, this);
      this.writer.endQuery?.();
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

  private beginQuery({ names, starts, letters }: ReadBatch, read: number): void {
    const { query } = this;
    query.nameStart = names[2 * read];
    query.nameEnd = names[2 * read + 1];
    query.length = starts[read + 1] - starts[read];
    query.mems = query.limit = 0;
    this.probing = false;
    this.haplotypes?.beginQuery(letters, starts[read], starts[read + 1]);
  }
}
