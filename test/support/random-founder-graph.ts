import type { Random } from '../../bench/support/random.js';
import { flip, orient, type TestGraph } from './brute-force.js';
import { toGfa } from './random-graph.js';

export interface BlockGraph extends TestGraph {
  /** The segments come block by block. */
  segments: { name: string; label: string; block: number }[];
}

/** Whether `text` is spelled from `offset` in the node on, along some walk. */
function spells(nodes, step, offset, text) {
  const { label, next } = nodes.get(step);
  const rest = label.slice(offset);
  if (text.length <= rest.length) return rest.startsWith(text);
  return text.startsWith(rest) && [...next].some((target) => spells(nodes, target, 0, text.slice(rest.length)));
}

/** The segments that break the semi-repeat-free condition, by its definition. */
export function repeatedSegments(graph: BlockGraph) {
  const nodes = orient(graph, 'forward');
  return graph.segments.filter(({ name, label, block }) => {
    const { next, previous } = nodes.get(`>${name}`);
    if (next.size === 0 || previous.size === 0 || label.includes('N')) return false;
    return graph.segments.some((other) =>
      [...other.label].some(
        (_, offset) => (offset > 0 || other.block !== block) && spells(nodes, `>${other.name}`, offset, label),
      ),
    );
  });
}

/** A label that is often a twin, a prefix, an extension or a variant of another in its block. */
function relatedLabel(random: Random, siblings: string[], longest: number, alphabet: string) {
  const fresh = () => random.letters(random.between(Math.ceil(longest / 2), longest), alphabet);
  if (siblings.length === 0) return fresh();
  const sibling = random.pick(siblings);
  const cut = random.below(sibling.length);
  return random.pick([
    fresh(),
    sibling,
    sibling.slice(0, Math.max(1, sibling.length - random.between(1, 3))),
    sibling + random.letters(random.between(1, 3), alphabet),
    sibling.slice(0, cut) + random.pick('ACGTACGTN') + sibling.slice(cut + 1),
  ]);
}

/** Blocks with links between neighbours, sources and sinks anywhere, and perhaps several components. */
export function randomBlockGraph(random: Random): BlockGraph {
  const alphabet = random.pick(['ACGT', 'ACGT', 'AC', 'AT']);
  const longest = random.pick([3, 6, 9, 14]);
  const height = random.between(1, 5);
  const density = random.pick([0.4, 0.7, 1]);
  const names = random.shuffled(Array.from({ length: 150 }, (_, i) => `${i}`));
  const graph: BlockGraph = { segments: [], links: [] };
  const link = (from, to) => {
    const steps = [`>${from.name}`, `>${to.name}`];
    graph.links.push(random.chance(0.2) ? [flip(steps[1]), flip(steps[0])] : [steps[0], steps[1]]);
  };
  let previous = [];
  for (let block = 0, count = random.between(1, 12); block < count; block++) {
    const current = [];
    const add = (label) => current[current.push({ name: names.pop(), label, block }) - 1];
    for (let size = random.between(1, height); size > 0; size--) {
      const siblings = current.map(({ label }) => label);
      const segment = add(relatedLabel(random, siblings, longest, alphabet));
      for (const from of previous) if (random.chance(density)) link(from, segment);
    }
    const inner = [...current];
    // The same string cut at another place: two walks that part and spell the same letters for a while.
    for (const from of previous) {
      const shorter = previous.find(({ label }) => label !== from.label && from.label.startsWith(label));
      const shifted = shorter && random.pick(inner).label.slice(from.label.length - shorter.label.length);
      if (shifted && random.chance(0.5)) link(from, add(shifted.slice(0, -1) + random.letters(2, alphabet)));
    }
    const continuing = [...current];
    // Ragged ends: a sink that stops early, and a source that starts late.
    if (previous.length > 0 && random.chance(0.3))
      link(random.pick(previous), add(random.pick(inner).label.slice(0, random.between(1, 4))));
    if (random.chance(0.3)) continuing.push(add(random.pick(inner).label.slice(-random.between(1, 4))));
    graph.segments.push(...current);
    previous = continuing.slice(-6);
  }
  return graph;
}

/**
 * Every node spells a stretch of one string, from near its block's start to near its end, so that many walks of
 * different spans agree for a long way. The string is often periodic across a boundary.
 */
export function overlappingBlockGraph(random: Random): BlockGraph & { backbone: string } {
  const width = 12;
  const count = random.between(4, 7);
  const piece = () => random.pick([random.letters(width), `AAA${random.letters(width - 5)}AA`]);
  const backbone = Array.from({ length: count + 1 }, piece).join('');
  const names = random.shuffled(Array.from({ length: 4 * count }, (_, i) => `${i}`));
  const segments = [];
  for (let block = 0; block < count; block++) {
    for (let i = random.between(1, 4); i > 0; i--) {
      const [from, to] = [block, block + 1].map((bound) => bound * width + (i > 1 ? random.pick([0, 0, 1, 2, 4]) : 0));
      const ending = i > 1 && (from > block * width || random.chance(0.2)) ? random.letters(2) : '';
      segments.push({
        name: names.pop(),
        label: backbone.slice(from, to - 2 * ending.length) + ending,
        block,
        from,
        to,
      });
    }
  }
  const links = segments.flatMap((a) =>
    segments
      .filter((b) => b.block === a.block + 1 && random.chance(a.to === b.from ? 0.95 : 0.4))
      .map((b) => [`>${a.name}`, `>${b.name}`]),
  );
  return { segments, links, backbone };
}

/** A block graph made indexable: a label that repeats is made longer, or its node is made a source or a sink. */
export function randomFounderGraph(random: Random, graph = randomBlockGraph(random)): BlockGraph {
  for (let repeated; (repeated = repeatedSegments(graph)).length > 0;) {
    for (const segment of repeated) {
      const side = random.below(2);
      const isCut = (link) => link[side] === `>${segment.name}` || link[1 - side] === `<${segment.name}`;
      if (random.chance(0.08)) graph.links = graph.links.filter((link) => !isCut(link));
      else if (random.chance(0.5)) segment.label += random.pick('ACGT');
      else if (random.chance(0.3)) segment.label = random.pick('ACGT') + segment.label;
    }
  }
  return graph;
}

/** GFA with a `B` line. */
export function toXgfa(graph: BlockGraph): string {
  const sizes = [];
  for (const { block } of graph.segments) sizes[block] = (sizes[block] ?? 0) + 1;
  return `B\t${sizes.join('\t')}\n${toGfa(graph)}`;
}
