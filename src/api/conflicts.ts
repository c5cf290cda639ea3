import { activeFilters } from '../engine/filters.js';
import type { Plan } from '../engine/job.js';
import { optionName, UsageError } from '../errors.js';
import { finderObjection } from '../finders/registry.js';
import type { Graph } from '../graph/graph.js';

/** Mode `all` follows from the maximal matches only if all of them are there. */
function compactConflict(plan: Plan): string | undefined {
  const { format, criteria } = plan;
  const [other] = [
    ...(format === 'gaf' ? [] : [optionName('format', format)]),
    ...(criteria.mode === 'all' ? [] : [optionName('mode', criteria.mode)]),
    ...activeFilters(plan).map((filter) => optionName(filter)),
  ];
  return (
    other &&
    `${optionName('compact')} encodes the whole of ${optionName('mode', 'all')} as GAF, so it does not go with ${other}`
  );
}

/**
 * Refuses options that do not go together. It is asked twice: at once, so that a slip costs no wait, and again when the
 * graph is known. `compact` is set while the plan has yet to be made compact.
 */
export function checkConflicts(plan: Plan, { compact, graph }: { compact?: boolean; graph?: Graph } = {}): void {
  const conflict = finderObjection(plan.finder, plan.criteria, graph) ?? (compact ? compactConflict(plan) : undefined);
  if (conflict !== undefined) throw new UsageError(conflict);
}
