import { newJobId } from '../engine/job.js';
import type { Reading } from '../engine/pipeline/read-files.js';
import { InputError, optionName, UsageError } from '../errors.js';
import { smemCriteria } from '../finders/finder.js';
import type { WalkIndex } from '../finders/walk/index.js';
import { yieldWithSources } from '../io/claims.js';
import { FILTER, type FilterCounts, type FilterJob, type FilterOutput } from '../jobs/filter/filter-job.js';
import type { CommonOptions, GraphOptions, Progress, Reads, SearchOptions, Source } from '../types.js';
import { warnOfCaveats } from './caveats.js';
import { yieldOutput, type JobRequest } from './job-run.js';
import { checkOptions } from './option-rules.js';
import { graphOptions } from './options.js';
import { Pangenome } from './pangenome.js';
import { withQualities } from './reads.js';
import { shardOf, type ReportOptions } from './report-options.js';

/** docs/filter.md has the measurements behind them. */
export const FILTER_DEFAULTS = { minLength: 31, minCover: 0.25 } as const;

export interface FilterOptions
  extends CommonOptions, GraphOptions, Pick<SearchOptions, 'threads'>, Pick<ReportOptions, 'shard' | 'batchBytes'> {
  /** A letter is covered if it lies in an exact match of at least this length. Default 31. */
  readonly minLength?: number;
  /** A read matches if it has a covered letter, and at least this share of its letters but `N` is covered. Default 0.25. */
  readonly minCover?: number;
  /** Takes the reads as mates. A pair matches if either mate does. */
  readonly paired?: boolean;
  /** Keeps the reads that do not match. */
  readonly invert?: boolean;
  /** Gives the reads that are not kept too, in chunks of their own. */
  readonly rest?: boolean;
  /** With `paired`: gives the first and the second mates in chunks of their own, and not interleaved. */
  readonly splitMates?: boolean;
  /** Called after each task. The last call has the totals. */
  readonly onProgress?: (progress: FilterProgress) => void;
}

/** How far the screening of reads has come. */
export interface FilterProgress extends Omit<Progress, 'mems' | 'limitedReads'> {
  /** Both mates of a pair that matches are counted. */
  readonly matchedReads: number;
  readonly matchedBases: number;
  /** The reads that are shorter than `minLength`, and so cannot match. */
  readonly shortReads: number;
  /** With `paired`: the reads that have no mate. Absent while there is none. */
  readonly loneReads?: number;
}

/** Some FASTA or FASTQ, which need not end with a record. The chunks that agree in `rest` and `mate` make one file. */
export interface ReadChunk {
  /** The caller's to keep. */
  readonly bytes: Uint8Array;
  /** Whether these reads are not kept. */
  readonly rest: boolean;
  /** With `splitMates`. */
  readonly mate?: 1 | 2;
}

/**
 * The outputs for the reads that are kept, and then for the rest. Each may have none, one, or one for each mate.
 * @internal
 */
export function filterOutputs({ invert }: FilterOptions, kept: number, rest: number): FilterOutput[] {
  const outputsOf = (count: number, matching: boolean): FilterOutput[] =>
    count === 2
      ? [
          { matching, mate: 1 },
          { matching, mate: 2 },
        ]
      : count === 1
        ? [{ matching }]
        : [];
  return [...outputsOf(kept, !invert), ...outputsOf(rest, Boolean(invert))];
}

/** Records keep their bytes, so one output cannot take both kinds. */
function refusingMixture(): Reading['onFormat'] {
  let first: { name: string; kind: string } | undefined;
  return (name, format) => {
    const kind = format === 'fasta' ? 'FASTA' : 'FASTQ';
    first ??= { name, kind };
    if (kind === first.kind) return;
    throw new InputError(
      `it gives ${kind} and ${first.name} gives ${first.kind}, which cannot share an output; filter them in separate runs`,
      name,
    );
  };
}

/**
 * Takes options that have been checked.
 * @internal
 */
export function filterRequest(
  graph: Source,
  reads: Reads,
  options: FilterOptions,
  outputs: readonly FilterOutput[],
): JobRequest<FilterJob, FilterCounts> {
  const { minLength = FILTER_DEFAULTS.minLength, minCover = FILTER_DEFAULTS.minCover } = options;
  const paired = Boolean(options.paired);
  return {
    kind: FILTER,
    graph,
    reads: withQualities(reads),
    options,
    pairing: paired ? 'paired' : 'warn',
    onFormat: refusingMixture(),
    async open(threads, input) {
      const pangenome = await Pangenome.open(graph, input, { ...graphOptions(options), finders: ['walk'] });
      warnOfCaveats(pangenome, [], input.warn);
      const index = (await pangenome.finderIndex('walk', smemCriteria(minLength), threads)) as WalkIndex;
      const needsMates = outputs.some(({ mate }) => mate) ? 'the two outputs for mates must stay in step' : undefined;
      const parsing = { shard: shardOf(options), paired, needsMates, keepsRecords: true };
      return {
        ...parsing,
        kind: 'filter',
        id: newJobId(),
        graph: pangenome.graph,
        index,
        minLength,
        minCover,
        outputs,
        outputCount: outputs.length,
      };
    },
  };
}

/** The reads that `panmem filter` prints, and with `rest` the others, in the input's order. */
export function filterReads(graph: Source, reads: Reads, options: FilterOptions = {}): AsyncGenerator<ReadChunk, void> {
  let outputs: readonly FilterOutput[] = [];
  const makeRequest = (): JobRequest<FilterJob, FilterCounts> => {
    checkOptions('filterReads', options);
    const { paired, splitMates, rest } = options;
    if (splitMates && !paired) throw new UsageError(`${optionName('splitMates')} needs ${optionName('paired')}`);
    const files = splitMates ? 2 : 1;
    return filterRequest(graph, reads, options, (outputs = filterOutputs(options, files, rest ? files : 0)));
  };
  return yieldWithSources(
    [graph, reads, options?.vcf],
    yieldOutput(makeRequest, ({ output, bytes }): ReadChunk => {
      const { matching, mate } = outputs[output];
      return { bytes: new Uint8Array(bytes), rest: matching === Boolean(options.invert), ...(mate && { mate }) };
    }),
  );
}
