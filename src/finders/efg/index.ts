import { InputError, optionName } from '../../errors.js';
import { findBlocks } from '../../founder/blocks.js';
import { findRepeat } from '../../founder/indexability.js';
import type { Graph } from '../../graph/graph.js';
import type { Advance } from '../../io/phases.js';
import { buildPathIndex } from '../bwt/path-index.js';
import { strandCount } from '../bwt/path-search.js';
import { checkPathTextSize } from '../bwt/path-text.js';
import type { FinderKind } from '../finder.js';
import type { Strand } from '../../types.js';
import { EfgFinder, type EfgIndex } from './efg-finder.js';
import { buildPredecessorTries } from './predecessor-tries.js';
import { buildTripleTree } from './triple-tree.js';

const SHORT_SPANS: readonly number[] = [1, 2, 3];
/** About how much of the building time goes to their index. */
const SHORT_SHARE: number = 0.75;

function refuse(witness: string): never {
  throw new InputError(
    `${optionName('finder', 'efg')} needs an indexable founder graph, but ${witness}; use ${optionName('finder', 'walk')}`,
  );
}

/** The labels come last, since only that check reads letters, and it is slowest on the graphs that are too large. */
function checkGraph(graph: Graph, strand: Strand): void {
  const blocks = findBlocks(graph);
  if (typeof blocks === 'string') refuse(blocks);
  // This text is longer than T_3', so its limit serves both.
  checkPathTextSize(graph, strand, SHORT_SPANS);
  const repeat = findRepeat(graph, blocks);
  if (repeat !== undefined) refuse(repeat);
}

/** Theorem 1, on an indexable elastic founder graph, in modes `all`, `maximal` and `super`. */
export const efgFinder: FinderKind<EfgIndex> = {
  layout: 1,
  build(graph, { strand }, _runSteps, advance?: Advance) {
    checkGraph(graph, strand);
    const shortPaths = buildPathIndex(graph, strand, SHORT_SPANS, (done) => advance?.(SHORT_SHARE * done));
    return {
      shortPaths,
      tripleTree: buildTripleTree(graph, shortPaths.extensions.left),
      tries: buildPredecessorTries(graph),
    };
  },
  serves: ({ shortPaths }, { strand }) => shortPaths.strands === strandCount(strand),
  attach: (graph, index, criteria) => new EfgFinder(graph, index, criteria),
};
