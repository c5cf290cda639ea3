import { seconds } from '../support/table.js';
import type { Trial } from './trial.js';

/** A column of a table, and a line of a figure. */
export interface Series<Value = number> {
  readonly name: string;
  readonly value: (trial: Trial) => Value;
}

export const MEMS: readonly Series[] = [
  { name: 'plain rows', value: ({ inRows }) => inRows.mems },
  ...['1 node', '2 nodes', '3 nodes', '4 or more'].map((name, i): Series => ({
    name,
    value: ({ inGraph }) => inGraph.bySpan[i],
  })),
  { name: 'graph, in all', value: ({ inGraph }) => inGraph.mems },
];

export const REMOVED: Series = { name: 'in no row', value: ({ inGraph, filtered }) => inGraph.mems - filtered.mems };

export const RUNS: readonly Series[] = [
  { name: 'plain rows', value: ({ rowRuns }) => rowRuns },
  ...['T₁', 'T₂', 'T₃'].map((name, i): Series => ({ name, value: ({ graphRuns }) => graphRuns[i] })),
  { name: 'graph, in all', value: ({ graphRuns }) => graphRuns.reduce((sum, runs) => sum + runs) },
];

export const TIMES: readonly Series<string>[] = [
  { name: 'build the graph', value: ({ buildSeconds }) => seconds(buildSeconds) },
  { name: 'plain rows', value: ({ inRows }) => seconds(inRows.seconds) },
  { name: 'graph, walk', value: ({ inGraph }) => seconds(inGraph.seconds) },
  { name: 'graph, efg', value: ({ byTheorem }) => seconds(byTheorem.seconds) },
  { name: 'graph, walk and filter', value: ({ filtered }) => seconds(filtered.seconds) },
];
