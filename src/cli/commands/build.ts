import type { Command } from 'commander';
import { counted } from '../../io/numbers.js';
import { beginPhase } from '../../io/phases.js';
import { addLogFlagsAndExamples, outputOption, vcfOption, type CommonFlags } from '../flags.js';
import type { Log } from '../log.js';
import { Output } from '../output.js';
import { describeVariants } from '../variant-summary.js';

type BuildFlags = CommonFlags & { readonly vcf?: string[] };

async function buildFromVariants(reference: string, vcf: string[], flags: CommonFlags, log: Log): Promise<void> {
  const output = new Output(flags.output, [reference, ...vcf], log.warn);
  const { buildVariationGraph } = await import('../../api/variation-graph.js');
  const { onWarning, onPhase } = log.listeners;
  const { gfa, variants, nodes, edges, bases } = await buildVariationGraph(reference, { vcf, onWarning, onPhase });
  await output.writeAll(gfa());
  log.summary(
    `${describeVariants(variants)}; ${counted(nodes, 'node')}, ${counted(edges, 'edge')}, ${counted(bases, 'base')}`,
    { ...variants, nodes, edges, bases },
  );
}

async function buildFromMsa(alignment: string, flags: CommonFlags, log: Log): Promise<void> {
  const output = new Output(flags.output, [alignment], log.warn);
  const { buildFounderGraph } = await import('../../api/build.js');
  const { onWarning, onPhase } = log.listeners;
  const graph = await buildFounderGraph(alignment, { onWarning, onPhase });
  beginPhase(log.listeners, 'writing the graph');
  await output.writeAll(graph.gfa());
  const { rows, columns, blocks, widestBlock, height, nodes, edges } = graph;
  log.summary(
    `${counted(rows, 'row')}, ${counted(blocks, 'block')} (widest ${counted(widestBlock, 'column')}, height ${height}), ` +
      `${counted(nodes, 'node')}, ${counted(edges, 'edge')}`,
    { rows, columns, blocks, widestBlock, height, nodes, edges },
  );
}

export function addBuild(program: Command, log: () => Log): void {
  const command = program
    .command('build')
    .summary('build a graph from a reference and a VCF, or from an alignment')
    .description(
      'With --vcf, build the graph of a reference and its variants, in GFA, with the haplotypes of phased samples. ' +
        'From a multiple alignment, build an indexable elastic founder graph, in xGFA, whose widest block is as narrow ' +
        'as it can be.',
    )
    .argument(
      '<input>',
      'a FASTA reference, or an alignment in FASTA, Clustal or Stockholm; plain, gzip or zstd; - is standard input',
    )
    .addOption(vcfOption())
    .addOption(outputOption())
    .action((input: string, flags: BuildFlags) =>
      flags.vcf ? buildFromVariants(input, flags.vcf, flags, log()) : buildFromMsa(input, flags, log()),
    );
  addLogFlagsAndExamples(command, [
    'build reference.fa --vcf panel.vcf.gz -o graph.gfa',
    'build genomes.msa.fa -o graph.gfa',
  ]);
}
