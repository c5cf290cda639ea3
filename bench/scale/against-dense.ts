import { rmSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { alternate, measure, panmem, requireSameOutput, within, type Timing } from '../support/measure.js';
import { megabytes, printTable, ratioOf, seconds, type Row } from '../support/table.js';
import type { LargeInput } from './large-input.js';

const DENSE_INDEX: string = fileURLToPath(new URL('./dense-index.js', import.meta.url));
const INDEX_SECONDS: number = 900;

const less = (run: Timing, loading: Timing): Timing => ({
  ...run,
  rounds: run.rounds.map((seconds) => seconds - loading.seconds),
});

/** What searching the input's sampled index costs, beside one with every seed. */
export function printAgainstDense({ fasta, index, short, long }: LargeInput): void {
  const dense = `${index}.dense`;
  measure(within(INDEX_SECONDS, [process.execPath, DENSE_INDEX, fasta, dense]));
  if (statSync(dense).size < 1.5 * statSync(index).size) throw new Error('the two indexes are of one form');
  const timeBoth = (command: string, ...rest: string[]): Timing[] =>
    alternate([index, dense].map((file) => panmem(command, file, ...rest, '-t', 2)));
  const loading = timeBoth('find', '/dev/null');
  const row = (name: string, command: string, ...rest: string[]): Row => {
    const runs = timeBoth(command, ...rest);
    requireSameOutput(runs);
    const searching = ratioOf(less(runs[0], loading[0]), less(runs[1], loading[1]));
    return [name, ...runs.map((run) => seconds(run.seconds)), ratioOf(runs[0], runs[1]), searching];
  };
  printTable(
    ['`-t 2`', 'sampled', `dense, ${megabytes(statSync(dense).size / 1e6)}`, 'time, of the dense', 'without loading'],
    [
      row('super, short reads', 'find', short.path, '--mode', 'super'),
      row('super, short reads, `--format bed`', 'find', short.path, '--mode', 'super', '--format', 'bed'),
      row('super, long reads', 'find', long.path, '--mode', 'super'),
      row('`map`, short reads', 'map', short.path),
      row('`map`, long reads', 'map', long.path),
    ],
  );
  rmSync(dense);
}
