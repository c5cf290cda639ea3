import { basename } from 'node:path';
import { cached } from './support/cache.js';
import { available, CHROMOSOME_20, scratchFile, sharedData } from './support/data.js';
import { K, PYLORI, pyloriFiles } from './support/de-bruijn.js';
import { humanFasta, humanGraph, humanSequence } from './support/human-inputs.js';
import { alternate, countLines, measureOnce, panmem, requireSameOutput, type CommandLine } from './support/measure.js';
import { sized } from './support/quick.js';
import { Random } from './support/random.js';
import {
  mutate,
  outsideGaps,
  placesIn,
  readSequences,
  simulateReads,
  writeFasta,
  type ReadSource,
} from './support/sequences.js';
import { printTable, ratioOf, seconds, type Row } from './support/table.js';
import { randomBases } from './support/variation-graph.js';
import { K12 } from './workloads.js';

/** Names the other build's `dist/cli/main.js`. */
const OTHER_BUILD: string = 'PANMEM_BENCH_OTHER';
/** The share of an Illumina read's letters that are wrong. */
const ERROR_RATE: number = 0.005;
/** `pylori-dbg` holds this much of the first three genomes. */
const PYLORI_BASES: number = 25_000;

interface Work {
  readonly name: string;
  readonly needs: readonly string[];
  readonly minLength: number;
  files(): Promise<[graph: string, reads: string]>;
}

function readsFrom(name: string, count: number, sequences: () => Promise<Buffer[]>): Promise<string> {
  return cached(`${name}-illumina-${sized(count)}.fq`, async (path) => {
    const draw = outsideGaps(placesIn(await sequences()));
    const withErrors: ReadSource = (read, random) => {
      draw(read, random);
      mutate(read, ERROR_RATE, random);
    };
    simulateReads(path, withErrors, { count: sized(count), substitutions: 0 });
  });
}

const chromosomeReads = (): Promise<string> =>
  readsFrom('chr20', 2_000_000, async () => [await humanSequence('chr20')]);

async function satellite(): Promise<Buffer[]> {
  const random = new Random(1);
  const copies = Buffer.alloc(1000 * 2000, randomBases(2000, random));
  mutate(copies, 0.004, random);
  return [copies];
}

async function pyloriStarts(): Promise<Buffer[]> {
  const genomes = await Promise.all(PYLORI.slice(0, 3).map(readSequences));
  return genomes.map(([sequence]) => sequence.subarray(0, PYLORI_BASES));
}

const WORK: readonly Work[] = [
  {
    name: 'chr20, 2 M reads',
    needs: [CHROMOSOME_20],
    minLength: 20,
    files: async () => [await humanFasta('chr20'), await chromosomeReads()],
  },
  {
    name: 'its graph, the same reads',
    needs: [CHROMOSOME_20],
    minLength: 20,
    // The other 89 haplotypes' lines would change neither the graph nor the search, and take most of the time to index.
    files: async () => [await humanGraph('chr20', 1), await chromosomeReads()],
  },
  {
    name: 'chr20, 2 M reads of E. coli',
    needs: [CHROMOSOME_20, K12],
    minLength: 20,
    files: async () => [await humanFasta('chr20'), await readsFrom('K12', 2_000_000, () => readSequences(K12))],
  },
  {
    name: '1,000 copies of 2 kb, 40,000 reads',
    needs: [],
    minLength: 20,
    files: async () => [
      await cached('satellite-of-1000.fa', async (path) => writeFasta(path, await satellite())),
      await readsFrom('satellite-of-1000', 40_000, satellite),
    ],
  },
  {
    name: '`pylori-dbg`, 1 M reads',
    needs: [sharedData('pylori-dbg.gfa.gz'), ...PYLORI],
    minLength: K,
    files: async () => [sharedData('pylori-dbg.gfa.gz'), await readsFrom('pylori-starts', 1_000_000, pyloriStarts)],
  },
  {
    name: 'five whole H. pylori as such a graph, 400,000 reads',
    needs: ['bcalm', ...PYLORI],
    minLength: K,
    async files() {
      const { fasta, graph } = await pyloriFiles();
      return [graph, await readsFrom('pylori', 400_000, () => readSequences(fasta))];
    },
  },
];

/** Races `find --mode super` against another build of panmem, both from the index that the other saved. The bytes must agree. */
export async function run(): Promise<void> {
  const main = process.env[OTHER_BUILD];
  if (!main)
    return console.log(`Skipped the race with another build: ${OTHER_BUILD} must name its dist/cli/main.js.\n`);
  const other = (...args: (string | number)[]): CommandLine => panmem(...args).with(1, main);
  const table: Row[] = [];
  for (const { name, needs, minLength, files } of WORK) {
    if (!available(name, needs)) continue;
    const [graph, reads] = await files();
    const index = scratchFile(`${basename(graph)}.other.pmi`);
    measureOnce(other('index', graph, '-o', index, '-k', minLength, '-t', 2));
    const find = ['find', index, reads, '-k', minLength, '--mode', 'super', '-t', 2];
    const [ours, theirs] = alternate([panmem(...find), other(...find)]);
    requireSameOutput([ours, theirs]);
    table.push([name, countLines(ours.output), seconds(ours.seconds), seconds(theirs.seconds), ratioOf(theirs, ours)]);
  }
  printTable(['`--mode super`, `-t 2`', 'lines', 'this build', 'the other', 'ratio'], table);
}
