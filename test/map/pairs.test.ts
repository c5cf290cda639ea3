import { describe, expect, it } from 'vitest';
import { Random } from '../../bench/support/random.js';
import { parseAlignments } from '../../bench/support/replay.js';
import { learnFragments } from '../../src/map/pair/fragments.js';
import { orient, reverseComplement, spell } from '../support/brute-force.js';
import { toGfa } from '../support/random-graph.js';
import { changedAt, mapText, reference, times, variationGraph } from './cases.js';

const random = new Random(1);
const matesOf = (fragment) => [fragment.slice(0, 100), reverseComplement(fragment).slice(0, 100)];

/** Each pair's first lines, with the mates in both orders. */
async function pairUp(graph, pairs, options = { fragment: { mean: 400, deviation: 40 } }) {
  const both = pairs.flatMap((mates) => [mates, mates.toReversed()]);
  const text = both.map(([first, second], i) => `>p${i}/1\n${first}\n>p${i}/2\n${second}\n`).join('');
  const lines = parseAlignments(await mapText(graph, text, { paired: true, ...options }));
  return both.map((_, i) =>
    (i % 2 ? [2, 1] : [1, 2]).map((mate) => lines.find(({ name }) => name === `p${i}/${mate}`)),
  );
}
const summary = (line) => line && [line.target.slice(1), line.quality >= 30, line.tags['pd:b']];

it.each([3, 200])('a mate in a repeat of %i copies takes the one beside its partner', async (count) => {
  const element = random.letters(200);
  const copies = times(count, () => random.letters(300) + element);
  const chosen = times(3, (i) => count - 1 - i);
  const found = await pairUp(
    reference(...copies),
    chosen.map((i) => matesOf(copies[i].slice(50, 450))),
  );
  expect(found.flat().map(summary)).toEqual(chosen.flatMap((i) => times(4, () => [`chr${i}`, true, '1'])));
});

it('mates in the same repeat go to one copy together, with quality 0', async () => {
  const element = random.letters(600);
  const found = await pairUp(
    reference(...times(60, () => element)),
    times(20, (i) => matesOf(element.slice(i, i + 400))),
  );
  for (const [first, second] of found)
    expect([second.target.slice(1), first.quality, second.quality]).toEqual([first.target.slice(1), 0, 0]);
  expect(new Set(found.map(([{ target }]) => target.slice(1))).size).toBeGreaterThan(15);
});

it('a mate inside a tandem repeat beside its partner has a low quality, and the partner a high one', async () => {
  const genome = random.letters(300) + random.letters(11).repeat(60) + random.letters(300);
  for (const [first, second] of await pairUp(reference(genome), [matesOf(genome.slice(150, 550))]))
    expect([first.quality, second.quality < 4, second.tags['pd:b']]).toEqual([60, true, '1']);
});

describe.each([
  ['a linear reference', (graph) => reference(spell(orient(graph), graph.paths[0]))],
  ['a graph', toGfa],
])('on %s', (_, write) => {
  const graph = variationGraph(new Random(2), 600, 15, ['allele', 'deletion']);
  const genome = spell(orient(graph), graph.paths[0]);

  it('a mate with no seed is found beside its partner', async () => {
    const pairs = times(8, (i) => matesOf(genome.slice(400 * i, 400 * i + 400))).map(([first, second]) => [
      first,
      changedAt(second, 16, 33, 50, 67, 84),
    ]);
    for (const [, second] of await pairUp(write(graph), pairs))
      expect([second?.end - second?.start, second?.tags['pd:b']]).toEqual([100, '1']);
  });

  it('mates are proper only if they face inward, near enough', async () => {
    const [first, second] = matesOf(genome.slice(1000, 1400));
    const short = genome.slice(2000, 2070);
    const adapter = random.letters(30);
    const pairs = [
      [first, second],
      [short + adapter, reverseComplement(short) + adapter],
      [first, reverseComplement(second)],
      [reverseComplement(first), reverseComplement(second)],
      matesOf(genome.slice(1000, 4000)),
    ];
    const found = await pairUp(write(graph), pairs);
    expect(found.map((mates) => mates.map(({ tags }) => tags['pd:b']).join(''))).toEqual(
      ['11', '11', '00', '00', '00'].flatMap((flags) => [flags, flags]),
    );
    expect(Math.min(...found.flat().map(({ quality }) => quality))).toBeGreaterThanOrEqual(30);
  });
});

it('fragment lengths are learnt without their outliers, and not from a few', () => {
  const lengths = times(500, () => Math.round(400 + 50 * random.normal()));
  const { mean, deviation } = learnFragments([...lengths, ...times(20, () => 9000), ...times(200, () => 0)]);
  expect([Math.round(mean / 10), Math.round(deviation / 10)]).toEqual([40, 5]);
  expect(learnFragments(lengths.slice(0, 10))).toBeUndefined();
  expect(learnFragments(times(100, () => 250)).most).toBeGreaterThan(280);
});
