import { activeFilters } from '../jobs/find/filters/filters.js';
import type { FindPlan } from '../jobs/find/plan.js';
import { consumerKind } from '../jobs/find/consumers.js';
import { optionName, UsageError } from '../errors.js';
import { finderObjection } from '../finders/registry.js';
import type { Graph } from '../graph/graph.js';
import { haplotypeCount, type Haplotypes } from '../haplotypes/haplotypes.js';

/** What is known besides the plan. */
interface Known {
  /** The plan is about to be made compact. */
  readonly compact?: boolean;
  readonly graph?: Graph;
  readonly haplotypes?: Haplotypes;
}

/** Mode `all` follows from the maximal matches only if all of them are there. */
function compactConflict(plan: FindPlan): string | undefined {
  const { format, criteria } = plan;
  const [other] = [
    ...(format === 'gaf' ? [] : [optionName('format', format)]),
    ...(criteria.mode === 'all' ? [] : [optionName('mode', criteria.mode)]),
    ...activeFilters(plan).map((filter) => optionName(filter)),
    ...(plan.onto.length > 0 ? [optionName('onto')] : []),
  ];
  return (
    other &&
    `${optionName('compact')} encodes the whole of ${optionName('mode', 'all')} as GAF, so it does not go with ${other}`
  );
}

function ontoConflict({ onto, format }: FindPlan): string | undefined {
  if (onto.length === 0 || !consumerKind({ format }).onlyCounts) return undefined;
  return `${optionName('onto')} gives positions in GAF or PAF, so it does not go with ${optionName('format', format)}`;
}

function positionsConflict({ positions, format }: FindPlan, { graph, haplotypes }: Known): string | undefined {
  if (!positions || !graph || !haplotypes || graph.edgeTargets.length === 0 || haplotypeCount(haplotypes) > 0)
    return undefined;
  const [option, cure] =
    format === 'paf'
      ? [optionName('format', 'paf'), `use ${optionName('format', 'gaf')}`]
      : [optionName('positions'), 'leave it out'];
  return `${option} needs haplotypes (P or W lines) or a reference without links, but this graph has links and no haplotypes; ${cure}`;
}

/**
 * Refuses options that do not go together. It is asked twice: at once, so that a slip costs no wait, and again when the
 * graph is known.
 */
export function checkConflicts(plan: FindPlan, known: Known = {}): void {
  const conflict =
    finderObjection(plan.finder, plan.criteria, known.graph) ??
    (known.compact ? compactConflict(plan) : undefined) ??
    ontoConflict(plan) ??
    positionsConflict(plan, known);
  if (conflict !== undefined) throw new UsageError(conflict);
}
