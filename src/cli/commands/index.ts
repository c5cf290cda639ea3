import { InvalidArgumentError, type Command } from 'commander';
import { DEFAULTS } from '../../api/options.js';
import { FINDER_NAMES } from '../../finders/registry.js';
import { beginPhase, type Advance } from '../../io/phases.js';
import type { IndexOptions } from '../../index.js';
import {
  addCriteriaFlags,
  addGraphFlags,
  addLogFlagsAndExamples,
  libraryOptions,
  modeOption,
  outputOption,
  variantFiles,
  type CommonFlags,
} from '../flags.js';
import { runWithHugePages } from '../huge-pages.js';
import type { Log } from '../log.js';
import { Output } from '../output.js';
import { counted } from '../../io/numbers.js';
import type { FinderName } from '../../types.js';

type IndexFlags = IndexOptions & CommonFlags & { readonly finder?: FinderName[] };

function addFinders(text: string, earlier: FinderName[] = []): FinderName[] {
  const names = text.split(',') as FinderName[];
  if (names.every((name) => FINDER_NAMES.includes(name))) return [...earlier, ...names];
  throw new InvalidArgumentError(`Allowed choices are ${FINDER_NAMES.join(', ')}.`);
}

function* withProgress(chunks: readonly Uint8Array[], advance: Advance): Generator<Uint8Array> {
  for (const [done, chunk] of chunks.entries()) {
    advance(done / chunks.length);
    yield chunk;
  }
}

async function index(graph: string[], flags: IndexFlags, log: Log): Promise<void> {
  if (await runWithHugePages(...graph)) return;
  const output = new Output(flags.output, [...graph, ...variantFiles(flags)], log.warn, 'index');
  const { buildIndex } = await import('../../api/saved-index.js');
  const { finder: finders, ...options } = libraryOptions(flags);
  const content = await buildIndex(graph, { ...options, finders, ...log.listeners });
  const advance = beginPhase(log.listeners, 'writing the index');
  const chunks = [...content];
  const bytes = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
  await output.writeAll(withProgress(chunks, advance));
  log.summary(`an index of ${counted(bytes, 'byte')}`, { bytes });
}

export function addIndex(program: Command, log: () => Log): void {
  const command = program
    .command('index')
    .summary('save a graph with its indexes')
    .description(
      'Save a graph, its haplotypes and its indexes as one file, which the other commands accept in place of the graph. ' +
        '--strand, --span and --mode matter only to the finders bwt, rindex and efg.',
    )
    .argument('<graph...>', 'GFA 1, GBZ, a saved index, or a reference in one or more FASTA files')
    .addOption(outputOption(false).makeOptionMandatory());
  addGraphFlags(addCriteriaFlags(command))
    .addOption(modeOption())
    .option(
      '--finder <names>',
      `finders to index for, of ${FINDER_NAMES.join(', ')} (default: ${DEFAULTS.finder})`,
      addFinders,
    )
    .option('--haplotypes', 'add the index for --haplotypes-only (the haplotypes themselves are always stored)')
    .action((graph: string[], flags: IndexFlags) => index(graph, flags, log()));
  addLogFlagsAndExamples(command, [
    'index graph.gfa -o graph.pmi',
    'index graph.gfa -o graph.pmi -k 15 --haplotypes',
    'index reference.fa --vcf panel.vcf.gz -o graph.pmi',
    'index host.fa decoys.fa phage.fa -o screen.pmi',
  ]);
}
