import { newJobId } from '../engine/job.js';
import type { FindJob, FindPlan } from '../jobs/find/plan.js';
import { consumerKind } from '../jobs/find/consumers.js';
import { filtersNeed } from '../jobs/find/filters/filters.js';
import type { Threads } from '../engine/threads/threads.js';
import { optionName } from '../errors.js';
import { indexesNeeded, type FinderIndexes } from '../finders/registry.js';
import type { Graph } from '../graph/graph.js';
import { buildNearestLetters } from '../haplotypes/positions/nearest-letters.js';
import { requireHaplotypes, type Haplotypes } from '../haplotypes/haplotypes.js';
import { buildPlaceIndex } from '../haplotypes/positions/places.js';
import type { InputOptions } from '../io/input.js';
import { beginPhase } from '../io/phases.js';
import type { Source } from '../types.js';
import { warnOfSearchCaveats } from './caveats.js';
import { checkConflicts } from './conflicts.js';
import { Pangenome } from './pangenome.js';

/** What the job needs in order to ask which haplotypes follow a walk, and where. */
function haplotypeParts(
  plan: FindPlan,
  graph: Graph,
  haplotypes: Haplotypes,
  options: InputOptions,
): Pick<FindJob, 'haplotypes' | 'placeIndex' | 'nearestLetters'> {
  const { onto, positions } = plan;
  const isOnto = onto.length > 0;
  const hasPlaces = positions && (isOnto || graph.edgeTargets.length > 0);
  if (!filtersNeed(plan, 'walks') && !isOnto && !hasPlaces) return {};
  requireHaplotypes(haplotypes, `for ${optionName(isOnto ? 'onto' : 'minSupport')}`);
  if (isOnto) beginPhase(options, 'tracing the chosen haplotypes');
  return {
    haplotypes,
    placeIndex: hasPlaces ? buildPlaceIndex(graph, haplotypes, onto) : undefined,
    nearestLetters:
      isOnto && !consumerKind(plan).needsPlaces ? buildNearestLetters(graph, haplotypes, onto) : undefined,
  };
}

/** Reads a graph, and loads or builds what a plan needs of it. What can be refused comes before what takes long. */
export async function openFindJob(
  source: Source,
  plan: FindPlan,
  threads: Threads,
  options: InputOptions,
): Promise<FindJob> {
  const finders = indexesNeeded(plan.finder, plan.criteria);
  const usesStrings = filtersNeed(plan, 'strings');
  const usesWalks = filtersNeed(plan, 'walks') || plan.onto.length > 0 || plan.positions;
  const pangenome = await Pangenome.open(source, options, {
    ...plan.graphOptions,
    haplotypes: usesWalks,
    finders,
    stringIndex: usesStrings,
  });
  const { graph } = pangenome;
  const haplotypes = usesWalks ? pangenome.haplotypes() : undefined;
  checkConflicts(plan, { graph, haplotypes });
  const parts = haplotypes && pangenome.named(() => haplotypeParts(plan, graph, haplotypes, options));
  warnOfSearchCaveats(pangenome, plan, options.warn);
  const stringIndex = usesStrings ? await pangenome.stringIndex() : undefined;
  const indexes: FinderIndexes = {};
  for (const finder of finders) indexes[finder] = await pangenome.finderIndex(finder, plan.criteria, threads);
  return { ...plan, ...parts, kind: 'find', id: newJobId(), graph, stringIndex, indexes };
}
