import { yieldWithSources } from '../io/claims.js';
import { FIND } from '../jobs/find/find-job.js';
import type { FindJob, MemCounts } from '../jobs/find/plan.js';
import type { Reads, Source } from '../types.js';
import { yieldOutput, type JobRequest } from './job-run.js';
import type { AlignmentReportOptions } from './map-options.js';
import { mapRequest } from './map-request.js';
import { openFindJob } from './open-find-job.js';
import { planReport, type ReportOptions } from './report-options.js';

/** @internal Its declaration would make the package's types need Node's. */
export function findRequest(graph: Source, reads: Reads, options: ReportOptions): JobRequest<FindJob, MemCounts> {
  const plan = planReport(options);
  return { kind: FIND, graph, reads, options, open: (threads, input) => openFindJob(graph, plan, threads, input) };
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

/** What `panmem map` prints, in the same way. BAM comes compressed. */
export function reportAlignments(
  graph: Source,
  reads: Reads,
  options: AlignmentReportOptions = {},
): AsyncGenerator<Uint8Array, void> {
  return yieldWithSources(
    [graph, reads, options?.vcf, options?.dict],
    yieldOutput(() => mapRequest(graph, reads, options), copyOf),
  );
}
