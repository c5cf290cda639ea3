import { describe, expect, it } from 'vitest';
import { Verdict } from '../../src/finders/finder.js';
import { tunedWalkFinder } from '../../src/finders/walk/index.js';
import { bruteForce, reverseComplement, type TestGraph } from '../support/brute-force.js';
import { firstPlaces, searchFirstPlaces } from '../support/first-places.js';
import { forSeeds, mutated, randomGraph, randomOverlapGraph, randomQuery } from '../support/random-graph.js';
import {
  buildIndex,
  collector,
  countsByInterval,
  loadGraph,
  packQueries,
  searchCounts,
} from '../support/run-finder.js';

/** Thresholds so low that small graphs have crowds, open entries, knots, hubs and subtables. */
const lowTuning = (random, isSampled) => ({
  seedsAtPosition: random.pick([1, 3, 128, 128]),
  crowdSize: random.pick([0, 0, 2, 48]),
  blockSize: random.pick([1, 1, 2, 5]),
  crowdDepth: random.pick([16, 32, 512]),
  forks: random.pick([1, 3, 32]),
  hubDegree: random.pick([0, 1, 24]),
  seedsAShard: random.pick([1, 2 ** 30]),
  denseLetters: isSampled ? 0 : Infinity,
  filledShare: random.pick([0, 0, 0, 0.02, 1]),
});

/** Copies of one element or tandem repeat, mutated and on either strand, cut into a row of nodes with some bubbles or not at all. */
function repeatGraph(random): TestGraph {
  const element = random.pick([
    random.letters(random.between(20, 70)),
    random.letters(random.between(1, 4)).repeat(random.between(6, 16)),
  ]);
  const rate = random.pick([0, 0.02, 0.08]);
  const longest = random.pick([12, 40, 1000]);
  const segments = [];
  const links = [];
  for (let copies = random.between(2, 9); copies > 0; copies--) {
    const copy =
      random.letters(random.pick([0, 3])) +
      mutated(random, element, rate, 'ACGTACGTN') +
      random.letters(random.pick([0, 3]));
    let rest = random.chance(0.3) ? reverseComplement(copy) : copy;
    for (let before = []; rest !== '';) {
      const label = rest.slice(0, random.between(1, longest));
      const labels = label.length < 6 && random.chance(0.6) ? [label, random.letters(random.between(1, 3))] : [label];
      const steps = labels.map((allele) => {
        const name = `${random.pick('ab')}${segments.length}`;
        const isFlipped = longest < 1000 && random.chance(0.05);
        segments.push({ name, label: isFlipped ? reverseComplement(allele) : allele });
        return (isFlipped ? '<' : '>') + name;
      });
      for (const from of before) for (const to of steps) links.push([from, to]);
      before = steps;
      rest = rest.slice(label.length);
    }
  }
  return { segments, links };
}

const render = (mems) =>
  mems.map(({ start, end, walk, offset }) => `${start} ${end} ${walk.join('')} ${offset}\n`).join('');

/** Rules out the walks with a node that is `barred`. */
const guideAround = (barred) => ({
  least: 1,
  from: 0,
  to: 0,
  begin(node) {
    this.to = barred(node) ? 0 : 1;
  },
  extend(_, next) {
    if (barred(next)) this.to = 0;
  },
});

