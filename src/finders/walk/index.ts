import type { FinderKind } from '../finder.js';
import { buildChains, type Chains } from './chains.js';
import { buildSeedTable, runSeedStep, type SeedStep, type SeedTable } from './seed-table.js';
import { WalkFinder } from './walk-finder.js';

/** It serves every mode, strand and span. */
export interface WalkIndex {
  /** The κ that its seeds' length was chosen for. */
  readonly minLength: number;
  readonly chains: Chains;
  readonly table: SeedTable;
}

/** Seed and extend, on any graph. Exact for every κ, with no bound on the worst case. */
export const walkFinder: FinderKind<WalkIndex> = {
  layout: 1,
  async build(graph, { minLength }, runSteps) {
    const chains = buildChains(graph);
    return { minLength, chains, table: await buildSeedTable(graph, chains, minLength, runSteps) };
  },
  buildStep: (step) => runSeedStep(step as SeedStep),
  serves: (index, { minLength }) => minLength >= index.minLength,
  attach: (graph, { chains, table }, criteria) => new WalkFinder(graph, chains, table, criteria),
};
