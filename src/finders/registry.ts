import { optionName, UsageError } from '../errors.js';
import { isBlunt, type Graph } from '../graph/graph.js';
import type { FinderName, Mode } from '../types.js';
import type { Criteria, FinderKind } from './finder.js';
import { walkFinder } from './walk/index.js';

interface Registration {
  /** All but the default finder are loaded on demand, to keep start-up short. */
  load(): Promise<FinderKind>;
  /** What the finder lacks for these criteria, if anything. Without a graph, only what it lacks on every graph. */
  objection(criteria: Criteria, graph: Graph | undefined): string | undefined;
}

/** Lemmas 2 and 3 know the MEMs on one number of nodes. Without links, that is all of them. */
function objectionToOneSpan({ mode, span }: Criteria, graph: Graph | undefined): string | undefined {
  if (mode === 'node' || graph === undefined || graph.edgeTargets.length === 0) return undefined;
  if (!isBlunt(graph)) return `serves only ${optionName('mode', 'node')} on a graph whose links overlap`;
  if (mode === 'super') return `cannot serve ${optionName('mode', 'super')} on a graph with links`;
  return span > 0 ? undefined : `needs ${optionName('mode', 'node')} or ${optionName('span')} on a graph with links`;
}

const FINDERS: Record<FinderName, Registration> = {
  walk: {
    load: async () => walkFinder,
    objection: () => undefined,
  },
  bwt: {
    load: async () => (await import('./bwt/index.js')).bwtFinder,
    objection: objectionToOneSpan,
  },
  rindex: {
    load: async () => (await import('./rindex/index.js')).rindexFinder,
    objection: objectionToOneSpan,
  },
  efg: {
    load: async () => (await import('./efg/index.js')).efgFinder,
    objection({ mode }, graph) {
      if (mode === 'node') return `cannot serve ${optionName('mode', 'node')}`;
      return graph === undefined || isBlunt(graph) ? undefined : 'cannot search a graph whose links overlap';
    },
  },
};

export const FINDER_NAMES = Object.keys(FINDERS) as readonly FinderName[];

export function loadFinder(name: FinderName): Promise<FinderKind> {
  return FINDERS[name].load();
}

/** Why a finder cannot serve the criteria on this graph, or without one on any, and which can; `undefined` if it can. */
export function finderObjection(name: FinderName, criteria: Criteria, graph?: Graph): string | undefined {
  const objection = FINDERS[name].objection(criteria, graph);
  if (objection === undefined) return undefined;
  const able = FINDER_NAMES.filter((other) => FINDERS[other].objection(criteria, graph) === undefined);
  const advice = able.map((other) => optionName('finder', other)).join(' or ');
  return `${optionName('finder', name)} ${objection}; for these options use ${advice}`;
}

/** Refuses criteria that the finder cannot serve on this graph. It comes before any index is built or used. */
export function checkFinder(name: FinderName, criteria: Criteria, graph: Graph): void {
  const objection = finderObjection(name, criteria, graph);
  if (objection !== undefined) throw new UsageError(objection);
}

/**
 * The mode to store an index for when none is asked for, or `undefined` for the usual one. Without a span, the finders
 * of one span can only index the labels. On a reference without links, that index serves every mode.
 */
export function defaultIndexMode(name: FinderName, span: number | undefined): Mode | undefined {
  return FINDERS[name].objection === objectionToOneSpan && span === undefined ? 'node' : undefined;
}
