import type { Command } from 'commander';
import { addLogFlagsAndExamples, outputOption, type CommonFlags } from '../flags.js';
import { runWithHugePages } from '../huge-pages.js';
import type { Log } from '../log.js';
import { Output } from '../output.js';
import type { GraphSummary } from '../../types.js';

type InspectFlags = CommonFlags & { readonly json?: boolean };

function table(summary: GraphSummary): string {
  const { nodes, edges, bases, haplotypes, maxDegree, acyclic, blocks, height, indexable, witness } = summary;
  const rows = {
    nodes,
    edges,
    bases,
    haplotypes,
    degree: maxDegree,
    acyclic,
    blocks,
    height,
    indexable,
    ...(witness && { witness }),
  };
  const shown = (value: unknown): string =>
    typeof value === 'boolean' ? (value ? 'yes' : 'no') : String(value ?? 'none');
  return Object.entries(rows)
    .map(([name, value]) => `${name}\t${shown(value)}`)
    .join('\n');
}

async function inspect(graph: string, flags: InspectFlags, log: Log): Promise<void> {
  if (await runWithHugePages(graph)) return;
  const output = new Output(flags.output, [graph]);
  const { inspectGraph } = await import('../../api/inspect.js');
  const summary = await inspectGraph(graph, { onWarning: log.warn });
  await output.writeAll([Buffer.from(`${flags.json ? JSON.stringify(summary) : table(summary)}\n`)]);
}

export function addInspect(program: Command, log: () => Log): void {
  const command = program
    .command('inspect')
    .summary('describe a graph')
    .description("Print a graph's size and shape, and whether --finder efg can search it.")
    .argument('<graph>', 'GFA 1, a FASTA reference or a saved index')
    .addOption(outputOption())
    .option('--json', 'print one JSON object')
    .action((graph: string, flags: InspectFlags) => inspect(graph, flags, log()));
  addLogFlagsAndExamples(command, ['inspect graph.gfa']);
}
