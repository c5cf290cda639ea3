import { basename } from 'node:path';
import { scratchFile } from './data.js';
import { measure, type CommandLine, type Measurement } from './measure.js';

const measured: Map<string, Measurement> = new Map();

/** Runs a slow command the first time that any row or section asks for it. Its output stays to the end. */
export function measureOnce(command: CommandLine): Measurement {
  const key = JSON.stringify(command);
  if (!measured.has(key)) measured.set(key, measure(command, scratchFile(`once${measured.size}`)));
  return measured.get(key) as Measurement;
}

/** Builds bwa's index of a FASTA file, once in a run, and says what that cost. */
export function bwaIndex(fasta: string): { prefix: string; build: Measurement } {
  const prefix = scratchFile(`${basename(fasta)}.bwa`);
  return { prefix, build: measureOnce(['bwa', 'index', '-p', prefix, fasta]) };
}

/** `bwa fastmap`, whose index is built here, outside the timing. */
export function fastmap(fasta: string, reads: string, minLength: number = 20): CommandLine {
  return ['bwa', 'fastmap', '-l', String(minLength), bwaIndex(fasta).prefix, reads];
}
