import { available, sharedData } from './support/data.js';
import { K, kmerRuns, PYLORI, pyloriFiles } from './support/de-bruijn.js';
import { checkIntervals, gafIntervals } from './support/intervals.js';
import { countLines } from './support/measure.js';
import { eMem, fastmap } from './support/peers.js';
import { sized } from './support/quick.js';
import { printRaces, race, requireLines, requireRecordedLines, type Search } from './support/race.js';
import { readSequences, type ReadRecipe } from './support/sequences.js';
import type { Row } from './support/table.js';
import { COVID, DH1, fastaOf, K12, readsOf, SHORT_READS } from './workloads.js';

const CHECKED_READS: number = sized(20_000);

/** With no recipe, the query is the whole genome. */
async function againstEMem(name: string, recipe?: ReadRecipe): Promise<Search | undefined> {
  if (!available(name, ['e-mem', K12, DH1])) return;
  // e-mem reads only plain FASTA, so both tools get that.
  const [reference, reads] = [
    await fastaOf(K12),
    await (recipe ? readsOf(DH1, { ...recipe, format: 'fasta' }) : fastaOf(DH1)),
  ];
  return {
    name,
    args: [reference, reads, '-k', 20],
    peers: [{ name: 'e-mem -t 2', command: eMem(reference, reads) }],
    check: (ours, theirs) => requireLines(name, ours, countLines(theirs, '>')),
  };
}

async function againstFastmap(name: string, graph: string, mode: string, mems: number): Promise<Search | undefined> {
  if (!available(name, ['bwa', graph])) return;
  const reads = await readsOf(graph, SHORT_READS);
  return {
    name,
    args: [graph, reads, '-k', 20, '--mode', mode],
    peers: [{ name: 'bwa fastmap', command: await fastmap(await fastaOf(graph), reads) }],
    check: (ours) => requireRecordedLines(name, ours, mems),
  };
}

/** A graph whose links overlap, against bwa on the genomes that it was made from. */
async function deBruijn(name: string): Promise<Search | undefined> {
  if (!available(name, ['bwa', 'bcalm', ...PYLORI])) return;
  const { fasta, graph } = await pyloriFiles();
  const genomes = await readSequences(fasta);
  const reads = await readsOf(fasta, SHORT_READS);
  // With the same seed, a smaller set of reads is the start of a larger one.
  const checked = await readSequences(await readsOf(fasta, { count: CHECKED_READS, format: 'fasta' }));
  return {
    name,
    args: [graph, reads, '-k', K, '--mode', 'super'],
    peers: [{ name: 'bwa fastmap', command: await fastmap(fasta, reads, K) }],
    check: async (ours) =>
      checkIntervals(name, await gafIntervals(ours, CHECKED_READS), checked.map(kmerRuns(genomes))),
  };
}

/** Races whole processes, index building included, on bacteria, a virus and single loci. */
export async function run(): Promise<void> {
  const searches = [
    await againstEMem('E. coli', SHORT_READS),
    await againstEMem('E. coli, DH1 as one query'),
    await againstFastmap('covid100', COVID, 'all', 803_927),
    await againstFastmap('chr6-C4, super', sharedData('chr6-C4.gfa.gz'), 'super', 457_649),
    await againstFastmap('DRB1, super', sharedData('DRB1.gfa.gz'), 'super', 461_660),
    await againstFastmap('MHC, super', sharedData('MHC.gfa.gz'), 'super', 644_629),
    await deBruijn('H. pylori, de Bruijn graph, super'),
  ];
  const rows: Row[] = [];
  for (const search of searches) if (search) rows.push(...(await race(search)));
  printRaces('small genomes and loci', rows);
}
