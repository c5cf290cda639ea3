/** The benchmark's judges, for one output at a time: what a change to the mapper is tuned with. */
import { resolve } from 'node:path';
import { Argument, Command } from 'commander';
import { printTable } from '../support/table.js';
import { percent } from './accuracy.js';
import { CALLING_CASES } from './calling-cases.js';
import { countErrors, ERROR_COLUMNS, wrongCalls } from './calls.js';
import { GAP_COLUMNS, gapCells, longGaps, primaryLines } from './gaps.js';
import { bandName, BANDS, claimedIn, inBand, isMisplaced, placementsIn, tallyOf } from './placement.js';

async function printPlacement(file: string): Promise<void> {
  const tally = await tallyOf(file);
  const { reads, unmapped, proper, mapped, misplaced } = tally;
  const share = (count: number): string => `${count} (${percent(count, reads, 3)})`;
  printTable(
    ['reads', 'unmapped', 'misplaced', 'quality 20', 'of those, misplaced', 'quality 30', 'proper'],
    [
      [
        ...[reads, unmapped, inBand(misplaced, 0), share(inBand(mapped, 20)), inBand(misplaced, 20)],
        ...[share(inBand(mapped, 30)), share(proper)],
      ],
    ],
  );
  printTable(
    ['quality', ...BANDS.map(bandName)],
    [
      ['reads', ...BANDS.map((band) => inBand(mapped, ...band))],
      ['misplaced', ...BANDS.map((band) => inBand(misplaced, ...band))],
      ['claimed', ...BANDS.map((band) => claimedIn(tally, band).toFixed(1))],
    ],
  );
}

async function listLines(
  file: string,
  { misplaced, improper }: { misplaced?: string; improper?: true },
): Promise<void> {
  for await (const placement of placementsIn(file)) {
    const { quality, isProper, fields } = placement;
    if (improper ? !isProper : quality >= Number(misplaced) && isMisplaced(placement)) console.log(fields.join('\t'));
  }
}

const program = new Command('node dist/bench/map/judge.js');
program
  .command('placement')
  .description('count the simulated reads that SAM, PAF or GAF misplaces, by quality')
  .argument('<file>')
  .option('--misplaced <quality>', 'list the misplaced lines of this quality or more, instead')
  .option('--improper', 'list the lines that are in no proper pair, instead')
  .action((file, options) => (options.misplaced || options.improper ? listLines(file, options) : printPlacement(file)));
program
  .command('calls')
  .description("call variants from SAM or BAM of a donor's pairs, and count the errors")
  .addArgument(new Argument('<donor>').choices(Object.keys(CALLING_CASES)))
  .argument('<file>')
  .option('--list', 'list the false and the missed variants too')
  .action(async (donor, file, { list }) => {
    const wrong = wrongCalls(resolve(file), await CALLING_CASES[donor].inputs());
    if (list) for (const { fault, position, ref, alt } of wrong) console.log([fault, position, ref, alt].join('\t'));
    printTable(ERROR_COLUMNS, [countErrors(wrong).map(({ cell }) => cell)]);
  });
program
  .command('gaps')
  .description('count the long gaps that stay the same when reads are turned and trimmed')
  .argument('<paf>')
  .argument('<turned-paf>')
  .option('--list', 'list the gaps that only one file has too')
  .action((file, turned, { list }) => {
    const [lines, again] = [primaryLines(file), primaryLines(turned)];
    const gaps = [longGaps(lines), longGaps(again)];
    const only = gaps.flatMap((own, i) =>
      [...own].flatMap((gap) => (gaps[1 - i].has(gap) ? [] : [`${gap}\t${'+-'[i]}`])),
    );
    if (list) console.log(only.sort().join('\n'));
    printTable(GAP_COLUMNS, [gapCells(lines, again)]);
  });
await program.parseAsync();
