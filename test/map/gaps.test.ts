import { describe, expect, it } from 'vitest';
import { Random } from '../../bench/support/random.js';
import { walkOf } from '../../bench/support/replay.js';
import { COSTS } from '../../src/map/parameters.js';
import { orient, reverseComplement, spell } from '../support/brute-force.js';
import { bestScore, cigarScore } from '../support/full-matrix.js';
import { forSeeds, mutated } from '../support/random-graph.js';
import { align, noisy, otherLetter, overlapGraph, reference, times, variationGraph, walkLetters } from './cases.js';

/** Each read's CIGARs on the reference's forward strand, which must be those of its reverse complement too. */
async function cigarsOn(genome, reads, options = {}) {
  const found = await align(reference(genome), [...reads, ...reads.map(reverseComplement)], {
    format: 'paf',
    ...options,
  });
  const cigars = found.map((lines) =>
    lines
      .map(({ tags }) => tags['cg:Z'])
      .sort()
      .join(' '),
  );
  expect(cigars.slice(reads.length)).toEqual(cigars.slice(0, reads.length));
  return cigars.slice(0, reads.length);
}

/** How far left a gap of `length` at `at` in the longer text can slide. */
function leftmost(longer, at, length) {
  while (longer[at - 1] === longer[at - 1 + length]) at--;
  return at;
}

describe('one event is one edit, on both strands', () => {
  const random = new Random(1);
  const genome = random.letters(40_000);

  /** A read with one gap, and its CIGAR. */
  function withGap(operation, before, length, after) {
    const start = random.below(1000);
    const [left, rest] = [genome.slice(start, start + before), genome.slice(start + before)];
    const read =
      operation === 'D'
        ? left + rest.slice(length, length + after)
        : left + random.letters(length) + rest.slice(0, after);
    const at = leftmost(operation === 'D' ? left + rest : read, before, length);
    return [read, `${at}=${length}${operation}${before + after - at}=`];
  }

  it.each([
    ['in a short read', () => [60, random.between(1, 40), 60]],
    [
      'near the end of one',
      () =>
        random.shuffled([
          [80, random.between(1, 10), 19],
          [19, random.between(1, 10), 80],
        ])[0],
    ],
    ['that is longer than the read', () => [70, random.between(100, 400), 70]],
    ['in a long read', () => [700, random.between(1, 300), 900]],
  ])('a gap %s', async (_, lengths) => {
    const cases = times(40, (i) => withGap('ID'[i % 2], ...lengths()));
    expect(
      await cigarsOn(
        genome,
        cases.map(([read]) => read),
      ),
    ).toEqual(cases.map(([, cigar]) => cigar));
  });

  it('a gap of up to 20 kb, or of `maxGap`', async () => {
    const cases = [5000, 20_000].flatMap((length) => [
      withGap('I', 1000, length, 1000),
      withGap('D', 1000, length, 1000),
    ]);
    const reads = cases.map(([read]) => read);
    expect(await cigarsOn(genome, reads)).toEqual(cases.map(([, cigar]) => cigar));
    const counts = async (reads, maxGap) =>
      (await align(reference(genome), reads, { maxGap })).map(({ length }) => length);
    expect(await counts(reads, 5000)).toEqual([1, 1, 2, 2]);
    expect(
      await counts([withGap('D', 100, 10, 100)[0], withGap('I', 100, 11, 100)[0], withGap('D', 1000, 11, 1000)[0]], 10),
    ).toEqual([1, 2, 2]);
    expect(await counts([withGap('D', 2000, 30_000, 2000)[0]], 30_000)).toEqual([1]);
  });

  it('a changed first or last letter, and a run of N', async () => {
    const read = genome.slice(500, 600);
    const masked = (length) => genome.slice(0, 100) + 'N'.repeat(length) + genome.slice(100 + length, 200 + length);
    expect(
      await cigarsOn(genome, [
        otherLetter(read[0]) + read.slice(1),
        read.slice(0, -1) + otherLetter(read[99]),
        masked(60),
        masked(900),
      ]),
    ).toEqual(['1X99=', '99=1X', '100=60X100=', '100=900X100=']);
  });

  it('lost or gained units of an imperfect tandem repeat', () =>
    forSeeds(12, async (random) => {
      const unit = random.letters(random.between(20, 60));
      const units = times(random.pick([12, 30]), () => mutated(random, unit, 0.05));
      const [left, right] = times(2, () => random.letters(300));
      const [first, count] = [random.between(1, 6), random.between(1, 5)];
      const [whole, shorter] = [units, units.toSpliced(first, count)].map((array) => left + array.join('') + right);
      const length = count * unit.length;
      const at = leftmost(whole, left.length + first * unit.length, length);
      expect(await cigarsOn(whole, [shorter])).toEqual([`${at}=${length}D${shorter.length - at}=`]);
      expect(await cigarsOn(shorter, [whole])).toEqual([`${at}=${length}I${shorter.length - at}=`]);
    }));

  it('reads of a grown tandem repeat put the gap in one place, whatever their strand, start and errors', () =>
    forSeeds(6, async (random) => {
      const unit = random.letters(random.between(30, 70));
      const units = times(20, () => mutated(random, unit, 0.04));
      const [left, right] = times(2, () => random.letters(1500));
      const grown = left + units.toSpliced(12, 0, ...units.slice(4, 12)).join('') + right;
      const reads = times(
        6,
        () => noisy(left, 0.003, random).slice(random.below(1000)) + grown.slice(1500, -random.between(1, 1000)),
      );
      const lines = await align(reference(left + units.join('') + right), [...reads, ...reads.map(reverseComplement)], {
        format: 'paf',
      });
      const gaps = lines.map((ofRead) =>
        ofRead
          .map(({ targetEnd, tags }) => {
            const [, length, after] = tags['cg:Z'].match(/(\d+)I(\d+)=$/);
            return `${length} at ${targetEnd - after}`;
          })
          .join(),
      );
      expect(new Set(gaps)).toEqual(
        new Set([`${8 * unit.length} at ${leftmost(grown, 1500 + 12 * unit.length, 8 * unit.length)}`]),
      );
    }));

  it('a gap among the alleles of a graph takes none for a mismatch', async () => {
    const graph = variationGraph(random, 1000, 30, ['allele']);
    graph.segments.forEach((segment, i) => (segment.label = i % 3 === 2 ? segment.label : segment.label[0]));
    const letters = times(30, () => walkLetters(random, graph, 2400)).filter(({ length }) => length === 2400);
    const reads = letters.map((walk, i) => {
      const [flank, length] = [i % 2 ? 70 : 1000, random.between(5, 35)];
      return (
        walk.slice(0, flank) +
        (i % 4 < 2
          ? random.letters(length) + walk.slice(flank, 2 * flank)
          : walk.slice(flank + length, 2 * flank + length))
      );
    });
    expect(reads.length).toBeGreaterThan(12);
    for (const lines of await align(graph, reads))
      expect(lines.map(({ tags }) => tags['cg:Z']).join()).toMatch(/^\d+=\d+[ID]\d+=$/);
  });
});

