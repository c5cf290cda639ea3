import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Random } from '../../bench/support/random.js';
import { inspectGraph } from '../../src/api/inspect.js';
import { summarizeGraph } from '../../src/founder/summary.js';
import { orient } from '../support/brute-force.js';
import { itNeeding, SHARED } from '../support/cli.js';
import { randomBlockGraph, randomFounderGraph, repeatedSegments, toXgfa } from '../support/random-founder-graph.js';
import { forSeeds, randomGraph, toGfa } from '../support/random-graph.js';
import { loadGraph } from '../support/run-finder.js';

const summarize = async (graph) => summarizeGraph(await loadGraph(graph));

/** From `{ name: label }` and walks such as `>a>b<c`. */
function gfa(labels, ...walks) {
  const links = walks
    .map((walk) => walk.match(/[<>]\w+/g))
    .flatMap((steps) => steps.slice(1).map((step, i) => [steps[i], step]));
  return toGfa({ segments: Object.entries(labels).map(([name, label]) => ({ name, label })), links });
}

describe('the semi-repeat-free condition', () => {
  it('is judged as its definition says, with a true witness', async () => {
    const verdicts = { true: 0, false: 0 };
    await forSeeds(600, async (random) => {
      const graph = random.pick([randomBlockGraph, randomFounderGraph])(random);
      if (random.chance(0.5)) random.pick(graph.segments).label += random.pick(graph.segments).label.slice(0, 9);
      const repeated = repeatedSegments(graph);
      const { indexable, witness, blocks, height } = await summarize(toXgfa(graph));
      const sizes = graph.segments.map((a) => graph.segments.filter((b) => a.block === b.block).length);
      expect([indexable, blocks, height]).toEqual([
        repeated.length === 0,
        graph.segments.at(-1).block + 1,
        Math.max(...sizes),
      ]);
      verdicts[indexable]++;
      if (indexable) return;
      const [, name, offset = 0, walk] = /segment (\d+) .* occurs at (?:offset (\d+)|the start) of ([>\d]+)/.exec(
        witness,
      );
      const nodes = orient(graph);
      const spelled = walk.replace(/>\d+/g, (step) => nodes.get(step).label);
      expect(spelled.startsWith(repeated.find((segment) => segment.name === name).label, +offset)).toBe(true);
    });
    expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(100);
  });

  it('exempts sources, sinks and labels with an N, but not what occurs inside them', async () => {
    expect(await summarize(gfa({ a: 'T', b: 'GTTC', c: 'T' }, '>a>b>c'))).toMatchObject({ indexable: true });
    expect(await summarize(gfa({ a: 'T', b: 'AN', c: 'AN', d: 'T' }, '>a>b>c>d'))).toMatchObject({ indexable: true });
    expect((await summarize(gfa({ a: 'T', b: 'GC', c: 'AGCA' }, '>a>b>c'))).witness).toBe(
      'the label of segment b (GC) also occurs at offset 1 of >c',
    );
  });

  it('sees a repeat across a link, and at the start of another block', async () => {
    expect((await summarize(gfa({ a: 'T', b: 'GAC', c: 'TTG', d: 'ACC' }, '>a>b>c>d'))).witness).toBe(
      'the label of segment b (GAC) also occurs at offset 2 of >c>d',
    );
    expect((await summarize(gfa({ a: 'T', b: 'GAC', c: 'GACT' }, '>a>b>c'))).witness).toBe(
      'the label of segment b (GAC) also occurs at the start of >c, in another block',
    );
  });

  it('finds a long label among near copies in tandem repeats', async () => {
    const verdicts = { true: 0, false: 0 };
    await forSeeds(600, async (random) => {
      const unit = random.letters(random.pick([1, 2, 3, 7, 40]));
      const run = () => unit.repeat(200).slice(0, random.pick([31, 32, 33, 42, 80, 84, 120]));
      const repeat = (runs) => Array.from({ length: runs }, () => run() + random.pick(['', 'A', 'C'])).join('');
      const labels = { a: 'N', b: repeat(2), c: `G${repeat(4)}${random.pick(['', 'N'])}${repeat(4)}` };
      const expected = !(labels.b + labels.c).includes(labels.b, 1);
      expect((await summarize(gfa(labels, '>a>b>c'))).indexable).toBe(expected);
      verdicts[expected]++;
    });
    expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(100);
  });

  it('finds a label across any of several links, however it is cut', async () => {
    const verdicts = { true: 0, false: 0 };
    await forSeeds(300, async (random) => {
      const stem = random
        .letters(random.pick([1, 3, 200]))
        .repeat(150)
        .slice(0, random.between(10, 150));
      const near = () => stem + random.letters(random.between(1, 3), 'AC') + stem.slice(0, random.below(70)) + 'G';
      const inner = { b0: near(), b1: near(), b2: near() };
      const cut = random.between(1, stem.length + 4);
      const rest = () => near().slice(cut, random.pick([cut + 16, 999, 999])) + random.pick(['T', 'N', stem]);
      const ends = {
        y0: rest(),
        y1: rest(),
        y2: random.pick(Object.values(inner)).slice(cut, random.pick([-1, 999])) + 'N',
      };
      const x = `T${inner.b0.slice(0, cut)}`;
      const walks = [...Object.keys(inner).map((b) => `>a>${b}>c`), ...Object.keys(ends).map((y) => `>x>${y}`)];
      // An occurrence at the start of a node only says which block that node is in.
      const texts = [...Object.values(inner), ...Object.values(ends), ...Object.values(ends).map((y) => x + y)];
      const occursInside = (label) => texts.some((text) => text.includes(label, 1));
      const expected = !Object.values(inner).some(occursInside);
      expect((await summarize(gfa({ a: 'N', c: 'N', x, ...inner, ...ends }, ...walks))).indexable).toBe(expected);
      verdicts[expected]++;
    });
    expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(50);
  });

  it('does not read a long label again for each of its links', async () => {
    const b = new Random(1).letters(1_000_000);
    const sides = Array.from({ length: 20_000 }, (_, side) => side);
    // `x` is nearly all of `b`, so each of its links might complete that label.
    const labels = {
      b,
      x: b.slice(0, -2),
      ...Object.fromEntries(
        sides.flatMap((i) => [
          [`in${i}`, 'T'],
          [`out${i}`, 'N'],
        ]),
      ),
    };
    const walks = sides
      .map((i) => `>in${i}>b>out${i} >x>out${i}`)
      .join(' ')
      .split(' ');
    expect(await summarize(gfa(labels, ...walks))).toMatchObject({ indexable: true, height: 20_000 });
  });

  it('does not take quadratic time in a satellite', async () => {
    const b = `${'CA'.repeat(100_000)}G`;
    expect(await summarize(gfa({ a: 'T', b, c: 'T' }, '>a>b>c'))).toMatchObject({ indexable: true });
    const { witness } = await summarize(gfa({ a: 'T', b, c: `T${b}${b.slice(0, -1)}` }, '>a>b>c'));
    expect(witness).toMatch(/at offset 1 of >c$/);
  });
});

