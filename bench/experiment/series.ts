import { seconds } from '../support/table.js';
import type { IndexedText } from './indexes.js';
import type { Trial } from './trial.js';

/** A column of a table, and a line of a figure. */
export interface Series<Value = number> {
  readonly name: string;
  readonly value: (trial: Trial) => Value;
}

export const TEXT_NAMES: readonly string[] = ['plain rows', 'T₁', 'T₂', 'T₃', 'graph, in all'];

export function total(texts: readonly IndexedText[], value: (text: IndexedText) => number): number {
  return texts.reduce((sum, text) => sum + value(text), 0);
}

export function inMegabytes(bytes: number): string {
  return `${(bytes / 1e6).toFixed(bytes < 1e7 ? 2 : 1)} MB`;
}

/** A series for each of `TEXT_NAMES`. */
function byText<Value>(value: (text: IndexedText) => number, show: (sum: number) => Value): Series<Value>[] {
  return TEXT_NAMES.map((name, i) => ({
    name,
    value: (trial) => show(total(textsOf(trial)[i], value)),
  }));
}

/** The texts that each of `TEXT_NAMES` stands for. */
export function textsOf({ rowText, graphTexts }: Trial): (readonly IndexedText[])[] {
  return [[rowText], ...graphTexts.map((text) => [text]), graphTexts];
}

export const MEMS: readonly Series[] = [
  { name: 'plain rows', value: ({ rowText }) => rowText.rindex.mems },
  ...['1 node', '2 nodes', '3 nodes', '4 or more'].map((name, i): Series => ({
    name,
    value: ({ inGraph }) => inGraph.bySpan[i],
  })),
  { name: 'graph, in all', value: ({ inGraph }) => inGraph.mems },
];

export const REMOVED: Series = { name: 'in no row', value: ({ inGraph, filtered }) => inGraph.mems - filtered.mems };

export const ASYMMETRIC: Series = { name: 'plain rows, asymmetric', value: ({ superInRows }) => superInRows.mems };

export const RUNS: readonly Series[] = byText(({ runs }) => runs, Number);

export const SIZES: readonly Series<string>[] = byText(({ rindex }) => rindex.bytes, inMegabytes);

function wholeTime({ rindex }: IndexedText): number {
  return rindex.buildSeconds + rindex.searchSeconds;
}

export const TIMES: readonly Series<string>[] = [
  { name: 'build the graph', value: ({ buildSeconds }) => seconds(buildSeconds) },
  { name: 'plain rows, rindex', value: ({ rowText }) => seconds(wholeTime(rowText)) },
  { name: 'graph, rindex', value: ({ graphTexts }) => seconds(total(graphTexts, wholeTime)) },
  { name: 'graph, walk', value: ({ inGraph }) => seconds(inGraph.seconds) },
  { name: 'graph, efg', value: ({ byTheorem }) => seconds(byTheorem.seconds) },
  { name: 'graph, walk and filter', value: ({ filtered }) => seconds(filtered.seconds) },
];
