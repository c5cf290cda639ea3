import type { QueryContext } from '../../../formats/output/consumer.js';
import type { SearchOptions } from '../../../types.js';
import type { FindJob, FindPlan } from '../plan.js';
import { consumerKind } from '../consumers.js';
import { bothFilters, type MemFilter } from './filter.js';
import { placeFilter, stringFilter, supportFilter } from './haplotype-filters.js';

interface FilterKind {
  /** What the job must hold for it: the haplotypes' walks, or the index of their strings. */
  readonly needs?: 'walks' | 'strings';
  /** Its option turns it on with 0, too. */
  readonly takesZero?: true;
  /** A filter without this is one of the `Criteria`, and the finder's to apply. */
  attach?(job: FindJob, query: QueryContext): MemFilter | undefined | Promise<MemFilter | undefined>;
}

/** Every filter, by its option's name, in the order in which they judge a MEM. */
const FILTERS = {
  span: {},
  maxOcc: {},
  haplotypesOnly: { needs: 'strings', attach: stringFilter },
  minSupport: { needs: 'walks', takesZero: true, attach: supportFilter },
} satisfies Partial<Record<keyof SearchOptions, FilterKind>>;

type FilterName = keyof typeof FILTERS;

export function filterSettings(options: SearchOptions): FindPlan['filters'] {
  const isOn = (name: FilterName): boolean =>
    Boolean(options[name]) || (options[name] === 0 && 'takesZero' in FILTERS[name]);
  const names = (Object.keys(FILTERS) as FilterName[]).filter(isOn);
  return Object.fromEntries(names.map((name) => [name, options[name]]));
}

export function activeFilters({ filters }: FindPlan): FilterName[] {
  return Object.keys(filters) as FilterName[];
}

function activeKinds(plan: FindPlan): FilterKind[] {
  return activeFilters(plan).map((name) => FILTERS[name]);
}

export function filtersNeed(plan: FindPlan, need: FilterKind['needs']): boolean {
  return activeKinds(plan).some(({ needs }) => needs === need);
}

/** All of a job's filters as one, or `undefined` if there is nothing to ask of a MEM. */
export async function attachFilters(job: FindJob, query: QueryContext): Promise<MemFilter | undefined> {
  const attached = await Promise.all(activeKinds(job).map(({ attach }) => attach?.(job, query)));
  if (consumerKind(job).needsPlaces) attached.push(placeFilter(job, query));
  const filters = attached.filter((filter) => filter !== undefined);
  return filters.length > 0 ? filters.reduce(bothFilters) : undefined;
}
