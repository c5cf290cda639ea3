import { statSync } from 'node:fs';
import { available, CHROMOSOME_X } from './support/data.js';
import { humanFasta, humanGraph, humanReads, humanSequence, READS, type ReadSet } from './support/human-inputs.js';
import {
  areEqual,
  bedIntervals,
  checkIntervals,
  fastmapIntervals,
  gafIntervals,
  type Agreement,
} from './support/intervals.js';
import { alternate, measureOnce, panmem } from './support/measure.js';
import { bwaIndex, fastmap, minibwaFastmap, ropebwt3Mem } from './support/peers.js';
import { printRaces, timeFind, type Find, type Race } from './support/race.js';
import { savedIndex } from './support/saved-index.js';
import { bytesABase, cost, megabytes, printTable, ratio, seconds } from './support/table.js';

const CHECKED_READS: number = 100_000;
const MAX_OCC: number = 10;
const SUPER: readonly string[] = ['-k', '20', '--mode', 'super'];

interface Work {
  readonly name: string;
  readonly on: 'linear' | 'graph';
  readonly reads: ReadSet;
  readonly options: readonly string[];
  /** What a peer's SMEMs on the linear sequence prove about our matches. */
  readonly agree: Agreement;
  /** Whether the peers that Debian lacks run too. They would double the section's time if they ran on every row. */
  readonly hasAllPeers?: boolean;
}

/** The graph holds the linear sequence, so each SMEM there lies within one of the graph's. */
const coverTheirs: Agreement = (ours, theirs) =>
  theirs.every((smem) => ours.some(({ start, end }) => start <= smem.start && end >= smem.end));

/** Every match of an SMEM is maximal, so all are reported if they are few enough, and otherwise none. */
const keepTheRare: Agreement = (ours, theirs) =>
  theirs.every((smem) => {
    const same = ours.find(({ start, end }) => start === smem.start && end === smem.end);
    return same?.count === (smem.count <= MAX_OCC ? smem.count : undefined);
  });

const WORKS: readonly Work[] = [
  { name: 'chrX, super', on: 'linear', reads: '1M', options: SUPER, agree: areEqual, hasAllPeers: true },
  { name: 'chrX graph, super', on: 'graph', reads: '1M', options: SUPER, agree: coverTheirs },
  {
    name: 'chrX graph, 15 kb, super',
    on: 'graph',
    reads: '15kb',
    options: SUPER,
    agree: coverTheirs,
    hasAllPeers: true,
  },
  {
    name: `chrX, maximal, \`--max-occ ${MAX_OCC}\``,
    on: 'linear',
    reads: '1M',
    options: ['-k', '20', '--mode', 'maximal', '--max-occ', String(MAX_OCC)],
    agree: keepTheRare,
  },
];

async function race({ name, on, reads: set, options, agree, hasAllPeers }: Work): Promise<Race[]> {
  const [fasta, sequence, reads] = [
    await humanFasta('chrX'),
    await humanSequence('chrX'),
    await humanReads('chrX', on, set),
  ];
  const ours = timeFind(savedIndex(on === 'linear' ? fasta : await humanGraph('chrX')).path, reads, ...options);
  const checked = Math.min(CHECKED_READS, READS[set].count);
  const found = await gafIntervals(ours.twoThreads.output, checked);

  const commands = new Map([['bwa fastmap', fastmap(fasta, reads)]]);
  if (hasAllPeers && available(`minibwa on ${name}`, ['minibwa']))
    commands.set('minibwa fastmap -b 64', await minibwaFastmap(fasta, reads));
  if (hasAllPeers && available(`ropebwt3 on ${name}`, ['ropebwt3']))
    commands.set('ropebwt3 mem -t 2', await ropebwt3Mem(fasta, reads));

  const races: Race[] = [];
  for (const [peer, command] of commands) {
    const theirs = measureOnce(command);
    const read = command.includes('fastmap') ? fastmapIntervals : bedIntervals;
    checkIntervals(`${name}, by ${peer}`, found, await read(theirs.output, checked, sequence), agree);
    races.push({ name, ours, peer, theirs });
  }
  return races;
}

async function printGrowth(whole: Find): Promise<void> {
  const tenth = timeFind(
    savedIndex(await humanFasta('chrX7')).path,
    await humanReads('chrX7', 'linear', '1M'),
    ...SUPER,
  );
  const aRead = (time: number): string => `${((1e6 * time) / READS['1M'].count).toFixed(1)} µs`;
  printTable(
    ['time a read, super', 'first 7 Mbp', 'all 70 Mbp', 'growth'],
    (['twoThreads', 'oneThread'] as const).map((threads, i) => {
      const [small, large] = [tenth[threads].seconds, whole[threads].seconds];
      return [`\`-t ${2 - i}\``, aRead(small), aRead(large), ratio(large / small)];
    }),
  );
}

async function printIndex(): Promise<void> {
  const [fasta, bases] = [await humanFasta('chrX'), (await humanSequence('chrX')).length];
  const [{ path, build }, bwa] = [savedIndex(fasta), bwaIndex(fasta).build];
  const { size } = statSync(path);
  const [load] = alternate([panmem('find', path, '/dev/null', '-t', 2)]);
  printTable(
    ["chrX's index", 'measured'],
    [
      ['size', `${megabytes(size / 1e6)}, ${bytesABase(size, bases)}`],
      ['`panmem index -t 2`', cost(build)],
      ['`bwa index`', `${cost(bwa)}; ${ratio(bwa.seconds / build.seconds)} our time`],
      ['loading it (`find` with no reads)', seconds(load.seconds)],
    ],
  );
}

/** Real human sequence and a graph of it, from saved indexes, against the BWT tools on the linear sequence. */
export async function run(): Promise<void> {
  if (!available('human DNA', ['bwa', CHROMOSOME_X])) return;
  const races: Race[] = [];
  for (const work of WORKS) races.push(...(await race(work)));
  printRaces('human DNA', races);
  await printGrowth(races[0].ours);
  await printIndex();
}
