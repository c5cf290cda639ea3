import { statSync } from 'node:fs';
import { available, sharedData } from './support/data.js';
import { measure, panmem, type CommandLine } from './support/measure.js';
import { megabytes, printTable, seconds } from './support/table.js';
import { COVID, MILLION_READS, readsOf } from './workloads.js';

const DRB1: string = sharedData('DRB1.gfa.gz');

/** A reader that takes nothing for ten seconds, and then everything. */
function intoSlowReader(command: CommandLine): CommandLine {
  return ['bash', '-c', 'set -o pipefail; "$@" | { sleep 10; cat; }', 'bash', ...command];
}

/** Peak memory where the input or the output is far larger than it. */
export async function run(): Promise<void> {
  if (!available('the memory figures', [COVID, DRB1])) return;
  const reads = await readsOf(COVID, MILLION_READS);
  const covid = (millions: number): CommandLine =>
    panmem('find', COVID, ...Array<string>(millions).fill(reads), '-t', 2);
  const long = await readsOf(DRB1, { count: 1, length: 10_000, substitutions: 0 });
  const row = (name: string, command: CommandLine, output?: string): string[] => {
    const result = measure(command, output);
    const bytes = statSync(result.output).size;
    return [
      name,
      bytes < 1e7 ? `${Math.round(bytes / 1e3)} kB` : megabytes(bytes / 1e6),
      seconds(result.seconds),
      megabytes(result.megabytes),
    ];
  };
  const compact = `${long}.gaf`;
  printTable(
    ['work, `-t 2`', 'output', 'time', 'peak memory'],
    [
      row('covid100, 1 M reads', covid(1)),
      row('covid100, 10 M reads', covid(10)),
      row('covid100, 10 M reads, into a pipe that stalls for 10 s', intoSlowReader(covid(10))),
      row('DRB1, one exact read of 10 kb', panmem('find', DRB1, long, '-t', 2)),
      row('the same with `--compact`', panmem('find', DRB1, long, '-t', 2, '--compact'), compact),
      row('`expand` of that', panmem('expand', DRB1, compact)),
    ],
  );
}
