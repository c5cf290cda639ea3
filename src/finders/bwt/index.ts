import type { Graph } from '../../graph/graph.js';
import type { Criteria, Finder, FinderKind } from '../finder.js';
import { buildPathIndex, strandCount, type PathIndex } from './path-index.js';
import { PathMems } from './path-mems.js';
import type { QueryText } from './query-text.js';

/** It serves every κ, and modes `all` and `maximal` alike. */
export interface BwtIndex {
  /** The L of T_L, or 0 for T_nodes. */
  readonly span: number;
  readonly paths: PathIndex;
}

function indexedSpan({ mode, span }: Criteria): number {
  return mode === 'node' ? 0 : span;
}

function attach(graph: Graph, { paths }: BwtIndex, criteria: Criteria): Finder {
  const mems = new PathMems(graph, paths, criteria);
  let text: QueryText;
  return {
    load(queries) {
      text = mems.load(queries);
    },
    search(query, sink) {
      for (let start = 0, last = text.lengthOf(query) - criteria.minLength; start <= last; start++) {
        mems.moveTo(text, query, start, start);
        if (!mems.sendRest(sink)) return;
      }
    },
  };
}

/** The bidirectional BWT on any graph: Lemma 2 for mode `node`, Lemma 3 for a span in mode `all` or `maximal`. */
export const bwtFinder: FinderKind<BwtIndex> = {
  layout: 1,
  build(graph, criteria) {
    const span = indexedSpan(criteria);
    return { span, paths: buildPathIndex(graph, criteria.strand, span === 0 ? 'nodes' : [span]) };
  },
  serves: ({ span, paths }, criteria) =>
    span === indexedSpan(criteria) && paths.strands === strandCount(criteria.strand),
  attach,
};
