import type { JobProgress } from '../engine/pipeline/coordinator.js';
import type { Program } from '../formats/sam/header.js';
import { parseReadGroup } from '../formats/sam/read-groups.js';
import { isStandardInput } from '../io/raw-input.js';
import { MAP, type MapJob } from '../jobs/map/map-job.js';
import type { MapCounts } from '../jobs/map/map-runner.js';
import { UNKNOWN_FRAGMENTS } from '../map/pair/fragments.js';
import type { AlignmentProgress, Reads, Source } from '../types.js';
import type { JobRequest } from './job-run.js';
import { planAlignmentReport, type AlignmentReportOptions } from './map-options.js';
import { openMapJob } from './open-map-job.js';
import { graphOptions } from './options.js';
import { toSources, withQualities } from './reads.js';
import { checkStandardInput } from './sources.js';

/** @internal The counts that bear on this job, for its caller. */
export function progressOf({ paired, settings }: MapJob, progress: JobProgress<MapCounts>): AlignmentProgress {
  const { reads, bases, alignedReads, alignments, skippedRecords, fraction } = progress;
  const { offReferenceReads, pairs, properPairs, loneReads = 0 } = progress;
  const known = settings.fragments === UNKNOWN_FRAGMENTS ? undefined : settings.fragments;
  return {
    ...{ reads, bases, alignedReads, alignments, fraction },
    ...(skippedRecords && { skippedRecords }),
    ...(offReferenceReads && { offReferenceReads }),
    ...(paired && { pairs, properPairs, loneReads }),
    ...(known && { fragment: { mean: known.mean, deviation: known.deviation } }),
  };
}

/** @internal */
export function mapRequest(
  graph: Source,
  reads: Reads,
  options: AlignmentReportOptions,
  program: Program = {},
): JobRequest<MapJob, MapCounts> {
  const plan = planAlignmentReport(options);
  const { dict, vcf, onProgress } = options;
  const isSam = plan.format === 'sam' || plan.format === 'bam';
  const readGroups = [options.readGroup ?? []].flat().map(parseReadGroup);
  const piped = toSources(reads).find(isStandardInput);
  checkStandardInput({ 'the graph': graph, 'the variants': vcf, 'the dictionary': dict, 'the reads': piped });
  const sources = { graph, graphOptions: graphOptions(options), dict, readGroups, program };
  let job: MapJob;
  return {
    kind: MAP,
    graph,
    reads: isSam ? withQualities(reads) : reads,
    pairing: plan.paired ? 'paired' : isSam ? 'refuse' : 'warn',
    options: { ...options, onProgress: (progress) => onProgress?.(progressOf(job, progress)) },
    open: async (threads, input, files) => (job = await openMapJob(sources, plan, threads, input, files)),
  };
}
