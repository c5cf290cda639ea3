/** The other tools' command lines. Each one's index is built here, outside the timing of its search. */
import { mkdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { cached } from './cache.js';
import { scratchFile } from './data.js';
import { measure, measureOnce, type CommandLine, type Measurement } from './measure.js';

export { measureOnce };

/** Builds bwa's index of a FASTA file, once in a run, and says what that cost. */
export function bwaIndex(fasta: string): { prefix: string; build: Measurement } {
  const prefix = scratchFile(`${basename(fasta)}.bwa`);
  return { prefix, build: measureOnce(['bwa', 'index', '-p', prefix, fasta]) };
}

export function fastmap(fasta: string, reads: string, minLength: number = 20): CommandLine {
  return ['bwa', 'fastmap', '-l', String(minLength), bwaIndex(fasta).prefix, reads];
}

export async function minibwaFastmap(fasta: string, reads: string): Promise<CommandLine> {
  const folder = await cached(`${basename(fasta)}.minibwa`, (path) => {
    mkdirSync(path);
    measure(['minibwa', 'index', '-t', '2', fasta, join(path, 'index')]);
  });
  return ['minibwa', 'fastmap', '-b', '64', '-l', '20', join(folder, 'index'), reads];
}

export async function ropebwt3Mem(fasta: string, reads: string): Promise<CommandLine> {
  const index = await cached(`${basename(fasta)}.fmd`, (path) =>
    measure(['ropebwt3', 'build', '-t', '2', '-d', fasta], path),
  );
  return ['ropebwt3', 'mem', '-t', '2', '-l', '20', index, reads];
}

export function eMem(reference: string, reads: string): CommandLine {
  return ['e-mem', '-n', '-b', '-l', '20', '-t', '2', reference, reads];
}
