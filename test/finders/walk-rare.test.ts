import { describe, expect, it } from 'vitest';
import { Random } from '../../bench/support/random.js';
import { Verdict } from '../../src/finders/finder.js';
import { withMaxOcc } from '../../src/finders/max-occ.js';
import { tunedWalkFinder, walkFinder } from '../../src/finders/walk/index.js';
import { Comparer } from '../../src/finders/walk/match/comparer.js';
import { Contenders } from '../../src/finders/walk/search/contenders.js';
import { KnownCounts } from '../../src/finders/walk/search/occurrences/known-counts.js';
import { OccurrenceLimit } from '../../src/finders/walk/search/occurrences/occurrence-limit.js';
import { SeedSource } from '../../src/finders/walk/seeds/seed-source.js';
import { TUNING } from '../../src/finders/walk/tuning.js';
import { bruteForce, reverseComplement, type TestGraph } from '../support/brute-force.js';
import { forSeeds, mutated, randomGraph, randomOverlapGraph, randomQuery } from '../support/random-graph.js';
import { buildIndex, collector, loadGraph, packQueries, runFinder } from '../support/run-finder.js';

function mutatedCopies(random, longest = 110): string[] {
  const element = random.pick([
    random.letters(random.between(20, longest)),
    random.letters(random.between(20, longest)),
    random.letters(random.between(1, 6)).repeat(random.between(4, 12)),
  ]);
  const rate = random.pick([0.01, 0.04, 0.1]);
  return Array.from({ length: random.between(2, 10) }, () => {
    const part =
      element.slice(random.below(8), element.length - random.below(3)) + random.letters(random.between(1, 3));
    const copy = mutated(random, part, rate, 'ACGTACGTACGTN');
    return random.chance(0.3) ? reverseComplement(copy) : copy;
  });
}

const linearCopies = (random): TestGraph => ({
  segments: mutatedCopies(random).map((label, i) => ({ name: `${i}`, label })),
  links: [],
});

/** Each copy is a row of nodes that overlap by `overlap` letters or one more, with twins, other alleles and stray links. */
function cutCopies(random, overlap): TestGraph {
  const segments = [];
  const links = [];
  const longest = random.pick([6, 15, 40]);
  const spread = overlap > 0 ? random.pick([0, 1]) : 0;
  for (const copy of mutatedCopies(random, 60)) {
    for (let start = 0, shared = 0, before = []; start + overlap + 2 < copy.length;) {
      const label = copy.slice(start, start + overlap + 2 + random.below(longest));
      const other = overlap > 0 || random.chance(0.3) ? label : random.letters(1) + label.slice(1);
      const steps = (random.chance(0.2) ? [label, other] : [label]).map(
        (allele) => `>${segments.push({ name: `${segments.length + 1}`, label: allele })}`,
      );
      for (const from of before) for (const to of steps) links.push([from, to, shared]);
      before = steps;
      shared = overlap + random.between(0, spread);
      start += label.length - shared;
    }
  }
  return segments.length > 0 ? { segments, links } : cutCopies(random, overlap);
}

/** Many equal nodes lead into one, so a later start has fewer matches. Loose copies of parts give it MEMs. */
function funnel(random): TestGraph {
  const [head, tail] = [random.letters(random.between(12, 30)), random.letters(60)];
  const heads = Array.from({ length: random.between(3, 12) }, () => head.slice(random.pick([0, 0, 3])));
  const parts = Array.from({ length: 4 }, () => (head + tail).substr(random.below(50), random.between(20, 40)));
  const segments = [tail, ...heads, ...parts].map((label, i) => ({ name: `${i}`, label }));
  return { segments, links: heads.map((_, i) => [`>${i + 1}`, '>0']) };
}

/** A node for each k-mer of the copies. */
function deBruijnGraph(random): TestGraph {
  const k = random.between(5, 16);
  const copies = mutatedCopies(random, 40).slice(0, 4);
  const kmers = copies.flatMap((copy) =>
    [...copy.padEnd(k, 'A').slice(k - 1)].map((_, i) => copy.padEnd(k, 'A').substr(i, k)),
  );
  const segments = [...new Set(kmers)].map((label, i) => ({ name: `${i}`, label }));
  const links = segments.flatMap((from) =>
    segments
      .filter((to) => to.label.startsWith(from.label.slice(1)))
      .map((to) => [`>${from.name}`, `>${to.name}`, k - 1]),
  );
  return { segments, links };
}

/** A run of `C` in which every site has alleles of several lengths, so that it spells any shorter run in countless ways. */
function runOfBubbles(sites, random = new Random(1)): TestGraph {
  const alleles = Array.from({ length: sites }, (_, site) =>
    ['C', random.pick(['CC', 'CCC']), ...(site % 20 === 10 ? ['T'] : [])].map((label) => ({
      name: site + label,
      label,
    })),
  );
  const links = alleles
    .slice(1)
    .flatMap((next, site) => alleles[site].flatMap((a) => next.map((b) => [`>${a.name}`, `>${b.name}`])));
  return { segments: alleles.flat(), links };
}

