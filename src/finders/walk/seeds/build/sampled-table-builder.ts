import { segmentCount, type Graph } from '../../../../graph/graph.js';
import type { Unitigs } from '../../../../graph/unitigs.js';
import { sharedArray, sharedCopy } from '../../../../memory/arrays.js';
import type { RunSteps } from '../../../finder.js';
import { buildKnots, seedsOfKnots } from '../../repeats/knot-builder.js';
import type { Tuning } from '../../tuning.js';
import {
  choosePartitionBits,
  chooseSubtableBits,
  clampBucketBits,
  countSeeds,
  lookUpCost,
  partitionSizes,
  partSuffix,
  positionBits,
  scatterSeeds,
  subtableSizes,
  textRanges,
} from './build-plan.js';
import { FillerMarker, type FillerMarks } from './filler-marker.js';
import type { Selection } from './sampled-lister.js';
import type { SubtableStep } from './sampled-steps.js';
import { keptShare, sparsestSampling, withRanks } from '../sampling.js';
import { MAX_RADIUS } from '../seed-hash.js';
import type { BuildPlan, Partitions, TextRange } from './seed-steps.js';
import type { Buckets, SeedTable, Subtable } from '../seed-table.js';

/** One step sorts a whole subtable, so there are enough for many threads. */
const SUBTABLE_BITS: number = 7;
/** A bucket has from this many seeds to twice as many, on average. */
const SEEDS_A_BUCKET: number = 4;
/** Most fillers are in crowds, and a crowd takes one entry of its bucket. */
const FILLERS_A_BUCKET: number = 16;
/** The text is read at most about this often to list a table's seeds. */
const MOST_PASSES: number = 8;
const SCRATCH_BYTES_A_BASE: number = 0.15;
const SCRATCH_BYTES_A_SEED: number = 7;
const LEAST_SCRATCH_BYTES: number = 64e6;

type SampledPlan = BuildPlan & { readonly selection: Selection };
type Scratch = Pick<Partitions, 'entries' | 'checks' | 'localBuckets'>;

/** The share of seeds that is kept counts twice: for the look-ups that a query needs, and for memory. */
function chooseRadius(bases: number, minLength: number): number {
  let best = 0;
  for (let radius = 0, least = Infinity; radius <= MAX_RADIUS && 2 * radius < minLength; radius++) {
    const sampling = sparsestSampling(radius, minLength);
    const cost = lookUpCost(bases, radius) * (sampling ? keptShare(sampling) : 1) ** 2;
    if (cost < least) [best, least] = [radius, cost];
  }
  return best;
}

/** Cuts the subtables into runs `[first, end)` whose seeds fit `room`, which the largest does. */
function passesOver(sizes: readonly number[], room: number): [number, number][] {
  const passes: [number, number][] = [];
  for (let first = 0, end = 0; first < sizes.length; first = end) {
    for (let seeds = 0; end < sizes.length && seeds + sizes[end] <= room;) seeds += sizes[end++];
    passes.push([first, end]);
  }
  return passes;
}

/** Lists and sorts the seeds that were last counted, a few subtables at a time, in scratch space that it reuses. */
class BucketsBuilder {
  private scratch: Scratch | undefined;

  constructor(
    private readonly ranges: readonly TextRange[],
    private readonly runSteps: RunSteps,
  ) {}

