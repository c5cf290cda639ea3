import type { FinderKind } from '../finder.js';
import { oneSpanFinder, type OneSpanIndex } from './one-span.js';
import { buildPathIndex, BwtSearch, type PathIndex } from './path-index.js';

const LAYOUT: number = 1;

/** Lemmas 2 and 3 on a plain bidirectional BWT. */
export const bwtFinder: FinderKind<OneSpanIndex<PathIndex>> = oneSpanFinder(
  LAYOUT,
  buildPathIndex,
  (_, paths) => new BwtSearch(paths),
);
