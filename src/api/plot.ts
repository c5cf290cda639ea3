import { optionName, UsageError } from '../errors.js';
import type { Graph } from '../graph/graph.js';
import { withSources } from '../io/claims.js';
import { openInput } from '../io/input.js';
import type { CommonOptions, GraphOptions, Plot, Source } from '../types.js';
import { checkOptions } from './option-rules.js';
import { inputOptions } from './options.js';
import { Pangenome } from './pangenome.js';
import { checkStandardInput } from './sources.js';

export interface PlotOptions extends CommonOptions, Pick<GraphOptions, 'nodeIds' | 'vcf' | 'onVariants'> {
  /** The graph that was searched. It adds letters, lengths and neighbours to a picture of GAF. */
  readonly graph?: Source;
  /** The name of the query to draw. Default: the first of GAF, and all of PAF. */
  readonly query?: string;
  /** The part of the query to draw, 0-based and half-open. Default: all of it. */
  readonly region?: { readonly start: number; readonly end: number };
  /** Whether the queries of a dot plot are ordered and turned to follow the targets. */
  readonly layout?: boolean;
}

/** Draws one query of GAF with the part of the graph that its MEMs or alignments touch, or PAF as a dot plot. */
export function plotMems(mems: Source, options: PlotOptions = {}): Promise<Plot> {
  // The options are not yet known to be an object.
  return withSources([mems, options?.graph, options?.vcf], async () => {
    checkOptions('plotMems', options);
    const { graph, query, region, layout, nodeIds } = options;
    checkStandardInput({ 'the MEMs': mems, 'the graph': graph, 'the variants': options.vcf });
    if (options.vcf !== undefined && graph === undefined) {
      throw new UsageError(`${optionName('vcf')} needs its FASTA reference as ${optionName('graph')}`);
    }
    const loadGraph = async (source: Source): Promise<Graph> =>
      (await Pangenome.open(source, inputOptions(options), { nodeIds })).graph;
    // The libraries for layout and scales load here, and so only for those who plot.
    const { drawPlot } = await import('../plot/plot.js');
    const input = await openInput(mems, inputOptions(options));
    try {
      return await drawPlot(input, { query, region, layout }, graph === undefined ? undefined : () => loadGraph(graph));
    } finally {
      input.close();
    }
  });
}
