import { available, scratchFile } from '../support/data.js';
import { measure, panmem } from '../support/measure.js';
import { IS_QUICK } from '../support/quick.js';
import { printTable, ratio, type Row } from '../support/table.js';
import { percent } from './accuracy.js';
import { CALLING_CASES } from './calling-cases.js';
import { countErrors, ERROR_COLUMNS, wrongCalls } from './calls.js';
import { bwaMem, peerOutput } from './peers.js';
import { tallyOf } from './placement.js';

async function rowsOf(donor: string): Promise<Row[]> {
  const { name, needs, inputs } = CALLING_CASES[donor];
  if (!available(name, [...needs, 'bwa', 'samtools', 'bcftools'])) return [];
  const truth = await inputs();
  const { reference, graph, pairs } = truth;
  const outputs = [
    await peerOutput(`${donor}-calls${IS_QUICK ? '-quick' : ''}.bwa.sam`, await bwaMem(reference, pairs)),
    measure(panmem('map', ...graph, ...pairs, '--paired', '--format', 'sam', '-t', 2), scratchFile('calls.sam')).output,
  ];
  const [theirs, ours] = outputs.map((sam) => countErrors(wrongCalls(sam, truth)));
  const proper = (await Promise.all(outputs.map(tallyOf))).map(({ proper, reads }) => percent(proper, reads, 2));
  const ourCells = ours.map(({ count, cell }, kind) => `${cell}, **${ratio(count / theirs[kind].count)}**`);
  return [
    [name, '`bwa mem`', ...theirs.map(({ cell }) => cell), proper[0]],
    ['', 'panmem', ...ourCells, proper[1]],
  ];
}

/** The errors of bcftools' calls from panmem's alignments, and from bwa's. */
export async function run(): Promise<void> {
  const rows: Row[] = [];
  for (const donor of Object.keys(CALLING_CASES)) rows.push(...(await rowsOf(donor)));
  printTable(['pairs', 'mapper', ...ERROR_COLUMNS, 'proper'], rows);
}
