import { InvalidArgumentError, Option, type Command } from 'commander';
import { DEFAULTS, MAX_SETTING, MAX_THREADS, MODES, STRANDS } from '../api/options.js';
import type { LogFlags } from './log.js';

export interface CommonFlags extends LogFlags {
  readonly output?: string;
}

/** A command's flags without those that the library does not have. */
export function libraryOptions<Flags extends CommonFlags>(flags: Flags): Omit<Flags, keyof CommonFlags> {
  return { ...flags, output: undefined, quiet: undefined, logJson: undefined };
}

export function wholeNumber(most: number = MAX_SETTING): (text: string) => number {
  return (text) => {
    const value = Number(text);
    if (/^\d+$/.test(text) && value >= 1 && value <= most) return value;
    throw new InvalidArgumentError(`It must be a whole number from 1 to ${most}.`);
  };
}

/** The options that `find` and `index` share. */
export function addCriteriaFlags(command: Command): Command {
  return command
    .option('-k, --min-length <n>', 'least length of a MEM', wholeNumber(), DEFAULTS.minLength)
    .option('-t, --threads <n>', 'worker threads (default: one for each available core)', wholeNumber(MAX_THREADS))
    .addOption(new Option('--strand <which>', 'nodes to match').choices(STRANDS).default(DEFAULTS.strand))
    .option('--span <L>', 'only walks of exactly L nodes', wholeNumber());
}

export function modeOption(): Option {
  return new Option('--mode <mode>', 'which matches count').choices(MODES);
}

export function outputOption(): Option {
  return new Option('-o, --output <file>', 'write to a file, which is replaced only on success');
}

/** Ends a command's options with those for standard error, and its help with examples. */
export function addLogFlagsAndExamples(command: Command, examples: readonly string[]): Command {
  return command
    .option('-q, --quiet', 'show only warnings and errors')
    .option('--log-json', 'write JSON records to standard error')
    .addHelpText('after', `\nExamples:\n${examples.map((example) => `  panmem ${example}`).join('\n')}`);
}
