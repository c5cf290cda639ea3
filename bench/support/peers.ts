/** The other tools' command lines. Each one's index is built here, outside the timing of its search. */
import { mkdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { cached } from './cache.js';
import { measure, type CommandLine } from './measure.js';

/** The prefix of an index of several files, which `command` writes. */
export async function cachedIndex(name: string, command: (prefix: string) => CommandLine): Promise<string> {
  const folder = await cached(name, (path) => {
    mkdirSync(path);
    measure(command(join(path, 'index')));
  });
  return join(folder, 'index');
}

export function bwaIndex(fasta: string): Promise<string> {
  return cachedIndex(`${basename(fasta)}.bwa`, (prefix) => ['bwa', 'index', '-p', prefix, fasta]);
}

export function minibwaIndex(fasta: string): Promise<string> {
  return cachedIndex(`${basename(fasta)}.minibwa`, (prefix) => ['minibwa', 'index', '-t', '2', fasta, prefix]);
}

export async function fastmap(fasta: string, reads: string, minLength: number = 20): Promise<CommandLine> {
  return ['bwa', 'fastmap', '-l', String(minLength), await bwaIndex(fasta), reads];
}

export async function minibwaFastmap(fasta: string, reads: string): Promise<CommandLine> {
  return ['minibwa', 'fastmap', '-b', '64', '-l', '20', await minibwaIndex(fasta), reads];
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
