import { cached } from './support/cache.js';
import { available, CHROMOSOME_20, CHROMOSOME_X, sharedData } from './support/data.js';
import { humanFasta, humanGraph, humanReads, humanSequence, READS } from './support/human-inputs.js';
import { agreesWithPeer, areEqual, type Agreement } from './support/intervals.js';
import { fastmap, minibwaFastmap, ropebwt3Mem } from './support/peers.js';
import { printRaces, race, type Peer, type Search } from './support/race.js';
import { savedIndex } from './support/saved-index.js';
import { readSequences, withoutGaps, writeFasta } from './support/sequences.js';
import type { Row } from './support/table.js';
import { fastaOf } from './workloads.js';

const MAX_OCC: number = 10;
const SUPER: readonly string[] = ['-k', '20', '--mode', 'super'];

/** The graph holds the linear sequence, so each SMEM there lies within one of the graph's. */
const coverTheirs: Agreement = (ours, theirs) =>
  theirs.every((smem) => ours.some(({ start, end }) => start <= smem.start && end >= smem.end));

/** Every match of an SMEM is maximal, so all are reported if they are few enough, and otherwise none. */
const keepTheRare: Agreement = (ours, theirs) =>
  theirs.every((smem) => {
    const same = ours.find(({ start, end }) => start === smem.start && end === smem.end);
    return same?.count === (smem.count <= MAX_OCC ? smem.count : undefined);
  });

async function bwa(fasta: string, reads: string): Promise<Peer> {
  return { name: 'bwa fastmap', command: await fastmap(fasta, reads) };
}

async function bothBwas(fasta: string, reads: string): Promise<Peer[]> {
  const peers = [await bwa(fasta, reads)];
  if (available('minibwa on chrX', ['minibwa']))
    peers.push({ name: 'minibwa fastmap -b 64', command: await minibwaFastmap(fasta, reads) });
  return peers;
}

async function chromosomeX(): Promise<Row[]> {
  const [fasta, sequence] = [await humanFasta('chrX'), await humanSequence('chrX')];
  const reads = await humanReads('chrX', 'linear', 'short');
  const peers = await bothBwas(fasta, reads);
  if (available('ropebwt3 on chrX', ['ropebwt3']))
    peers.push({ name: 'ropebwt3 mem -t 2', command: await ropebwt3Mem(fasta, reads) });
  const files = [savedIndex(fasta).path, reads];
  const check = (agree: Agreement): Search['check'] => agreesWithPeer(READS.short.count, agree, sequence);
  return race(
    { name: 'chrX, super', args: [...files, ...SUPER], peers, check: check(areEqual) },
    {
      name: `chrX, maximal, \`--max-occ ${MAX_OCC}\``,
      args: [...files, '-k', 20, '--mode', 'maximal', '--max-occ', MAX_OCC],
      peers: [peers[0]],
      check: check(keepTheRare),
    },
  );
}

async function graphOfX(name: string, set: keyof typeof READS): Promise<Row[]> {
  const reads = await humanReads('chrX', 'graph', set);
  return race({
    name,
    args: [savedIndex(await humanGraph('chrX')).path, reads, ...SUPER],
    peers: await bothBwas(await humanFasta('chrX'), reads),
    check: agreesWithPeer(READS[set].count, coverTheirs, await humanSequence('chrX')),
  });
}

async function realReads(name: string, file: string): Promise<Row[]> {
  if (!available(name, [CHROMOSOME_20, file])) return [];
  // bwa fills gaps with random bases, which many long reads would match somewhere.
  const fasta = await cached('chr20-without-gaps.fa', async (path) =>
    writeFasta(path, (await readSequences(CHROMOSOME_20)).map(withoutGaps)),
  );
  const reads = await fastaOf(file);
  return race({
    name,
    args: [savedIndex(fasta).path, reads, ...SUPER],
    peers: [await bwa(fasta, reads)],
    check: agreesWithPeer((await readSequences(reads)).length, areEqual),
  });
}

/** Real human sequence and a graph of it, from saved indexes, against the BWT tools on the linear sequence. */
export async function run(): Promise<void> {
  if (!available('human DNA', ['bwa', CHROMOSOME_X])) return;
  printRaces('human DNA', [
    ...(await chromosomeX()),
    ...(await graphOfX('chrX graph, super', 'short')),
    ...(await graphOfX('chrX graph, 15 kb, super', 'long')),
    ...(await realReads('chr20, real HiFi reads, super', sharedData('chr20-hifi.fa.gz'))),
    ...(await realReads('chr20, real Nanopore reads, super', sharedData('chr20-ont.fa.gz'))),
  ]);
}
