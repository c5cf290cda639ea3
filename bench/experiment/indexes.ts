import { bwtFinder } from '../../src/finders/bwt/index.js';
import { Verdict, type Criteria, type FinderKind, type Queries } from '../../src/finders/finder.js';
import { rindexFinder } from '../../src/finders/rindex/index.js';
import type { Graph } from '../../src/graph/graph.js';
import { asView } from '../../src/memory/arrays.js';
import { treeBytes } from '../../src/memory/tree.js';
import { LetterPacker } from '../../src/text/letter-packer.js';
import { runCount } from '../../src/text/r-index.js';

/** What one index of one text costs, on one thread. */
export interface IndexCost {
  /** Without the graph. */
  readonly bytes: number;
  readonly buildSeconds: number;
  /** Indexing the queries, and locating every MEM in output order. */
  readonly searchSeconds: number;
  readonly mems: number;
}

/** The rows, T_1, T_2 or T_3, in both of the paper's indexes. */
export interface IndexedText {
  /** In the BWTs of the text and of its reverse. */
  readonly runs: number;
  readonly rindex: IndexCost;
  readonly bwt: IndexCost;
}

export function secondsSince(began: number): number {
  return (performance.now() - began) / 1000;
}

/** All the queries as one batch, as in the paper. */
export function packQueries(sequences: readonly string[]): Queries {
  const packer = new LetterPacker();
  const starts = new Uint32Array(sequences.length + 1);
  sequences.forEach((sequence, query) => {
    packer.reserve(sequence.length);
    packer.append(asView(Buffer.from(sequence)), 0, sequence.length);
    starts[query + 1] = packer.length;
  });
  return { count: sequences.length, letters: packer.view(), starts };
}

async function measureIndex<Index extends object>(
  kind: FinderKind<Index>,
  graph: Graph,
  queries: Queries,
  criteria: Criteria,
): Promise<{ index: Index; cost: IndexCost }> {
  const buildBegan = performance.now();
  const index = await kind.build(graph, criteria, async (steps) => steps.map((step) => kind.buildStep?.(step)));
  const buildSeconds = secondsSince(buildBegan);
  const searchBegan = performance.now();
  let mems = 0;
  const sink = { add: (): Verdict => (mems++, Verdict.Continue) };
  const finder = kind.attach(graph, index, criteria);
  finder.load(queries);
  for (let query = 0; query < queries.count; query++) finder.search(query, sink);
  return { index, cost: { searchSeconds: secondsSince(searchBegan), buildSeconds, bytes: treeBytes(index), mems } };
}

export async function indexText(graph: Graph, queries: Queries, criteria: Criteria): Promise<IndexedText> {
  const rindex = await measureIndex(rindexFinder, graph, queries, criteria);
  const bwt = await measureIndex(bwtFinder, graph, queries, criteria);
  return { runs: runCount(rindex.index.paths.text), rindex: rindex.cost, bwt: bwt.cost };
}
