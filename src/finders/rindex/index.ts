import { oneSpanFinder, type OneSpanIndex } from '../bwt/one-span.js';
import type { FinderKind } from '../finder.js';
import { buildPathRIndex, RIndexSearch, type PathRIndex } from './path-r-index.js';

const LAYOUT: number = 1;

/** Lemmas 2 and 3 on a bidirectional r-index: the system of the paper's Section 5. */
export const rindexFinder: FinderKind<OneSpanIndex<PathRIndex>> = oneSpanFinder(
  LAYOUT,
  buildPathRIndex,
  (graph, paths) => new RIndexSearch(graph, paths),
);
