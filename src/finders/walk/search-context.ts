import type { Graph } from '../../graph/graph.js';
import type { Criteria } from '../finder.js';
import { Comparer } from './match/comparer.js';
import type { Unitigs } from '../../graph/unitigs.js';
import { Hubs } from './match/hubs.js';
import { Reaches } from './match/reaches.js';
import type { SeedTable } from './seeds/seed-table.js';
import type { Tuning } from './tuning.js';

/** It serves every mode, strand, span and limit on occurrences. */
export interface WalkIndex {
  /** The κ that its seeds' length was chosen for. */
  readonly minLength: number;
  readonly tuning: Tuning;
  /** Index files store the unitigs under this name. Everything else asks `unitigsOf`. */
  readonly chains: Unitigs;
  readonly table: SeedTable;
}

export function unitigsOf(index: WalkIndex): Unitigs {
  return index.chains;
}

/** What the parts of one thread's finder share. */
export interface SearchContext extends Pick<WalkIndex, 'tuning' | 'table'> {
  readonly unitigs: Unitigs;
  readonly graph: Graph;
  readonly criteria: Criteria;
  readonly comparer: Comparer;
  readonly hubs: Hubs;
  readonly reaches: Reaches;
}

export function searchContext(graph: Graph, index: WalkIndex, criteria: Criteria): SearchContext {
  const { tuning, table } = index;
  const unitigs = unitigsOf(index);
  const comparer = new Comparer(graph, unitigs);
  const hubs = new Hubs(graph, unitigs, comparer, criteria.strand);
  const reaches = new Reaches(graph, unitigs, comparer, hubs, tuning.hubDegree, criteria.strand);
  return { graph, tuning, unitigs, table, criteria, comparer, hubs, reaches };
}
