import { expect, it } from 'vitest';
import { tunedWalkFinder } from '../../src/finders/walk/index.js';
import { TUNING } from '../../src/finders/walk/tuning.js';
import { Screener } from '../../src/screen/screener.js';
import { reverseComplement } from '../support/brute-force.js';
import { bruteForceCover, isMatch } from '../support/brute-force-filter.js';
import { forSeeds, mutated, randomGraph, randomOverlapGraph, randomQuery } from '../support/random-graph.js';
import { buildIndex, loadGraph, packQueries } from '../support/run-finder.js';

/** Close copies of one unit, some turned round, with links or without. */
function repeatGraph(random) {
  const unit = random.letters(random.pick([3, 25, 60]));
  const copy = () => mutated(random, unit.repeat(Math.ceil(50 / unit.length)), 0.04);
  const segments = Array.from({ length: random.between(8, 24) }, (_, i) => ({
    name: `s${i}`,
    label: random.chance(0.3) ? reverseComplement(copy()) : copy(),
  }));
  const links = random.chance(0.5) ? segments.map(({ name }) => [`>${name}`, `>${random.pick(segments).name}`]) : [];
  return { segments, links };
}

const TUNINGS = [
  TUNING,
  { ...TUNING, crowdSize: 2, blockSize: 2, seedsAtPosition: 2, hubDegree: 2 },
  { ...TUNING, denseLetters: 0 },
  { ...TUNING, denseLetters: 0, crowdSize: 3, filledShare: 0 },
];

it.each([
  ['graphs', randomGraph, 80],
  ['graphs whose links overlap', randomOverlapGraph, 60],
  ['repeats', repeatGraph, 30],
])('decides as the brute force does on %s, at each read’s very threshold', async (_, makeGraph, runs) => {
  const seen = { matches: 0, others: 0, fullSearches: 0 };
  await forSeeds(runs, async (random) => {
    const testGraph = makeGraph(random);
    const minLength = random.pick([1, 3, 6, 9, 14, 21, 31]);
    const reads = Array.from({ length: 6 }, () => {
      const read =
        randomQuery(random, testGraph) + random.letters(random.pick([0, 30])) + randomQuery(random, testGraph, 35);
      return random.chance(0.5) ? read : reverseComplement(read);
    });
    const graph = await loadGraph(testGraph);
    const index = await buildIndex(tunedWalkFinder(random.pick(TUNINGS)), graph, {
      minLength: random.pick([minLength, random.between(1, minLength)]),
    });
    const covers = reads.map((read) => bruteForceCover(testGraph, read, minLength));
    const thresholds = covers
      .flatMap(({ covered, known }) => [covered / known, (covered + 0.5) / known])
      .filter((share) => share <= 1);
    const screener = new Screener(graph, index, minLength);
    for (const minCover of new Set([0, 0.1, 0.3, 1, ...thresholds])) {
      const expected = covers.map((cover) => isMatch(cover, minCover));
      const screen = (isSecond) =>
        Array.from(screener.screen(packQueries(reads), minCover, isSecond).subarray(0, reads.length), Boolean);
      expect(screen(() => false)).toEqual(expected);
      expect(screen((read) => read % 2 === 1)).toEqual(expected.map((matches, read) => matches || expected[read ^ 1]));
      for (const matches of expected) seen[matches ? 'matches' : 'others']++;
    }
    seen.fullSearches += screener.counts.fullSearches;
  });
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(50);
});
