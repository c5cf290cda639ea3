import { alternate, countLines, measure, panmem, type Measurement } from './measure.js';
import { cost, printTable, ratio, seconds } from './table.js';

/** Runs whose two thread counts take longer than this together are not repeated. */
const SLOW_SECONDS: number = 10;

export interface Find {
  readonly twoThreads: Measurement;
  readonly oneThread: Measurement;
  readonly mems: number;
}

export interface Race {
  readonly name: string;
  readonly ours: Find;
  readonly peer: string;
  readonly theirs: Measurement;
}

/** Times `panmem find` on two threads and on one, which must write the same bytes. The next call replaces the outputs. */
export function timeFind(...args: (string | number)[]): Find {
  const commands = [2, 1].map((threads) => panmem('find', ...args, '-t', threads));
  const [twoThreads, oneThread] = alternate(commands, 3, SLOW_SECONDS);
  measure(['cmp', oneThread.output, twoThreads.output]);
  return { twoThreads, oneThread, mems: countLines(twoThreads.output) };
}

export const RACE_COLUMNS: readonly string[] = [
  'MEMs',
  '`-t 2`',
  '`-t 1`',
  'peer',
  "peer's run",
  'ratio, `-t 2`',
  'ratio, `-t 1`',
];

export function printRaces(title: string, races: readonly Race[]): void {
  printTable(
    [title, ...RACE_COLUMNS],
    races.map(({ name, ours: { twoThreads, oneThread, mems }, peer, theirs }) => [
      ...[name, mems, cost(twoThreads), seconds(oneThread.seconds), `\`${peer}\``, cost(theirs)],
      ...[`**${ratio(theirs.seconds / twoThreads.seconds)}**`, ratio(theirs.seconds / oneThread.seconds)],
    ]),
  );
}
