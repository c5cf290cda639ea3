/** The graphs and reads on which `map` is measured. */
import { basename } from 'node:path';
import { cached } from '../support/cache.js';
import { sharedData } from '../support/data.js';
import { HAPLOTYPES, humanSequence } from '../support/human-inputs.js';
import { noisyReads, writeRecords, type NoisyRecipe } from '../support/noisy-reads.js';
import { PlainGraph, readBytes } from '../support/plain-graph.js';
import { writePopulationGfa } from '../support/population-gfa.js';
import { simulatePopulation } from '../support/population.js';
import { repeatReference } from './repeats.js';

export const MHC: string = sharedData('MHC.gfa.gz');
export const LPA: string = sharedData('LPA.gfa.gz');
export const HIFI: string = sharedData('chr20-hifi.fa.gz');
export const NANOPORE: string = sharedData('chr20-ont.fa.gz');

let lastRead: { path: string; graph: PlainGraph } | undefined;

/** Rows that follow each other often share a graph, so the last one is kept. */
export function plainGraph(path: string): PlainGraph {
  if (lastRead?.path !== path) lastRead = { path, graph: new PlainGraph(readBytes(path)) };
  return lastRead.graph;
}

export function noisyReadsOf(graph: string, recipe: NoisyRecipe): Promise<string> {
  const words = Object.values(recipe).map((value) => String(value).replace(/[^\w.]/g, ''));
  return cached(`${basename(graph).split('.')[0]}-noisy-${words.join('-')}.fa`, (path) =>
    writeRecords(path, noisyReads(plainGraph(graph), recipe)),
  );
}

/** A graph's first haplotype as FASTA: what minimap2 gets in its place. */
export function firstHaplotypeOf(graph: string): Promise<string> {
  return cached(`${basename(graph).split('.')[0]}-first-haplotype.fa`, (path) => {
    const plain = plainGraph(graph);
    const [{ name, steps }] = plain.haplotypes;
    writeRecords(path, [[name, Array.from(steps(), (step) => plain.label(step)).join('')]]);
  });
}

/** The simulated graph of the first 5 Mbp of chromosome X. */
export function smallHumanGraph(): Promise<string> {
  return cached(`chrX5-${HAPLOTYPES}.gfa`, async (path) => {
    const sequence = (await humanSequence('chrX')).subarray(0, 5e6);
    writePopulationGfa(path, [['chrX', simulatePopulation(sequence, HAPLOTYPES)]]);
  });
}

export function referenceWithRepeats(): Promise<string> {
  return cached('repeats.fa', async (path) =>
    writeRecords(path, repeatReference((await humanSequence('chrX7')).toString('latin1'))),
  );
}
