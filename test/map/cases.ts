import { expect } from 'vitest';
import { addErrors } from '../../bench/support/noisy-reads.js';
import { parseRecords, PlainGraph } from '../../bench/support/plain-graph.js';
import { parseAlignments, untrueLines } from '../../bench/support/replay.js';
import { flip, orient, type TestGraph } from '../support/brute-force.js';
import { reportAlignments, textOf } from '../support/library.js';
import { toFasta, toGfa } from '../support/random-graph.js';

export const named = (sequences) => sequences.map((sequence, i) => ({ name: `r${i}`, sequence }));
export const reference = (...sequences) => sequences.map((sequence, i) => `>chr${i}\n${sequence}\n`).join('');
export const noisy = (letters, errorRate, random) => addErrors(letters, errorRate, random).read;
export const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

/** What `panmem map` prints for a graph and reads given as text or bytes. */
export const mapText = (graph, reads, options = {}) =>
  textOf(reportAlignments(Buffer.from(graph), Buffer.from(reads), { threads: 1, ...options }));

/** Each read's lines, all of which have been replayed and found true. */
export async function align(graph: TestGraph | string, sequences: string[], options = {}) {
  const [text, reads] = [typeof graph === 'string' ? graph : toGfa(graph), toFasta(named(sequences))];
  const lines = parseAlignments(await mapText(text, reads, options));
  expect(untrueLines(new PlainGraph(text), parseRecords(reads), lines)).toEqual([]);
  return sequences.map((_, i) => lines.filter(({ name }) => name === `r${i}`));
}

/** Up to `length` letters of a random walk, fewer if it meets a sink. */
export function walkLetters(random, graph: TestGraph, length: number): string {
  const nodes = orient(graph);
  let node = random.pick([...nodes.values()]);
  let letters = node.label.slice(random.below(node.label.length));
  while (letters.length < length && node.next.size > 0) {
    const step = random.pick([...node.next]);
    letters += nodes.get(step).label.slice(node.overlaps.get(step));
    node = nodes.get(step);
  }
  return letters.slice(0, length);
}

const SITE_KINDS = ['allele', 'allele', 'allele', 'deletion', 'inversion', 'cycle'];

/**
 * A row of sites, up to `spacing` letters apart: other alleles, deletions, inversions and cycles. The haplotype takes
 * each site's first allele once.
 */
export function variationGraph(random, sites: number, spacing: number, kinds = SITE_KINDS): TestGraph {
  const graph = { segments: [], links: [], paths: [[]] };
  const add = (longest) => {
    const name = `${graph.segments.length + 1}`;
    graph.segments.push({ name, label: random.letters(random.between(1, longest)) });
    return `>${name}`;
  };
  let before = add(spacing);
  graph.paths[0].push(before);
  for (let site = 0; site < sites; site++) {
    const kind = random.pick(kinds);
    const [own, after] = [add(random.pick([1, 1, 12])), add(spacing)];
    const other = kind === 'allele' ? add(random.pick([1, 1, 12])) : kind === 'inversion' ? flip(own) : undefined;
    graph.links.push([before, own], [own, after]);
    if (other) graph.links.push([before, other], [other, after]);
    else graph.links.push(kind === 'deletion' ? [before, after] : [own, own]);
    graph.paths[0].push(own, after);
    before = after;
  }
  return graph;
}

/** A graph whose links overlap by `overlap` letters: windows of one text, every other one beside a twin with a variant. */
export function overlapGraph(random, windows: number, overlap: number): TestGraph {
  const columns = [];
  for (let shared = random.letters(overlap); columns.length < windows;) {
    const tail = random.letters(overlap);
    const middles = times(1 + (columns.length % 2), () => random.letters(random.between(1, 20)));
    columns.push(middles.map((middle, row) => ({ name: `${columns.length}.${row}`, label: shared + middle + tail })));
    shared = tail;
  }
  const links = columns
    .slice(1)
    .flatMap((column, i) =>
      columns[i].flatMap((from) => column.map((to) => [`>${from.name}`, `>${to.name}`, overlap])),
    );
  return { segments: columns.flat(), links };
}

export const otherLetter = (letter) => (letter === 'A' ? 'C' : 'A');
/** The letters with another one at each of the positions. */
export const changedAt = (letters, ...positions) =>
  Array.from(letters, (letter, at) => (positions.includes(at) ? otherLetter(letter) : letter)).join('');
