#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { explainAllocation } from '../engine/threads/outcome.js';
import { InputError, PanmemError, UsageError } from '../errors.js';
import { errorMessage } from '../io/system-error.js';
import { addBuild } from './commands/build.js';
import { addExpand } from './commands/expand.js';
import { addFilter } from './commands/filter.js';
import { addFind } from './commands/find.js';
import { addIndex } from './commands/index.js';
import { addInspect } from './commands/inspect.js';
import { addMap } from './commands/map.js';
import { addPlot } from './commands/plot.js';
import { letManyWorkersCompile } from './compiling.js';
import { Log, type LogFlags } from './log.js';
import { Output, ReaderGone } from './output.js';
import { setUpSignals } from './signals.js';
import { statusLine } from './terminal.js';

setUpSignals();

const enum Exit {
  Done,
  Failure,
  Usage,
}

const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8')) as {
  version: string;
};
// Until the arguments are parsed, and if they cannot be, only this flag matters.
let flags: LogFlags = { logJson: process.argv.includes('--log-json') };
let helpText: string = '';
let sharedLog: Log | undefined;
const log = (): Log => (sharedLog ??= new Log(flags));

function report(error: unknown): Exit {
  if (error instanceof CommanderError) return error.exitCode === 0 ? Exit.Done : Exit.Usage;
  if (error instanceof ReaderGone) return Exit.Done;
  if (error instanceof PanmemError) {
    log().error(error.message, {
      type: error.name,
      ...(error instanceof InputError && { file: error.file, line: error.line }),
    });
  } else {
    const stack = error instanceof Error ? error.stack : undefined;
    log().error(`unexpected failure: ${errorMessage(error)}; please report it, with the record that --log-json gives`, {
      stack,
    });
  }
  return error instanceof UsageError ? Exit.Usage : Exit.Failure;
}

const program = new Command('panmem')
  .description('Find all maximal exact matches (MEMs) between reads and a pangenome graph, or align the reads.')
  .version(version)
  .exitOverride()
  .configureOutput({
    writeOut: (text) => void (helpText += text),
    outputError: (text) =>
      log().error(
        text
          .replace(/^error: /, '')
          .trim()
          .replaceAll('\n', ' '),
        { type: 'UsageError' },
      ),
  })
  .hook('preAction', (_, command) => void (flags = command.opts()))
  .hook('preAction', (_, command) => letManyWorkersCompile(command.opts()))
  .addHelpText(
    'after',
    '\nExamples:\n  panmem find graph.gfa reads.fq.gz -o mems.gaf\n  panmem map graph.gfa reads.fq.gz -o aligned.gaf\n  panmem help find',
  );
for (const add of [addFind, addMap, addFilter, addIndex, addInspect, addBuild, addExpand, addPlot]) add(program, log);

// No top-level await: a chunk that is loaded on demand imports this module, and would wait for it for ever.
let hasEnded = false;
void program
  .parseAsync()
  .finally(() => helpText && new Output(undefined, [], log().warn).writeAll([Buffer.from(helpText)]))
  .catch((error: unknown) => (process.exitCode = report(explainAllocation(error))))
  .finally(() => {
    statusLine.clear();
    hasEnded = true;
  });
process.once('beforeExit', () => {
  if (!hasEnded) process.exitCode = report(new Error('the work stalled before its end'));
});
