import { cached } from './support/cache.js';
import { available } from './support/data.js';
import { K, kmerRuns, PYLORI, writeDeBruijnGraph } from './support/de-bruijn.js';
import { checkIntervals, gafIntervals } from './support/intervals.js';
import { measureOnce } from './support/measure.js';
import { fastmap } from './support/peers.js';
import { printRaces, timeFind } from './support/race.js';
import { readSequences, writeFasta } from './support/sequences.js';
import { MILLION_READS, readsOf } from './workloads.js';

const CHECKED_READS: number = 20_000;

/** A de Bruijn graph, whose links overlap, against bwa on the genomes that it was made from. */
export async function run(): Promise<void> {
  if (!available('the de Bruijn graph', ['bwa', 'bcalm', ...PYLORI])) return;
  const genomes = (await Promise.all(PYLORI.map(readSequences))).flat();
  const fasta = await cached('pylori.fa', (path) => writeFasta(path, genomes));
  const graph = await cached('pylori.gfa', (path) => writeDeBruijnGraph(path, fasta));
  const reads = await readsOf(fasta, MILLION_READS);
  const ours = timeFind(graph, reads, '-k', K, '--mode', 'super');

  // With the same seed, a smaller set of reads is the start of a larger one.
  const checked = await readSequences(
    await readsOf(fasta, { ...MILLION_READS, count: CHECKED_READS, format: 'fasta' }),
  );
  const name = 'H. pylori, de Bruijn graph, super';
  checkIntervals(name, await gafIntervals(ours.twoThreads.output, CHECKED_READS), checked.map(kmerRuns(genomes)));
  printRaces('links that overlap', [
    { name, ours, peer: 'bwa fastmap', theirs: measureOnce(fastmap(fasta, reads, K)) },
  ]);
}
