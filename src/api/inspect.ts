import { summarizeGraph, type GraphSummary } from '../founder/summary.js';
import type { Source } from '../io/input.js';
import { inputOptions, type CommonOptions } from './options.js';
import { Pangenome } from './pangenome.js';

/** What `panmem inspect` prints about GFA, FASTA or a saved index. */
export async function inspectGraph(graph: Source, options: CommonOptions = {}): Promise<GraphSummary> {
  return summarizeGraph((await Pangenome.open(graph, inputOptions(options))).graph);
}
