import { readGraph } from '../../src/formats/graph/graph-file.js';
import { buildFounderGraph, openSearcher, type SearchOptions, type Source } from '../../src/index.js';
import { gapless, toFasta } from './inputs.js';
import { countGraphRuns, countRunsBothWays } from './runs.js';

/** The paper's κ. */
export const MIN_LENGTH: number = 12;

export interface Search {
  readonly mems: number;
  /** The MEMs over 1, 2, 3 and more nodes. */
  readonly bySpan: readonly number[];
  /** Reading, indexing and searching, on one thread. */
  readonly seconds: number;
}

/** Everything that is measured for one number of rows. */
export interface Trial {
  readonly rows: number;
  readonly buildSeconds: number;
  readonly inRows: Search;
  readonly inGraph: Search;
  /** By Theorem 1's finder. */
  readonly byTheorem: Search;
  readonly filtered: Search;
  readonly rowRuns: number;
  /** Of T_1, T_2 and T_3. */
  readonly graphRuns: readonly number[];
}

function secondsSince(began: number): number {
  return (performance.now() - began) / 1000;
}

export async function search(graph: Source, queries: readonly string[], options: SearchOptions = {}): Promise<Search> {
  const began = performance.now();
  const searcher = await openSearcher(graph, { minLength: MIN_LENGTH, strand: 'forward', threads: 1, ...options });
  const bySpan = [0, 0, 0, 0];
  try {
    for (const query of queries) {
      for (const { walk } of searcher.find(query)) bySpan[Math.min(walk.length, bySpan.length) - 1]++;
    }
  } finally {
    await searcher.close();
  }
  return { mems: bySpan.reduce((sum, count) => sum + count), bySpan, seconds: secondsSince(began) };
}

export async function runTrial(rows: readonly string[], queries: readonly string[]): Promise<Trial> {
  const began = performance.now();
  const gfa = Buffer.concat([...(await buildFounderGraph(toFasta(rows))).gfa()]);
  const buildSeconds = secondsSince(began);
  const sequences = rows.map(gapless).filter((sequence) => sequence !== '');
  const inGraph = await search(gfa, queries);
  const byTheorem = await search(gfa, queries, { finder: 'efg' });
  if (byTheorem.bySpan.join() !== inGraph.bySpan.join()) throw new Error(`the finders disagree at ${rows.length} rows`);
  const graph = await readGraph(gfa, { warn: () => undefined });
  return {
    rows: rows.length,
    buildSeconds,
    inRows: await search(toFasta(sequences), queries),
    inGraph,
    byTheorem,
    filtered: await search(gfa, queries, { haplotypesOnly: true }),
    rowRuns: countRunsBothWays(Buffer.from(sequences.join('0'))),
    graphRuns: countGraphRuns(graph),
  };
}
