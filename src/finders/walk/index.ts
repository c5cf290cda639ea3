import type { FinderKind } from '../finder.js';
import { buildUnitigs } from '../../graph/unitigs.js';
import { searchContext, type WalkIndex } from './search-context.js';
import { runSeedStep, type SeedStep } from './seeds/build/seed-steps.js';
import { buildDenseTable } from './seeds/build/dense-table-builder.js';
import { buildWholeSubtable, type SubtableStep } from './seeds/build/sampled-steps.js';
import { buildSampledTable } from './seeds/build/sampled-table-builder.js';
import type { SeedTable } from './seeds/seed-table.js';
import { TUNING, type Tuning } from './tuning.js';
import { WalkFinder } from './walk-finder.js';

export type { WalkIndex };

const DENSE_LAYOUT: number = 2;
/** A release that took a sampled table for a dense one would miss MEMs. */
const SAMPLED_LAYOUT: number = 3;

export function tunedWalkFinder(tuning: Tuning): FinderKind<WalkIndex> {
  return {
    layout: DENSE_LAYOUT,
    layoutOf: (index) => ((index as Partial<WalkIndex>).table?.sample ? SAMPLED_LAYOUT : DENSE_LAYOUT),
    async build(graph, { minLength }, runSteps) {
      const unitigs = buildUnitigs(graph);
      // A large graph asks first, and the dense build may ask again. One attempt answers both.
      let attempt: Promise<SeedTable | undefined> | undefined;
      const sampled = (): Promise<SeedTable | undefined> =>
        (attempt ??= buildSampledTable(graph, unitigs, minLength, tuning, runSteps));
      const table =
        (graph.letters.length > tuning.denseLetters ? await sampled() : undefined) ??
        (await buildDenseTable(graph, unitigs, minLength, tuning, runSteps, sampled));
      return { minLength, tuning, chains: unitigs, table };
    },
    buildStep: (step: SeedStep | SubtableStep) =>
      step.kind === 'subtable' ? buildWholeSubtable(step) : runSeedStep(step),
    serves: (index, { minLength }) => minLength >= index.minLength,
    attach: (graph, index, criteria) => new WalkFinder(searchContext(graph, index, criteria)),
  };
}

/** Seed and extend, on any graph. Exact for every κ; docs/internals/walk.md says what it costs. */
export const walkFinder: FinderKind<WalkIndex> = tunedWalkFinder(TUNING);
