import { summarizeGraph } from '../founder/summary.js';
import type { CommonOptions, GraphSummary, Source } from '../types.js';
import { inputOptions } from './options.js';
import { Pangenome } from './pangenome.js';

/** What `panmem inspect` prints about GFA, FASTA or a saved index. */
export async function inspectGraph(graph: Source, options: CommonOptions = {}): Promise<GraphSummary> {
  return summarizeGraph((await Pangenome.open(graph, inputOptions(options))).graph);
}
