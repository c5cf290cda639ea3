/** The other aligners' command lines. */
import { basename } from 'node:path';
import { cached } from '../support/cache.js';
import { missing, scratchFile } from '../support/data.js';
import { CommandFailure, measure, TIMED_OUT, within, type CommandLine, type Measurement } from '../support/measure.js';
import { bwaIndex, minibwaIndex } from '../support/peers.js';
import { IS_QUICK } from '../support/quick.js';

const LIMIT_SECONDS: number = IS_QUICK ? 5 : 120;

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

/** A peer's output, for judging its accuracy. It is kept with the inputs, since panmem cannot change it. */
export function peerOutput(name: string, command: CommandLine): Promise<string> {
  return cached(name, (path) => measure(command, path));
}

/** Each writes GAF, in segments' names, to standard output. */
const GRAPH_ALIGNERS: Record<string, (gfa: string, reads: string, areShort: boolean) => CommandLine> = {
  // It takes the format from the output's name, and logs to standard output.
  GraphAligner: (gfa, reads) => [
    ...['sh', '-c', 'GraphAligner -x vg -t 2 -g "$0" -f "$1" -a "$2" >&2 && cat "$2"'],
    ...[gfa, reads, scratchFile('GraphAligner.gaf')],
  ],
  minigraph: (gfa, reads, areShort) => ['minigraph', '-c', '--vc', '-t', '2', '-x', areShort ? 'sr' : 'lr', gfa, reads],
};

export function graphAlignersOnPath(): string[] {
  return Object.keys(GRAPH_ALIGNERS).filter((name) => missing([name]).length === 0);
}

/** One run on a graph's segments and links, or in words why it gave nothing. */
export async function runGraphAligner(
  name: string,
  graph: string,
  reads: string,
  areShort: boolean,
): Promise<Measurement | string> {
  const gfa = await cached(`${basename(graph).split('.')[0]}-without-haplotypes.gfa`, (path) =>
    measure(['zgrep', '^[SL]', graph], path),
  );
  try {
    return measure(within(LIMIT_SECONDS, GRAPH_ALIGNERS[name](gfa, reads, areShort)));
  } catch (error) {
    if (!(error instanceof CommandFailure)) throw error;
    console.error(error.message);
    return error.status === TIMED_OUT ? `over ${LIMIT_SECONDS} s` : 'fails';
  }
}
