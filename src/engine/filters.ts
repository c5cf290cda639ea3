import type { Plan } from './job.js';

/**
 * The filters, by their options' names, and whether a plan has each. All but `minSupport` judge a MEM by what a finder
 * knows without listing its walks. `span` and `maxOcc` are the finder's to apply; `BatchSearcher` applies the others.
 */
const FILTERS = {
  span: ({ criteria }: Plan) => criteria.span > 0,
  maxOcc: ({ criteria }: Plan) => Boolean(criteria.maxOcc),
  haplotypesOnly: ({ haplotypesOnly }: Plan) => haplotypesOnly,
} as const;

export type FilterName = keyof typeof FILTERS;

export function activeFilters(plan: Plan): FilterName[] {
  return (Object.keys(FILTERS) as FilterName[]).filter((name) => FILTERS[name](plan));
}
