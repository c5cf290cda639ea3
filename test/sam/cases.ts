import { flip, orient, reverseComplement, spell, type TestGraph } from '../support/brute-force.js';
import { mutated, toGfa } from '../support/random-graph.js';
import { mapSam, replay } from './replay.js';

/** A column is the reference's letters, and then any that may replace them. Any of these may be empty. */
export function graphOfColumns(columns: (string | string[])[]): TestGraph {
  const graph = { segments: [], links: [], paths: [[]] };
  let ends = [];
  for (const labels of columns.map((column) => [column].flat())) {
    const steps = labels
      .filter(Boolean)
      .map((label) => `>${graph.segments.push({ name: `${graph.segments.length + 1}`, label })}`);
    graph.links.push(...ends.flatMap((from) => steps.map((to) => [from, to])));
    if (labels[0]) graph.paths[0].push(steps[0]);
    ends = labels.includes('') ? [...ends, ...steps] : steps;
  }
  return graph;
}

/** The same graph, with some segments stored as their reverse complements. */
export function withTurnedSegments(random, { segments, links, paths }: TestGraph): TestGraph {
  const turned = new Set(segments.filter(() => random.chance(0.3)).map(({ name }) => name));
  const step = (each) => (turned.has(each.slice(1)) ? flip(each) : each);
  return {
    segments: segments.map(({ name, label }) => ({ name, label: turned.has(name) ? reverseComplement(label) : label })),
    links: links.map(([from, to, overlap]) => [step(from), step(to), overlap]),
    paths: paths.map((path) => path.map(step)),
  };
}

export const referenceOf = (graph: TestGraph) => spell(orient(graph), graph.paths[0]);

/** Each sequence's records on the graph's one path, all of which have been replayed. */
export async function project(graph: TestGraph, sequences: string[], options = {}) {
  const reads = sequences.map((sequence, i) => ({ name: `r${options.paired ? i >> 1 : i}`, sequence }));
  return replay(await mapSam(toGfa(graph), reads, options), reads, { hap0: referenceOf(graph) });
}

export const placesOf = (records) => records.map(({ flag, position, cigar }) => `${flag} ${position} ${cigar}`);

/** Sites of every kind: substitutions, repeats that grow or shrink, long alleles, inversions, and cycles that the path takes. */
export function eventfulGraph(random, sites: number): TestGraph {
  const unitig = () => {
    const [unit, long] = [random.letters(random.between(1, 4)), random.letters(random.between(40, 400))];
    return random.pick([
      [[random.letters(1, 'ACGTN'), random.letters(1)]],
      [[random.letters(random.below(9)), random.letters(random.between(1, 9))]],
      [unit.repeat(4), random.shuffled([unit, '']), unit.repeat(2), [unit + unit, '']],
      [random.shuffled([long, ''])],
      [[long, mutated(random, long, 0.1)]],
      [[long, random.letters(long.length)]],
      [[long, reverseComplement(long)]],
      [long, ['', mutated(random, long, 0.05)]],
    ]);
  };
  const spacer = () => random.letters(random.between(1, random.pick([5, 150])));
  const graph = graphOfColumns([
    random.letters(60),
    ...Array.from({ length: sites }, () => [...unitig(), spacer()]).flat(),
  ]);
  const [path] = graph.paths;
  for (let i = random.between(1, 12); i < path.length - 1; i += random.between(3, 12)) {
    if (random.chance(0.5)) graph.links.push([path[i - 1], flip(path[i])], [flip(path[i]), path[i + 1]]);
    else graph.links.push([path[i], path[i - 1]]);
    if (random.chance(0.3) && graph.links.at(-1)[1] === path[i - 1]) path.splice(i + 1, 0, path[i - 1], path[i]);
  }
  return withTurnedSegments(random, graph);
}
