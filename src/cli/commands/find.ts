import { Option, type Command } from 'commander';
import { MAX_SETTING, TEXT_FORMATS } from '../../api/option-rules.js';
import { DEFAULTS } from '../../api/options.js';
import { writeOutput } from '../../api/job-run.js';
import { findRequest } from '../../api/report.js';
import { FINDER_NAMES, finderTraits } from '../../finders/registry.js';
import { COUNT_CEILING } from '../../formats/output/columns.js';
import type { ReportOptions } from '../../index.js';
import {
  addGraphAndReads,
  addGraphFlags,
  addLogFlagsAndExamples,
  addRunningFlags,
  libraryOptions,
  minLengthOption,
  modeOption,
  ontoOption,
  outputOption,
  spanOption,
  strandOption,
  variantFiles,
  wholeNumber,
  type CommonFlags,
} from '../flags.js';
import { runWithHugePages } from '../huge-pages.js';
import type { Log } from '../log.js';
import { Output } from '../output.js';
import { summaryOfReads } from '../read-summary.js';
import { counted } from '../../io/numbers.js';
import type { Mode, Progress, TextFormat } from '../../types.js';

async function find(graph: string, reads: string[], flags: ReportOptions & CommonFlags, log: Log): Promise<void> {
  if (await runWithHugePages(graph)) return;
  const output = new Output(flags.output, [graph, ...reads, ...variantFiles(flags)], log.warn);
  const onProgress = (progress: Progress): void => log.progress(progress);
  const options = { ...libraryOptions(flags), onProgress, ...log.listeners };
  const { totals } = await output.writeWith((target) => writeOutput(findRequest(graph, reads, options), [target]));

  const { mems, limitedReads } = totals;
  const limited = `${counted(limitedReads, 'read')} stopped at --max-mems ${flags.maxMems}`;
  if (limitedReads > 0 && flags.quiet) log.warn(limited);
  const memText = mems < COUNT_CEILING ? counted(mems, 'MEM') : `at least ${counted(COUNT_CEILING, 'MEM')}`;
  const found = flags.maxMems ? `${memText} (${limited})` : memText;
  const { message, fields } = summaryOfReads(totals, { message: found, fields: { mems, limitedReads } });
  log.summary(message, fields);
}

const MODE_HELP: Record<Mode, string> = {
  all: 'each end is maximal or at a branch: what co-linear chaining needs',
  maximal: 'neither end can grow, as in mummer -maxmatch',
  super: "the read's longest matches, inside no other: BWA's SMEMs",
  node: 'matches within single segments, as if there were no links',
};

const FORMAT_HELP: Record<TextFormat, string> = {
  gaf: 'a line for each MEM, with its walk in the graph',
  paf: 'a line for each place of a MEM on a haplotype or linear reference',
  bed: 'a line for each interval of a read, with its number of MEMs',
  count: 'a line for each read, with its number of MEMs and of bases in them',
};

const FINDER_HELP: Record<string, string> = Object.fromEntries(
  FINDER_NAMES.map((name) => [name, finderTraits(name).summary]),
);

function helpList(title: string, lines: Record<string, string>): string {
  return `\n${title}:${Object.entries(lines)
    .map(([name, line]) => `\n  ${name.padEnd(9)}${line}`)
    .join('')}`;
}

export function addFind(program: Command, log: () => Log): void {
  const command = program
    .command('find')
    .summary('find the MEMs between reads and a graph')
    .description('Find every maximal exact match between reads and a graph. Coordinates are 0-based and half-open.');
  addGraphAndReads(command)
    .optionsGroup('What to find:')
    .addOption(minLengthOption())
    .addOption(modeOption().default(DEFAULTS.mode))
    .addOption(strandOption())
    .optionsGroup('Filters:')
    .option('--max-occ <n>', 'only parts of a read that match in at most n places', wholeNumber())
    .option(
      '--min-support <n>',
      'only walks that haplotypes take at least n times; adds the tag hs',
      wholeNumber(MAX_SETTING, 0),
    )
    .option('--haplotypes-only', 'only strings that some haplotype spells')
    .addOption(spanOption());
  addGraphFlags(command.optionsGroup('Reading the graph:'))
    .optionsGroup('Output:')
    .addOption(outputOption())
    .addOption(new Option('--format <format>', 'what to print').choices(TEXT_FORMATS).default(DEFAULTS.format))
    .addOption(ontoOption())
    .option('--compact', 'print the maximal matches, with tags from which "panmem expand" restores the rest')
    .option('--max-mems <n>', 'stop each read after n MEMs, and tag its lines', wholeNumber(Number.MAX_SAFE_INTEGER));
  addRunningFlags(command)
    .addOption(new Option('--finder <name>', 'algorithm').choices(FINDER_NAMES).default(DEFAULTS.finder))
    .helpOption('-h, --help', 'show this help')
    .addHelpText('after', helpList('Modes', MODE_HELP))
    .addHelpText('after', helpList('Formats', FORMAT_HELP))
    .addHelpText('after', helpList('Finders, which all give the same output', FINDER_HELP))
    .action((graph: string, reads: string[], flags: ReportOptions & CommonFlags) => find(graph, reads, flags, log()));
  addLogFlagsAndExamples(command, [
    'find graph.gfa reads_1.fq.gz reads_2.fq.gz -o mems.gaf',
    'find graph.gfa reads.fq -k 31 --mode super -t 16',
    'find graph.gbz reads.bam --mode super --format paf --onto GRCh38',
    'find reference.fa assembly.fa --format paf',
  ]);
}
