import { expect, it } from 'vitest';
import { Random } from '../../bench/support/random.js';
import { LinearAligner } from '../../src/map/align/linear-aligner.js';
import { Matrix } from '../../src/map/align/matrix.js';
import { plainRowKernel } from '../../src/map/align/rows.js';
import { lengthOf, OPERATION_LETTERS, operationOf } from '../../src/map/cigar.js';
import { COSTS } from '../../src/map/parameters.js';
import { loadKernel } from '../../src/memory/kernel.js';
import { bestScore, cigarScore } from '../support/full-matrix.js';
import { forSeeds } from '../support/random-graph.js';
import { noisy, times } from './cases.js';

const codes = (letters) => Uint8Array.from(letters, (letter) => 'ACGTN'.indexOf(letter));
const text = (cigar) => cigar.map((run) => `${lengthOf(run)}${OPERATION_LETTERS[operationOf(run)]}`).join('');
const aligner = new LinearAligner(COSTS);
const twin = new LinearAligner(COSTS, new Matrix(COSTS, plainRowKernel()));

/** Two texts of shared, private, repeated and unknown pieces. */
function relatedTexts(random) {
  const pieces = times(random.below(6), () =>
    random.pick([
      random.letters(random.below(60)),
      random.letters(3).repeat(random.below(15)),
      'N'.repeat(random.below(9)),
    ]),
  );
  return times(2, () => noisy(pieces.filter(() => random.below(5) > 0).join(''), random.pick([0, 0.03, 0.2]), random));
}

it('the WebAssembly kernel loads', () => expect(loadKernel('rows')).toBeDefined());

it('no CIGAR scores more, end to end or locally, and the plain twin gives the same', () =>
  forSeeds(400, (random) => {
    const [read, target] = relatedTexts(random);
    const cigar = aligner.align(codes(read), codes(target));
    expect(cigarScore(COSTS, text(cigar), read, target)).toBe(bestScore(COSTS, read, target));
    expect(twin.align(codes(read), codes(target))).toEqual(cigar);

    const local = aligner.alignLocally(codes(read), codes(target));
    expect(local?.score ?? 0).toBe(Math.max(0, bestScore(COSTS, read, target, true)));
    expect(twin.alignLocally(codes(read), codes(target))).toEqual(local);
    const extension = aligner.extend(codes(read), codes(target), 5);
    expect(twin.extend(codes(read), codes(target), 5)).toEqual(extension);
    for (const { start, end, targetStart, targetEnd, score, cigar } of local ? [local, extension] : [extension]) {
      const clips = Number(start > 0) + Number(end < read.length);
      const parts = [read.slice(start, end), target.slice(targetStart, targetEnd)];
      expect(cigarScore(COSTS, text(cigar), ...parts) - clips * COSTS.clip).toBe(score);
    }
  }));

it('a gap lies leftmost', () => {
  expect(text(aligner.align(codes('GCACACAT'), codes('GCACAT')))).toBe('1=2I5=');
  expect(text(aligner.align(codes('GCAAT'), codes('GCAAAAT')))).toBe('2=2D3=');
});

it('texts that are too long for one matrix keep their long gaps whole', () => {
  const random = new Random(1);
  const [a, b, c, d, e] = times(5, () => random.letters(10_000));
  const unit = random.letters(50);
  for (const [read, target, gaps] of [
    [a + b + noisy(c, 0.02, random) + e, a + c + d + e, [10_000, 10_000]],
    [a, b, [10_000, 10_000]],
    [unit.repeat(500), unit.repeat(200), [15_000]],
  ]) {
    const cigar = text(aligner.align(codes(read), codes(target)));
    cigarScore(COSTS, cigar, read, target);
    expect([...cigar.matchAll(/(\d\d+)[ID]/g)].map(([, n]) => Math.round(n / 100) * 100)).toEqual(gaps);
  }
});
