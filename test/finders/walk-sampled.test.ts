import { describe, expect, it } from 'vitest';
import { Random } from '../../bench/support/random.js';
import { Pangenome } from '../../src/api/pangenome.js';
import { attachFinder } from '../../src/finders/registry.js';
import { bwtFinder } from '../../src/finders/bwt/index.js';
import { tunedWalkFinder, walkFinder } from '../../src/finders/walk/index.js';
import { Sampler, sparsestSampling, withRanks } from '../../src/finders/walk/seeds/sampling.js';
import { TUNING } from '../../src/finders/walk/tuning.js';
import { encodeIndexFile } from '../../src/formats/index/index-file.js';
import { sharedArray } from '../../src/memory/arrays.js';
import { treeBytes } from '../../src/memory/tree.js';
import { wordsFor } from '../../src/text/letters.js';
import { bruteForce, reverseComplement } from '../support/brute-force.js';
import { forSeeds, mutated } from '../support/random-graph.js';
import { buildIndex, collector, loadGraph, packQueries } from '../support/run-finder.js';

const sampledFinder = tunedWalkFinder({ ...TUNING, denseLetters: 0, crowdSize: 8, filledShare: 0 });
const CRITERIA = { minLength: 20, strand: 'both', mode: 'all', span: 0 };

/** Unique letters between the copies of one element, and reads of them from both strands. */
function genomeWithRepeats(random) {
  const element = random.letters(80);
  const label = Array.from({ length: 32 }, () => random.letters(48) + mutated(random, element, 0.04)).join('');
  const queries = Array.from({ length: 8 }, (_, i) => {
    const read = mutated(random, label.slice(500 * i, 500 * i + 120), 0.03);
    return i % 2 ? read : reverseComplement(read);
  });
  return { testGraph: { segments: [{ name: 'r', label }], links: [] }, queries };
}

function searchAll(finder, graph, queries) {
  finder.load(packQueries(queries));
  return queries.map((_, query) => {
    const mems = [];
    finder.search(query, collector(graph, mems));
    return mems;
  });
}

describe('a sampling', () => {
  it('keeps a seed in every window, the same on both strands, and finds the nearest', async () => {
    await forSeeds(200, (random) => {
      const radius = random.between(2, 12);
      const minLength = 2 * radius + random.between(2, 30);
      const sampling = withRanks(sparsestSampling(radius, minLength));
      const sampler = new Sampler(sampling, radius);
      const text = random.pick([random.letters(150), mutated(random, random.letters(3).repeat(50), 0.05)]);
      const [forward, reverse] = [text, reverseComplement(text)].map((strand) => {
        const { words } = packQueries([strand]).letters;
        return Array.from({ length: 150 - 2 * radius }, (_, start) => sampler.distanceToKept(words, start + radius));
      });
      expect(forward.map((distance) => distance === 0)).toEqual(reverse.map((distance) => distance === 0).reverse());
      const whole = forward.slice(0, 150 - minLength + 1);
      expect(whole).toEqual(whole.map((_, start) => forward.indexOf(0, start) - start));
      expect(Math.max(...whole)).toBeLessThan(minLength - 2 * radius);
    });
  });
});

describe('a sampled seed table', () => {
  it.each([
    { minLength: 20, mostBytes: 2 },
    { minLength: 31, mostBytes: 1 },
  ])('is small on unique sequence at κ = $minLength', async ({ minLength, mostBytes }) => {
    const graph = await loadGraph({ segments: [{ name: 'r', label: new Random(1).letters(500_000) }], links: [] });
    const { table } = await buildIndex(tunedWalkFinder({ ...TUNING, denseLetters: 0 }), graph, { minLength });
    expect(treeBytes(table) / 500_000).toBeLessThan(mostBytes);
  });

  it("counts the occurrences of another finder's MEMs", async () => {
    const { testGraph, queries } = genomeWithRepeats(new Random(2));
    const criteria = { ...CRITERIA, maxOcc: 3 };
    const graph = await loadGraph(testGraph);
    const indexes = {
      bwt: await buildIndex(bwtFinder, graph, criteria),
      walk: await buildIndex(sampledFinder, graph, criteria),
    };
    const mems = searchAll(await attachFinder('bwt', graph, indexes, criteria), graph, queries);
    expect(mems.flat().length).toBeGreaterThan(10);
    expect(mems).toEqual(queries.map((query) => bruteForce(testGraph, query, criteria)));
  });

  it('is saved under a layout of its own, and used as it was saved', async () => {
    const { testGraph, queries } = genomeWithRepeats(new Random(3));
    const graph = await loadGraph(testGraph);
    const index = await buildIndex(sampledFinder, graph, CRITERIA);
    const layouts = [await buildIndex(walkFinder, graph, CRITERIA), index].map((built) => walkFinder.layoutOf(built));
    expect(layouts).toEqual([2, 3]);
    const file = Buffer.concat([...encodeIndexFile({ graph, pathCount: 0, parts: { walk: { layout: 3, index } } })]);
    const opened = await Pangenome.open(file, { warn: expect.fail }, { finders: ['walk'] });
    const loaded = await opened.finderIndex('walk', CRITERIA, { stepRunner: () => expect.fail('it was rebuilt') });
    expect(searchAll(walkFinder.attach(graph, loaded, CRITERIA), graph, queries)).toEqual(
      queries.map((query) => bruteForce(testGraph, query, CRITERIA)),
    );
  });

  it('holds positions on both sides of 2^31', async () => {
    const { testGraph, queries } = genomeWithRepeats(new Random(4));
    const [genome] = testGraph.segments;
    const gaps = ['gap1', 'gap2'].map((name) => ({ name, label: 'N' }));
    const small = await loadGraph({ segments: [...gaps, genome], links: [] });
    // The same graph with gaps so long that the genome's middle is at 2^31. Their letters' memory is never touched.
    const start = 2 ** 31 - genome.label.length / 2;
    const length = start + genome.label.length;
    const words = sharedArray(Int32Array, wordsFor(length));
    words.set(packQueries([genome.label]).letters.words.subarray(0, wordsFor(genome.label.length)), start / 16);
    const unknown = sharedArray(Int32Array, length / 32 + 1).fill(-1, 0, start / 32);
    const graph = {
      ...small,
      letters: { length, words, unknown },
      labelStarts: Uint32Array.of(0, 2 ** 30, start, length),
    };
    const index = await buildIndex(tunedWalkFinder({ ...TUNING, crowdSize: 8, filledShare: 0 }), graph, CRITERIA);
    expect(index.table.sample.fillers.shards.some(({ crowds }) => crowds.length > 0)).toBe(true);
    for (const options of [{}, { mode: 'super' }, { mode: 'maximal', maxOcc: 3 }]) {
      const criteria = { ...CRITERIA, ...options };
      const mems = searchAll(walkFinder.attach(graph, index, criteria), graph, queries);
      expect(mems.every(({ length }) => length > 0)).toBe(true);
      expect(mems).toEqual(queries.map((query) => bruteForce(testGraph, query, criteria)));
    }
  });
});
