import { summarizeGraph } from '../founder/summary.js';
import { overlappingRangesCaveat } from '../haplotypes/caveats.js';
import { listHaplotypes } from '../haplotypes/haplotypes.js';
import { withSources } from '../io/claims.js';
import { beginPhase } from '../io/phases.js';
import type { CommonOptions, GraphOptions, GraphSummary, Source } from '../types.js';
import { checkOptions } from './option-rules.js';
import { graphOptions, inputOptions } from './options.js';
import { Pangenome } from './pangenome.js';

/** A name under which positions are reported, and the parts of it that the graph has. */
export interface HaplotypeSummary {
  readonly name: string;
  /** The greatest end among its ranges. */
  readonly length: number;
  /** One for each line with this name: 0-based, half-open and ascending. */
  readonly ranges: readonly { readonly start: number; readonly end: number }[];
}

/** What `panmem inspect` prints about GFA, GBZ, FASTA or a saved index. */
export function inspectGraph(graph: Source, options: CommonOptions & GraphOptions = {}): Promise<GraphSummary> {
  return withSources([graph, options?.vcf], async () => {
    checkOptions('inspectGraph', options);
    const { content } = await Pangenome.open(graph, inputOptions(options), {
      ...graphOptions(options),
      pathCount: true,
    });
    beginPhase(options, "measuring the graph's shape");
    return summarizeGraph(content.graph, content.pathCount);
  });
}

/** What `panmem inspect --haplotypes` prints, in order of name. */
export function inspectHaplotypes(
  graph: Source,
  options: CommonOptions & GraphOptions = {},
): Promise<HaplotypeSummary[]> {
  return withSources([graph, options?.vcf], async () => {
    checkOptions('inspectHaplotypes', options);
    const pangenome = await Pangenome.open(graph, inputOptions(options), {
      ...graphOptions(options),
      haplotypes: true,
    });
    const listings = pangenome.named(() => listHaplotypes(pangenome.haplotypes()));
    const caveat = overlappingRangesCaveat(pangenome.haplotypes());
    if (caveat) options.onWarning?.(`${pangenome.name}: ${caveat}`);
    return listings;
  });
}
