import type { Queries } from '../../finders/finder.js';
import type { WalkIndex } from '../../finders/walk/index.js';
import { AlignmentLineWriter, type AlignmentWriter } from '../../formats/output/alignment-lines.js';
import { AlignmentRecordWriter } from '../../formats/output/alignment-records.js';
import type { MemConsumer, QueryContext } from '../../formats/output/consumer.js';
import type { OutputBuffer } from '../../formats/output/output-buffer.js';
import { PlacementTags } from '../../formats/output/placement-tags.js';
import { MOST_PLACES } from '../../map/chain/anchors.js';
import { Mapper } from '../../map/mapper.js';
import type { AlignmentFormat } from '../../types.js';
import type { Job } from '../job.js';

/** The consumer of `map`: it takes a read's SMEMs, and writes its alignments. */
export class MappingConsumer implements MemConsumer {
  readonly endsWanted: number = MOST_PLACES;
  private readonly mapper: Mapper;
  private readonly writer: AlignmentWriter;
  private readonly secondary: number;

  constructor(
    job: Job,
    output: OutputBuffer,
    private readonly query: QueryContext,
    format: AlignmentFormat | 'records',
  ) {
    const { graph, successors, indexes, criteria, mapping } = job;
    if (!mapping || !successors) throw new TypeError('the job was not opened for mapping');
    this.mapper = new Mapper(graph, successors, indexes.walk as WalkIndex, criteria);
    const tags = PlacementTags.of(job);
    this.writer =
      format === 'records'
        ? new AlignmentRecordWriter(graph, output, query, tags)
        : new AlignmentLineWriter(graph, output, query, tags, format, mapping.unmapped);
    this.secondary = mapping.secondary;
  }

  load(queries: Queries): void {
    this.mapper.load(queries);
  }

  take(start: number, end: number, offset: number, walk: Uint32Array, from: number, to: number): void {
    this.mapper.addSmem(this.query.index, start, end, offset, walk, from, to);
  }

  endQuery(): undefined {
    const results = this.mapper.map(this.query.index, this.secondary);
    this.query.alignments = results.length;
    this.writer.write(results);
  }
}
