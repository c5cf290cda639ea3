import type { Job, JobKind, ReadCounts, Runner, Sums } from '../../engine/job.js';
import { optionName, type Warn } from '../../errors.js';
import { AlignmentLineWriter, type AlignmentWriter } from '../../formats/output/alignment-lines.js';
import { AlignmentRecordWriter } from '../../formats/output/alignment-records.js';
import { QueryContext } from '../../formats/output/consumer.js';
import type { OutputBuffer } from '../../formats/output/output-buffer.js';
import { PlacementTags } from '../../formats/output/placement-tags.js';
import type { ReadBatch } from '../../formats/reads/read-parser.js';
import type { Graph } from '../../graph/graph.js';
import type { Haplotypes } from '../../haplotypes/haplotypes.js';
import type { NearestLetters } from '../../haplotypes/positions/nearest-letters.js';
import { grouped } from '../../io/numbers.js';
import type { MapIndex } from '../../map/map-index.js';
import { Mapper, type MapSettings } from '../../map/mapper.js';
import type { AlignmentFormat, Shard } from '../../types.js';

/** The options of `map`, checked and complete. */
export interface MapPlan {
  readonly settings: MapSettings;
  /** The names that choose haplotypes for positions, if any do. */
  readonly onto: readonly string[];
  readonly format: AlignmentFormat | 'records';
  readonly unmapped: boolean;
  readonly shard?: Shard;
}

export interface MapJob extends Job, MapPlan {
  readonly kind: 'map';
  readonly graph: Graph;
  readonly index: MapIndex;
  /** These two are for `onto`. */
  readonly haplotypes?: Haplotypes;
  readonly nearestLetters?: NearestLetters;
}

export type MapCounts = { alignedReads: number; alignments: number };

/** One thread's part of `map`. */
class MapRunner implements Runner<MapCounts> {
  readonly stages: Sums;
  private readonly mapper: Mapper;
  private readonly query: QueryContext = new QueryContext();
  private readonly writer: AlignmentWriter;

  constructor(job: MapJob, output: OutputBuffer) {
    const { graph, format } = job;
    const tags = PlacementTags.of(job);
    this.mapper = new Mapper(job.index, job.settings);
    this.stages = this.mapper.counts;
    this.writer =
      format === 'records'
        ? new AlignmentRecordWriter(graph, output, this.query, tags)
        : new AlignmentLineWriter(graph, output, this.query, tags, format, job.unmapped);
  }

  run(batch: ReadBatch): MapCounts {
    const { mapper, query } = this;
    const counts = { alignedReads: 0, alignments: 0 };
    mapper.load(batch);
    query.load(batch);
    for (let read = 0; read < batch.count; read++) {
      const hits = mapper.mapRead(read);
      query.moveTo(batch, read);
      this.writer.write(hits);
      counts.alignments += hits.length;
      counts.alignedReads += hits.length > 0 ? 1 : 0;
    }
    return counts;
  }
}

function warnIfFewAlign(
  { settings }: MapJob,
  { reads, bases, alignedReads }: ReadCounts & MapCounts,
  warn: Warn,
): void {
  if (2 * alignedReads >= reads) return;
  const option = optionName('minLength', settings.minLength);
  const causes =
    bases < reads * settings.minLength
      ? `they are shorter than a seed must be (${option}), so lower that`
      : 'the likely causes are reads from another species, or from outside the region that the graph holds; reads too ' +
        `noisy for a seed of ${option}, so lower that; or runs of one letter compressed in only the graph or the reads`;
  warn(`few reads align, ${grouped(alignedReads)} of ${grouped(reads)}: ${causes}`);
}

export const MAP: JobKind<MapJob, MapCounts> = {
  start: (job, [output]) => new MapRunner(job, output),
  noCounts: () => ({ alignedReads: 0, alignments: 0 }),
  notices: (job, warn) => ({ finish: (totals) => warnIfFewAlign(job, totals, warn) }),
};
