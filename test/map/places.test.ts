import { describe, expect, it } from 'vitest';
import { editsAndLeftOut } from '../../bench/map/accuracy.js';
import { Random } from '../../bench/support/random.js';
import { orient, reverseComplement, spell } from '../support/brute-force.js';
import { align, changedAt, noisy, reference, times, variationGraph, walkLetters } from './cases.js';

// At a site of inversion a walk can turn back, so a graph that had one would not lack the reads' inversions.
const VARIANTS = variationGraph(new Random(1), 1000, 100, ['allele', 'allele', 'allele', 'deletion', 'cycle']);
const GENOME = spell(orient(VARIANTS), VARIANTS.paths[0]);
const part = (start, end) => GENOME.slice(start, end);
const types = (lines) => lines.map(({ tags }) => tags['tp:A']).join('');

describe.each([
  ['a linear reference', reference(GENOME)],
  ['a graph', VARIANTS],
])('on %s', (_, graph) => {
  /** The lines of a read with 1% errors, and those of its reverse complement. */
  const bothStrands = (letters) => {
    const read = noisy(letters, 0.01, new Random(letters.length));
    return align(graph, [read, reverseComplement(read)]);
  };
  const inserted = (length) => part(1000, 5000) + new Random(2).letters(length) + part(5000, 9000);
  const deleted = (length) => part(1000, 5000) + part(5000 + length, 9000 + length);

  it.each(
    [100, 2000, 19_990].flatMap((length) => [
      ['an insertion', length, inserted],
      ['a deletion', length, deleted],
    ]),
  )('%s of %i letters stays in one line', async (_, length, make) => {
    for (const lines of await bothStrands(make(length))) {
      expect(types(lines)).toBe('P');
      expect(lines[0].end - lines[0].start).toBeGreaterThan(lines[0].length - 20);
      expect(editsAndLeftOut(lines[0])).toBeLessThan(length + 150);
    }
  });

  it.each([
    ['an insertion of 21 kb', inserted(21_000), [4000, 4000]],
    ['a deletion of 30 kb', deleted(30_000), [4000, 4000]],
    ['an inversion', part(1000, 5000) + reverseComplement(part(5000, 6000)) + part(6000, 8500), [4000, 2500, 1000]],
    ['one end of an inversion', part(1000, 3000) + reverseComplement(part(5000, 8000)), [3000, 2000]],
    ['a chimera', part(40_000, 41_000) + part(1000, 4000), [3000, 1000]],
    ['a read that folds back', part(1000, 4000) + reverseComplement(part(2000, 4000)), [3000, 2000]],
  ])('%s gives a line for each part, the best first', async (_, read, lengths) => {
    for (const lines of await bothStrands(read)) {
      const found = lines.map(({ start, end }) => end - start);
      expect(types(lines)).toBe('P'.repeat(lengths.length));
      expect(found.toSorted((a, b) => b - a).map((length) => Math.round(length / 100) * 100)).toEqual(lengths);
      expect(Number(lines[0].tags['AS:i'])).toBe(Math.max(...lines.map(({ tags }) => Number(tags['AS:i']))));
    }
  });
});

