import { newJobId } from '../engine/job.js';
import type { Threads } from '../engine/threads/threads.js';
import { optionName, UsageError } from '../errors.js';
import type { WalkIndex } from '../finders/walk/index.js';
import { requireHaplotypes } from '../haplotypes/haplotypes.js';
import { buildNearestLetters } from '../haplotypes/positions/nearest-letters.js';
import type { InputOptions } from '../io/input.js';
import { beginPhase } from '../io/phases.js';
import type { MapJob, MapPlan } from '../jobs/map/map-job.js';
import { buildMapIndex } from '../map/map-index.js';
import type { GraphOptions, Source } from '../types.js';
import { positionCaveats, warnOfCaveats, warnOfGafNames } from './caveats.js';
import { Pangenome } from './pangenome.js';

function ontoParts(
  pangenome: Pangenome,
  onto: readonly string[],
  options: InputOptions,
): Pick<MapJob, 'haplotypes' | 'nearestLetters'> {
  const haplotypes = pangenome.haplotypes();
  requireHaplotypes(haplotypes, `for ${optionName('onto')}`);
  beginPhase(options, 'tracing the chosen haplotypes');
  return { haplotypes, nearestLetters: buildNearestLetters(pangenome.graph, haplotypes, onto) };
}

/** Reads a graph, and loads or builds what mapping needs of it. What can be refused comes before what takes long. */
export async function openMapJob(
  source: Source,
  graphOptions: GraphOptions,
  plan: MapPlan,
  threads: Threads,
  options: InputOptions,
): Promise<MapJob> {
  const { format, onto, settings } = plan;
  const isOnto = onto.length > 0;
  const pangenome = await Pangenome.open(source, options, { ...graphOptions, haplotypes: isOnto, finders: ['walk'] });
  const { graph } = pangenome;
  if (format === 'paf' && graph.edgeTargets.length > 0) {
    throw new UsageError(
      `${optionName('format', 'paf')} gives alignments only on a reference without links, and this graph has links; ` +
        `use ${optionName('format', 'gaf')}, in which ${optionName('onto')} places each line on a haplotype`,
    );
  }
  const parts = isOnto ? pangenome.named(() => ontoParts(pangenome, onto, options)) : {};
  if (format === 'gaf') warnOfGafNames(pangenome, options.warn);
  warnOfCaveats(pangenome, isOnto ? positionCaveats(pangenome, onto) : [], options.warn);
  const criteria = { minLength: settings.minLength, strand: 'both', mode: 'super', span: 0 } as const;
  const seeds = (await pangenome.finderIndex('walk', criteria, threads)) as WalkIndex;
  return { ...plan, ...parts, kind: 'map', id: newJobId(), graph, index: buildMapIndex(graph, seeds) };
}