const lowTuning = (random, isSampled) => ({
  ...TUNING,
  seedsAtPosition: random.pick([2, 128, 128]),
  crowdSize: random.pick([0, 0, 2, 6, 48]),
  blockSize: random.pick([1, 1, 3]),
  crowdDepth: random.pick([16, 32, 512]),
  forks: random.pick([1, 3, 32]),
  hubDegree: random.pick([0, 24]),
  denseLetters: isSampled ? 0 : Infinity,
  filledShare: random.pick([0, 0, 1]),
});

const render = (mems) =>
  mems.map(({ start, end, walk, offset }) => `${start} ${end} ${walk.join('')} ${offset}`).join('\n');

/** Runs `work`, and says how often each of some methods was called meanwhile. */
async function countCalls(methods, work) {
  const calls = Object.fromEntries(Object.keys(methods).map((name) => [name, 0]));
  const restores = Object.entries(methods).map(([name, { prototype }]) => {
    const method = prototype[name];
    prototype[name] = function (...args) {
      calls[name]++;
      return method.apply(this, args);
    };
    return () => (prototype[name] = method);
  });
  try {
    await work();
  } finally {
    for (const restore of restores) restore();
  }
  return calls;
}

describe('a limit on occurrences gives the MEMs of the brute force', () => {
  it.each([
    { graphs: 'linear copies', makeGraph: linearCopies },
    { graphs: 'copies with bubbles', makeGraph: (random) => cutCopies(random, 0) },
    { graphs: 'copies with overlaps', makeGraph: (random) => cutCopies(random, random.between(1, 14)) },
    { graphs: 'funnels', makeGraph: funnel },
    { graphs: 'de Bruijn graphs', makeGraph: deBruijnGraph },
    { graphs: 'tangled graphs', makeGraph: randomGraph },
    { graphs: 'tangled overlaps', makeGraph: randomOverlapGraph },
  ])('on $graphs', async ({ makeGraph }) => {
    let mems = 0;
    const check = async (random) => {
      const testGraph = makeGraph(random);
      const query = randomQuery(random, testGraph, random.between(20, 120));
      const isSampled = random.chance(0.5);
      const criteria = {
        minLength: random.between(isSampled ? 6 : 2, random.pick([8, 12, 20])),
        strand: random.pick(['both', 'both', 'forward']),
        mode: random.pick(['all', 'all', 'maximal', 'maximal', 'node']),
        span: random.pick([0, 0, 0, 0, 0, 1, 2]),
        maxOcc: random.pick([1, 1, 2, 3, 5, random.between(1, 40)]),
      };
      const expected = bruteForce(testGraph, query, { ...criteria, maxSteps: 60_000 });
      const graph = await loadGraph(testGraph);
      const tuning = lowTuning(random, isSampled);
      const kind = tunedWalkFinder(tuning);
      const index = await buildIndex(kind, graph, criteria);
      const about = JSON.stringify({ criteria, tuning, query, testGraph });
      const queries = packQueries([randomQuery(random, testGraph), query]);
      const finder = kind.attach(graph, index, criteria);
      const search = (hints, searcher = finder) => {
        const found = [];
        searcher.load(queries);
        searcher.search(0, collector(graph, []));
        searcher.search(1, { ...collector(graph, found), ...hints });
        return render(found);
      };
      expect(search({}), about).toBe(render(expected));

      const unlimited = kind.attach(graph, index, { ...criteria, maxOcc: 0 });
      expect(search({}, withMaxOcc(unlimited, graph, index, criteria)), about).toBe(render(expected));

      const sliced = [];
      for (let from = 0, to; from < query.length; from = to) {
        to = Math.min(query.length, from + random.between(1, 50));
        finder.searchSlice(1, from, to, collector(graph, sliced));
      }
      expect(render(sliced), about).toBe(render(expected));

      const reach = criteria.minLength + random.below(30);
      expect(search({ furthestEnd: (start) => start + reach }), about).toBe(
        render(expected.filter(({ start, end }) => end <= start + reach)),
      );

      const barred = random.below(testGraph.segments.length);
      const guide = {
        least: 1,
        from: 0,
        to: 0,
        begin: (node) => (guide.to = node >> 1 === barred ? 0 : 1),
        extend: (_, next) => next >> 1 === barred && (guide.to = 0),
      };
      expect(search({ guide }), about).toBe(
        render(expected.filter(({ walk }) => walk.every((step) => step.slice(1) !== testGraph.segments[barred].name))),
      );

      const most = random.between(1, 4);
      const first = [];
      const { add } = collector(graph, first);
      finder.search(1, {
        add: (...mem) => (add(...mem), first.length < most ? Verdict.Continue : Verdict.StopQuery),
        wanted: () => most - first.length,
      });
      expect(render(first), about).toBe(render(expected.slice(0, most)));
      mems += expected.length;
    };
    const methods = { lookUpBefore: SeedSource, gather: Contenders, countFrom: OccurrenceLimit, set: KnownCounts };
    const calls = await countCalls(methods, () => forSeeds(60, check));
    for (const [what, count] of Object.entries({ mems, ...calls })) expect(count, what).toBeGreaterThan(0);
  });
});

