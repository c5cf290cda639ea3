import { InvalidArgumentError, Option, type Command } from 'commander';
import {
  FILTER_DEFAULTS,
  filterOutputs,
  filterRequest,
  type FilterOptions,
  type FilterProgress,
} from '../../api/filter.js';
import { writeOutput } from '../../api/job-run.js';
import { UsageError } from '../../errors.js';
import { counted, grouped } from '../../io/numbers.js';
import {
  addGraphAndReads,
  addLogFlagsAndExamples,
  addName,
  addRunningFlags,
  minLengthOption,
  variantFiles,
  vcfOption,
} from '../flags.js';
import { runWithHugePages } from '../huge-pages.js';
import type { Log, LogFlags } from '../log.js';
import { Output } from '../output.js';
import { summaryOfReads } from '../read-summary.js';

type FilterFlags = Omit<FilterOptions, 'rest'> & LogFlags & { readonly output?: string[]; readonly rest?: string[] };

function parseShare(text: string): number {
  if (/^(\d+\.?\d*|\.\d+)(e-?\d+)?$/i.test(text) && Number(text) <= 1) return Number(text);
  throw new InvalidArgumentError('It must be a share from 0 to 1, as in 0.25.');
}

function checkFiles(flag: string, paths: readonly string[], isPaired: boolean | undefined): void {
  if (paths.length > 2)
    throw new UsageError(`${flag} can be given once, or twice for the two mates, but not ${paths.length} times`);
  if (paths.length === 2 && !isPaired)
    throw new UsageError(`${flag} given twice takes the two mates, and so needs --paired`);
}

async function filter(graph: string, reads: string[], flags: FilterFlags, log: Log): Promise<void> {
  const { output: kept = ['-'], rest = [], ...given } = flags;
  checkFiles('-o', kept, flags.paired);
  checkFiles('--rest', rest, flags.paired);
  if (await runWithHugePages(graph)) return;
  const inputs = [graph, ...reads, ...variantFiles(flags)];
  const files = [...kept, ...rest].map((path) => new Output(path, inputs, log.warn));
  const options = {
    ...given,
    onProgress: (progress: FilterProgress): void => log.progress(progress),
    ...log.listeners,
  };
  const request = filterRequest(graph, reads, options, filterOutputs(options, kept.length, rest.length));
  const { totals, stages } = await Output.writeTogether(files, (targets) => writeOutput(request, targets));

  const { matchedReads, matchedBases, shortReads } = totals;
  const [unmatchedReads, unmatchedBases] = [totals.reads - matchedReads, totals.bases - matchedBases];
  const short =
    shortReads > 0 ? `; ${counted(shortReads, 'read is', 'reads are')} shorter than -k ${flags.minLength}` : '';
  const { message, fields } = summaryOfReads(totals, {
    message:
      `${grouped(matchedReads)} matched (${counted(matchedBases, 'base')}) and ` +
      `${grouped(unmatchedReads)} did not (${counted(unmatchedBases, 'base')})${short}`,
    fields: { matchedReads, matchedBases, unmatchedReads, unmatchedBases, shortReads, stages },
  });
  log.summary(message, fields);
}

export function addFilter(program: Command, log: () => Log): void {
  const command = program
    .command('filter')
    .summary('keep or remove the reads that match a graph')
    .description(
      'Print the reads that match a graph, as grep prints lines. A read matches if enough of its letters lie in exact ' +
        'matches, on either strand. Records keep their order and their bytes; SAM and BAM give FASTQ.',
    );
  addGraphAndReads(command)
    .optionsGroup('What matches:')
    .addOption(minLengthOption().default(FILTER_DEFAULTS.minLength))
    .addOption(
      new Option('--min-cover <share>', 'least share of a read that MEMs cover, N not counted; 0 asks for one MEM')
        .argParser(parseShare)
        .default(FILTER_DEFAULTS.minCover),
    )
    .option('--paired', 'keep mates together, from two files, one interleaved file, SAM or BAM; either may match')
    .addOption(vcfOption())
    .optionsGroup('Output:')
    .option('--invert', 'print the reads that do not match')
    .option(
      '-o, --output <file>',
      'write to a file, which is replaced only on success; a name that ends in .gz is compressed; give two for mates',
      addName,
    )
    .option('--rest <file>', 'write the reads that are not printed to a file, in the same way', addName);
  addRunningFlags(command)
    .helpOption('-h, --help', 'show this help')
    .action((graph: string, reads: string[], flags: FilterFlags) => filter(graph, reads, flags, log()));
  addLogFlagsAndExamples(command, [
    'filter human.pmi r1.fq.gz r2.fq.gz --paired --invert -o clean_1.fq.gz -o clean_2.fq.gz',
    'filter locus.gfa reads.bam -o locus.fq --rest others.fq.gz',
  ]);
}
