import type { Graph } from '../../../../graph/graph.js';
import { sharedArray } from '../../../../memory/arrays.js';
import { treeBytes } from '../../../../memory/tree.js';
import type { RunSteps } from '../../../finder.js';
import type { Unitigs } from '../../../../graph/unitigs.js';
import { buildKnots, seedsOfKnots } from '../../repeats/knot-builder.js';
import {
  choosePartitionBits,
  chooseSubtableBits,
  clampBucketBits,
  countSeeds,
  LETTERS_A_STEP,
  lookUpCost,
  partitionSizes,
  partSuffix,
  positionBits,
  scatterSeeds,
  share,
  subtableSizes,
  textRanges,
} from './build-plan.js';
import {
  CLOSE_COPIES_A_CROWD,
  type FoundCrowds,
  type Partitions,
  type BuildPlan,
  type SeedStep,
  type TextRange,
} from './seed-steps.js';
import { CROWDED, type Subtable, type SeedTable } from '../seed-table.js';
import { MAX_RADIUS } from '../seed-hash.js';
import type { Tuning } from '../../tuning.js';

const BYTES_A_BASE: number = 5.9;
const LEAST_PARTITIONS_JUDGED: number = 64;
/** In standard deviations of a normal distribution. */
const QUARTILES_APART: number = 1.35;

/** Shorter seeds allow a longer stride through the query but meet more chance candidates; this takes the cheapest. */
function chooseRadius(bases: number, minLength: number): number {
  const cost = (radius: number): number => lookUpCost(bases, radius) / (minLength - 2 * radius);
  let radius = 0;
  while (radius < MAX_RADIUS && 2 * radius + 3 <= minLength && cost(radius + 1) < cost(radius)) radius++;
  return radius;
}

/** As many buckets as help, within the memory budget of a graph large enough for memory to matter. */
function chooseBucketBits(bases: number, seeds: number, otherBytes: number): number {
  const affordable = (BYTES_A_BASE * bases - otherBytes) / 4 - seeds;
  const buckets = bases < LETTERS_A_STEP ? seeds : Math.max(seeds / 8, affordable);
  return Math.floor(Math.log2(Math.max(2, buckets)));
}

/** Moves the entries of the buckets `[firstSlot, endSlot)` down by `gap` places. */
function closeGap({ entries, bucketStarts }: Partitions, firstSlot: number, endSlot: number, gap: number): void {
  if (gap === 0) return;
  for (let at = bucketStarts[firstSlot], end = bucketStarts[endSlot]; at < end; at++) entries[at - gap] = entries[at];
  for (let slot = firstSlot; slot < endSlot; slot++) bucketStarts[slot] -= gap;
}

/** Joins the steps' records, and puts a pointer to each in the place of its bucket's entries. */
function installCrowds(subtable: Partitions, found: readonly FoundCrowds[], endSlot: number): Subtable {
  const { entries, bucketStarts } = subtable;
  const crowds = sharedArray(
    Int32Array,
    found.reduce((sum, { records }) => sum + records.length, 0),
  );
  let gap = 0;
  let nextSlot = 0;
  let base = 0;
  for (const { buckets, records } of found) {
    for (let i = 0; i < buckets.length; i += 2) {
      const slot = buckets[i];
      closeGap(subtable, nextSlot, slot, gap);
      const start = bucketStarts[slot] - gap;
      gap += bucketStarts[slot + 1] - bucketStarts[slot] - 1;
      entries[start] = base + buckets[i + 1];
      bucketStarts[slot] = start | CROWDED;
      nextSlot = slot + 1;
    }
    crowds.set(records, base);
    base += records.length;
  }
  closeGap(subtable, nextSlot, endSlot, gap);
  bucketStarts[endSlot] -= gap;
  return { entries: entries.subarray(0, entries.length - gap), crowds };
}

