import { yieldWithSources } from '../io/claims.js';
import { FIND } from '../jobs/find/find-job.js';
import type { FindJob, MemCounts } from '../jobs/find/plan.js';
import { MAP, type MapCounts, type MapJob } from '../jobs/map/map-job.js';
import type { Reads, Source } from '../types.js';
import { yieldOutput, type JobRequest } from './job-run.js';
import { planAlignmentReport, type AlignmentReportOptions } from './map-options.js';
import { openFindJob } from './open-find-job.js';
import { openMapJob } from './open-map-job.js';
import { graphOptions } from './options.js';
import { planReport, type ReportOptions } from './report-options.js';

/** @internal Its declaration would make the package's types need Node's. */
export function findRequest(graph: Source, reads: Reads, options: ReportOptions): JobRequest<FindJob, MemCounts> {
  const plan = planReport(options);
  return { kind: FIND, graph, reads, options, open: (threads, input) => openFindJob(graph, plan, threads, input) };
}

/** @internal */
export function mapRequest(
  graph: Source,
  reads: Reads,
  options: AlignmentReportOptions,
): JobRequest<MapJob, MapCounts> {
  const plan = planAlignmentReport(options);
  return {
    kind: MAP,
    graph,
    reads,
    options,
    open: (threads, input) => openMapJob(graph, graphOptions(options), plan, threads, input),
  };
}

function copyOf({ bytes }: { readonly bytes: Uint8Array }): Uint8Array {
  return new Uint8Array(bytes);
}

/** The text that `panmem find` prints, in chunks that need not end with a line. They are the caller's to keep. */
export function reportMems(graph: Source, reads: Reads, options: ReportOptions = {}): AsyncGenerator<Uint8Array, void> {
  return yieldWithSources(
    [graph, reads, options?.vcf],
    yieldOutput(() => findRequest(graph, reads, options), copyOf),
  );
}

/** The text that `panmem map` prints, in the same way. */
export function reportAlignments(
  graph: Source,
  reads: Reads,
  options: AlignmentReportOptions = {},
): AsyncGenerator<Uint8Array, void> {
  return yieldWithSources(
    [graph, reads, options?.vcf],
    yieldOutput(() => mapRequest(graph, reads, options), copyOf),
  );
}
