import { expect, it } from 'vitest';
import { readGraph } from '../../src/formats/graph/graph-file.js';
import { segmentName } from '../../src/graph/graph.js';
import { forEachStep, pieceCount } from '../../src/graph/paths.js';
import { forSeeds } from '../support/random-graph.js';

// Small numbers take a fast path, and these are the names nearest to them that must not.
const NAMES = ['0', '1', '2', '10', '999', '01', '00', '1a', 'a1', '1,2', '5000000', '4294967297', '1e1', '1.0'];

it('a P line gives its steps, whatever the names and wherever the segments are defined', () =>
  forSeeds(60, async (random) => {
    const names = random.shuffled(NAMES).slice(0, random.between(1, NAMES.length));
    const pieces = Array.from({ length: random.between(1, 3) }, () =>
      Array.from({ length: random.pick([1, 2, 30, 5000]) }, () => random.pick(names) + random.pick('+-')),
    );
    const gfa = random.shuffled([...names.map((name) => `S\t${name}\tA\n`), `P\tp\t${pieces.join(';')}\t*\n`]);
    const graph = await readGraph(Buffer.from(gfa.join('')), { warn: () => undefined });
    const found = Array.from({ length: pieceCount(graph.paths) }, (_, piece) => {
      const steps = [];
      forEachStep(graph.paths, piece, (node) => steps.push(segmentName(graph, node >> 1) + '+-'[node & 1]));
      return steps;
    });
    expect(found).toEqual(pieces);
  }));
