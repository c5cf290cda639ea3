import type { Runner, Sums } from '../../engine/job.js';
import { GafAlignmentWriter, PafAlignmentWriter } from '../../formats/output/alignment-lines.js';
import { AlignmentMaker, AlignmentRecordWriter } from '../../formats/output/alignment-records.js';
import type { AlignmentWriter } from '../../formats/output/alignment-writer.js';
import type { OutputBuffer } from '../../formats/output/output-buffer.js';
import { PlacementTags } from '../../formats/output/placement-tags.js';
import { Mate, type ReadBatch } from '../../formats/reads/read-parser.js';
import { RecordWriter } from '../../formats/sam/record-writer.js';
import type { Hit } from '../../map/hit.js';
import { Mapper } from '../../map/mapper.js';
import { UNKNOWN_FRAGMENTS, type Fragments } from '../../map/pair/fragments.js';
import type { Projection } from '../../map/project/projection.js';
import { Projector } from '../../map/project/projector.js';
import type { MapJob } from './map-job.js';

export type MapCounts = {
  alignedReads: number;
  alignments: number;
  /** The reads that align to the graph, but not to the reference. They are not among `alignedReads`. */
  offReferenceReads: number;
  pairs: number;
  properPairs: number;
  oddNames: number;
};

export function noMapCounts(): MapCounts {
  return { alignedReads: 0, alignments: 0, offReferenceReads: 0, pairs: 0, properPairs: 0, oddNames: 0 };
}

/** A format takes the hits themselves, or their projections. */
type Destination =
  | { readonly projector: undefined; readonly writer: AlignmentWriter<Hit> }
  | { readonly projector: Projector; readonly writer: AlignmentWriter<Projection> };

function destinationOf(job: MapJob, output: OutputBuffer): Destination {
  const { graph, format, reference, groups = [] } = job;
  const tags = PlacementTags.of(job);
  if (reference) {
    const writer =
      format === 'sam' || format === 'bam'
        ? new RecordWriter(reference, { ...job, format, groups }, output)
        : new PafAlignmentWriter(reference, output, job, tags);
    return { projector: new Projector(graph, reference, job.settings.maxGap, format === 'paf'), writer };
  }
  const writer =
    format === 'records'
      ? new AlignmentRecordWriter(new AlignmentMaker(graph, job, tags), output)
      : new GafAlignmentWriter(graph, output, job, tags);
  return { projector: undefined, writer };
}

/** One thread's part of `map`. */
export class MapRunner implements Runner<MapCounts> {
  readonly stages: Sums;
  private readonly mapper: Mapper;
  private readonly destination: Destination;
  private readonly fragments: Fragments;
  private counts: MapCounts = noMapCounts();

  constructor(job: MapJob, output: OutputBuffer) {
    this.mapper = new Mapper(job.index, job.settings);
    this.stages = this.mapper.counts;
    this.destination = destinationOf(job, output);
    this.fragments = job.settings.fragments ?? UNKNOWN_FRAGMENTS;
  }

  run(batch: ReadBatch): MapCounts {
    const { projector, writer } = this.destination;
    const { mates } = batch;
    this.counts = noMapCounts();
    this.mapper.load(batch);
    projector?.load(batch);
    writer.load(batch);
    writer.oddNames = 0;
    for (let read = 0; read < batch.count; read++) {
      if (mates !== undefined && mates[read] === Mate.First) this.runPair(read++);
      else this.runRead(read);
    }
    if (projector) this.stages.realignedProjections = projector.realigned;
    return { ...this.counts, oddNames: writer.oddNames };
  }

  private runRead(read: number): void {
    const { projector, writer } = this.destination;
    const hits = this.mapper.mapRead(read);
    if (projector) {
      const projections = projector.projectRead(read, hits);
      writer.writeRead(read, projections);
      this.countRead(hits, projections.length);
    } else {
      writer.writeRead(read, hits);
      this.countRead(hits, hits.length);
    }
  }

  private runPair(read: number): void {
    const { projector, writer } = this.destination;
    const hits = this.mapper.mapPair(read);
    let written;
    if (projector) writer.writePair(read, (written = projector.projectPair(read, hits, this.fragments)));
    else writer.writePair(read, (written = hits));
    this.countRead(hits.first, written.first.length);
    this.countRead(hits.second, written.second.length);
    this.counts.pairs++;
    if (written.isProper) this.counts.properPairs++;
  }

  private countRead(hits: readonly Hit[], written: number): void {
    const { counts } = this;
    counts.alignments += written;
    if (written > 0) counts.alignedReads++;
    else if (hits.length > 0) counts.offReferenceReads++;
  }
}
