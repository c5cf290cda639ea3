import { InvalidArgumentError, Option, type Command } from 'commander';
import { DEFAULTS, MAX_SETTING, TEXT_FORMATS } from '../../api/options.js';
import { reportMems } from '../../api/report.js';
import { FINDER_NAMES } from '../../finders/registry.js';
import { COUNT_CEILING } from '../../formats/output/writer.js';
import type { ReportOptions } from '../../index.js';
import {
  addCriteriaFlags,
  addLogFlagsAndExamples,
  libraryOptions,
  modeOption,
  outputOption,
  wholeNumber,
  type CommonFlags,
} from '../flags.js';
import { runWithHugePages } from '../huge-pages.js';
import type { Log } from '../log.js';
import { Output } from '../output.js';
import { counted } from '../progress-line.js';
import type { Progress } from '../../types.js';

function parseShard(text: string): ReportOptions['shard'] {
  const [index, count] = /^\d+\/\d+$/.test(text) ? text.split('/').map(Number) : [];
  if (index >= 1 && index <= count && count <= MAX_SETTING) return { index, count };
  throw new InvalidArgumentError('It must be I/N with I from 1 to N, as in 1/4.');
}

async function find(graph: string, reads: string[], flags: ReportOptions & CommonFlags, log: Log): Promise<void> {
  if (await runWithHugePages(graph)) return;
  const output = new Output(flags.output, [graph, ...reads]);
  let totals: Progress = { reads: 0, bases: 0, mems: 0, limitedReads: 0, fraction: 0 };
  const onProgress = (progress: Progress): void => log.progress((totals = progress));
  await output.writeAll(reportMems(graph, reads, { ...libraryOptions(flags), onProgress, ...log.listeners }));

  const { bases, mems, limitedReads } = totals;
  const limited = `${counted(limitedReads, 'read')} stopped at --max-mems ${flags.maxMems}`;
  if (limitedReads > 0 && flags.quiet) log.warn(limited);
  const memText = mems < COUNT_CEILING ? counted(mems, 'MEM') : `at least ${counted(COUNT_CEILING, 'MEM')}`;
  const found = `${counted(totals.reads, 'read')}, ${counted(bases, 'base')}, ${memText}`;
  log.summary(flags.maxMems ? `${found} (${limited})` : found, { reads: totals.reads, bases, mems, limitedReads });
}

export function addFind(program: Command, log: () => Log): void {
  const command = program
    .command('find')
    .summary('find the MEMs between reads and a graph')
    .description('Find every maximal exact match between reads and a graph. Coordinates are 0-based and half-open.')
    .argument('<graph>', 'GFA 1, a FASTA reference or a saved index')
    .argument('<reads...>', 'FASTA or FASTQ, plain or gzipped; - is standard input')
    .addOption(outputOption());
  addCriteriaFlags(command)
    .addOption(modeOption().default(DEFAULTS.mode))
    .option('--max-occ <n>', 'only MEMs whose query interval has at most n matches', wholeNumber())
    .option('--haplotypes-only', 'only MEMs whose string occurs in a P or W line')
    .addOption(new Option('--format <format>', 'output format').choices(TEXT_FORMATS).default(DEFAULTS.format))
    .option('--compact', 'print the maximal matches, with tags for "panmem expand"')
    .option('--max-mems <n>', 'stop each read after n MEMs, and tag its lines', wholeNumber(Number.MAX_SAFE_INTEGER))
    .addOption(new Option('--finder <name>', 'algorithm').choices(FINDER_NAMES).default(DEFAULTS.finder))
    .option('--shard <I/N>', 'take share I of N of the reads, I from 1 to N', parseShard)
    .option('--batch-bytes <n>', 'input for each task (default: sized by its output)', wholeNumber())
    .action((graph: string, reads: string[], flags: ReportOptions & CommonFlags) => find(graph, reads, flags, log()));
  addLogFlagsAndExamples(command, [
    'find graph.gfa reads_1.fq.gz reads_2.fq.gz -o mems.gaf',
    'find graph.gfa reads.fq -k 31 --mode super -t 16',
    'find reference.fa assembly.fa --format paf',
  ]);
}
