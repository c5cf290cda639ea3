import type { FinderName } from '../types.js';
import type { Criteria, FinderKind } from './finder.js';
import { walkFinder } from './walk/index.js';

interface Registration {
  /** All but the default finder are loaded on demand, to keep start-up short. */
  load(): Promise<FinderKind>;
  /** What the finder lacks for these criteria, if anything. */
  objection(criteria: Criteria): string | undefined;
}

const FINDERS: Record<FinderName, Registration> = {
  walk: {
    load: async () => walkFinder,
    objection: () => undefined,
  },
  bwt: {
    load: async () => (await import('./bwt/index.js')).bwtFinder,
    objection({ mode, span }) {
      if (mode === 'super') return 'cannot serve --mode super';
      return mode === 'node' || span > 0 ? undefined : 'needs --mode node or --span L';
    },
  },
  efg: {
    load: async () => (await import('./efg/index.js')).efgFinder,
    objection: ({ mode }) => (mode === 'node' ? 'cannot serve --mode node' : undefined),
  },
};

export const FINDER_NAMES = Object.keys(FINDERS) as readonly FinderName[];

export function loadFinder(name: FinderName): Promise<FinderKind> {
  return FINDERS[name].load();
}

/** Why a finder cannot serve the criteria, and which can; `undefined` if it can. */
export function finderObjection(name: FinderName, criteria: Criteria): string | undefined {
  const objection = FINDERS[name].objection(criteria);
  if (objection === undefined) return undefined;
  const able = FINDER_NAMES.filter((other) => FINDERS[other].objection(criteria) === undefined);
  return `--finder ${name} ${objection}; for these options use ${able.map((other) => `--finder ${other}`).join(' or ')}`;
}
