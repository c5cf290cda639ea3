import { isatty } from 'node:tty';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { writeOutput } from '../../api/job-run.js';
import { mapRequest } from '../../api/map-request.js';
import { ALIGNMENT_FORMATS, FRAGMENT, MAX_DISTANCE, MAX_SETTING } from '../../api/option-rules.js';
import { DEFAULTS } from '../../api/options.js';
import { UsageError } from '../../errors.js';
import type { AlignmentProgress, AlignmentReportOptions } from '../../index.js';
import { counted, grouped } from '../../io/numbers.js';
import { DEFAULT_MAX_GAP } from '../../map/parameters.js';
import type { FragmentLength } from '../../types.js';
import {
  addGraphAndReads,
  addGraphFlags,
  addLogFlagsAndExamples,
  addName,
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
import { samFormatOf } from '../output-name.js';
import { Output } from '../output.js';
import { summaryOfReads } from '../read-summary.js';

type MapFlags = AlignmentReportOptions & CommonFlags & { readonly dict?: string };

function parseFragment(text: string): FragmentLength {
  const [mean, deviation] = /^[\d.]+,[\d.]+$/.test(text) ? text.split(',').map(Number) : [];
  if (FRAGMENT.accepts({ mean, deviation })) return { mean, deviation };
  throw new InvalidArgumentError(`It must be MEAN,SD, two numbers up to ${MAX_DISTANCE}, as in 400,50.`);
}

function pairsInWords({ pairs, properPairs = 0, fragment }: AlignmentProgress): string {
  if (!pairs) return '';
  const lengths = fragment
    ? `fragments of ${grouped(fragment.mean)} letters, SD ${grouped(fragment.deviation)}`
    : "too few to learn the fragments' length, which --fragment can give";
  return `, ${grouped(properPairs)} of ${counted(pairs, 'pair')} proper (${lengths})`;
}

function summarize(totals: AlignmentProgress, stages: object, log: Log): void {
  const { reads, alignedReads, alignments, offReferenceReads, pairs, properPairs, fragment } = totals;
  const unalignedReads = reads - alignedReads - (offReferenceReads ?? 0);
  const offReference = offReferenceReads ? `, ${grouped(offReferenceReads)} aligned only off the reference` : '';
  const aligned = `${grouped(alignedReads)} aligned and ${grouped(unalignedReads)} not${offReference}`;
  const { message, fields } = summaryOfReads(totals, {
    message: `${aligned}, ${counted(alignments, 'alignment')}${pairsInWords(totals)}`,
    fields: { alignedReads, unalignedReads, offReferenceReads, alignments, pairs, properPairs, fragment, stages },
  });
  log.summary(message, fields);
}

async function map(graph: string, reads: string[], flags: MapFlags, log: Log, version?: string): Promise<void> {
  const format = flags.format ?? samFormatOf(flags.output ?? '') ?? DEFAULTS.format;
  if (format === 'bam' && flags.output === undefined && isatty(1))
    throw new UsageError('BAM is not text, so it is not written to a terminal; give -o, or pipe it');
  if (await runWithHugePages(graph)) return;
  const inputs = [graph, ...reads, ...variantFiles(flags), ...[flags.dict ?? []].flat()];
  const output = new Output(flags.output, inputs, log.warn, format === 'sam' || format === 'bam' ? format : 'text');
  let totals: AlignmentProgress = { reads: 0, bases: 0, alignedReads: 0, alignments: 0, fraction: 0 };
  const onProgress = (progress: AlignmentProgress): void => log.progress((totals = progress));
  const options = { ...libraryOptions(flags), format, onProgress, ...log.listeners };
  const program = { version, command: ['panmem', ...process.argv.slice(2)] };
  const { stages } = await output.writeWith((target) =>
    writeOutput(mapRequest(graph, reads, options, program), [target]),
  );
  summarize(totals, stages, log);
}

export function addMap(program: Command, log: () => Log): void {
  const command = program
    .command('map')
    .summary('align reads to a graph')
    .description(
      'Align each read to a walk, by chaining its MEMs and aligning the rest. This is a heuristic: every line is true, ' +
        'but it may miss the best alignment. One setting serves long reads, contigs and short reads, single or paired.',
    );
  addGraphAndReads(command)
    .optionsGroup('Aligning:')
    .addOption(minLengthOption())
    .option('--max-gap <n>', `longest gap in one alignment (default: ${DEFAULT_MAX_GAP})`, wholeNumber(MAX_DISTANCE))
    .option('--paired', 'take the reads as mates: two files in step, or one interleaved')
    .option('--fragment <mean,sd>', "the fragments' length (default: learnt from the first pairs)", parseFragment);
  const formatHelp = 'all but gaf are on the reference (default: gaf, or sam or bam if the output is named so)';
  addGraphFlags(command.optionsGroup('Reading the graph:'))
    .optionsGroup('Output:')
    .addOption(outputOption())
    .addOption(new Option('--format <format>', formatHelp).choices(ALIGNMENT_FORMATS))
    .option('--secondary <n>', 'add up to n lines for other places of a read', wholeNumber(MAX_SETTING, 0))
    .option('--unmapped', 'give a read with no alignment a line, as SAM and BAM always do')
    .option('--cs', "add minimap2's short cs tag, which has the letters of each edit")
    .addOption(ontoOption())
    .optionsGroup('SAM and BAM:')
    .option('--dict <file>', "a .dict, .fai or SAM header, for the contigs' order, lengths and names")
    .option('--read-group <line>', 'an @RG line, as for bwa -R; once, or once for each pair of files', addName)
    .option('--copy-comments', "add the comments of the reads' headers as tags, as bwa -C does");
  addRunningFlags(command)
    .helpOption('-h, --help', 'show this help')
    .action((graph: string, reads: string[], flags: MapFlags) => map(graph, reads, flags, log(), program.version()));
  addLogFlagsAndExamples(command, [
    'map graph.gfa hifi.fq.gz -o aligned.gaf',
    'map ref.fa r1.fq.gz r2.fq.gz --paired --vcf panel.vcf.gz -o out.bam',
    'map graph.pmi nanopore.bam --onto GRCh38 --dict GRCh38.dict -o out.bam',
    'map reference.fa assembly.fa --format paf --cs',
  ]);
}