  async build(plan: SampledPlan, what: string, fillerMarks?: FillerMarks): Promise<Buckets> {
    const { partitionBits, tuning, selection } = plan;
    const partitions = partitionSizes(this.ranges, partitionBits);
    const subtableBits = chooseSubtableBits(partitions, Math.min(partitionBits, SUBTABLE_BITS), tuning.seedsAShard);
    const sizes = subtableSizes(partitions, subtableBits);
    const seeds = sizes.reduce((sum, size) => sum + size, 0);
    const buckets = seeds / (selection.pass === 'fillers' ? FILLERS_A_BUCKET : SEEDS_A_BUCKET);
    const bucketBits = clampBucketBits(Math.floor(Math.log2(buckets)), partitionBits);
    const layout = {
      bucketBits,
      checkBits: 32 - positionBits(plan.graph.letters.length),
      bucketStarts: sharedArray(Int32Array, 2 ** bucketBits + sizes.length),
    };
    const scratch = this.scratchFor(plan, seeds, Math.max(...sizes));
    const shared = { ...layout, ...scratch, partitionStarts: sharedArray(Uint32Array, partitions.length + 1) };
    const partitionsOf = (first: number, end: number): Partitions => ({
      ...shared,
      subtable: first,
      firstPartition: first << (partitionBits - subtableBits),
      endPartition: end << (partitionBits - subtableBits),
    });
    const passes = passesOver(sizes, scratch.entries.length);
    const subtables: Subtable[] = [];
    for (const [pass, [first, end]] of passes.entries()) {
      const phase = what + partSuffix(pass, passes.length);
      await scatterSeeds(plan, this.ranges, partitionsOf(first, end), this.runSteps, `listing ${phase}`);
      const steps = Array.from({ length: end - first }, (_, i): SubtableStep => {
        const { period } = selection.sampling;
        return { kind: 'subtable', ...plan, ...partitionsOf(first + i, first + i + 1), fillerMarks, period };
      });
      // Copies made on this thread reuse the memory that reading the graph has freed. A worker's would come on top of it.
      for (const { entries, checks, crowds } of (await this.runSteps(
        steps,
        `sorting ${phase}`,
      )) as Required<Subtable>[])
        subtables.push({ entries: sharedCopy(entries), checks: sharedCopy(checks), crowds });
    }
    return { ...layout, shardBits: subtableBits, shards: subtables };
  }

  /** More would save passes over the text, but add to the peak of memory. */
  private scratchFor({ graph, tuning }: BuildPlan, seeds: number, largest: number): Scratch {
    const bytes = Math.max(LEAST_SCRATCH_BYTES, SCRATCH_BYTES_A_BASE * graph.letters.length);
    const wanted = Math.max(bytes / SCRATCH_BYTES_A_SEED, seeds / MOST_PASSES);
    const room = Math.max(largest, Math.ceil(Math.min(wanted, seeds, tuning.seedsAShard)));
    if (this.scratch !== undefined && this.scratch.entries.length >= room) return this.scratch;
    return (this.scratch = {
      entries: sharedArray(Uint32Array, room),
      checks: sharedArray(Uint8Array, room),
      localBuckets: sharedArray(Uint16Array, room),
    });
  }
}

/** Undefined if κ leaves no room for sampling seeds that are long enough. O(letters) for each pass, and the crowds' sort. */
export async function buildSampledTable(
  graph: Graph,
  unitigs: Unitigs,
  minLength: number,
  tuning: Tuning,
  runSteps: RunSteps,
): Promise<SeedTable | undefined> {
  const bases = graph.letters.length;
  const partitionBits = choosePartitionBits(bases);
  const ranges = textRanges(bases, partitionBits);
  const kept = sharedArray(Int32Array, Math.ceil(bases / 32));
  const planFor = (radius: number): SampledPlan | undefined => {
    const sampling = sparsestSampling(radius, minLength);
    const selection = sampling && ({ sampling: withRanks(sampling), pass: 'choose', marks: kept } as const);
    return selection && { graph, unitigs, radius, tuning, partitionBits, selection };
  };
  let plan = planFor(chooseRadius(bases, minLength));
  if (plan === undefined) return undefined;
  let patterns = await countSeeds(plan, ranges, runSteps);
  // A knot draws the chance candidates of all its seeds, which may call for longer ones.
  const radius = chooseRadius(bases + seedsOfKnots(patterns, plan.radius), minLength);
  if (radius !== plan.radius) {
    if ((plan = planFor(radius)) === undefined) return undefined;
    kept.fill(0);
    patterns = await countSeeds(plan, ranges, runSteps);
  }
  const knots = buildKnots(patterns, radius, tuning.crowdSize);

  const { sampling } = plan.selection;
  const marks: FillerMarks = {
    kept,
    fillers: sharedArray(Int32Array, kept.length),
    reached: sharedArray(Uint8Array, 2 * segmentCount(graph)),
  };
  // A knot may have the seed of any crowd.
  const marker = new FillerMarker(graph, unitigs, radius, sampling.period, marks, tuning);
  for (const position of knots.positions) marker.markAround(position);
  const builder = new BucketsBuilder(ranges, runSteps);
  const buckets = await builder.build({ ...plan, selection: { sampling, pass: 'kept', marks: kept } }, 'seeds', marks);

  const fillerPlan: SampledPlan = { ...plan, selection: { sampling, pass: 'fillers', marks: marks.fillers } };
  await countSeeds(fillerPlan, ranges, runSteps, 'counting seeds in repeats');
  const fillers = await builder.build(fillerPlan, 'seeds in repeats');
  return { ...buckets, radius, knots, sample: { sampling, fillers } };
}
