import { BedWriter } from '../../formats/output/bed.js';
import { CompactWriter } from '../../formats/output/compact.js';
import type { MemConsumer, QueryContext } from '../../formats/output/consumer.js';
import { CountWriter } from '../../formats/output/count.js';
import { GafWriter } from '../../formats/output/gaf.js';
import type { OutputBuffer } from '../../formats/output/output-buffer.js';
import { PafWriter } from '../../formats/output/paf.js';
import { PlacedGafWriter } from '../../formats/output/placed-gaf.js';
import { PlacementTags } from '../../formats/output/placement-tags.js';
import { RecordWriter } from '../../formats/output/records.js';
import { targetsOf } from '../../formats/output/targets.js';
import type { FindJob, OutputFormat, FindPlan } from './plan.js';

/** What may be asked about a consumer before there is one. */
interface ConsumerKind {
  /** One thread must see all of a query, so a long one is not cut into slices. */
  readonly needsWholeQuery?: true;
  /** Each MEM comes with its places on linear sequences, and one that has none is dropped. */
  readonly needsPlaces?: true;
  /** It says how many MEMs there are, and not which. */
  readonly onlyCounts?: true;
  /** It writes walks as GAF does. */
  readonly writesGaf?: true;
  /** The output that only a whole query has is a `CountWriter`'s, which joins what the slices return. */
  readonly sumsSlices?: true;
  create(job: FindJob, output: OutputBuffer, query: QueryContext): MemConsumer;
}

const CONSUMERS: Record<OutputFormat, ConsumerKind> = {
  gaf: {
    writesGaf: true,
    create(job, output, query) {
      const tags = PlacementTags.of(job);
      return tags ? new PlacedGafWriter(job.graph, output, query, tags) : new GafWriter(job.graph, output, query);
    },
  },
  compact: {
    // The tag `qf` marks a query's first line.
    needsWholeQuery: true,
    writesGaf: true,
    create: ({ graph, criteria }, output, query) =>
      new CompactWriter(graph, output, query, criteria.minLength, criteria.strand),
  },
  paf: { needsPlaces: true, create: (job, output, query) => new PafWriter(targetsOf(job), output, query) },
  bed: { onlyCounts: true, create: (job, output, query) => new BedWriter(output, query, job.maxMems > 0) },
  count: { onlyCounts: true, sumsSlices: true, create: (_, output, query) => new CountWriter(output, query) },
  records: { create: (_, output, query) => new RecordWriter(output, query) },
};

export function consumerKind({ format }: Pick<FindPlan, 'format'>): ConsumerKind {
  return CONSUMERS[format];
}
