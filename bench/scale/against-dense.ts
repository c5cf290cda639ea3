import { rmSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { alternate, measure, panmem, requireSameOutput, within } from '../support/measure.js';
import { megabytes, printTable, ratioOf, seconds, type Row } from '../support/table.js';
import type { LargeInput } from './large-input.js';

const DENSE_INDEX: string = fileURLToPath(new URL('./dense-index.js', import.meta.url));
const INDEX_SECONDS: number = 900;

/** What searching the input's sampled index costs, beside one with every seed. */
export function printAgainstDense({ fasta, index, short, long }: LargeInput): void {
  const dense = `${index}.dense`;
  measure(within(INDEX_SECONDS, [process.execPath, DENSE_INDEX, fasta, dense]));
  if (statSync(dense).size < 1.5 * statSync(index).size) throw new Error('the two indexes are of one form');
  const row = (name: string, command: string, ...rest: string[]): Row => {
    const runs = alternate([index, dense].map((file) => panmem(command, file, ...rest, '-t', 2)));
    requireSameOutput(runs);
    return [name, ...runs.map((run) => seconds(run.seconds)), ratioOf(runs[0], runs[1])];
  };
  // The smaller index loads sooner, which would hide the searches of a short run.
  const [manyShort, manyLong] = [short, long].map(({ path }) => Array<string>(5).fill(path));
  printTable(
    ['560 Mbp, `-t 2`', 'sampled', `dense, ${megabytes(statSync(dense).size / 1e6)}`, 'time, of the dense'],
    [
      row('no reads', 'find', '/dev/null'),
      row('super, short reads', 'find', short.path, '--mode', 'super'),
      row('super, `--format bed`, short reads five times', 'find', ...manyShort, '--mode', 'super', '--format', 'bed'),
      row('super, long reads five times', 'find', ...manyLong, '--mode', 'super'),
      row('`map`, short reads', 'map', short.path),
      row('`map`, long reads five times', 'map', ...manyLong),
    ],
  );
  rmSync(dense);
}
