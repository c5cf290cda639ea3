import fc from 'fast-check';
import { Random } from '../../bench/support/random.js';
import { flip, orient, reverseComplement, TooManyMatches, type TestGraph } from './brute-force.js';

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

/** Draws each letter anew from `letters`, with the chance `rate`. */
export function mutated(random: Random, text: string, rate: number, letters = 'ACGT'): string {
  return [...text].map((letter) => (random.chance(rate) ? random.pick(letters) : letter)).join('');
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

/**
 * Windows of one short text, on either strand, joined by links of any overlap that their letters allow: hairpins and
 * self-loops too, and nodes shorter than their two overlaps together. A few links cannot be crossed.
 */
export function randomOverlapGraph(random: Random): TestGraph {
  const half = random.letters(random.between(4, 40), random.pick(['ACGT', 'ACGT', 'AC', 'AT', 'ACGTACGTACGTN']));
  const text = half + random.pick([half, reverseComplement(half), random.letters(30)]);
  const longest = random.pick([4, 10, 30]);
  const segments = Array.from({ length: random.between(1, 14) }, (_, i) => {
    const start = random.below(text.length);
    const label = text.slice(start, start + random.between(1, longest)) + random.letters(random.pick([0, 0, 0, 2]));
    return { name: `${random.pick(['', 's'])}${i}`, label: random.chance(0.3) ? reverseComplement(label) : label };
  });
  const nodes = [...orient({ segments, links: [] })];
  const links = new Map();
  const density = random.pick([0.3, 1]);
  for (const [from, { label: before }] of nodes) {
    for (const [to, { label: after }] of nodes) {
      if (links.has(flip(to) + flip(from))) continue;
      const lengths = Array.from({ length: Math.min(before.length, after.length) }, (_, length) => length);
      const fitting = lengths.filter((length) => before.endsWith(after.slice(0, length)));
      const overlap = random.chance(0.005)
        ? random.between(1, longest)
        : random.pick([fitting.at(-1), random.pick(fitting)]);
      if (random.chance(density * (overlap > 2 ? 1 : 0.7 / segments.length))) links.set(from + to, [from, to, overlap]);
    }
  }
  return { segments, links: [...links.values()] };
}

/** Gives some links other overlaps, or further ones, as assemblers do: a letter off, with gaps, or on the mirror. */
export function withOddOverlaps(random: Random, graph: TestGraph): TestGraph {
  const links = graph.links.flatMap(([from, to, overlap = 0]) => {
    const near = () => Math.max(1, overlap + random.between(-2, 2));
    const odd = () => [
      ...random.pick([
        [from, to],
        [flip(to), flip(from)],
      ]),
      random.pick([near(), [near(), near()]]),
    ];
    const link = [from, to, overlap];
    return random.pick([[link], [link], [link, odd()], [odd(), link, odd()], [odd()], [odd(), odd()]]);
  });
  return { ...graph, links };
}

/** Pieces of walks through the graph, joined and mutated. */
export function randomQuery(random: Random, graph: TestGraph, length = random.between(0, 90)): string {
  const nodes = orient(graph);
  let text = '';
  while (text.length < length) {
    let node = random.pick([...nodes.values()]);
    text += node.label.slice(random.below(node.label.length));
    while (text.length < length && node.next.size > 0 && random.chance(0.97)) {
      const step = random.pick([...node.next]);
      text += nodes.get(step).label.slice(node.overlaps.get(step));
      node = nodes.get(step);
    }
  }
  const rate = random.pick([0, 0.02, 0.1]);
  return [...text.slice(0, length)].map((letter) => (random.chance(rate) ? random.pick('ACGTN') : letter)).join('');
}

const oriented = (step, separator) => step.slice(1) + separator + (step[0] === '>' ? '+' : '-');

function cigar(overlap) {
  if (!Array.isArray(overlap)) return `${overlap}M`;
  const shared = Math.min(...overlap) - 1;
  return `${shared}M${overlap[0] - shared}D${overlap[1] - shared}I`;
}

export function toGfa({ segments, links, paths = [] }: TestGraph): string {
  return [
    ...segments.map(({ name, label }) => `S\t${name}\t${label}\n`),
    ...links.map(([from, to, overlap = 0]) => `L\t${oriented(from, '\t')}\t${oriented(to, '\t')}\t${cigar(overlap)}\n`),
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
