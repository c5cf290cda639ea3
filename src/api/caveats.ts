// The warnings about a graph that depend on what a run asks for.
import type { FindPlan } from '../jobs/find/plan.js';
import { consumerKind } from '../jobs/find/consumers.js';
import { filtersNeed } from '../jobs/find/filters/filters.js';
import { optionName, type Warn } from '../errors.js';
import type { StoredContent } from '../formats/index/stored-content.js';
import { warnOfColons } from '../formats/output/gaf.js';
import { compressedRunsCaveat } from '../graph/compressed-runs.js';
import { earlierPositionsCaveat, madeUpCaveat, overlappingRangesCaveat, standInCaveat } from '../haplotypes/caveats.js';
import { chooseNames } from '../haplotypes/positions/choose.js';
import type { Pangenome } from './pangenome.js';

/** For a run that writes walks as GAF does. */
export function warnOfGafNames({ content, name }: Pangenome, warn: Warn): void {
  warnOfColons(content.graph, name, warn);
  if (content.segmentSource !== 'translation') return;
  warn(
    `${name}: the GAF names the segments of the original GFA, which are not the GBZ's node ids, so vg would read it as ` +
      `other nodes; for vg, use ${optionName('nodeIds')}`,
  );
}

/** For a run whose result depends on which walks or strings the haplotypes have. */
export function supportCaveats({ graph, haplotypes, pathCount, warnings }: StoredContent): readonly string[] {
  if (!haplotypes) return warnings?.strings ?? [];
  return [madeUpCaveat(haplotypes), standInCaveat(graph, haplotypes, pathCount)].filter((text) => text !== undefined);
}

/** For a run that gives positions on the haplotypes that `onto` chooses, or on all. */
export function positionCaveats({ content }: Pangenome, onto: readonly string[]): (string | undefined)[] {
  const { graph, haplotypes } = content;
  if (!haplotypes) return [];
  return [
    overlappingRangesCaveat(haplotypes, chooseNames(haplotypes, onto)),
    earlierPositionsCaveat(graph, haplotypes),
  ];
}

function haplotypeCaveats(pangenome: Pangenome, plan: FindPlan): (string | undefined)[] {
  const { content } = pangenome;
  const { graph, haplotypes, pathCount } = content;
  const isOnto = plan.onto.length > 0;
  const givesPositions = isOnto || (plan.positions && graph.edgeTargets.length > 0);
  const asksAll = filtersNeed(plan, 'walks') || filtersNeed(plan, 'strings') || (givesPositions && !isOnto);
  const caveats: (string | undefined)[] = asksAll ? [...supportCaveats(content)] : [];
  if (haplotypes && givesPositions) {
    if (!asksAll && plan.positions) caveats.push(standInCaveat(graph, haplotypes, pathCount));
    caveats.push(...positionCaveats(pangenome, plan.onto));
  }
  return caveats;
}

/** Says what holds for any run on this graph, and then a run's own caveats. */
export function warnOfCaveats(pangenome: Pangenome, caveats: readonly (string | undefined)[], warn: Warn): void {
  for (const caveat of [compressedRunsCaveat(pangenome.graph), ...caveats])
    if (caveat) warn(`${pangenome.name}: ${caveat}`);
}

export function warnOfSearchCaveats(pangenome: Pangenome, plan: FindPlan, warn: Warn): void {
  if (consumerKind(plan).writesGaf) warnOfGafNames(pangenome, warn);
  warnOfCaveats(pangenome, haplotypeCaveats(pangenome, plan), warn);
}
