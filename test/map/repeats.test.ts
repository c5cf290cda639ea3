import { expect, it } from 'vitest';
import { Random } from '../../bench/support/random.js';
import { reverseComplement } from '../support/brute-force.js';
import { forSeeds, mutated } from '../support/random-graph.js';
import { align, changedAt, noisy, reference, times } from './cases.js';

const bothStrands = (reads) => [...reads, ...reads.map(reverseComplement)];
const firstLines = async (...inputs) => (await align(...inputs)).map(([first]) => first);
const qualities = async (...inputs) => (await firstLines(...inputs)).map((line) => line?.quality);

it('a read across an element with 25 copies is one line, placed by its flanks', async () => {
  const random = new Random(1);
  const element = random.letters(3000);
  const copies = times(
    25,
    (i) => random.letters(i === 24 ? 1500 : 50) + element + random.letters(i === 24 ? 1500 : 50),
  );
  const reads = bothStrands([0.003, 0.05, 0.1].map((rate) => noisy(copies[24].slice(500, -500), rate, random)));
  for (const lines of await align(reference(...copies), reads))
    expect(
      lines.map(({ target, quality, start, end, length }) => [target.slice(1), quality, end - start > length - 30]),
    ).toEqual([['chr24', 60, true]]);
});

it('noisy reads in two identical copies have quality 0', () =>
  forSeeds(4, async (random) => {
    const copy = random.letters(5000);
    const genome = random.letters(1000) + copy + random.letters(1500) + random.pick([copy, reverseComplement(copy)]);
    const reads = bothStrands([0.02, 0.1, 0.17].map((rate) => noisy(copy.slice(100, -100), rate, random)));
    expect(await qualities(reference(genome), reads)).toEqual(reads.map(() => 0));
  }));

it.each([36, 150, 600, 3000])(
  'an exact read of %i letters loses quality with each copy that is one edit away',
  async (length) => {
    const random = new Random(length);
    const read = random.letters(length);
    const found = [];
    for (const count of [1, 8, 60]) {
      const copies = times(count, () => changedAt(read, random.below(length)));
      const lines = await firstLines(
        reference(...[...copies, read].map((letters) => random.letters(30) + letters + random.letters(30))),
        bothStrands([read]),
      );
      expect(lines.map(({ target }) => target.slice(1))).toEqual([`chr${count}`, `chr${count}`]);
      found.push(Math.max(...lines.map(({ quality }) => quality)));
    }
    expect(found[0]).toBeLessThan(40);
    expect(found[1]).toBeLessThan(found[0]);
    expect(found[2]).toBeLessThanOrEqual(found[1]);
  },
);

it('a read with an error inside a perfect tandem repeat is aligned whole, with quality 0', () =>
  forSeeds(12, async (random) => {
    const unit = random.pick(['TTAGGG', 'CATTC', random.letters(23), random.letters(171)]);
    const array = unit.repeat(random.pick([Math.ceil(400 / unit.length), 500]));
    const read = changedAt(array.slice(3, 153), random.pick([5, 75, 144]));
    const lines = await firstLines(reference(random.letters(300) + array + random.letters(300)), bothStrands([read]));
    expect(lines.map(({ start, end, matches, quality }) => [start, end, matches, quality])).toEqual(
      times(2, () => [0, 150, 149, 0]),
    );
  }));

it.each([
  [2, 100],
  [100, 100],
  [40, 700],
])('reads spread evenly over %i equal copies, at %i letters', async (count, length) => {
  const random = new Random(count);
  const copy = random.letters(length + 400);
  const lines = await firstLines(
    reference(...times(count, () => copy)),
    times(400, (i) => copy.slice(i, i + length)),
  );
  const inFirstHalf = lines.filter(({ target }) => Number(target.slice(4)) < count / 2).length;
  expect(Math.abs(inFirstHalf - 200)).toBeLessThan(35);
  expect(new Set(lines.map(({ target }) => target)).size).toBeGreaterThan(0.9 * count);
  expect(new Set(lines.map(({ quality }) => quality))).toEqual(new Set([0]));
});

it.each([300, 2000])(
  'secondary finds a paralog of a read of %i letters, with a mismatch in every 30',
  async (length) => {
    const gene = new Random(1).letters(length);
    const paralog = changedAt(gene, ...times(length / 30, (i) => 15 + 30 * i));
    for (const lines of await align(reference(gene, paralog), bothStrands([gene]), { secondary: 5 }))
      expect(lines.map(({ target, start, end, tags }) => [target.slice(1), start, end, tags['tp:A']])).toEqual([
        ['chr0', 0, length, 'P'],
        ['chr1', 0, length, 'S'],
      ]);
  },
);

it('secondary changes no primary line in a family of repeats', async () => {
  const random = new Random(2);
  const ancestor = random.letters(1500);
  const copies = times(50, () => mutated(random, ancestor, random.pick([0, 0.002, 0.03])));
  const reads = times(30, (i) =>
    noisy(random.pick(copies).slice(0, [100, 700, 1500][i % 3]), random.pick([0, 0.01, 0.06]), random),
  );
  const [plain, withOthers] = [
    await align(reference(...copies), reads),
    await align(reference(...copies), reads, { secondary: 8 }),
  ];
  expect(withOthers.map((lines) => lines.filter(({ tags }) => tags['tp:A'] === 'P'))).toEqual(plain);
  expect(withOthers.flat().length).toBeGreaterThan(150);
});

it("reads of a family's copy that the reference lacks have low qualities, and those of its own copies high ones", async () => {
  const random = new Random(3);
  const ancestor = random.letters(300);
  const copy = () => mutated(random, ancestor, 0.08);
  const copies = times(300, copy);
  const genome = reference(copies.map((letters) => letters + random.letters(50)).join(''));
  const share = async (sources) =>
    (
      await qualities(
        genome,
        sources.map((letters) => letters.slice(50, 200)),
      )
    ).filter((quality) => quality >= 30).length / sources.length;
  expect(await share(times(100, copy))).toBeLessThan(0.03);
  expect(await share(copies.slice(0, 100))).toBeGreaterThan(0.95);
});
