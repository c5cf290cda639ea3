import { newJobId } from '../engine/job.js';
import type { ReadFiles } from '../engine/pipeline/read-files.js';
import type { Threads } from '../engine/threads/threads.js';
import { optionName } from '../errors.js';
import { smemCriteria } from '../finders/finder.js';
import type { WalkIndex } from '../finders/walk/index.js';
import { readDictionary, withDictionary, type Dictionary } from '../formats/sam/dictionary.js';
import { headerBytes, legalContigs, type Program } from '../formats/sam/header.js';
import { assignReadGroups } from '../formats/sam/read-groups.js';
import { requireHaplotypes } from '../haplotypes/haplotypes.js';
import { buildNearestLetters } from '../haplotypes/positions/nearest-letters.js';
import type { InputOptions } from '../io/input.js';
import { beginPhase } from '../io/phases.js';
import type { MapJob, MapPlan } from '../jobs/map/map-job.js';
import { buildMapIndex } from '../map/context.js';
import { UNKNOWN_FRAGMENTS } from '../map/pair/fragments.js';
import { chooseReference } from '../map/project/choose-reference.js';
import { referenceOfSegments, type Reference } from '../map/project/reference.js';
import type { GraphOptions, Source } from '../types.js';
import { positionCaveats, warnOfCaveats, warnOfGafNames } from './caveats.js';
import { learnFragmentsOf } from './learn-fragments.js';
import { Pangenome } from './pangenome.js';

/** What a job is made from besides its plan. None of it goes to a thread. */
export interface MapSources {
  readonly graph: Source;
  readonly graphOptions: GraphOptions;
  readonly dict: Source | undefined;
  readonly readGroups: readonly string[];
  readonly program: Program;
}

type Parts = Pick<MapJob, 'haplotypes' | 'nearestLetters' | 'reference'>;

function ontoTags(pangenome: Pangenome, onto: readonly string[]): Parts {
  if (onto.length === 0) return {};
  const haplotypes = pangenome.haplotypes();
  requireHaplotypes(haplotypes, `for ${optionName('onto')}`);
  return { haplotypes, nearestLetters: buildNearestLetters(pangenome.graph, haplotypes, onto) };
}

/** What says where the alignments lie on linear sequences. PAF without links has the segments for its targets, as in `find`. */
function linearParts(
  pangenome: Pangenome,
  plan: MapPlan,
  dictionary: Dictionary | undefined,
  options: InputOptions,
): Parts {
  const { graph, content } = pangenome;
  const { format, onto } = plan;
  const hasLinks = graph.edgeTargets.length > 0;
  if (onto.length > 0 || (hasLinks && format !== 'gaf')) beginPhase(options, 'tracing the chosen haplotypes');
  if (format === 'gaf') return ontoTags(pangenome, onto);
  const named = (reference: Reference): Reference => (dictionary ? withDictionary(reference, dictionary) : reference);
  if (format === 'paf' && !hasLinks)
    return { ...ontoTags(pangenome, onto), reference: named(referenceOfSegments(graph)) };
  const reference = named(
    chooseReference({ graph, haplotypes: pangenome.haplotypes(), pathCount: content.pathCount }, onto),
  );
  if (format === 'paf') return { reference };
  const contigs = legalContigs(reference.contigs, (message) => options.warn(`${pangenome.name}: ${message}`));
  return { reference: { ...reference, contigs } };
}

/** The job with the lengths of fragments, if it needs them and was not given them. */
export async function withFragments(
  job: MapJob,
  files: ReadFiles,
  threads: Threads,
  options: InputOptions,
): Promise<MapJob> {
  if (!job.paired || job.settings.fragments) return job;
  const fragments = (await learnFragmentsOf(job.index, job.settings, files, threads, options)) ?? UNKNOWN_FRAGMENTS;
  return { ...job, id: newJobId(), settings: { ...job.settings, fragments } };
}

/** Reads a graph, and loads or builds what mapping needs of it. What can be refused comes before what takes long. */
export async function openMapJob(
  sources: MapSources,
  plan: MapPlan,
  threads: Threads,
  options: InputOptions,
  files: ReadFiles,
): Promise<MapJob> {
  const { format, onto, settings } = plan;
  const dictionary = sources.dict === undefined ? undefined : await readDictionary(sources.dict, options);
  const needs = { haplotypes: onto.length > 0 || format !== 'gaf', finders: ['walk'] as const };
  const pangenome = await Pangenome.open(sources.graph, options, { ...sources.graphOptions, ...needs });
  const { graph } = pangenome;
  const parts = pangenome.named(() => linearParts(pangenome, plan, dictionary, options));
  if (format === 'gaf') warnOfGafNames(pangenome, options.warn);
  warnOfCaveats(pangenome, onto.length > 0 ? positionCaveats(pangenome, onto) : [], options.warn);

  let samParts: Pick<MapJob, 'header' | 'groups' | 'keepsRecords'> = {};
  if (parts.reference && (format === 'sam' || format === 'bam')) {
    const { lines, inputs } = assignReadGroups(sources.readGroups, await files.describe(), plan.paired);
    const header = { contigs: parts.reference.contigs, dictionary, readGroups: lines, program: sources.program };
    samParts = { header: headerBytes(header, format), groups: inputs, keepsRecords: true };
  }
  const criteria = smemCriteria(settings.minLength);
  const index = buildMapIndex(graph, (await pangenome.finderIndex('walk', criteria, threads)) as WalkIndex);
  const job: MapJob = { ...plan, ...parts, ...samParts, kind: 'map', id: newJobId(), graph, index };
  return withFragments(job, files, threads, options);
}
