import { expect } from 'vitest';
import { K, kmerRuns, PYLORI, writeDeBruijnGraph } from '../bench/support/de-bruijn.js';
import { gafIntervals } from '../bench/support/intervals.js';
import { readSequences, simulateReads, writeFasta } from '../bench/support/sequences.js';
import { itNeeding, panmem, scratch } from './support/cli.js';

const file = scratch();

itNeeding(
  ['bcalm', ...PYLORI],
  'on BCALM’s graph, mode super gives the maximal runs of the genomes’ k-mers',
  async () => {
    const genomes = (await Promise.all(PYLORI.map(readSequences))).map(([genome]) => genome.subarray(0, 20_000));
    const graph = writeDeBruijnGraph(file('graph.gfa'), writeFasta(file('genomes.fa'), genomes));
    const reads = simulateReads(file('reads.fa'), genomes, { count: 1000, format: 'fasta' });
    const { stdout, stderr } = panmem(['find', graph, reads, '-k', String(K), '--mode', 'super', '--quiet']);
    expect(stderr).toBe('');
    expect(stdout.match(/\t([<>]\d+){3,}\t/g).length).toBeGreaterThan(300);
    const expected = (await readSequences(reads)).map(kmerRuns(genomes));
    expect(await gafIntervals(file('mems.gaf', stdout), expected.length)).toEqual(expected);
  },
);
