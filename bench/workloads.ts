import { execFileSync } from 'node:child_process';
import { bacterium, scratchFile, sharedData } from './support/data.js';
import type { CommandLine } from './support/measure.js';
import { readSequences, simulateReads, writeFasta, type ReadRecipe } from './support/sequences.js';

export const K12: string = bacterium('E.Coli', 'MG1655-K12');
export const DH1: string = bacterium('E.Coli', 'DH1');
export const COVID: string = sharedData('covid100.gfa.gz');
export const MILLION_READS: ReadRecipe = { count: 1_000_000 };

const made: Map<string, Promise<string>> = new Map();

/** Makes a scratch file the first time that it is asked for. */
function once(key: unknown, make: (path: string) => Promise<string>): Promise<string> {
  const text = JSON.stringify(key);
  if (!made.has(text)) made.set(text, make(scratchFile(`workload${made.size}`)));
  return made.get(text) as Promise<string>;
}

/** A genome, or a graph's haplotypes, as plain FASTA: what the peers can read. */
export function fastaOf(source: string): Promise<string> {
  return once(source, async (path) => writeFasta(path, await readSequences(source)));
}

export function readsOf(source: string, recipe: ReadRecipe): Promise<string> {
  return once([source, recipe], async (path) => simulateReads(path, await readSequences(source), recipe));
}

export function gzipped(file: string): Promise<string> {
  return once(['gzip', file], async (path) => {
    execFileSync('sh', ['-c', 'gzip -c "$0" > "$1"', file, path]);
    return path;
  });
}

/** `bwa fastmap` on a graph's haplotypes. Its index is built here, outside the timing. */
export async function fastmap(graph: string, reads: string): Promise<CommandLine> {
  const prefix = await once(['bwa', graph], async (path) => {
    execFileSync('bwa', ['index', '-p', path, await fastaOf(graph)], { stdio: 'ignore' });
    return path;
  });
  return ['bwa', 'fastmap', '-l', '20', prefix, reads];
}

export function eMem(reference: string, reads: string): CommandLine {
  return ['e-mem', '-n', '-b', '-l', '20', '-t', '2', reference, reads];
}
