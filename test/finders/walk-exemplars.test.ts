// Close copies in a sampled table, where only the entries that part from a crowd's exemplar have fillers.
import { afterEach, expect, it, vi } from 'vitest';
import { Random } from '../../bench/support/random.js';
import { tunedWalkFinder, walkFinder } from '../../src/finders/walk/index.js';
import { Comparer } from '../../src/finders/walk/match/comparer.js';
import { ExemplarReader } from '../../src/finders/walk/repeats/exemplar.js';
import { SeedSource } from '../../src/finders/walk/seeds/seed-source.js';
import { TUNING } from '../../src/finders/walk/tuning.js';
import { treeBytes } from '../../src/memory/tree.js';
import { bruteForce, reverseComplement, type TestGraph } from '../support/brute-force.js';
import { firstPlaces, searchFirstPlaces } from '../support/first-places.js';
import { forSeeds, mutated, randomQuery } from '../support/random-graph.js';
import {
  buildIndex,
  collector,
  countsByInterval,
  loadGraph,
  packQueries,
  searchCounts,
} from '../support/run-finder.js';

afterEach(() => void vi.restoreAllMocks());

/** Copies on either strand, whole or cut into nodes, which overlap or have bubbles between them. */
function closeCopies(random): TestGraph {
  const element = random.letters(random.between(60, 130));
  const rate = random.pick([0.005, 0.02, 0.05]);
  const longest = random.pick([60, 1000, 1000]);
  const overlap = random.pick([0, 0, 0, 5]);
  const segments = [];
  const links = [];
  const add = (label) => `>${segments.push({ name: `${segments.length + 1}`, label })}`;
  for (let copies = random.between(4, 12); copies > 0; copies--) {
    const copy = mutated(random, element.slice(random.pick([0, random.below(40)])), rate, 'ACGTACGTN');
    let rest = random.chance(0.4) ? reverseComplement(copy) : copy;
    for (let before = []; rest.length > overlap;) {
      const label = rest.slice(0, random.between(overlap + 1, longest));
      const step = add(label);
      for (const from of before) links.push([from, step, overlap]);
      rest = rest.slice(label.length - overlap);
      before = [step];
      if (overlap > 0 || rest.length < 2 || random.chance(0.3)) continue;
      before = [rest[0], random.letters(random.between(1, 2))].map(add);
      for (const allele of before) links.push([step, allele]);
      rest = rest.slice(1);
    }
  }
  return { segments, links };
}

it('finds, counts and orders the MEMs of close copies as the brute force does', async () => {
  const seen = { usualQueries: 0, unusualQueries: 0, usualEntries: 0, unusualEntries: 0 };
  const { compare } = ExemplarReader.prototype;
  vi.spyOn(ExemplarReader.prototype, 'compare').mockImplementation(function (crowds, record, middle, ahead, behind) {
    compare.call(this, crowds, record, middle, ahead, behind);
    seen[this.ahead === ahead && this.behind === behind ? 'usualQueries' : 'unusualQueries']++;
  });
  const isUnusualBehind = vi.spyOn(SeedSource.prototype, 'isUnusualBehind');
  await forSeeds(150, async (random) => {
    const testGraph = closeCopies(random);
    const graph = await loadGraph(testGraph);
    const criteria = {
      minLength: random.between(10, random.pick([16, 36])),
      strand: random.pick(['both', 'both', 'forward']),
      mode: random.pick(['super', 'super', 'super', 'all', 'maximal']),
      span: 0,
      maxOcc: random.pick([0, 0, 0, 2]),
    };
    const tuning = {
      ...TUNING,
      crowdSize: random.pick([0, 0, 1]),
      blockSize: random.pick([1, 2]),
      crowdDepth: random.pick([16, 48]),
      denseLetters: 0,
      filledShare: 0,
    };
    const kind = tunedWalkFinder(tuning);
    const finder = kind.attach(graph, await buildIndex(kind, graph, criteria), criteria);
    const queries = [30, 45, 60, 100].map((length) => randomQuery(random, testGraph, length));
    finder.load(packQueries(queries));
    for (const [i, query] of queries.entries()) {
      const about = JSON.stringify({ criteria, tuning, query, testGraph });
      const expected = bruteForce(testGraph, query, { ...criteria, maxSteps: 100_000 });
      const mems = [];
      finder.search(i, collector(graph, mems));
      expect(mems, about).toEqual(expected);
      expect(searchCounts(finder, i), about).toEqual(countsByInterval(expected));
      expect(searchFirstPlaces(finder, i, graph, 2), about).toEqual(firstPlaces(testGraph, expected, 2));
    }
  });
  for (const { value } of isUnusualBehind.mock.results) seen[value ? 'unusualEntries' : 'usualEntries']++;
  for (const [what, count] of Object.entries(seen)) expect(count, what).toBeGreaterThan(20);
});

it('samples a small reference of very many close strains, and compares a read with few of them', async () => {
  const random = new Random(1);
  const genome = random.letters(1500);
  const strains = Array.from({ length: 800 }, () => mutated(random, genome, 0.0005));
  const graph = await loadGraph({ segments: strains.map((label, i) => ({ name: `${i}`, label })), links: [] });
  const criteria = { minLength: 20, strand: 'both', mode: 'super', span: 0 };
  const index = await buildIndex(walkFinder, graph, criteria);
  expect(treeBytes(index.table) / graph.letters.length).toBeLessThan(4);

  const reads = Array.from({ length: 20 }, (_, i) => `${genome.substr(60 * i, 40)}N${genome.substr(61 * i, 45)}`);
  const finder = walkFinder.attach(graph, index, criteria);
  finder.load(packQueries(reads));
  const agree = vi.spyOn(Comparer.prototype, 'agree');
  const copiesOf = (text) => strains.filter((strain) => strain.includes(text)).length;
  for (const [i, read] of reads.entries())
    expect(searchCounts(finder, i).map(([, count]) => count)).toEqual(read.split('N').map(copiesOf));
  expect(agree.mock.calls.length / reads.length).toBeLessThan(strains.length / 4);
});
