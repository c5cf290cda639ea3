import { optionName, UsageError } from '../errors.js';
import { segmentCount } from '../graph/graph.js';
import { withSources } from '../io/claims.js';
import { openInput } from '../io/input.js';
import { beginPhase } from '../io/phases.js';
import type { CommonOptions, Source, VariantSummary } from '../types.js';
import type { Panel } from '../variants/panel.js';
import { checkOptions } from './option-rules.js';
import { inputOptions } from './options.js';
import { checkStandardInput, listSources } from './sources.js';

export interface VariationGraphOptions extends CommonOptions {
  /** One VCF file or several. */
  readonly vcf: Source | readonly Source[];
}

/** The graph of a reference and its variants. */
export interface VariationGraph {
  readonly variants: VariantSummary;
  readonly nodes: number;
  readonly edges: number;
  readonly bases: number;
  /** The graph as GFA text, in chunks, with the reference as `P` lines and the samples as `W` lines. Each call starts afresh. */
  gfa(): Iterable<Uint8Array>;
}

/** Builds the graph that a FASTA reference stands for when any other function is given `vcf`. */
export function buildVariationGraph(reference: Source, options: VariationGraphOptions): Promise<VariationGraph> {
  return withSources([reference, options?.vcf], async () => {
    checkOptions('buildVariationGraph', options);
    const vcf = listSources(options.vcf);
    if (vcf.length === 0) throw new UsageError(`${optionName('vcf')} must give at least one file of variants`);
    checkStandardInput({ 'the reference': reference, 'the variants': vcf });
    const { readWithVariants } = await import('../formats/graph/with-variants.js');
    const { formatGfa } = await import('../formats/graph/gfa/gfa-writer.js');
    const input = await openInput(reference, inputOptions(options), 'graph');
    const read = await readWithVariants(input, { moreFiles: [], vcf }, true).finally(() => input.close());
    const { graph, panel } = read;
    for (const warning of read.panelWarnings) input.warn(warning);
    return {
      variants: read.summary,
      nodes: segmentCount(graph),
      edges: graph.edgeTargets.length / 2,
      bases: graph.letters.length,
      gfa: () => formatGfa(graph, panel as Panel, beginPhase(options, 'writing the graph')),
    };
  });
}
