import { alternate, countLines, panmem, requireSameOutput, type CommandLine, type Timing } from './measure.js';
import { IS_QUICK } from './quick.js';
import { cost, printTable, ratioOf, seconds, type Row } from './table.js';

export interface Peer {
  readonly name: string;
  readonly command: CommandLine;
}

export interface Search {
  readonly name: string;
  /** Of `panmem find`. */
  readonly args: readonly (string | number)[];
  readonly peers: readonly Peer[];
  /** Throws unless our output is right. It gets the two outputs' files. */
  check(ours: string, theirs: string, peer: Peer): Promise<void> | void;
}

const RACE_COLUMNS: readonly string[] = [
  'lines',
  '`-t 2`',
  '`-t 1`',
  'peer',
  "peer's run",
  'ratio, `-t 2`',
  'ratio, `-t 1`',
];

/**
 * Alternates searches, on two threads and on one, with their peers, and gives a row for each search and peer. A peer
 * that several of them name runs once a round.
 */
export async function race(...searches: Search[]): Promise<Row[]> {
  const peers = [...new Set(searches.flatMap((search) => search.peers))];
  const ours = searches.flatMap(({ args }) => [2, 1].map((threads) => panmem('find', ...args, '-t', threads)));
  // A virtual machine may take back memory that lies idle during a slow peer's run, and the next run pays for it.
  const warmUp = panmem('find', searches[0].args[0], '/dev/null', ...searches[0].args.slice(2));
  const [, ...timings] = alternate([warmUp, ...ours, ...peers.map(({ command }) => command)]);
  const timingOf = (peer: Peer): Timing => timings[ours.length + peers.indexOf(peer)];
  const rows: Row[] = [];
  for (const [i, search] of searches.entries()) {
    const [two, one] = timings.slice(2 * i);
    requireSameOutput([two, one]);
    const cells = [search.name, countLines(two.output), cost(two), seconds(one.seconds)];
    for (const peer of search.peers) {
      const theirs = timingOf(peer);
      await search.check(two.output, theirs.output, peer);
      rows.push([...cells, `\`${peer.name}\``, cost(theirs), ratioOf(theirs, two), ratioOf(theirs, one)]);
    }
  }
  return rows;
}

export function printRaces(title: string, rows: readonly Row[]): void {
  printTable([title, ...RACE_COLUMNS], rows);
}

export function requireLines(what: string, output: string, expected: number): void {
  const found = countLines(output);
  if (found !== expected) throw new Error(`${what}: ${found} lines, where there are ${expected}`);
}

/** A recorded number holds for the full set of reads only. */
export function requireRecordedLines(what: string, output: string, expected: number): void {
  if (!IS_QUICK) requireLines(what, output, expected);
}
