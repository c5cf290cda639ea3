import type { Command } from 'commander';
import type { HaplotypeSummary } from '../../index.js';
import { addGraphFlags, addLogFlagsAndExamples, outputOption, variantFiles, type CommonFlags } from '../flags.js';
import { runWithHugePages } from '../huge-pages.js';
import type { Log } from '../log.js';
import { Output } from '../output.js';
import type { GraphOptions, GraphSummary } from '../../types.js';

type InspectFlags = CommonFlags & GraphOptions & { readonly json?: boolean; readonly haplotypes?: boolean };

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
    ...(summary.overlaps > 0 && { overlaps: summary.overlaps, 'longest overlap': summary.maxOverlap }),
  };
  const shown = (value: unknown): string =>
    typeof value === 'boolean' ? (value ? 'yes' : 'no') : String(value ?? 'none');
  return Object.entries(rows)
    .map(([name, value]) => `${name}\t${shown(value)}\n`)
    .join('');
}

/** A line for each range, with the columns that PAF has for its target. */
function haplotypeTable(haplotypes: readonly HaplotypeSummary[]): string {
  return haplotypes
    .flatMap(({ name, length, ranges }) => ranges.map(({ start, end }) => `${name}\t${length}\t${start}\t${end}\n`))
    .join('');
}

async function inspect(graph: string, flags: InspectFlags, log: Log): Promise<void> {
  if (await runWithHugePages(graph)) return;
  const output = new Output(flags.output, [graph, ...variantFiles(flags)], log.warn);
  const { inspectGraph, inspectHaplotypes } = await import('../../api/inspect.js');
  const shown = <T>(value: T, asTable: (value: T) => string): string =>
    flags.json ? `${JSON.stringify(value)}\n` : asTable(value);
  const options = { subranges: flags.subranges, nodeIds: flags.nodeIds, vcf: flags.vcf, ...log.listeners };
  const text = flags.haplotypes
    ? shown(await inspectHaplotypes(graph, options), haplotypeTable)
    : shown(await inspectGraph(graph, options), table);
  await output.writeAll([Buffer.from(text)]);
}

export function addInspect(program: Command, log: () => Log): void {
  const command = program
    .command('inspect')
    .summary('describe a graph')
    .description("Print a graph's size and shape, and whether --finder efg can search it.")
    .argument('<graph>', 'GFA 1, GBZ, a FASTA reference or a saved index')
    .addOption(outputOption());
  addGraphFlags(command)
    .option('--haplotypes', 'list the haplotypes instead: name, length, start and end of each range')
    .option('--json', 'print one line of JSON')
    .action((graph: string, flags: InspectFlags) => inspect(graph, flags, log()));
  addLogFlagsAndExamples(command, ['inspect graph.gfa', 'inspect graph.gbz --haplotypes']);
}
