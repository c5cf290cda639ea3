import { describe, expect, it } from 'vitest';
import { bwtFinder } from '../../src/finders/bwt/index.js';
import { efgFinder } from '../../src/finders/efg/index.js';
import { Verdict } from '../../src/finders/finder.js';
import { rindexFinder } from '../../src/finders/rindex/index.js';
import { walkFinder } from '../../src/finders/walk/index.js';
import { mapArrays } from '../../src/memory/tree.js';
import { bruteForce, reverseComplement } from '../support/brute-force.js';
import { overlappingBlockGraph, randomFounderGraph, toXgfa } from '../support/random-founder-graph.js';
import { forSeeds, randomGraph, randomQuery, toGfa } from '../support/random-graph.js';
import { buildIndex, collector, loadGraph, packQueries } from '../support/run-finder.js';

const FINDERS = { walk: walkFinder, bwt: bwtFinder, rindex: rindexFinder, efg: efgFinder };

/** Walks, mutated; some repeat themselves, jump between blocks or come from the other strand. */
function randomBatch(random, graph, count) {
  const piece = () => randomQuery(random, graph, random.between(0, random.pick([12, 40, 70])));
  return Array.from({ length: count }, () => {
    const query = piece();
    const cut = random.below(query.length + 1);
    return random.pick([
      query,
      query,
      reverseComplement(query),
      query + query.slice(cut),
      query.slice(0, cut) + query.slice(cut + random.below(12)),
      query.slice(0, cut) + piece(),
    ]);
  });
}

function randomCriteria(random, queries, modes, spans) {
  const longest = Math.max(1, ...queries.map((query) => query.length));
  return {
    minLength: random.pick([1, random.between(1, 6), random.between(4, 16), random.between(1, longest), longest]),
    strand: random.pick(['both', 'forward']),
    mode: random.pick(modes),
    span: random.pick(spans),
  };
}

const render = (mems) => mems.map(({ start, end, walk, offset }) => `${start} ${end} ${walk.join('')} ${offset}`);

/** Runs two batches through each finder, and checks order, a repeated search and the sink's verdicts. */
async function checkContract(random, names, testGraph, gfa, queries, criteria) {
  const expected = queries.map((query) => bruteForce(testGraph, query, { ...criteria, maxSteps: 60_000 }));
  const graph = await loadGraph(gfa);
  for (const name of names) {
    const kind = FINDERS[name];
    const index = await buildIndex(kind, graph, criteria);
    expect(kind.serves(index, criteria)).toBe(true);
    mapArrays(index, (array, path) => expect(array.buffer, `${name} ${path}`).toBeInstanceOf(SharedArrayBuffer));
    const finder = kind.attach(graph, structuredClone(index), criteria);
    const search = (query, verdictFor) => {
      const mems = [];
      const sink = collector(graph, mems);
      finder.search(query, { add: (...mem) => (sink.add(...mem), verdictFor(mems)) });
      return mems;
    };
    const split = random.below(queries.length);
    for (const [from, to] of [
      [0, split],
      [split, queries.length],
    ]) {
      if (from < to) finder.load(packQueries(queries.slice(from, to)));
      for (let query = from; query < to; query++) {
        const wanted = render(expected[query]);
        const about = `${name} ${JSON.stringify(criteria)} ${queries[query]}\n${gfa}`;
        const limit = random.between(1, wanted.length + 1);
        const stopped = search(query - from, (mems) => (mems.length < limit ? Verdict.Continue : Verdict.StopQuery));
        expect(render(stopped).join('\n'), about).toBe(wanted.slice(0, limit).join('\n'));
        expect(render(search(query - from, () => Verdict.Continue)).join('\n'), about).toBe(wanted.join('\n'));

        const isKept = ({ start, end }) => (start + end) % 2 === 0;
        const skipping = search(query - from, (mems) =>
          isKept(mems.at(-1)) ? Verdict.Continue : Verdict.SkipInterval,
        );
        expect(render(skipping.filter(isKept)).join('\n'), about).toBe(
          render(expected[query].filter(isKept)).join('\n'),
        );
      }
    }
  }
  return expected.flat();
}

const servedByBwt = ({ mode, span }) => mode === 'node' || (span > 0 && mode !== 'super');

describe('every finder agrees with the brute force, in order', () => {
  it('on bidirected graphs', async () => {
    const spans = new Set();
    await forSeeds(250, async (random) => {
      const graph = randomGraph(random);
      const queries = randomBatch(random, graph, random.between(1, 3));
      const criteria = randomCriteria(random, queries, ['all', 'all', 'maximal', 'node'], [1, 1, 2, 2, 3, 4, 5]);
      if (criteria.mode === 'node') criteria.span = random.pick([0, 0, 1, 2]);
      const mems = await checkContract(random, ['walk', 'bwt', 'rindex'], graph, toGfa(graph), queries, criteria);
      for (const { walk } of mems) spans.add(walk.length);
    });
    expect([...spans].sort()).toEqual([1, 2, 3, 4, 5]);
  });

  it.each([
    { batches: 'a few queries', runs: 800, most: 3 },
    { batches: 'many queries', runs: 40, most: 80 },
  ])('on founder graphs, in batches of $batches', async ({ runs, most }) => {
    const longMems = { '>': 0, '<': 0 };
    await forSeeds(runs, async (random) => {
      const graph = randomFounderGraph(random);
      const queries = randomBatch(random, graph, random.between(Math.ceil(most / 3), most));
      const modes = ['all', 'all', 'maximal', 'super'];
      const criteria = randomCriteria(random, queries, modes, [0, 0, 0, random.between(1, 6)]);
      const names = ['efg', 'walk', ...(servedByBwt(criteria) ? ['bwt', 'rindex'] : [])];
      const gfa = random.pick([toXgfa, toGfa])(graph);
      for (const { walk } of await checkContract(random, names, graph, gfa, queries, criteria))
        if (walk.length > 3) longMems[walk[0][0]]++;
    });
    expect(Math.min(...Object.values(longMems))).toBeGreaterThan(100);
  });

  it('on founder graphs where walks of different spans spell the same string', async () => {
    let mixedIntervals = 0;
    await forSeeds(500, async (random) => {
      const blocks = overlappingBlockGraph(random);
      const graph = randomFounderGraph(random, blocks);
      // Cuts near the blocks' bounds are where the walks differ in span.
      const queries = Array.from({ length: 8 }, () => {
        const start = random.below(30);
        const query = blocks.backbone.slice(start, 12 * random.between(3, 6) + random.below(5));
        return random.pick([query, reverseComplement(query)]);
      });
      const criteria = {
        minLength: random.between(8, 30),
        strand: 'both',
        mode: random.pick(['all', 'all', 'maximal', 'super']),
        span: random.pick([0, 0, 0, 4, 5]),
      };
      const mems = await checkContract(random, ['efg', 'walk'], graph, toGfa(graph), queries, criteria);
      const isMixed = (a, b) => a.start === b.start && a.end === b.end && a.walk.length !== b.walk.length;
      mixedIntervals += mems.slice(1).filter((mem, i) => isMixed(mem, mems[i])).length;
    });
    expect(mixedIntervals).toBeGreaterThan(100);
  });
});