describe.each(['dense', 'sampled'])(
  'the walk finder, with low thresholds and a %s table, agrees with the brute force',
  (table) => {
    const isSampled = table === 'sampled';
    it.each([
      { graphs: 'repeats', makeGraph: repeatGraph, runs: 500 },
      { graphs: 'tangled graphs', makeGraph: randomGraph, runs: 300 },
      { graphs: 'graphs with overlaps', makeGraph: randomOverlapGraph, runs: 400 },
    ])('on $graphs', async ({ makeGraph, runs }) => {
      const seen = { mems: 0, rareMems: 0, longWalks: 0, crowds: 0, knots: 0, subtables: 0 };
      const seenSampled = { tables: 0, fillers: 0, crowdedFillers: 0 };
      await forSeeds(runs, async (random) => {
        const testGraph = makeGraph(random);
        const query = randomQuery(random, testGraph);
        const criteria = {
          minLength: isSampled
            ? random.between(6, random.pick([9, 14, 40]))
            : random.between(1, random.pick([4, 12, 40])),
          strand: random.pick(['both', 'both', 'forward']),
          mode: random.pick(['all', 'all', 'maximal', 'super', 'super', 'node']),
          span: random.pick([0, 0, 0, 0, 1, 2, 3]),
          maxOcc: random.pick([0, 0, 0, 1, 2, random.between(1, 20)]),
        };
        const expected = bruteForce(testGraph, query, { ...criteria, maxSteps: 30_000 });
        const graph = await loadGraph(testGraph);
        const tuning = lowTuning(random, isSampled);
        const kind = tunedWalkFinder(tuning);
        const index = await buildIndex(kind, graph, {
          minLength: random.pick([criteria.minLength, random.between(isSampled ? 6 : 1, criteria.minLength)]),
        });
        const finder = kind.attach(graph, index, criteria);
        const about = JSON.stringify({ criteria, tuning, query, testGraph });
        finder.load(packQueries([randomQuery(random, testGraph), query, randomQuery(random, testGraph)]));
        const search = (hints) => {
          const mems = [];
          finder.search(1, { ...collector(graph, mems), ...hints });
          return mems;
        };
        expect(render(search({})), about).toBe(render(expected));

        const sliced = [];
        for (let from = 0, to; from < query.length; from = to) {
          to = Math.min(query.length, from + random.between(1, 60));
          finder.searchSlice(1, from, to, collector(graph, sliced));
        }
        expect(render(sliced), about).toBe(render(expected));

        expect(searchCounts(finder, 1), about).toEqual(countsByInterval(expected));

        const endsWanted = random.between(1, 4);
        expect(render(searchFirstPlaces(finder, 1, graph, endsWanted)), about).toBe(
          render(firstPlaces(testGraph, expected, endsWanted)),
        );

        const barred = random.below(testGraph.segments.length);
        const reach = criteria.minLength + random.below(30);
        const isWanted = ({ start, end, walk }) =>
          end <= start + reach && walk.every((step) => step.slice(1) !== testGraph.segments[barred].name);
        const guided = search({
          guide: guideAround((node) => node >> 1 === barred),
          furthestEnd: (start) => start + reach,
        });
        expect(render(criteria.mode === 'super' ? guided.filter(isWanted) : guided), about).toBe(
          render(expected.filter(isWanted)),
        );

        const limit = random.between(1, 4);
        const first = [];
        const { add } = collector(graph, first);
        finder.search(1, {
          add: (...mem) => (add(...mem), first.length < limit ? Verdict.Continue : Verdict.StopQuery),
          wanted: () => limit - first.length,
        });
        expect(render(first), about).toBe(render(expected.slice(0, limit)));

        seen[criteria.maxOcc ? 'rareMems' : 'mems'] += expected.length;
        seen.longWalks += expected.filter(({ walk }) => walk.length > 2).length;
        seen.crowds += +(index.table.shards[0].crowds.length > 0);
        seen.knots += +(index.table.knots.positions.length > 0);
        const fillers = index.table.sample?.fillers.shards;
        seenSampled.tables += +(fillers !== undefined);
        seenSampled.fillers += +(fillers?.some(({ entries }) => entries.length > 0) ?? 0);
        seenSampled.crowdedFillers += +(fillers?.some(({ crowds }) => crowds.length > 0) ?? 0);
        seen.subtables += +(index.table.shards.length > 1);
      });
      for (const [what, count] of Object.entries({ ...seen, ...(isSampled && seenSampled) }))
        expect(count, what).toBeGreaterThan(20);
    });
  },
);
