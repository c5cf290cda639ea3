import type { QueryContext } from '../../../formats/output/consumer.js';
import { placesOf } from '../../../formats/output/targets.js';
import { WalkFollower } from '../../../haplotypes/support.js';
import type { FindJob } from '../plan.js';
import { consumerKind } from '../consumers.js';
import type { MemFilter } from './filter.js';

/** A match that can be no longer than this is cheaper to find than to rule out. */
const SHORT_MATCH: number = 256;

/** Keeps the MEMs whose string a haplotype spells. */
export async function stringFilter(
  { stringIndex, criteria }: FindJob,
  query: QueryContext,
): Promise<MemFilter | undefined> {
  if (!stringIndex) return undefined;
  const { StringCounter } = await import('../../../haplotypes/strings/string-index.js');
  const counter = new StringCounter(stringIndex, criteria.strand);
  return {
    mayDrop: true,
    furthestEnd: (start) => (query.length - start <= SHORT_MATCH ? query.length : counter.furthestEnd(start)),
    beginQuery: ({ letters, starts }, index) => counter.beginQuery(letters, starts[index], starts[index + 1]),
    keepsInterval: (start, end) => (query.haplotypeCount = counter.count(start, end)) > 0,
  };
}

/** Keeps the MEMs whose walk enough haplotypes follow. */
export function supportFilter(job: FindJob, query: QueryContext): MemFilter | undefined {
  const { haplotypes } = job;
  const least = job.filters.minSupport ?? 0;
  if (!haplotypes || (least === 0 && consumerKind(job).onlyCounts)) return undefined;
  const follower = new WalkFollower(haplotypes);
  return {
    mayDrop: least > 0,
    guide: least > 0 ? new WalkFollower(haplotypes, least) : undefined,
    keepsWalk: (walk, from, to) => (query.support = follower.support(walk, from, to)) >= least,
  };
}

/** Keeps the MEMs that have a place on a linear sequence. */
export function placeFilter(job: FindJob, query: QueryContext): MemFilter {
  const places = (query.places = placesOf(job));
  // A walk that no haplotype follows has no place on one.
  const guide = job.haplotypes && job.placeIndex && new WalkFollower(job.haplotypes);
  return {
    mayDrop: guide !== undefined,
    guide,
    keepsWalk: (walk, from, to, offset, length) => (query.placeCount = places.find(walk, from, to, offset, length)) > 0,
  };
}
