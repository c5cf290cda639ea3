import { InputError } from '../../errors.js';
import { checkIndexability } from '../../founder/indexability.js';
import { buildPathIndex, strandCount } from '../bwt/path-index.js';
import type { FinderKind } from '../finder.js';
import { EfgFinder, type EfgIndex } from './efg-finder.js';
import { buildPredecessorTries } from './predecessor-tries.js';
import { buildTripleTree } from './triple-tree.js';

/** Theorem 1, on an indexable elastic founder graph, in modes `all`, `maximal` and `super`. */
export const efgFinder: FinderKind<EfgIndex> = {
  layout: 1,
  build(graph, { strand }) {
    const { witness } = checkIndexability(graph);
    if (witness !== undefined)
      throw new InputError(`--finder efg needs an indexable founder graph, but ${witness}; use --finder walk`);
    // This text is longer than T_3', so its limit serves both.
    const shortPaths = buildPathIndex(graph, strand, [1, 2, 3]);
    return {
      shortPaths,
      tripleTree: buildTripleTree(graph, shortPaths.extensions.left),
      tries: buildPredecessorTries(graph),
    };
  },
  serves: ({ shortPaths }, { strand }) => shortPaths.strands === strandCount(strand),
  attach: (graph, index, criteria) => new EfgFinder(graph, index, criteria),
};
