import { Option, type Command } from 'commander';
import { ALIGNMENT_FORMATS, MAX_SETTING } from '../../api/option-rules.js';
import { DEFAULTS } from '../../api/options.js';
import { writeOutput } from '../../api/job-run.js';
import { mapRequest } from '../../api/report.js';
import type { AlignmentProgress, AlignmentReportOptions } from '../../index.js';
import { counted, grouped } from '../../io/numbers.js';
import {
  addGraphAndReads,
  addGraphFlags,
  addLogFlagsAndExamples,
  addRunningFlags,
  libraryOptions,
  minLengthOption,
  ontoOption,
  outputOption,
  variantFiles,
  wholeNumber,
  type CommonFlags,
} from '../flags.js';
import { runWithHugePages } from '../huge-pages.js';
import type { Log } from '../log.js';
import { Output } from '../output.js';
import { summaryOfReads } from '../read-summary.js';

type MapFlags = AlignmentReportOptions & CommonFlags;

async function map(graph: string, reads: string[], flags: MapFlags, log: Log): Promise<void> {
  if (await runWithHugePages(graph)) return;
  const output = new Output(flags.output, [graph, ...reads, ...variantFiles(flags)], log.warn);
  const onProgress = (progress: AlignmentProgress): void => log.progress(progress);
  const options = { ...libraryOptions(flags), onProgress, ...log.listeners };
  const { totals, stages } = await output.writeWith((target) =>
    writeOutput(mapRequest(graph, reads, options), [target]),
  );

  const { alignedReads, alignments } = totals;
  const unalignedReads = totals.reads - alignedReads;
  const { message, fields } = summaryOfReads(totals, {
    message: `${grouped(alignedReads)} aligned and ${grouped(unalignedReads)} not, ${counted(alignments, 'alignment')}`,
    fields: { alignedReads, unalignedReads, alignments, stages },
  });
  log.summary(message, fields);
}

export function addMap(program: Command, log: () => Log): void {
  const command = program
    .command('map')
    .summary('align reads to a graph')
    .description(
      'Align each read to a walk, by chaining its MEMs and aligning the rest. This is a heuristic: every line is true, ' +
        'but it may miss the best alignment. One setting serves long reads, contigs and short reads; mates are aligned ' +
        'each on its own.',
    );
  addGraphAndReads(command).optionsGroup('Seeds:').addOption(minLengthOption());
  addGraphFlags(command.optionsGroup('Reading the graph:'))
    .optionsGroup('Output:')
    .addOption(outputOption())
    .addOption(
      new Option('--format <format>', 'paf is for a reference without links')
        .choices(ALIGNMENT_FORMATS)
        .default(DEFAULTS.format),
    )
    .option('--secondary <n>', 'add up to n lines for other places of a read', wholeNumber(MAX_SETTING, 0))
    .option('--unmapped', 'give a read with no alignment a line, with * in its columns')
    .addOption(ontoOption());
  addRunningFlags(command)
    .helpOption('-h, --help', 'show this help')
    .action((graph: string, reads: string[], flags: MapFlags) => map(graph, reads, flags, log()));
  addLogFlagsAndExamples(command, [
    'map graph.gfa hifi.fq.gz -o aligned.gaf',
    'map graph.pmi nanopore.bam --onto GRCh38 -t 16',
    'map reference.fa assembly.fa --format paf',
  ]);
}
