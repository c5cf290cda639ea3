import type { Graph } from '../../graph/graph.js';
import type { Advance } from '../../io/phases.js';
import type { Strand } from '../../types.js';
import type { Criteria, Finder, FinderKind } from '../finder.js';
import { hasNoLinks } from './extension-sets.js';
import { PathMems } from './path-mems.js';
import { strandCount, type IndexedPaths, type PathSearch } from './path-search.js';
import type { QueryText } from './query-text.js';

/** It serves every κ, and modes `all` and `maximal` alike. Without links, it serves every mode and span. */
export interface OneSpanIndex<Paths extends IndexedPaths> {
  /** The L of T_L, or 0 for T_nodes. */
  readonly span: number;
  readonly paths: Paths;
}

/** The text that the criteria need on a graph with links, or `undefined` if one text is not enough there. */
function neededSpan({ mode, span }: Criteria): number | undefined {
  if (mode === 'node') return 0;
  return mode === 'super' || span === 0 ? undefined : span;
}

function attach(graph: Graph, paths: PathSearch, criteria: Criteria): Finder {
  const { minLength, mode } = criteria;
  const mems = new PathMems(graph, paths, criteria);
  let text: QueryText;
  return {
    load(queries) {
      text = mems.load(queries);
    },
    search(query, sink) {
      // A supermaximal match is the longest from its start, and ends beyond `covered`, where earlier starts reach.
      for (let start = 0, covered = 0, last = text.lengthOf(query) - minLength; start <= last; start++) {
        if (!mems.moveTo(text, query, start, covered + 1)) continue;
        if (mode === 'super') covered = mems.farthestEnd();
        if (!mems.countOrSendAll(sink)) return;
      }
    },
  };
}

/**
 * A finder that indexes one text of paths: Lemma 2 for mode `node`, and Lemma 3 for a span in mode `all` or `maximal`.
 * Without links every MEM lies in one node, and Lemma 2 serves every mode.
 */
export function oneSpanFinder<Paths extends IndexedPaths>(
  layout: number,
  buildPaths: (graph: Graph, strand: Strand, spans: readonly number[] | 'nodes', advance?: Advance) => Paths,
  openPaths: (graph: Graph, paths: Paths) => PathSearch,
): FinderKind<OneSpanIndex<Paths>> {
  return {
    layout,
    build(graph, criteria, _runSteps, advance?: Advance) {
      const span = graph.edgeTargets.length === 0 ? 0 : neededSpan(criteria);
      if (span === undefined) throw new Error('no one text of paths serves these criteria; checkFinder refuses them');
      return { span, paths: buildPaths(graph, criteria.strand, span === 0 ? 'nodes' : [span], advance) };
    },
    serves: ({ span, paths }, criteria) =>
      paths.strands === strandCount(criteria.strand) &&
      (span === neededSpan(criteria) || (span <= 1 && hasNoLinks(paths.extensions))),
    attach: (graph, { paths }, criteria) => attach(graph, openPaths(graph, paths), criteria),
  };
}
