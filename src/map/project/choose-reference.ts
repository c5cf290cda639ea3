// Which sequences of a graph are the reference.
import { optionName, UsageError } from '../../errors.js';
import type { Graph } from '../../graph/graph.js';
import {
  haplotypeCount,
  haplotypeName,
  nameCount,
  requireStarts,
  type Haplotypes,
} from '../../haplotypes/haplotypes.js';
import { chooseNames } from '../../haplotypes/positions/choose.js';
import { shortList } from '../../io/numbers.js';
import { referenceOfSegments, type Reference } from './reference.js';
import { sharingNames, traceLines, tracedReference } from './trace-reference.js';

const LISTED_NAMES: number = 20;

/** A graph, with what is known of its lines. */
export interface ReferenceSource {
  readonly graph: Graph;
  readonly haplotypes: Haplotypes;
  /** 0 if the lines only stand in for paths, as an rGFA's do. */
  readonly pathCount: number;
}

/** The `sample#haplotype` or `sample` that a name begins with, if it has either. */
function genomeOf(name: string): string | undefined {
  return /^[^#]*#[^#]*(?=#)|^[^#]*(?=#)/.exec(name)?.[0];
}

function namesOf(haplotypes: Haplotypes): string[] {
  return Array.from({ length: nameCount(haplotypes) }, (_, name) => haplotypeName(haplotypes, name));
}

/** For each genome, the shortest value of `onto` that chooses it alone. Likely references come first. */
function ontoChoices(names: readonly string[]): string {
  const genomes = [...new Set(names.map((name) => genomeOf(name) ?? name))];
  const bySample = new Map<string, string[]>();
  for (const genome of genomes) {
    const sample = genome.split('#')[0];
    bySample.set(sample, [...(bySample.get(sample) ?? []), genome]);
  }
  const choices = [...bySample].toSorted(([, a], [, b]) => Math.min(2, a.length) - Math.min(2, b.length));
  const values = choices.flatMap(([sample, its]) => (its.length === 1 ? [sample] : its));
  return shortList(values, LISTED_NAMES, (value) => JSON.stringify(value));
}

function notOneGenome(reason: string, names: readonly string[]): UsageError {
  const onto = optionName('onto');
  return new UsageError(`the reference must be of one genome, but ${reason}; ${onto} could be ${ontoChoices(names)}`);
}

/** Earlier index files, and lines that `subranges` has joined, do not say which are `P` lines. A `W` line's name has two `#`. */
function namesOfPLines({ haplotypes, pathCount }: ReferenceSource, names: readonly string[]): Uint8Array {
  const { lineNames, lineMayBeSubrange } = haplotypes;
  const isKnown = lineMayBeSubrange?.includes(1);
  const chosen = new Uint8Array(names.length);
  lineNames.forEach((name, line) => {
    if (isKnown ? lineMayBeSubrange?.[line] : pathCount > 0 && !/#.*#/s.test(names[name])) chosen[name] = 1;
  });
  return chosen;
}

function referenceOnto(source: ReferenceSource, onto: readonly string[]): Reference {
  const { graph, haplotypes } = source;
  const chosen = chooseNames(haplotypes, onto);
  const names = namesOf(haplotypes).filter((_, name) => chosen[name]);
  const genomes = new Set(names.map(genomeOf));
  const [first, second] = [...genomes].filter((genome) => genome !== undefined);
  if (second !== undefined) throw notOneGenome(`${JSON.stringify(first)} and ${JSON.stringify(second)} are two`, names);
  const trace = traceLines(graph, haplotypes, chosen);
  // Chromosomes may share some repeats, but only copies of one sequence share most of their letters.
  const copies = genomes.has(undefined) ? sharingNames(graph, haplotypes, trace, 0.5) : undefined;
  if (copies) throw notOneGenome(`${copies} share most of their letters`, names);
  return tracedReference(graph, haplotypes, trace);
}

/**
 * The haplotypes that `onto` chooses. Without it, the `P` lines if no two share a segment, or else the segments of a graph
 * without links. O(steps and letters of the reference + edges).
 */
export function chooseReference(source: ReferenceSource, onto: readonly string[]): Reference {
  if (onto.length > 0) return referenceOnto(source, onto);
  const { graph, haplotypes } = source;
  const names = namesOf(haplotypes);
  const chosen = namesOfPLines(source, names);
  let fault = 'it has no P lines';
  if (chosen.includes(1)) {
    requireStarts(haplotypes);
    const trace = traceLines(graph, haplotypes, chosen);
    const sharing = sharingNames(graph, haplotypes, trace, 0);
    if (!sharing) return tracedReference(graph, haplotypes, trace);
    fault = `its P lines ${sharing} share segments`;
  }
  if (graph.edgeTargets.length === 0) return referenceOfSegments(graph);
  if (haplotypeCount(haplotypes) === 0) {
    throw new UsageError(
      'the graph has links and no haplotypes (P or W lines), so there is no reference to give alignments on; ' +
        `add the reference as a P line, or use ${optionName('format', 'gaf')}`,
    );
  }
  throw new UsageError(
    `the graph's reference is not known, since ${fault}; choose it with ${optionName('onto')}, which could be ` +
      ontoChoices(names),
  );
}