async function buildSubtable(
  plan: BuildPlan,
  ranges: readonly TextRange[],
  subtable: Partitions,
  runSteps: RunSteps,
  phaseSuffix: string,
): Promise<Subtable> {
  const endSlot = (subtable.endPartition << (subtable.bucketBits - plan.partitionBits)) + subtable.subtable;
  subtable.bucketStarts[endSlot] = subtable.entries.length;
  await scatterSeeds(plan, ranges, subtable, runSteps, `listing seeds${phaseSuffix}`);
  const sorts = ranges.map((_, part): SeedStep => {
    const [firstPartition, endPartition] = share(subtable.firstPartition, subtable.endPartition, part, ranges.length);
    return { kind: 'sort', ...plan, ...subtable, firstPartition, endPartition };
  });
  return installCrowds(subtable, (await runSteps(sorts, `sorting seeds${phaseSuffix}`)) as FoundCrowds[], endSlot);
}

/**
 * About how many copies a seed has, taken over the positions. A seed's copies all fall into one partition, so they widen
 * the spread of the partitions' sizes. The quartiles are blind to the few very frequent seeds of any genome.
 */
function typicalCopies(sizes: readonly number[]): number {
  if (sizes.length < LEAST_PARTITIONS_JUDGED) return 0;
  const sorted = sizes.toSorted((a, b) => a - b);
  const [lower, median, upper] = [1, 2, 3].map((quartile) => sorted[(quartile * sizes.length) >> 2]);
  return ((upper - lower) / QUARTILES_APART) ** 2 / Math.max(1, median);
}

/**
 * O(seeds), and a step for every 16 letters that an entry of a crowd shares with many others. If most seeds would be in
 * crowds, it gives what `instead` does, if anything.
 */
export async function buildDenseTable(
  graph: Graph,
  unitigs: Unitigs,
  minLength: number,
  tuning: Tuning,
  runSteps: RunSteps,
  instead: () => Promise<SeedTable | undefined>,
): Promise<SeedTable> {
  const bases = graph.letters.length;
  const partitionBits = choosePartitionBits(bases);
  const partitions = 1 << partitionBits;
  const ranges = textRanges(bases, partitionBits);
  let plan: BuildPlan = { graph, unitigs, radius: chooseRadius(bases, minLength), tuning, partitionBits };
  let patterns = await countSeeds(plan, ranges, runSteps);
  if (typicalCopies(partitionSizes(ranges, partitionBits)) > CLOSE_COPIES_A_CROWD * tuning.crowdSize) {
    const other = await instead();
    if (other !== undefined) return other;
  }
  // A knot draws the chance candidates of all its seeds, which may call for longer ones.
  const radius = chooseRadius(bases + seedsOfKnots(patterns, plan.radius), minLength);
  if (radius !== plan.radius) patterns = await countSeeds((plan = { ...plan, radius }), ranges, runSteps);
  const knots = buildKnots(patterns, radius, tuning.crowdSize);

  const counts = partitionSizes(ranges, partitionBits);
  const subtableBits = chooseSubtableBits(counts, 0, tuning.seedsAShard);
  const sizes = subtableSizes(counts, subtableBits);
  const wantedBits = chooseBucketBits(bases, subtableSizes(counts, 0)[0], treeBytes([graph, unitigs]));
  const bucketBits = clampBucketBits(wantedBits, partitionBits);
  const layout = {
    bucketBits,
    checkBits: 32 - positionBits(bases),
    bucketStarts: sharedArray(Int32Array, 2 ** bucketBits + 2 ** subtableBits),
  };

  const scratch = {
    partitionStarts: sharedArray(Uint32Array, partitions + 1),
    localBuckets: sharedArray(Uint16Array, Math.max(...sizes)),
    checks: sharedArray(Uint8Array, 0),
  };
  const subtables: Subtable[] = [];
  for (const [subtable, seeds] of sizes.entries()) {
    const [firstPartition, endPartition] = share(0, partitions, subtable, 1 << subtableBits);
    const entries = sharedArray(Uint32Array, seeds);
    const all: Partitions = { ...layout, ...scratch, subtable, firstPartition, endPartition, entries };
    subtables.push(await buildSubtable(plan, ranges, all, runSteps, partSuffix(subtable, sizes.length)));
  }
  return { ...layout, radius, shardBits: subtableBits, shards: subtables, knots };
}