describe('blocks', () => {
  it('are inferred when the B line is absent or the segments were shuffled', () =>
    forSeeds(200, async (random) => {
      const graph = randomFounderGraph(random);
      expect((await summarize(toGfa(graph))).witness).toBeNull();
      const chain = Array.from({ length: 9 }, (_, block) => ({ name: `c${block}`, label: 'N', block }));
      const links = chain.slice(1).map(({ name }, i) => [`>c${i}`, `>${name}`]);
      const segments = [chain[8], ...random.shuffled([...graph.segments, ...chain.slice(1, 8)]), chain[0]];
      const shuffled = toXgfa({ segments, links: [...graph.links, ...links] });
      expect((await summarize(shuffled)).witness).toBeNull();
    }));

  it('line up two components by the labels that they share', async () => {
    const labels = { a: 'T', b: 'GAC', c: 'CCG', d: 'T', x: 'GAC', y: 'CCG', z: 'A' };
    expect(await summarize(gfa(labels, '>a>b>c>d', '>x>y>z'))).toMatchObject({ indexable: true, blocks: 4, height: 2 });
    const crossed = { ...labels, x: 'CCG', y: 'GAC' };
    expect((await summarize(gfa(crossed, '>a>b>c>d', '>x>y>z'))).witness).toMatch(/in another block/);
  });

  it('lay unrelated components end to end', async () => {
    expect(await summarize('>one\nACGT\n>two\nACGT\n')).toMatchObject({ indexable: true, blocks: 2, height: 1 });
  });

  it('do not exist where a link overlaps', async () => {
    const summary = await summarize('S\ta\tTAC\nS\tb\tACG\nL\ta\t+\tb\t+\t2M\n');
    expect(summary).toMatchObject({ blocks: null, indexable: false, witness: 'the link >a>b has an overlap of 2' });
  });

  it.each([
    [['>a<b'], 'the link >a<b changes strand', true],
    [['>a>b>c', '>a>c'], 'the link >b>c cannot join a block to the next, given the other links', true],
    [['>a>b>a'], 'the link >b>a cannot join a block to the next, given the other links', false],
  ])('do not exist for the walks %j', async (walks, witness, acyclic) => {
    const summary = await summarize(gfa({ a: 'A', b: 'C', c: 'G' }, ...walks));
    expect(summary).toMatchObject({ blocks: null, height: null, indexable: false, witness, acyclic });
  });
});

describe('the summary', () => {
  it('counts a bidirected graph', () =>
    forSeeds(200, async (random) => {
      const graph = randomGraph(random);
      const nodes = orient(graph);
      const edges = [...nodes].flatMap(([step, { next }]) => [...next].map((target) => [step, target]));
      const hairpins = edges.filter(([from, to]) => from !== to && from.slice(1) === to.slice(1));
      let endless = [...nodes.keys()];
      for (let round = 0; round < nodes.size; round++)
        endless = endless.filter((step) => endless.some((target) => nodes.get(step).next.has(target)));
      expect(await summarize(graph)).toMatchObject({
        nodes: graph.segments.length,
        edges: (edges.length + hairpins.length) / 2,
        bases: graph.segments.map(({ label }) => label).join('').length,
        haplotypes: 0,
        maxDegree: Math.max(...[...nodes.values()].map(({ next }) => next.size)),
        acyclic: endless.length === 0,
      });
    }));

  const covid = join(SHARED, 'data/covid100.gfa.gz');
  itNeeding([covid], 'describes a real founder graph', async () => {
    const summary = await inspectGraph(covid);
    expect(summary).toMatchObject({ nodes: 3684, edges: 3896, haplotypes: 100, height: 17, indexable: true });
  });
});
