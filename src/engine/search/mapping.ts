import type { Queries } from '../../finders/finder.js';
import type { WalkIndex } from '../../finders/walk/index.js';
import { AlignmentLineWriter, type AlignmentWriter } from '../../formats/output/alignment-lines.js';
import { AlignmentRecordWriter } from '../../formats/output/alignment-records.js';
import type { MemConsumer, QueryContext } from '../../formats/output/consumer.js';
import type { OutputBuffer } from '../../formats/output/output-buffer.js';
import { PlacementTags } from '../../formats/output/placement-tags.js';
import { Mapper } from '../../map/mapper.js';
import { DEFAULT_MAX_GAP } from '../../map/parameters.js';
import type { AlignmentFormat } from '../../types.js';
import type { Job } from '../job.js';

/** The consumer of `map`: it takes a read's SMEMs, and writes its alignments. */
export class MappingConsumer implements MemConsumer {
  readonly endsWanted: number = 1;
  private readonly mapper: Mapper;
  private readonly writer: AlignmentWriter;

  constructor(
    job: Job,
    output: OutputBuffer,
    private readonly query: QueryContext,
    format: AlignmentFormat | 'records',
  ) {
    const { graph, successors, indexes, criteria, mapping } = job;
    if (!mapping || !successors) throw new TypeError('the job was not opened for mapping');
    this.mapper = new Mapper(
      { graph, successors, seeds: indexes.walk as WalkIndex },
      { minLength: criteria.minLength, secondary: mapping.secondary, maxGap: DEFAULT_MAX_GAP },
    );
    const tags = PlacementTags.of(job);
    this.writer =
      format === 'records'
        ? new AlignmentRecordWriter(graph, output, query, tags)
        : new AlignmentLineWriter(graph, output, query, tags, format, mapping.unmapped);
  }

  load(queries: Queries): void {
    this.mapper.load(queries);
  }

  take(): void {}

  endQuery(): undefined {
    const results = this.mapper.mapRead(this.query.index);
    this.query.alignments = results.length;
    this.writer.write(results);
  }
}
