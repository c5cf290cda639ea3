import type { Job, Plan } from '../engine/job.js';
import type { Threads } from '../engine/threads.js';
import { UsageError } from '../errors.js';
import { warnOfColons } from '../formats/output/gaf.js';
import type { InputOptions } from '../io/input.js';
import type { Source } from '../types.js';
import { checkConflicts } from './conflicts.js';
import { Pangenome } from './pangenome.js';

let lastJobId: number = 0;

/** Reads a graph, and loads or builds what a plan needs of it. */
export async function openJob(source: Source, plan: Plan, threads: Threads, options: InputOptions): Promise<Job> {
  const { criteria, finder, format } = plan;
  const pangenome = await Pangenome.open(source, options);
  const { graph } = pangenome;
  checkConflicts(plan, { graph });
  if (format === 'paf' && graph.edgeTargets.length > 0) {
    throw new UsageError('--format paf is for references without links, and this graph has some; use --format gaf');
  }
  if (format === 'gaf' || format === 'compact') warnOfColons(graph, pangenome.name, options.warn);
  const haplotypeIndex = plan.haplotypesOnly ? await pangenome.haplotypeIndex() : undefined;
  const index = await pangenome.finderIndex(finder, criteria, threads);
  return { ...plan, id: ++lastJobId, graph, index, haplotypeIndex };
}
