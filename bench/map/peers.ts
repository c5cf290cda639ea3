/** The other aligners' command lines. */
import { mkdirSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { cached } from '../support/cache.js';
import { MATE_LENGTH } from '../support/illumina.js';
import { measure, type CommandLine } from '../support/measure.js';
import { bwaIndex, minibwaIndex } from '../support/peers.js';

export type Preset = 'map-hifi' | 'map-ont';

export function minimap2(preset: Preset, reference: string, reads: string): CommandLine {
  return ['minimap2', '-c', '-t', '2', '-x', preset, reference, reads];
}

export function minimap2Index(preset: Preset, fasta: string): Promise<string> {
  return cached(`${basename(fasta)}.${preset}.mmi`, (path) => measure(['minimap2', '-x', preset, '-d', path, fasta]));
}

export async function bwaMem(fasta: string, reads: readonly string[]): Promise<CommandLine> {
  return ['bwa', 'mem', '-t', '2', await bwaIndex(fasta), ...reads];
}

export async function minibwaMap(fasta: string, reads: readonly string[]): Promise<CommandLine> {
  return ['minibwa', 'map', '-t', '2', await minibwaIndex(fasta), ...reads];
}

/** Its index lies beside the FASTA file, so both get a folder. */
export async function strobealign(fasta: string, reads: readonly string[]): Promise<CommandLine> {
  const command = ['strobealign', '-t', '2', '-r', String(MATE_LENGTH)];
  const folder = await cached(`${basename(fasta)}.strobealign`, (path) => {
    mkdirSync(path);
    symlinkSync(fasta, join(path, 'reference.fa'));
    measure([...command, '--create-index', join(path, 'reference.fa')]);
  });
  return [...command, '--use-index', join(folder, 'reference.fa'), ...reads];
}

/** A peer's output, for judging its accuracy. It is kept with the inputs, since panmem cannot change it. */
export function peerOutput(name: string, command: CommandLine): Promise<string> {
  return cached(name, (path) => measure(command, path));
}
