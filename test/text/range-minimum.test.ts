import { expect, it } from 'vitest';
import { NumberList } from '../../src/memory/arrays.js';
import { buildRangeMinimum, listAtMost, minimumIndex } from '../../src/text/range-minimum.js';
import { forSeeds } from '../support/random-graph.js';

function list(minima, from, to, threshold) {
  const found = new NumberList();
  listAtMost(minima, from, to, threshold, found);
  return [...found.view().sort()];
}

it('finds the leftmost minimum, and lists the values up to a threshold (Lemma 1)', () =>
  forSeeds(200, (random) => {
    const spread = random.pick([1, 4, 10_000]);
    const length = random.pick([1, 31, 32, 33, 64, 65, 96, 128, random.between(1, 1500)]);
    const values = Int32Array.from({ length }, () => random.below(spread) - 2);
    const minima = buildRangeMinimum(values);
    for (let query = 0; query < 20; query++) {
      const from = random.pick([0, random.below(length)]);
      const to = random.pick([length, random.between(from + 1, length)]);
      expect(minimumIndex(minima, from, to)).toBe(values.indexOf(Math.min(...values.subarray(from, to)), from));
      const threshold = random.pick(values) - random.below(2);
      const expected = [...values.keys()].filter((i) => i >= from && i < to && values[i] <= threshold);
      expect(list(minima, from, to, threshold).join()).toBe(expected.join());
      expect(list(minima, from, from, threshold)).toEqual([]);
    }
  }));

it('lists a long sorted array, where recursion would overflow', () => {
  const rising = Int32Array.from({ length: 200_000 }, (_, i) => i);
  for (const values of [rising, rising.toReversed()])
    expect(list(buildRangeMinimum(values), 0, values.length, 149_999)).toHaveLength(150_000);
});
