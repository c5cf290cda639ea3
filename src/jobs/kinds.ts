import type { Job, JobKind } from '../engine/job.js';
import { FILTER } from './filter/filter-job.js';
import { FIND } from './find/find-job.js';
import { FRAGMENTS } from './map/fragments-job.js';
import { MAP } from './map/map-job.js';

const KINDS: Readonly<Record<string, JobKind>> = { find: FIND, map: MAP, fragments: FRAGMENTS, filter: FILTER };

/** The code for a job that has reached a worker as data. */
export function kindOf(job: Job): JobKind {
  return KINDS[job.kind];
}
