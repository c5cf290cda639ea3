// What `bwt` and `efg` promise beyond the contract: refusals, and work that does not follow an astronomical output.
import { describe, expect, it } from 'vitest';
import { Random } from '../../bench/support/random.js';
import { InputError, ResourceError } from '../../src/errors.js';
import { bwtFinder } from '../../src/finders/bwt/index.js';
import { efgFinder } from '../../src/finders/efg/index.js';
import { Verdict } from '../../src/finders/finder.js';
import { bruteForce, reverseComplement } from '../support/brute-force.js';
import { bubbles } from '../support/random-graph.js';
import { buildIndex, loadGraph, packQueries, runFinder } from '../support/run-finder.js';

const DEFAULTS = { minLength: 20, strand: 'both', mode: 'all', span: 0 };

/** `count` blocks of `height` twins with a random label each, and the string that all walks through them spell. */
function twinBlocks(count, height) {
  const random = new Random(count);
  const labels = Array.from({ length: count }, () => random.letters(20));
  const graph = bubbles(count, Array(height).fill(''));
  graph.segments.forEach((segment, i) => (segment.label = labels[Math.floor(i / height)]));
  return { graph, spelled: labels.join('') };
}

/** How many MEMs of one query reach a sink that answers each with `verdictFor(count so far)`. */
async function countSent(kind, testGraph, query, options, verdictFor) {
  const criteria = { ...DEFAULTS, ...options };
  const graph = await loadGraph(testGraph);
  const finder = kind.attach(graph, await buildIndex(kind, graph, criteria), criteria);
  let count = 0;
  finder.load(packQueries([query]));
  finder.search(0, { add: () => verdictFor(++count) });
  return count;
}

const stopAt = (limit) => (count) => (count < limit ? Verdict.Continue : Verdict.StopQuery);

describe('bwt', () => {
  it('refuses a text of paths above the limit, and names its size', async () => {
    // 7 first blocks, 4^14 paths from each, 14 + 3 symbols a path, and one separator.
    const attempt = runFinder(bwtFinder, bubbles(20, [...'ACGT']), [], { span: 14, strand: 'forward' });
    await expect(attempt).rejects.toThrow(ResourceError);
    await expect(attempt).rejects.toThrow(/\(T_14\) would have 31,943,819,265 symbols.*use `finder: 'walk'`/);
  });

  it('refuses a huge span on a cycle without counting to the end', async () => {
    const loop = { segments: [{ name: 'a', label: 'ACGT' }], links: [['>a', '>a']] };
    await expect(runFinder(bwtFinder, loop, [], { span: 2e9 })).rejects.toThrow(/would have at least 4,000,000,/);
  });

  it('does not explore the 4^60 paths that are all too short', async () => {
    expect(await runFinder(bwtFinder, bubbles(60, [...'ACGT']), ['ACGT'], { span: 61, minLength: 1 })).toEqual([[]]);
  });

  it('holds a batch with billions of MEMs as cross products', async () => {
    const random = new Random(1);
    const [reference, query] = [`>r\n${random.letters(100_000)}\n`, random.letters(100_000)];
    expect(await countSent(bwtFinder, reference, query, { mode: 'node', minLength: 1 }, stopAt(100))).toBe(100);
  });

  it('reuses an index for any κ, but not for another text', async () => {
    const criteria = { ...DEFAULTS, span: 1 };
    const index = await buildIndex(bwtFinder, await loadGraph(bubbles(3, ['AC'])), criteria);
    const changes = [{ minLength: 1 }, { mode: 'maximal' }, { mode: 'node' }, { span: 2 }, { strand: 'forward' }];
    const served = changes.map((change) => bwtFinder.serves(index, { ...criteria, ...change }));
    expect(served).toEqual([true, true, false, false, false]);
  });
});

describe('efg', () => {
  it('refuses a graph that is not indexable, with the witness', async () => {
    const attempt = runFinder(efgFinder, bubbles(4, ['AC', 'GT']), [], {});
    await expect(attempt).rejects.toThrow(InputError);
    await expect(attempt).rejects.toThrow(/label of segment b1_0 \(AC\) also occurs at the start of >b0_0/);
  });

  it('refuses a graph whose paths of three nodes are above the limit', async () => {
    const attempt = runFinder(efgFinder, twinBlocks(3, 160).graph, [], {});
    await expect(attempt).rejects.toThrow(/\(T_1 \+ T_2 \+ T_3\) would have 520,521,281 symbols.*use `finder: 'walk'`/);
  });

  it('checks the size before the labels, and the links before both', async () => {
    const { graph } = twinBlocks(3, 160);
    graph.segments[0].label = 'A' + graph.segments[160].label;
    await expect(runFinder(efgFinder, graph, [], {})).rejects.toThrow(ResourceError);
    graph.links.push(['>b0_0', '<b1_0']);
    await expect(runFinder(efgFinder, graph, [], {})).rejects.toThrow(/changes strand/);
  });

  it('lists every walk through twins', async () => {
    const { graph, spelled } = twinBlocks(6, 3);
    const queries = [spelled.slice(7, -7), reverseComplement(spelled)];
    const mems = await runFinder(efgFinder, graph, queries, {});
    expect(mems).toEqual(queries.map((query) => bruteForce(graph, query)));
    expect(mems[0]).toHaveLength(3 ** 6);
  });

  it('stops, skips and filters by span among 2^60 MEMs', async () => {
    const { graph, spelled } = twinBlocks(60, 2);
    expect(await countSent(efgFinder, graph, spelled, {}, stopAt(1000))).toBe(1000);
    expect(await countSent(efgFinder, graph, spelled, {}, () => Verdict.SkipInterval)).toBe(1);
    for (const span of [59, 61]) expect(await countSent(efgFinder, graph, spelled, { span }, stopAt(1))).toBe(0);
  });

  it('reports a match over 20,000 nodes whole', async () => {
    const { graph, spelled } = twinBlocks(20_000, 1);
    const [mems] = await runFinder(efgFinder, graph, [spelled], { minLength: 40, strand: 'forward' });
    expect(mems.map(({ start, end, walk }) => [start, end, walk.length])).toEqual([[0, 400_000, 20_000]]);
  });
});
