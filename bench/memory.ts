import { statSync } from 'node:fs';
import { pairsOfChromosome20 } from './map/pair-inputs.js';
import { available, CHROMOSOME_20, scratchFile, sharedData } from './support/data.js';
import { humanFasta } from './support/human-inputs.js';
import { measure, panmem, pipeline, type CommandLine } from './support/measure.js';
import { sized } from './support/quick.js';
import { savedIndex } from './support/saved-index.js';
import { megabytes, printTable } from './support/table.js';
import { DH1, K12, SHORT_READS, readsOf } from './workloads.js';

const DRB1: string = sharedData('DRB1.gfa.gz');

/** A reader that takes nothing for three seconds, and then everything. */
function intoSlowReader(command: CommandLine): CommandLine {
  return pipeline('"$@" | { sleep 3; cat; }', ...command);
}

function row(name: string, command: CommandLine, output?: string): string[] {
  const result = measure(command, output);
  const bytes = statSync(result.output).size;
  return [name, bytes < 1e7 ? `${Math.round(bytes / 1e3)} kB` : megabytes(bytes / 1e6), megabytes(result.megabytes)];
}

async function manyReadsRows(): Promise<string[][]> {
  if (!available('the rows for many reads', [K12, DH1])) return [];
  const reads = await readsOf(DH1, SHORT_READS);
  const find = (times: number): CommandLine => panmem('find', K12, ...Array<string>(times).fill(reads), '-t', 2);
  return [
    row('E. coli, 200,000 reads', find(1)),
    row('E. coli, 2 M reads', find(10)),
    row('E. coli, 200,000 reads, into a pipe that stalls for 3 s', intoSlowReader(find(1))),
  ];
}

async function pairRows(): Promise<string[][]> {
  if (!available('the rows for pairs', [CHROMOSOME_20])) return [];
  const [index, pairs] = [savedIndex(await humanFasta('chr20')).path, await pairsOfChromosome20(sized(100_000))];
  const map = (times: number): CommandLine =>
    panmem('map', index, ...Array.from({ length: times }, () => pairs).flat(), '--paired', '--format', 'bam', '-t', 2);
  return [row('`map` on chr20, 100,000 pairs to BAM', map(1)), row('the same, 1 M pairs', map(10))];
}

async function oneReadRows(): Promise<string[][]> {
  if (!available('the rows for one read', [DRB1])) return [];
  const long = await readsOf(DRB1, { count: 1, length: sized(10_000), substitutions: 0 });
  const compact = scratchFile('compact.gaf');
  return [
    row('DRB1, one exact read of 10 kb', panmem('find', DRB1, long, '-t', 2)),
    row('the same with `--compact`', panmem('find', DRB1, long, '-t', 2, '--compact'), compact),
    row('`expand` of that', panmem('expand', DRB1, compact)),
  ];
}

/** Peak memory where the input or the output is far larger than it. */
export async function run(): Promise<void> {
  printTable(
    ['work, `-t 2`', 'output', 'peak memory'],
    [...(await manyReadsRows()), ...(await oneReadRows()), ...(await pairRows())],
  );
}
