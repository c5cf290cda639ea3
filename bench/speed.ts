import { available, sharedData } from './support/data.js';
import { countLines, measureOnce, type CommandLine } from './support/measure.js';
import { eMem, fastmap } from './support/peers.js';
import { printRaces, timeFind, type Race } from './support/race.js';
import type { ReadRecipe } from './support/sequences.js';
import { COVID, DH1, fastaOf, gzipped, K12, MILLION_READS, readsOf } from './workloads.js';

interface Work {
  readonly name: string;
  readonly needs: readonly string[];
  /** The MEMs that these seeded reads have. Against e-mem, its own count is the check. */
  readonly mems?: number;
  prepare(): Promise<{ args: string[]; peer: CommandLine }>;
}

const LONG_READS: ReadRecipe = { count: 2000, length: 15_000 };
const ACCURATE: ReadRecipe = { ...LONG_READS, substitutions: 15 };
const NOISY: ReadRecipe = { ...LONG_READS, substitutions: 750 };

function againstEMem(name: string, recipe?: ReadRecipe): Work {
  return {
    name,
    needs: ['e-mem', K12, DH1],
    async prepare() {
      // e-mem reads only plain FASTA, so both tools get that.
      const args = [await fastaOf(K12), await (recipe ? readsOf(DH1, { ...recipe, format: 'fasta' }) : fastaOf(DH1))];
      return { args, peer: eMem(args[0], args[1]) };
    },
  };
}

function againstFastmap(
  name: string,
  graph: string,
  mems: number,
  recipe: ReadRecipe,
  mode: string,
  gzip: boolean = false,
): Work {
  return {
    name,
    needs: ['bwa', graph],
    mems,
    async prepare() {
      const plain = await readsOf(graph, recipe);
      const reads = gzip ? await gzipped(plain) : plain;
      return { args: [graph, reads, '--mode', mode], peer: fastmap(await fastaOf(graph), reads) };
    },
  };
}

const WORKS: readonly Work[] = [
  againstEMem('E. coli', MILLION_READS),
  againstEMem('E. coli, 15 kb, 0.1% errors', ACCURATE),
  againstEMem('E. coli, 15 kb, 5% errors', NOISY),
  againstEMem('E. coli, DH1 as one query'),
  againstFastmap('covid100', COVID, 4_015_366, MILLION_READS, 'all'),
  againstFastmap('covid100, gzipped reads', COVID, 4_015_366, MILLION_READS, 'all', true),
  againstFastmap('chr6-C4, super', sharedData('chr6-C4.gfa.gz'), 2_287_798, MILLION_READS, 'super'),
  againstFastmap('DRB1, super', sharedData('DRB1.gfa.gz'), 2_306_828, MILLION_READS, 'super'),
];

/** Races whole processes, index building included, on a bacterium, a virus and single loci. */
export async function run(): Promise<void> {
  const races: Race[] = [];
  for (const { name, needs, mems, prepare } of WORKS) {
    if (!available(name, needs)) continue;
    const { args, peer } = await prepare();
    const theirs = measureOnce(peer);
    const ours = timeFind(...args, '-k', 20);
    const expected = mems ?? countLines(theirs.output, '>');
    if (ours.mems !== expected) throw new Error(`${name}: ${ours.mems} MEMs, where there are ${expected}`);
    races.push({ name, ours, peer: peer[0] === 'bwa' ? 'bwa fastmap' : 'e-mem -t 2', theirs });
  }
  printRaces('small genomes and loci', races);
}
