import { describe, expect, it } from 'vitest';
import { Random } from '../../bench/support/random.js';
import { walkFinder } from '../../src/finders/walk/index.js';
import { bruteForce, reverseComplement } from '../support/brute-force.js';
import { bubbles, forSeeds, randomGraph, randomQuery } from '../support/random-graph.js';
import { buildIndex, collector, loadGraph, packQueries, runFinder } from '../support/run-finder.js';

describe('the walk finder', () => {
  it('gives the same MEMs slice by slice, from an index built for any smaller κ', async () => {
    let compared = 0;
    await forSeeds(600, async (random) => {
      const testGraph = randomGraph(random);
      const query = randomQuery(random, testGraph);
      const criteria = {
        minLength: random.between(1, random.pick([4, 12, 40])),
        strand: random.pick(['both', 'forward']),
        mode: random.pick(['all', 'maximal', 'super', 'node']),
        span: random.pick([0, 0, 0, 1, 2, 4]),
      };
      const expected = bruteForce(testGraph, query, { ...criteria, maxSteps: 30_000 });
      const graph = await loadGraph(testGraph);
      const index = await buildIndex(walkFinder, graph, { minLength: random.between(1, criteria.minLength) });
      const finder = walkFinder.attach(graph, index, criteria);
      finder.load(packQueries([randomQuery(random, testGraph), query, 'ACGT']));
      const mems = [];
      for (let from = 0, to; from < query.length; from = to) {
        to = Math.min(query.length, from + random.between(1, 60));
        finder.searchSlice(1, from, to, collector(graph, mems));
      }
      expect(mems).toEqual(expected);
      compared += mems.length;
    });
    expect(compared).toBeGreaterThan(10_000);
  });

  it('is exact in a knot, where positions have patterns in place of seeds', async () => {
    const knot = bubbles(200, ['A', 'C', 'G', 'T']);
    const query = new Random(1).letters(32);
    const { table } = await buildIndex(walkFinder, await loadGraph(knot), { minLength: 20 });
    expect(table.knots.positions.length).toBeGreaterThan(500);
    for (const mode of ['all', 'super']) {
      const [mems] = await runFinder(walkFinder, knot, [query], { minLength: 25, mode });
      expect(mems.length).toBeGreaterThan(300);
      expect(mems).toEqual(bruteForce(knot, query, { minLength: 25, mode }));
    }
  });

  it('does not list the walks that a span rules out', async () => {
    const [mems] = await runFinder(walkFinder, bubbles(60, ['A', 'A']), ['A'.repeat(60)], { minLength: 3, span: 3 });
    expect(mems.length).toBe(2 * 8);
  });

  it('follows a walk of 200,000 nodes', async () => {
    const loop = {
      segments: [
        { name: 'a', label: 'A' },
        { name: 'c', label: 'C' },
      ],
      links: [
        ['>a', '>c'],
        ['>c', '>a'],
      ],
    };
    const [mems] = await runFinder(walkFinder, loop, ['AC'.repeat(100_000)], {});
    expect(mems.map(({ start, end, walk }) => [start, end, walk.length])).toEqual([[0, 200_000, 200_000]]);
  });

  it('finds every part of a reference that is indexed in several steps, at a κ above the largest stride', async () => {
    const label = new Random(2).letters(900_000);
    const offsets = Array.from({ length: 300 }, (_, i) => 2995 * i);
    const queries = offsets.map((offset) => reverseComplement(label.slice(offset, offset + 1500)));
    const mems = await runFinder(walkFinder, { segments: [{ name: 'r', label }], links: [] }, queries, {
      minLength: 1400,
    });
    expect(mems).toEqual(offsets.map((offset) => [{ start: 0, end: 1500, walk: ['<r'], offset: 898_500 - offset }]));
  });
});
