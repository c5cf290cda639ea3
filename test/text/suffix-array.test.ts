import { describe, expect, it } from 'vitest';
import { buildLcp } from '../../src/text/lcp.js';
import { buildSuffixArray } from '../../src/text/suffix-array.js';
import { forSeeds } from '../support/random-graph.js';
import { naiveSuffixArray, randomText, sharedPrefix } from './naive.js';

describe('suffix array and LCP', () => {
  it('agree with sorting and comparing the suffixes', () =>
    forSeeds(1500, (random) => {
      const alphabetSize = random.pick([1, 2, 3, 6, 256, 1000]);
      const text = (alphabetSize > 256 ? Int32Array : Uint8Array).from(randomText(random, alphabetSize));
      const expected = naiveSuffixArray(text);
      const suffixArray = buildSuffixArray(text, alphabetSize);
      expect([...suffixArray]).toEqual(expected);
      expect([...buildLcp(text, suffixArray)]).toEqual(
        expected.map((suffix, rank) => (rank === 0 ? 0 : sharedPrefix(text, suffix, expected[rank - 1]))),
      );
    }));

  it('sorts a Fibonacci word, which recurses at every level', () => {
    let [word, previous] = [[0, 1], [0]];
    while (word.length < 2000) [word, previous] = [word.concat(previous), word];
    expect([...buildSuffixArray(Uint8Array.from(word), 2)]).toEqual(naiveSuffixArray(word));
  });
});
