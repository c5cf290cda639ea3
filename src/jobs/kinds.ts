import type { Job, JobKind } from '../engine/job.js';
import { FIND } from './find/find-job.js';
import { FRAGMENTS } from './map/fragments-job.js';
import { MAP } from './map/map-job.js';

const KINDS: Readonly<Record<string, JobKind>> = { find: FIND, map: MAP, fragments: FRAGMENTS };

/** The code for a job that has reached a worker as data. */
export function kindOf(job: Job): JobKind {
  return KINDS[job.kind];
}
