// Graphs with far more walks or neighbours than a read has MEMs.
import { expect, it } from 'vitest';
import { Random } from '../../bench/support/random.js';
import { Verdict } from '../../src/finders/finder.js';
import { walkFinder } from '../../src/finders/walk/index.js';
import { bruteForce } from '../support/brute-force.js';
import { bubbles } from '../support/random-graph.js';
import { buildIndex, collector, loadGraph, packQueries, runFinder } from '../support/run-finder.js';

async function search(testGraph, query, options, hints) {
  const criteria = { minLength: 20, strand: 'forward', mode: 'all', span: 0, ...options };
  const graph = await loadGraph(testGraph);
  const finder = walkFinder.attach(graph, await buildIndex(walkFinder, graph, criteria), criteria);
  const mems = [];
  finder.load(packQueries([query]));
  finder.search(0, { ...collector(graph, mems), ...hints });
  return mems;
}

const label = new Random(1).letters(3);
const EQUAL_BUBBLES = bubbles(40, [label, label]);

it('counts 2^40 walks without listing them, and rules them out by their number', async () => {
  const counts = [];
  const addCount = (...count) => (counts.push(count), Verdict.Continue);
  await search(EQUAL_BUBBLES, label.repeat(40), { mode: 'super' }, { addCount });
  expect(counts).toEqual([[0, 120, 2 ** 40]]);
  expect(await search(EQUAL_BUBBLES, label.repeat(40), { mode: 'super', maxOcc: 1e9 })).toEqual([]);
});

it.each(['maximal', 'super'])('lists the one walk of 2^40 that a guide allows, in mode %s', async (mode) => {
  const guide = {
    least: 1,
    from: 0,
    to: 0,
    begin: (node) => void (guide.to = +(node % 4 === 0)),
    extend: (_, next) => void (guide.to &= +(next % 4 === 0)),
  };
  const mems = await search(EQUAL_BUBBLES, label.repeat(40), { mode, minLength: 120 }, { guide });
  expect(mems.map(({ walk }) => walk)).toEqual([Array.from({ length: 40 }, (_, block) => `>b${block}_0`)]);
});

it('is exact at a node with hundreds of neighbours on each side, linked in shuffled order', async () => {
  const random = new Random(2);
  const spokes = Array.from({ length: 400 }, (_, i) => ({
    name: `${i}`,
    label: random.letters(random.between(2, 14)),
  }));
  const hub = { name: 'hub', label: random.letters(12) };
  const links = random.shuffled(spokes.map(({ name }, i) => (i % 2 ? ['>hub', `>${name}`] : [`>${name}`, '>hub'])));
  const graph = { segments: [hub, ...spokes], links };
  const queries = [0, 2, 4].map((i) => spokes[i].label + hub.label + spokes[i + 1].label);
  for (const mode of ['all', 'super']) {
    const expected = queries.map((query) => bruteForce(graph, query, { minLength: 16, mode }));
    expect(expected.flat().length).toBeGreaterThan(mode === 'all' ? 500 : 2);
    expect(await runFinder(walkFinder, graph, queries, { minLength: 16, mode })).toEqual(expected);
  }
});
