import { describe, expect, it, vi } from 'vitest';
import { Random } from '../../bench/support/random.js';
import { Verdict } from '../../src/finders/finder.js';
import { tunedWalkFinder, walkFinder } from '../../src/finders/walk/index.js';
import { MatchGraph } from '../../src/finders/walk/match/match-graph.js';
import { MemRecorder } from '../../src/finders/walk/search/mem-recorder.js';
import { SuperSearch } from '../../src/finders/walk/search/super-search.js';
import { TUNING } from '../../src/finders/walk/tuning.js';
import { bruteForce, reverseComplement } from '../support/brute-force.js';
import { firstPlaces, searchFirstPlaces } from '../support/first-places.js';
import { report } from '../support/library.js';
import {
  forSeeds,
  mutated,
  randomGraph,
  randomOverlapGraph,
  randomQuery,
  toFasta,
  toGfa,
} from '../support/random-graph.js';
import {
  buildIndex,
  collector,
  countsByInterval,
  loadGraph,
  packQueries,
  searchCounts,
} from '../support/run-finder.js';

/** Short nodes of few letters, with links that skip some, so that successors often begin alike. */
function indelGraph(random) {
  const alphabet = random.pick(['AC', 'AT', 'ACGT', 'AAACCCGGGTTTN']);
  const segments = Array.from({ length: 40 }, (_, i) => ({
    name: `s${i}`,
    label: random.letters(random.pick([1, 1, 1, 2, 3, 5, 15, 16]), alphabet),
  }));
  const links = [];
  for (let i = 1; i < segments.length; i++) {
    links.push([`>s${i - 1}`, `>s${i}`]);
    if (i > 2 && random.below(3) === 0)
      links.push([`>s${i - random.between(2, 3)}`, `${random.pick(['>', '>', '<'])}s${i}`]);
  }
  return { segments, links };
}

/** A few segments, named out of order, each with many close copies of one unit on either strand. */
function satellites(random) {
  const unit = random.letters(random.between(25, 40));
  const copy = () => mutated(random, random.pick([unit, unit, reverseComplement(unit)]), 0.01);
  const segments = random.shuffled(['b', 'a', 'c10']).map((name) => ({
    name,
    label: Array.from({ length: random.between(1, 14) }, copy).join(''),
  }));
  return { segments, links: [] };
}

async function attach(kind, testGraph, criteria, queries) {
  const graph = await loadGraph(testGraph);
  const finder = kind.attach(graph, await buildIndex(kind, graph, criteria), criteria);
  finder.load(packQueries(queries));
  return { graph, finder };
}

describe('mode super, which searches ahead of the query that is asked for', () => {
  it('gives each query of a batch the MEMs of the brute force, whatever the sink and however full its lists', async () => {
    const overflows = vi.spyOn(MemRecorder.prototype, 'dropStep');
    let compared = 0;
    await forSeeds(100, async (random) => {
      const testGraph = random.pick([indelGraph, randomGraph, randomOverlapGraph, satellites])(random);
      const queries = Array.from({ length: 24 }, () => randomQuery(random, testGraph, random.between(0, 50)));
      const criteria = {
        minLength: random.between(6, 16),
        strand: random.pick(['both', 'both', 'forward']),
        mode: 'super',
        span: random.pick([0, 0, 0, 0, 2]),
        maxOcc: random.pick([0, 0, 0, 3]),
      };
      const expected = queries.map((query) => bruteForce(testGraph, query, { ...criteria, maxSteps: 30_000 }));
      const tuning = { ...TUNING, crowdSize: random.pick([1, 1, 2, 48]), denseLetters: random.pick([0, Infinity]) };
      const { graph, finder } = await attach(tunedWalkFinder(tuning), testGraph, criteria, queries);
      const list = (query, most) => {
        const mems = [];
        const { add } = collector(graph, mems);
        finder.search(query, {
          add: (...mem) => (add(...mem), mems.length < most ? Verdict.Continue : Verdict.StopQuery),
          wanted: () => most - mems.length,
        });
        return mems;
      };
      const sinks = [
        (query) => [list(query, Infinity), expected[query]],
        (query) => [list(query, 1), expected[query].slice(0, 1)],
        (query) => [searchCounts(finder, query), countsByInterval(expected[query])],
        (query) => [searchFirstPlaces(finder, query, graph, 2), firstPlaces(testGraph, expected[query], 2)],
      ];
      for (let query = 0, sink = random.pick(sinks); query < queries.length; query += random.pick([1, 1, 1, 1, 0, 2])) {
        if (random.chance(0.1)) sink = random.pick(sinks);
        const [found, wanted] = sink(query);
        expect(found, `${JSON.stringify({ criteria, tuning })} ${queries[query]}`).toEqual(wanted);
        compared += wanted.length;
      }
    });
    expect(compared).toBeGreaterThan(2000);
    expect(overflows.mock.calls.length).toBeGreaterThan(10);
  });

  it('takes few steps in vain for a caller that passes over most queries, and none twice for one that asks for all', async () => {
    const random = new Random(1);
    const label = random.letters(5000);
    const queries = Array.from({ length: 1000 }, () => label.substr(random.below(4900), 100));
    const criteria = { minLength: 20, strand: 'both', mode: 'super', span: 0 };
    const steps = vi.spyOn(SuperSearch.prototype, 'step');
    const grown = vi.spyOn(MatchGraph.prototype, 'grow');
    for (const [stride, mostSteps] of [
      [1, 1000],
      [100, 20],
    ]) {
      const { finder } = await attach(walkFinder, { segments: [{ name: 's', label }], links: [] }, criteria, queries);
      steps.mockClear();
      for (let query = 0; query < 1000; query += stride) expect(searchCounts(finder, query)).toEqual([['0 100', 1]]);
      expect(steps.mock.calls.length).toBeLessThanOrEqual(mostSteps);
    }
    expect(grown).not.toHaveBeenCalled();
  });
});

it("writes the lines of a repeat's copies whole, for reads that repeat and names of any length", async () => {
  await forSeeds(6, async (random) => {
    const testGraph = satellites(random);
    const sequence = testGraph.segments[0].label.slice(0, 22);
    const reads = [1, 2, 3, 4, 200, 300].map((length) => ({ name: random.letters(length), sequence }));
    const lengths = Object.fromEntries(testGraph.segments.map(({ name, label }) => [name, label.length]));
    const mems = bruteForce(testGraph, sequence, { minLength: 20, strand: 'both', mode: 'super' });
    const expected = reads.flatMap(({ name }) =>
      mems.map(({ walk: [step], offset }) =>
        [name, 22, 0, 22, '+', step, lengths[step.slice(1)], offset, offset + 22, 22, 22, 255, 'cg:Z:22=\n'].join('\t'),
      ),
    );
    expect(await report(toGfa(testGraph), toFasta(reads), { mode: 'super', threads: 1 })).toBe(expected.join(''));
  });
});