describe('for reads of up to 1,000 letters, no CIGAR between the same ends of the same walk scores more', () => {
  const tandem = (random) =>
    times(8, () => random.letters(40) + random.letters(7).repeat(12) + 'CA'.repeat(15)).join('');
  it.each([
    [
      'a string with repeats and N',
      (random) => ({ segments: [{ name: 's', label: mutated(random, tandem(random), 0.01, 'ACGTN') }], links: [] }),
    ],
    ['variants, cycles and inversions', (random) => variationGraph(random, 60, random.pick([8, 60]))],
    ['overlaps', (random) => overlapGraph(random, 40, 15)],
  ])('on %s', async (_, draw) => {
    let gapped = 0;
    await forSeeds(6, async (random) => {
      const graph = draw(random);
      const nodes = orient(graph);
      const reads = times(10, (i) => {
        const letters = walkLetters(random, graph, i === 0 ? 900 : random.pick([60, 150, 300]));
        const [at, length] = [random.below(letters.length), random.pick([0, 0, 3, 30])];
        const changed =
          letters.slice(0, at) +
          random.pick(['', random.letters(length)]) +
          letters.slice(at + random.pick([0, length]));
        return noisy(changed, random.pick([0.01, 0.03, 0.08]), random).slice(0, 1000);
      });
      (await align(graph, reads, { minLength: 14, secondary: 1 })).forEach((lines, i) => {
        for (const line of lines) {
          const parts = [
            reads[i].slice(line.start, line.end),
            spell(nodes, walkOf(line)).slice(line.targetStart, line.targetEnd),
          ];
          const best = bestScore(COSTS, ...parts);
          const clips = Number(line.start > 0) + Number(line.end < line.length);
          expect([cigarScore(COSTS, line.tags['cg:Z'], ...parts), +line.tags['AS:i']]).toEqual([
            best,
            Math.floor((best - clips * COSTS.clip) / COSTS.match),
          ]);
          gapped += Number(/[ID]/.test(line.tags['cg:Z']));
        }
      });
    });
    expect(gapped).toBeGreaterThan(20);
  });
});
