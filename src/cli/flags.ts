import { InvalidArgumentError, Option, type Command } from 'commander';
import { MAX_SETTING, MAX_THREADS, MODES, STRANDS } from '../api/option-rules.js';
import { DEFAULTS } from '../api/options.js';
import type { GraphOptions, Shard } from '../types.js';
import type { LogFlags } from './log.js';

export interface CommonFlags extends LogFlags {
  readonly output?: string;
}

/** A command's flags without those that the library does not have. */
export function libraryOptions<Flags extends CommonFlags>(flags: Flags): Omit<Flags, keyof CommonFlags> {
  return { ...flags, output: undefined, quiet: undefined, logJson: undefined };
}

export function wholeNumber(most: number = MAX_SETTING, least: number = 1): (text: string) => number {
  return (text) => {
    const value = Number(text);
    if (/^\d+$/.test(text) && value >= least && value <= most) return value;
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };
}

export function minLengthOption(): Option {
  return new Option('-k, --min-length <n>', 'least length of a MEM')
    .argParser(wholeNumber())
    .default(DEFAULTS.minLength);
}

function threadsOption(): Option {
  const description = 'worker threads (default: one for each available core)';
  return new Option('-t, --threads <n>', description).argParser(wholeNumber(MAX_THREADS));
}

export function strandOption(): Option {
  return new Option('--strand <which>', 'strands of the graph to match').choices(STRANDS).default(DEFAULTS.strand);
}

export function spanOption(): Option {
  return new Option('--span <L>', 'only walks of exactly L nodes').argParser(wholeNumber());
}

/** The options of `find` that an index depends on, and the threads that build it. */
export function addCriteriaFlags(command: Command): Command {
  return command
    .addOption(minLengthOption())
    .addOption(threadsOption())
    .addOption(strandOption())
    .addOption(spanOption());
}

export function nodeIdsOption(): Option {
  return new Option('--node-ids', "take a GBZ's own nodes as the segments, as vg does");
}

export function vcfOption(): Option {
  const description = 'variants, which make a graph of a FASTA reference; may be repeated; - is standard input';
  return new Option('--vcf <file>', description).argParser(addName);
}

/** The paths that `--vcf` gave. */
export function variantFiles({ vcf }: Pick<GraphOptions, 'vcf'>): readonly string[] {
  return (vcf ?? []) as readonly string[];
}

/** The flags of `GraphOptions`. */
export function addGraphFlags(command: Command): Command {
  return command
    .addOption(vcfOption())
    .option('--subranges', 'take a path called name[a], name[a-b] or name:a-b as a part of name')
    .addOption(nodeIdsOption());
}

function parseShard(text: string): Shard {
  const [index, count] = /^\d+\/\d+$/.test(text) ? text.split('/').map(Number) : [];
  if (index >= 1 && index <= count && count <= MAX_SETTING) return { index, count };
  throw new InvalidArgumentError('It must be I/N with I from 1 to N, as in 1/4.');
}

export function addName(name: string, earlier: string[] = []): string[] {
  return [...earlier, name];
}

export function addGraphAndReads(command: Command): Command {
  return command
    .argument('<graph>', 'GFA 1, GBZ, a FASTA reference or a saved index')
    .argument('<reads...>', 'FASTA, FASTQ, SAM or BAM, plain or compressed; - is standard input');
}

export function ontoOption(): Option {
  const description = 'give positions on the haplotypes called name or name#...; may be repeated';
  return new Option('--onto <name>', description).argParser(addName);
}

/** Begins the group of flags that say how reads are shared out. */
export function addRunningFlags(command: Command): Command {
  return command
    .optionsGroup('Running:')
    .addOption(threadsOption())
    .option('--shard <I/N>', 'take share I of N of the reads, I from 1 to N', parseShard)
    .option('--batch-bytes <n>', 'input for each task (default: sized by its output)', wholeNumber());
}

export function modeOption(): Option {
  return new Option('--mode <mode>', 'which matches count').choices(MODES);
}

export function outputOption(isText: boolean = true): Option {
  const help = 'write to a file, which is replaced only on success';
  return new Option('-o, --output <file>', isText ? `${help}; a name that ends in .gz is compressed` : help);
}

/** Ends a command's options with those for standard error, and its help with examples. */
export function addLogFlagsAndExamples(command: Command, examples: readonly string[]): Command {
  return command
    .option('-q, --quiet', 'show only warnings and errors')
    .option('--log-json', 'write JSON records to standard error')
    .addHelpText('after', `\nExamples:\n${examples.map((example) => `  panmem ${example}`).join('\n')}`);
}