describe('under a limit on occurrences', () => {
  const comparisons = async (testGraph, query, options) =>
    (await countCalls({ agree: Comparer }, () => runFinder(walkFinder, testGraph, [query], options))).agree;

  it('a string that comes again is not counted again', async () => {
    // 30 runs of seven nodes. Their order keeps them from being unitigs, so the bounds leave every interval in doubt.
    const segments = Array.from({ length: 210 }, (_, i) => ({ name: `${i}`, label: 'AAAA' }));
    const links = segments.flatMap((_, i) => (i % 7 === 0 ? [] : [[`>${i}`, `>${i - 1}`]]));
    const [testGraph, query, options] = [{ segments, links }, 'A'.repeat(150), { mode: 'maximal', maxOcc: 60 }];
    let mems;
    const calls = await countCalls({ countFrom: OccurrenceLimit, set: KnownCounts }, async () => {
      mems = (await runFinder(walkFinder, testGraph, Array(10).fill(query), options))[9];
    });
    expect(mems).toEqual(bruteForce(testGraph, query, { minLength: 20, strand: 'both', span: 0, ...options }));
    expect(mems.length).toBeGreaterThan(100);
    expect(calls.countFrom).toBeGreaterThan(5 * calls.set);
  });

  it('walks that meet have too many matches only for the starts before they do', async () => {
    const random = new Random(1);
    const [head, tail] = [`${random.letters(50)}A`, random.letters(60)];
    // The loose part's MEM calls for a count, which meets all the heads. The stray node makes a left end at the tail's start.
    const labels = [tail, 'C', `${head}${tail}`.slice(20, 80), ...Array(30).fill(head)];
    const segments = labels.map((label, i) => ({ name: `${i}`, label }));
    const links = segments.flatMap((_, i) => (i === 0 || i === 2 ? [] : [[`>${i}`, '>0']]));
    const [testGraph, query, options] = [{ segments, links }, head + tail, { maxOcc: 2 }];
    const expected = bruteForce(testGraph, query, { minLength: 20, strand: 'both', mode: 'all', span: 0, ...options });
    expect(expected).toEqual([{ start: head.length, end: query.length, walk: ['>0'], offset: 0 }]);
    const calls = await countCalls({ countFrom: OccurrenceLimit }, async () => {
      const kind = tunedWalkFinder({ ...TUNING, crowdSize: 2 });
      expect(await runFinder(kind, testGraph, [query], options)).toEqual([expected]);
    });
    expect(calls.countFrom).toBeGreaterThan(1);
  });

  it.each([
    { read: 'lies in the run', sites: 100, stretched: 1, crowdDepth: 512 },
    { read: 'is longer than the run', sites: 60, stretched: 4, crowdDepth: 512 },
    { read: 'is longer than crowds are sorted', sites: 120, stretched: 1, crowdDepth: 16 },
  ])(
    'a run of bubbles costs the square of its length, where the read $read',
    async ({ sites, stretched, crowdDepth }) => {
      const work = async (sites) => {
        const query = `${'C'.repeat(stretched * sites)}T${'C'.repeat(sites / 2)}`;
        const kind = tunedWalkFinder({ ...TUNING, crowdDepth });
        // Each node that a match leaves reads a letter, and each that it enters is compared.
        const { letter, agree } = await countCalls({ letter: Comparer, agree: Comparer }, () =>
          runFinder(kind, runOfBubbles(sites), [query], { maxOcc: 5 }),
        );
        return letter + agree;
      };
      const [small, large] = [await work(sites), await work(2 * sites)];
      expect(large / small).toBeGreaterThan(2);
      // The cube would give 8.
      expect(large / small).toBeLessThan(5.2);
    },
  );

  it('a tandem repeat is compared once, however long the read', async () => {
    const testGraph = { segments: [{ name: 't', label: 'TTAGGG'.repeat(1000) }], links: [] };
    const [short, long] = [
      await comparisons(testGraph, 'TTAGGG'.repeat(100), { maxOcc: 10 }),
      await comparisons(testGraph, 'TTAGGG'.repeat(800), { maxOcc: 10 }),
    ];
    expect(short).toBeGreaterThan(0);
    expect(long).toBeLessThan(2 * short);
    expect(long).toBeLessThan(2 * (await comparisons(testGraph, 'TTAGGG'.repeat(800), {})));
  });
});
