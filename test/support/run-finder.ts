import { Verdict, type FinderKind } from '../../src/finders/finder.js';
import { Pangenome } from '../../src/api/pangenome.js';
import { segmentName, type Graph } from '../../src/graph/graph.js';
import { asView } from '../../src/memory/arrays.js';
import { LetterPacker } from '../../src/text/letter-packer.js';
import type { TestGraph, TestMem } from './brute-force.js';
import { toGfa } from './random-graph.js';

export const loadGraph = async (graph: TestGraph | string) =>
  (await Pangenome.open(Buffer.from(typeof graph === 'string' ? graph : toGfa(graph)), { warn: () => undefined }))
    .graph;

export function packQueries(sequences: string[]) {
  const packer = new LetterPacker();
  const starts = [0];
  for (const sequence of sequences) {
    packer.reserve(sequence.length);
    packer.append(asView(Buffer.from(sequence)), 0, sequence.length);
    starts.push(packer.length);
  }
  return { count: sequences.length, letters: packer.view(), starts: Uint32Array.from(starts) };
}

/** A sink that lists MEMs as the brute force does. */
export function collector(graph: Graph, mems: TestMem[]) {
  return {
    add(start, end, offset, nodes, from, to) {
      const walk = [...nodes.subarray(from, to)].map((node) => '><'[node & 1] + segmentName(graph, node >> 1));
      mems.push({ start, end, walk, offset });
      return Verdict.Continue;
    },
  };
}

/** A query's intervals as `start end`, each with the number of MEMs that the finder gives for it. */
export function searchCounts(finder, query: number) {
  const counts = [];
  finder.search(query, {
    addCount: (start, end, count) => (counts.push([`${start} ${end}`, count]), Verdict.Continue),
  });
  return counts;
}

/** The same, from a list of MEMs. */
export function countsByInterval(mems: TestMem[]) {
  const counts = new Map();
  for (const { start, end } of mems) counts.set(`${start} ${end}`, (counts.get(`${start} ${end}`) ?? 0) + 1);
  return [...counts];
}

export const buildIndex = async (kind: FinderKind, graph: Graph, criteria) =>
  kind.build(graph, criteria, async (steps) => steps.map((step) => kind.buildStep(step)));

/** Each query's MEMs, from one batch on this thread. */
export async function runFinder(kind: FinderKind, testGraph: TestGraph | string, sequences: string[], options) {
  const criteria = { minLength: 20, strand: 'both', mode: 'all', span: 0, ...options };
  const graph = await loadGraph(testGraph);
  const finder = kind.attach(graph, await buildIndex(kind, graph, criteria), criteria);
  finder.load(packQueries(sequences));
  return sequences.map((_, query) => {
    const mems: TestMem[] = [];
    finder.search(query, collector(graph, mems));
    return mems;
  });
}
