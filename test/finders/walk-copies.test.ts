// Mode super on many long copies, for sinks that want only a count or the first places.
import { afterEach, expect, it, vi } from 'vitest';
import { Random } from '../../bench/support/random.js';
import { tunedWalkFinder, walkFinder } from '../../src/finders/walk/index.js';
import { Comparer } from '../../src/finders/walk/match/comparer.js';
import { Majority } from '../../src/finders/walk/repeats/majority.js';
import { BlockSummaries } from '../../src/finders/walk/search/copies/block-summaries.js';
import { TUNING } from '../../src/finders/walk/tuning.js';
import { bruteForce, reverseComplement, type TestGraph } from '../support/brute-force.js';
import { firstPlaces, searchFirstPlaces } from '../support/first-places.js';
import { forSeeds, mutated, randomQuery } from '../support/random-graph.js';
import { buildIndex, countsByInterval, loadGraph, packQueries, searchCounts } from '../support/run-finder.js';

afterEach(() => void vi.restoreAllMocks());

/** Tandem arrays or close copies, on either strand, each in one node or cut into a few, with names in no order. */
function copiesGraph(random): TestGraph {
  const unit = random.letters(random.pick([1, 2, 3, 6, 17, 40, 110]));
  const rate = random.pick([0, 0, 0.004, 0.02]);
  const longest = random.pick([90, 1000, 1000]);
  const names = random.shuffled(Array.from({ length: 200 }, (_, i) => `${i}`));
  const segments = [];
  const links = [];
  for (let copies = random.between(1, unit.length > 100 ? 14 : 5); copies > 0; copies--) {
    const array = unit.repeat(200).slice(random.below(3), random.between(70, 170));
    const changed = mutated(random, array, rate, 'ACGTN');
    const copy = random.letters(random.pick([0, 4])) + changed + random.letters(random.pick([0, 4]));
    let rest = random.chance(0.4) ? reverseComplement(copy) : copy;
    for (let before; rest !== '';) {
      const segment = { name: names.pop(), label: rest.slice(0, random.between(10, longest)) };
      if (before) links.push([`>${before.name}`, `>${segment.name}`]);
      if (before && random.chance(0.4)) links.push([`>${before.name}`, random.pick('<>') + random.pick(segments).name]);
      segments.push((before = segment));
      rest = rest.slice(segment.label.length);
    }
  }
  return { segments, links };
}

it.each(['dense', 'sampled'])('counts copies and finds the first as the brute force does: %s table', async (table) => {
  const tally = vi.spyOn(BlockSummaries.prototype, 'tally');
  const tandemsOf = vi.spyOn(BlockSummaries.prototype, 'tandemsOf');
  const shortlist = vi.spyOn(BlockSummaries.prototype, 'shortlist');
  const hold = vi.spyOn(Majority.prototype, 'hold');
  await forSeeds(80, async (random) => {
    const testGraph = copiesGraph(random);
    const graph = await loadGraph(testGraph);
    const strand = random.pick(['both', 'both', 'forward']);
    const maxOcc = random.pick([0, 0, 0, 3, 20]);
    const criteria = { minLength: random.between(8, 24), strand, mode: 'super', span: 0, maxOcc };
    const tuning = {
      ...TUNING,
      crowdSize: random.pick([0, 1, 3]),
      blockSize: random.pick([1, 2, 4]),
      crowdDepth: random.pick([16, 48, 96]),
      forks: random.pick([1, 32]),
      seedsAShard: random.pick([64, 2 ** 30]),
      denseLetters: table === 'sampled' ? 0 : Infinity,
      filledShare: random.pick([0, 0, 1]),
    };
    const kind = tunedWalkFinder(tuning);
    const finder = kind.attach(graph, await buildIndex(kind, graph, criteria), criteria);
    const queries = [40, 80, 130].map((length) => randomQuery(random, testGraph, random.between(20, length)));
    finder.load(packQueries(queries));
    const wanted = random.between(1, 5);
    for (const [i, query] of queries.entries()) {
      const about = JSON.stringify({ criteria, tuning, query, testGraph });
      const mems = bruteForce(testGraph, query, { ...criteria, maxSteps: 100_000 });
      expect(searchCounts(finder, i), about).toEqual(countsByInterval(mems));
      expect(searchFirstPlaces(finder, i, graph, wanted), about).toEqual(firstPlaces(testGraph, mems, wanted));
    }
  });
  const tallies = tally.mock.results.map(({ value }) => value);
  const runs = tandemsOf.mock.results.flatMap(({ value }) => value?.runs ?? []);
  const seen = {
    shortlists: shortlist.mock.results.filter(({ value }) => value).length,
    majorities: hold.mock.results.filter(({ value }) => value).length,
    thinnedTallies: tallies.filter(({ innerCount, first }) => innerCount > first.length).length,
    talliesWithOthers: tallies.filter(({ others }) => others.length > 0).length,
    talliesUsedAgain: tallies.length - new Set(tallies).size,
    reverseRuns: runs.filter(({ reverse }) => reverse).length,
    forwardRuns: runs.filter(({ reverse }) => !reverse).length,
    openRuns: runs.filter(({ isOpen }) => isOpen).length,
  };
  for (const [what, count] of Object.entries(seen)) expect(count, what).toBeGreaterThan(3);
});

it.each([144, 1200])('compares a read of %i letters with few of the copies in a telomere', async (length) => {
  const graph = await loadGraph({
    segments: [{ name: 't', label: `${new Random(1).letters(100)}C${'TTAGGG'.repeat(5000)}` }],
    links: [],
  });
  const criteria = { minLength: 20, strand: 'both', mode: 'super', span: 0 };
  const finder = walkFinder.attach(graph, await buildIndex(walkFinder, graph, criteria), criteria);
  finder.load(packQueries(['TTAGGG'.repeat(length / 6)]));
  const agree = vi.spyOn(Comparer.prototype, 'agree');
  expect(searchCounts(finder, 0)).toEqual([[`0 ${length}`, 5001 - length / 6]]);
  expect(searchFirstPlaces(finder, 0, graph, 3).map(({ offset }) => offset)).toEqual([101, 107, 113]);
  expect(agree.mock.calls.length).toBeLessThan(200);
});
