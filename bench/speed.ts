import { writeFileSync } from 'node:fs';
import { drawRatios, type Ratio } from './ratio-chart.js';
import { available, sharedData } from './support/data.js';
import { alternate, countLines, measure, panmem, type CommandLine } from './support/measure.js';
import type { ReadRecipe } from './support/sequences.js';
import { megabytes, printTable, ratio, seconds } from './support/table.js';
import { COVID, DH1, eMem, fastaOf, fastmap, gzipped, K12, MILLION_READS, readsOf } from './workloads.js';

interface Race {
  readonly name: string;
  readonly needs: readonly string[];
  /** The MEMs that these seeded reads have. Against e-mem, its own count is the check. */
  readonly mems?: number;
  prepare(): Promise<{ args: string[]; peer: CommandLine }>;
}

const LONG_READS: ReadRecipe = { count: 2000, length: 15_000 };
const ACCURATE: ReadRecipe = { ...LONG_READS, substitutions: 15 };
const NOISY: ReadRecipe = { ...LONG_READS, substitutions: 750 };

function againstEMem(name: string, recipe?: ReadRecipe): Race {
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
): Race {
  return {
    name,
    needs: ['bwa', graph],
    mems,
    async prepare() {
      const plain = await readsOf(graph, recipe);
      const reads = gzip ? await gzipped(plain) : plain;
      return { args: [graph, reads, '--mode', mode], peer: await fastmap(graph, reads) };
    },
  };
}

const RACES: readonly Race[] = [
  againstEMem('E. coli', MILLION_READS),
  againstEMem('E. coli, 15 kb, 0.1% errors', ACCURATE),
  againstEMem('E. coli, 15 kb, 5% errors', NOISY),
  againstEMem('E. coli, DH1 as one query'),
  againstFastmap('covid100', COVID, 4_015_366, MILLION_READS, 'all'),
  againstFastmap('covid100, gzipped reads', COVID, 4_015_366, MILLION_READS, 'all', true),
  againstFastmap('chr6-C4, super', sharedData('chr6-C4.gfa.gz'), 2_287_798, MILLION_READS, 'super'),
  againstFastmap('DRB1, super', sharedData('DRB1.gfa.gz'), 2_306_828, MILLION_READS, 'super'),
];

/** Races whole processes against the peers. With `chart`, draws the ratios to that file. */
export async function run(chart?: string): Promise<void> {
  const rows: (string | number)[][] = [];
  const ratios: Ratio[] = [];
  for (const { name, needs, mems, prepare } of RACES) {
    if (!available(name, needs)) continue;
    const { args, peer } = await prepare();
    const ours = (threads: number): CommandLine => panmem('find', ...args, '-k', 20, '-t', threads);
    const [two, one, theirs] = alternate([ours(2), ours(1), peer]);
    const found = countLines(two.output);
    const expected = mems ?? countLines(theirs.output, '>');
    if (found !== expected) throw new Error(`${name}: ${found} MEMs, where there are ${expected}`);
    measure(['cmp', one.output, two.output]);
    const peerName = peer[0] === 'bwa' ? 'bwa fastmap' : 'e-mem -t 2';
    const speedUps = { twoThreads: theirs.seconds / two.seconds, oneThread: theirs.seconds / one.seconds };
    ratios.push({ name: `${name}\n(${peerName})`, ...speedUps });
    rows.push([
      ...[name, found, `${seconds(two.seconds)}, ${megabytes(two.megabytes)}`, seconds(one.seconds)],
      ...[`\`${peerName}\``, `${seconds(theirs.seconds)}, ${megabytes(theirs.megabytes)}`],
      ...[`**${ratio(speedUps.twoThreads)}**`, ratio(speedUps.oneThread), ratio(one.seconds / two.seconds)],
    ]);
  }
  printTable(
    ['work', 'MEMs', '`-t 2`', '`-t 1`', 'peer', "peer's run", 'ratio, `-t 2`', 'ratio, `-t 1`', '2 threads to 1'],
    rows,
  );
  if (chart !== undefined) writeFileSync(chart, drawRatios(ratios));
}
