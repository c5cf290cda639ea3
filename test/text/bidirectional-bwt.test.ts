import { expect, it } from 'vitest';
import { buildBidirectionalBwt, extendLeft, extendRight, Extensions } from '../../src/text/bidirectional-bwt.js';
import { forSeeds } from '../support/random-graph.js';
import { naiveSuffixArray, randomSymbols } from './naive.js';

const sortedSuffixes = (text) => naiveSuffixArray(text).map((start) => text.slice(start).join(''));

it('keeps both intervals of a string that grows on either side', () =>
  forSeeds(300, (random) => {
    const text = randomSymbols(random, random.pick([0, 29, 30, 31, 62, random.below(300)]));
    const [forward, reverse] = [sortedSuffixes(text), sortedSuffixes(text.toReversed())];
    const describe = (symbols) => [
      forward.findIndex((suffix) => suffix.startsWith(symbols.join(''))),
      reverse.findIndex((suffix) => suffix.startsWith(symbols.toReversed().join(''))),
      forward.filter((suffix) => suffix.startsWith(symbols.join(''))).length,
    ];
    const suffixArray = new Int32Array(text.length);
    const bwt = buildBidirectionalBwt(text, suffixArray);
    expect([...suffixArray]).toEqual(naiveSuffixArray(text));

    const into = new Extensions();
    for (let string = []; string.length < 12;) {
      const toLeft = random.chance(0.5);
      const longer = (symbol) => (toLeft ? [symbol, ...string] : [...string, symbol]);
      const set = (toLeft ? extendLeft : extendRight)(bwt, ...describe(string), into);
      const symbols = [1, 2, 3, 4, 5].filter((symbol) => describe(longer(symbol))[2] > 0);
      expect(set).toBe(symbols.reduce((sum, symbol) => sum + (1 << symbol), 0));
      expect(
        symbols.map((symbol) => [into.forwardRanks[symbol], into.reverseRanks[symbol], into.counts[symbol]]),
      ).toEqual(symbols.map((symbol) => describe(longer(symbol))));
      if (symbols.length === 0) break;
      string = longer(random.pick(symbols));
    }
  }));
