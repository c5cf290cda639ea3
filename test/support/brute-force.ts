// The definition of a MEM, read literally and computed on strings. It shares no code with the product.

export interface TestGraph {
  segments: { name: string; label: string }[];
  /** Pairs of steps such as `>a` and `<b`. */
  links: [string, string][];
  /** Haplotypes, as lists of steps. */
  paths?: string[][];
}

export interface TestMem {
  start: number;
  end: number;
  walk: string[];
  offset: number;
}

export const normalize = (text) =>
  text
    .toUpperCase()
    .replaceAll('U', 'T')
    .replace(/[^ACGT]/g, 'N');
export const reverseComplement = (text) =>
  [...normalize(text)]
    .reverse()
    .map((letter) => 'TGCAN'['ACGTN'.indexOf(letter)])
    .join('');
export const flip = (step) => (step[0] === '>' ? '<' : '>') + step.slice(1);

/** Each oriented node's label, successors and predecessors. */
export function orient(graph: TestGraph, strand = 'both') {
  const nodes = new Map();
  const add = (step, label) => nodes.set(step, { label, next: new Set(), previous: new Set() });
  for (const { name, label } of graph.segments) {
    add(`>${name}`, normalize(label));
    if (strand === 'both') add(`<${name}`, reverseComplement(label));
  }
  for (const [from, to] of graph.links.flatMap(([a, b]) => [
    [a, b],
    [flip(b), flip(a)],
  ])) {
    if (!nodes.has(from) || !nodes.has(to)) continue;
    nodes.get(from).next.add(to);
    nodes.get(to).previous.add(from);
  }
  return nodes;
}

function compareSteps(a, b) {
  const [nameA, nameB] = [Buffer.from(a.slice(1)), Buffer.from(b.slice(1))];
  return nameA.length - nameB.length || Buffer.compare(nameA, nameB) || +(a[0] === '<') - +(b[0] === '<');
}

function compareMems(a, b) {
  let order = a.start - b.start || a.end - b.end || compareSteps(a.walk.at(-1), b.walk.at(-1)) || a.stop - b.stop;
  for (let back = 2; order === 0 && back <= a.walk.length; back++)
    order = compareSteps(a.walk.at(-back), b.walk.at(-back));
  return order;
}

/** Thrown when a random graph has too many matches to list; a property test then draws another. */
export class TooManyMatches extends Error {}

/** Every MEM of one query, in output order. */
export function bruteForce(
  graph: TestGraph,
  text: string,
  { minLength = 20, strand = 'both', mode = 'all', span = 0, maxSteps = Infinity } = {},
): TestMem[] {
  const query = normalize(text);
  const nodes = orient(mode === 'node' ? { ...graph, links: [] } : graph, strand);
  const matches = (position, letter) => letter !== 'N' && query[position] === letter;
  const endCounts = (extension, position) =>
    ![...extension].some((letter) => matches(position, letter)) || (mode === 'all' && extension.size >= 2);
  const letters = (steps, at) => new Set([...steps].map((step) => nodes.get(step).label.at(at)));

  let mems = [];
  let steps = 0;
  for (let start = 0; start < query.length; start++) {
    for (const [first, { label: firstLabel, previous }] of nodes) {
      for (let offset = 0; offset < firstLabel.length; offset++) {
        if (!matches(start, firstLabel[offset])) continue;
        if (!endCounts(offset > 0 ? new Set(firstLabel[offset - 1]) : letters(previous, -1), start - 1)) continue;
        const open = [{ walk: [first], stop: offset + 1, end: start + 1 }];
        while (open.length > 0) {
          if (++steps > maxSteps) throw new TooManyMatches();
          const { walk, stop, end } = open.pop();
          const { label, next } = nodes.get(walk.at(-1));
          const right = stop < label.length ? new Set(label[stop]) : letters(next, 0);
          if (end - start >= minLength && endCounts(right, end)) mems.push({ start, end, walk, offset, stop });
          if (stop < label.length) {
            if (matches(end, label[stop])) open.push({ walk, stop: stop + 1, end: end + 1 });
            continue;
          }
          for (const step of next) {
            if (matches(end, nodes.get(step).label[0])) open.push({ walk: [...walk, step], stop: 1, end: end + 1 });
          }
        }
      }
    }
  }
  if (mode === 'super') {
    const intervals = [...new Map(mems.map((mem) => [`${mem.start}-${mem.end}`, mem])).values()];
    const inside = (a, b) => b.start <= a.start && a.end <= b.end && b.end - b.start > a.end - a.start;
    mems = mems.filter((mem) => !intervals.some((other) => inside(mem, other)));
  }
  return mems
    .filter((mem) => span === 0 || mem.walk.length === span)
    .sort(compareMems)
    .map(({ start, end, walk, offset }) => ({ start, end, walk, offset }));
}

/** The GAF that `find` must print for reads given as `{ name, sequence }`. */
export function bruteForceGaf(graph: TestGraph, reads, options): string {
  const nodes = orient(graph);
  return reads
    .flatMap(({ name, sequence }) =>
      bruteForce(graph, sequence, options).map(({ start, end, walk, offset }) => {
        const walkLength = walk.reduce((sum, step) => sum + nodes.get(step).label.length, 0);
        const length = end - start;
        const columns = [name, sequence.length, start, end, '+', walk.join(''), walkLength, offset, offset + length];
        return `${[...columns, length, length, 255, `cg:Z:${length}=`].join('\t')}\n`;
      }),
    )
    .join('');
}
