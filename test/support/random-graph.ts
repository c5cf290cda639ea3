import fc from 'fast-check';
import { Random } from '../../bench/support/random.js';
import { orient, reverseComplement, TooManyMatches, type TestGraph } from './brute-force.js';

/** Runs `check` with `runs` seeded generators. A failure names the seed. */
export function forSeeds(runs: number, check: (random: Random) => unknown) {
  const property = fc.asyncProperty(fc.noBias(fc.noShrink(fc.nat())), async (seed) => {
    try {
      await check(new Random(seed));
    } catch (error) {
      fc.pre(!(error instanceof TooManyMatches));
      throw error;
    }
  });
  return fc.assert(property, { numRuns: runs * Number(process.env.PANMEM_TEST_SCALE ?? 1), seed: 2023 });
}

/** A small bidirected graph with chains, cycles, hairpins, twin labels, repeats and `N`. */
export function randomGraph(random: Random): TestGraph {
  const alphabet = random.pick(['ACGT', 'ACGT', 'AC', 'AT', 'ACGTACGTACGTN']);
  const longest = random.pick([1, 3, 8, 20, 70]);
  const segments = [];
  for (let count = random.between(1, 14); segments.length < count;) {
    const earlier = segments.length > 0 && random.chance(0.3) ? random.pick(segments).label : undefined;
    const label = earlier
      ? random.pick([
          earlier,
          reverseComplement(earlier),
          earlier + random.letters(2, alphabet),
          `${earlier.slice(1)}A`,
        ])
      : random.letters(random.between(1, longest), alphabet);
    segments.push({ name: `${random.pick(['', 's', 'é', 'a_longer.name-'])}${segments.length}`, label });
  }
  const step = () => random.pick('>>><') + random.pick(segments).name;
  const links = [];
  const chained = random.pick([0, 0.6, 1]);
  for (let i = 1; i < segments.length; i++) {
    if (random.chance(chained)) links.push([`>${segments[i - 1].name}`, `>${segments[i].name}`]);
  }
  for (let extra = random.below(random.pick([3, 2 * segments.length])); extra > 0; extra--)
    links.push([step(), step()]);
  return { segments, links };
}

/** Pieces of walks through the graph, joined and mutated. */
export function randomQuery(random: Random, graph: TestGraph, length = random.between(0, 90)): string {
  const nodes = orient(graph);
  let text = '';
  while (text.length < length) {
    let node = random.pick([...nodes.values()]);
    text += node.label.slice(random.below(node.label.length));
    while (text.length < length && node.next.size > 0 && random.chance(0.97)) {
      node = nodes.get(random.pick([...node.next]));
      text += node.label;
    }
  }
  const rate = random.pick([0, 0.02, 0.1]);
  return [...text.slice(0, length)].map((letter) => (random.chance(rate) ? random.pick('ACGTN') : letter)).join('');
}

const oriented = (step, separator) => step.slice(1) + separator + (step[0] === '>' ? '+' : '-');

export function toGfa({ segments, links, paths = [] }: TestGraph): string {
  return [
    ...segments.map(({ name, label }) => `S\t${name}\t${label}\n`),
    ...links.map(([from, to]) => `L\t${oriented(from, '\t')}\t${oriented(to, '\t')}\t0M\n`),
    ...paths.map((steps, i) => `P\thap${i}\t${steps.map((step) => oriented(step, '')).join(',')}\t*\n`),
  ].join('');
}

export const toFasta = (reads) => reads.map(({ name, sequence }) => `>${name}\n${sequence}\n`).join('');
export const toFastq = (reads) =>
  reads.map(({ name, sequence }) => `@${name}\n${sequence}\n+\n${'I'.repeat(sequence.length)}\n`).join('');

/** `count` blocks of nodes with the given labels, each joined to all of the next block. */
export function bubbles(count: number, labels: string[]): TestGraph {
  const names = (block) => labels.map((_, side) => `b${block}_${side}`);
  const blocks = Array.from({ length: count }, (_, block) => block);
  return {
    segments: blocks.flatMap((block) => names(block).map((name, side) => ({ name, label: labels[side] }))),
    links: blocks
      .slice(1)
      .flatMap((block) => names(block - 1).flatMap((a) => names(block).map((b) => [`>${a}`, `>${b}`]))),
  };
}