describe('quality', () => {
  const random = new Random(3);
  const element = random.letters(3000);
  const flanked = (letters) => random.letters(500) + letters + random.letters(500);
  const reads = [
    element.slice(100, 250),
    element,
    noisy(element.slice(100, 400), 0.02, random),
    noisy(element, 0.05, random),
  ];
  const qualities = async (graph, sequences = reads) =>
    (await align(graph, sequences)).map(([first]) => first?.quality);

  it('is high at the only place', async () => {
    expect(Math.min(...(await qualities(reference(flanked(element), GENOME))))).toBeGreaterThanOrEqual(30);
  });

  it.each([
    ['in another record', [flanked(element), flanked(element)]],
    ['in the same record', [flanked(element) + flanked(element)]],
    ['in tandem', [flanked(element + element)]],
    ['on the other strand', [flanked(element) + flanked(reverseComplement(element))]],
    ['a hundred times', times(100, () => flanked(element))],
  ])('is 0 with an equal copy %s', async (_, records) => {
    expect(await qualities(reference(...records))).toEqual([0, 0, 0, 0]);
  });

  it('is 0 where two copies differ from the read in different letters', async () => {
    const read = element.slice(0, 150);
    const changed = (at) => flanked(changedAt(read, at));
    expect(await qualities(reference(changed(30), changed(75)), [read, reverseComplement(read)])).toEqual([0, 0]);
  });

  it('is high beside a copy that is clearly worse', async () => {
    const found = await align(reference(flanked(noisy(element, 0.1, random)), flanked(element)), reads);
    expect(found.map(([{ target, quality }]) => [target, quality >= 30])).toEqual(reads.map(() => ['>chr1', true]));
  });

  it('is high inside an overlap, which two segments hold', async () => {
    const [left, shared, right] = times(3, () => random.letters(800));
    const segments = [
      { name: 'a', label: left + shared },
      { name: 'b', label: shared + right },
    ];
    const reads = [shared.slice(100, 400), noisy(reverseComplement(shared.slice(300, 700)), 0.02, random)];
    expect(await qualities({ segments, links: [['>a', '>b', 800]] }, reads)).toEqual([60, 60]);
  });

  it('is high where walks differ only in their alleles, even equal ones', async () => {
    const twins = VARIANTS.segments
      .filter((_, i) => i % 3 === 1)
      .map(({ name, label }) => ({ name: `${name}'`, label }));
    const names = new Set(twins.map(({ name }) => name));
    const withTwin = (step) => (names.has(`${step.slice(1)}'`) ? [step, `${step}'`] : [step]);
    const graph = {
      segments: [...VARIANTS.segments, ...twins],
      links: VARIANTS.links.flatMap(([from, to]) => withTwin(from).flatMap((a) => withTwin(to).map((b) => [a, b]))),
    };
    const walks = times(20, (i) => walkLetters(random, VARIANTS, i % 2 ? 150 : 2000)).filter(
      ({ length }) => length >= 150,
    );
    const found = await qualities(graph, [...walks, ...walks.map((letters) => noisy(letters, 0.02, random))]);
    expect(found.filter((quality) => !(quality >= 30))).toEqual([]);
  });
});

it('secondary lines give up to so many other places of the same part, and change no other line', async () => {
  const random = new Random(4);
  const element = random.letters(600);
  const graph = reference(...times(4, (i) => random.letters(100) + noisy(element, 0.005 * i, random)), GENOME);
  const reads = [element, noisy(reverseComplement(element), 0.02, random), part(1000, 1600)];
  const plain = await align(graph, reads);
  expect(plain.map(types)).toEqual(['P', 'P', 'P']);
  for (const [secondary, expected] of [
    [0, 'P'],
    [2, 'PSS'],
    [10, 'PSSS'],
  ]) {
    const found = await align(graph, reads, { secondary });
    expect(found.map(types)).toEqual([expected, expected, 'P']);
    expect(found.map((lines) => lines.slice(0, 1))).toEqual(plain);
    for (const lines of found) expect(new Set(lines.map(({ target }) => target)).size).toBe(lines.length);
  }
});

it.each([
  [1000, 700],
  [300, 250],
  [100, 90],
])('an insertion of %i letters does not take an unrelated allele of %i only to delete it', async (inserted, length) => {
  const random = new Random(1);
  const [left, allele, right] = [1500, length, 1500].map((length) => random.letters(length));
  const graph = {
    segments: Object.entries({ left, allele, right }).map(([name, label]) => ({ name, label })),
    links: [
      ['>left', '>right'],
      ['>left', '>allele'],
      ['>allele', '>right'],
    ],
  };
  const read = left + random.letters(inserted) + right;
  for (const [{ tags }] of await align(graph, [read, reverseComplement(read)]))
    expect(Number(tags['NM:i']), tags['cg:Z']).toBeLessThanOrEqual(inserted);
});

it('an insertion or a deletion deep inside a long overlap stays in one line', async () => {
  const random = new Random(1);
  const text = random.letters(16_000);
  const graph = {
    segments: [
      { name: 'a', label: text.slice(0, 13_000) },
      { name: 'b', label: text.slice(3000) },
    ],
    links: [['>a', '>b', 10_000]],
  };
  const reads = [4000, 8000, 12_000].flatMap((at) => [
    text.slice(0, at) + random.letters(500) + text.slice(at),
    text.slice(0, at) + text.slice(at + 500),
  ]);
  for (const lines of await align(graph, [...reads, ...reads.map(reverseComplement)]))
    expect(lines.map(editsAndLeftOut)).toEqual([500]);
});

it('a scaffold with hundreds of evenly spaced runs of N is one line', async () => {
  const random = new Random(1);
  const contigs = times(200, () => random.letters(300));
  const [lines] = await align(reference(contigs.join('')), [contigs.join('N'.repeat(100))]);
  expect(lines.map(({ matches, tags }) => [matches, tags['NM:i']])).toEqual([[60_000, '19900']]);
});
