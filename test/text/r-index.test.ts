import { expect, it } from 'vitest';
import { NumberList } from '../../src/memory/arrays.js';
import { Extensions } from '../../src/text/bidirectional-bwt.js';
import { buildPredecessors, predecessor } from '../../src/text/predecessors.js';
import { buildRIndex } from '../../src/text/r-index-builder.js';
import { locate, RIndexStepper, runCount } from '../../src/text/r-index.js';
import { forSeeds } from '../support/random-graph.js';
import { naiveSuffixArray, randomSymbols } from './naive.js';

const SYMBOLS = [1, 2, 3, 4, 5];

/** With the terminator's suffix, which is empty. */
const rowsOf = (text) => [text.length, ...naiveSuffixArray(text)];
const startsWith = (text, start, string) => string.every((symbol, i) => text[start + i] === symbol);
const runsOf = (text, rows) =>
  rows.filter((start, row) => row === 0 || text[start - 1] !== text[rows[row - 1] - 1]).length;

it('finds predecessors among even and clustered positions, up to 2^31', () =>
  forSeeds(100, (random) => {
    const last = random.pick([0, 1, 64, 1000, 2 ** 31 - 2]);
    const draw = () =>
      Math.min(last, random.pick([0, last >> 1, last >> 1]) + random.below(random.pick([40, last + 1])));
    const positions = Int32Array.from(new Set([0, ...Array.from({ length: random.below(60) }, draw)])).sort();
    const places = [last, ...positions, ...positions.slice(1).map((position) => position - 1)];
    const set = buildPredecessors(positions, last);
    expect(places.map((place) => predecessor(set, place))).toEqual(
      places.map((place) => positions.findLastIndex((position) => position <= place)),
    );
  }));

it('keeps the intervals of a string that grows on either side, and locates it from its sample', () =>
  forSeeds(200, (random) => {
    const text = randomSymbols(random, random.pick([0, 9, 31, 62, random.below(400)]));
    const reversed = text.toReversed();
    const [forward, reverse] = [rowsOf(text), rowsOf(reversed)];
    const occurrences = (string) => forward.filter((start) => startsWith(text, start, string));
    const visited = [];
    const index = buildRIndex(text, (row, position) => (visited[row] = position));
    expect([visited, runCount(index)]).toEqual([forward, runsOf(text, forward) + runsOf(reversed, reverse)]);

    const into = new Extensions();
    const stepper = new RIndexStepper(index);
    for (let string = [], state = [0, 0, index.rows], sample = 0; string.length < 12;) {
      const toLeft = random.chance(0.5);
      const longer = (symbol) => (toLeft ? [symbol, ...string] : [...string, symbol]);
      const set = toLeft ? stepper.extendLeft(...state, into) : stepper.extendRight(...state, into);
      const sampleOf = (symbol) =>
        toLeft ? stepper.sampleLeft(symbol, sample) : stepper.sampleRight(symbol, sample, string.length);
      const found = SYMBOLS.filter((symbol) => set & (1 << symbol)).map((symbol) => {
        const located = new NumberList();
        locate(index, sampleOf(symbol), into.counts[symbol], string.length + 1, located);
        return [symbol, into.forwardRanks[symbol], into.reverseRanks[symbol], [...located.view().sort()]];
      });
      const wanted = SYMBOLS.filter((symbol) => occurrences(longer(symbol)).length > 0).map((symbol) => [
        symbol,
        forward.findIndex((start) => startsWith(text, start, longer(symbol))),
        reverse.findIndex((start) => startsWith(reversed, start, longer(symbol).reverse())),
        occurrences(longer(symbol)).sort((a, b) => a - b),
      ]);
      expect(JSON.stringify(found)).toBe(JSON.stringify(wanted));
      if (found.length === 0) break;
      const [symbol] = random.pick(found);
      sample = sampleOf(symbol);
      string = longer(symbol);
      state = [into.forwardRanks[symbol], into.reverseRanks[symbol], into.counts[symbol]];
    }
  }));
