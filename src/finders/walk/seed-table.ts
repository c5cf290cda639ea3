import { ResourceError } from '../../errors.js';
import type { Graph } from '../../graph/graph.js';
import { localArray, sharedArray, withRoom } from '../../memory/arrays.js';
import { treeBytes } from '../../memory/tree.js';
import type { RunSteps } from '../finder.js';
import type { Chains } from './chains.js';
import { MAX_RADIUS, SeedLister } from './seeds.js';

/**
 * A hash table from every seed that a walk spells to the positions of its middle letter: four bytes a seed, and up to
 * a byte and a half for the buckets. It stores no keys, so a look-up gives candidates, which the finder verifies.
 */
export interface SeedTable {
  readonly radius: number;
  /** Bit r is set if some position has seeds of radius r: `radius` itself, or less in a knot of short nodes. */
  readonly radii: number;
  /** A hash's bucket is its top `bucketBits` bits; bucket `b` has `entries[bucketStarts[b] .. bucketStarts[b + 1])`. */
  readonly bucketBits: number;
  readonly bucketStarts: Uint32Array;
  /** An entry is a position, shifted left over the hash's low `checkBits` bits: whatever positions leave free. */
  readonly checkBits: number;
  readonly entries: Uint32Array;
}

/*
 * The build is a counting sort in two levels, so that it seldom misses the cache and threads never share a counter:
 * count each stretch's seeds by partition (the hash's top bits), scatter them into partitions, sort each partition.
 */
interface ListingStep {
  readonly graph: Graph;
  readonly chains: Chains;
  readonly radius: number;
  readonly from: number;
  readonly to: number;
  readonly partitionBits: number;
  /** This stretch's number of seeds in each partition, later its next free entry there; then its radii. */
  readonly counters: Uint32Array;
}

/** Partitions `[firstPartition, endPartition)` are built together. */
interface Round {
  readonly table: SeedTable;
  readonly partitionBits: number;
  readonly partitionStarts: Uint32Array;
  readonly firstPartition: number;
  readonly endPartition: number;
  /** The bucket of entry `base + i` within its partition. */
  readonly localBuckets: Uint16Array;
  readonly base: number;
}

export type SeedStep =
  | ({ readonly kind: 'count' } & ListingStep)
  | ({ readonly kind: 'scatter' } & ListingStep & Round)
  | ({ readonly kind: 'sort' } & Round);

const LETTERS_A_STEP: number = 400_000;
const MAX_STEPS: number = 256;
/** Few enough that a block's seeds stay in the first-level cache. */
const LETTERS_A_BLOCK: number = 2048;
/** Bounds the build's extra memory to 1 GB. */
const SEEDS_A_ROUND: number = 2 ** 29;
const MAX_SEEDS: number = 2 ** 32 - 1;
const BYTES_A_BASE: number = 5.9;
/** What a chance hit costs, in look-ups, allowing for genomes' uneven use of words. */
const CHANCE_HIT_COST: number = 3;

/** Shorter seeds allow a longer stride through the query but meet more chance hits; this takes the cheapest. */
function chooseRadius(bases: number, minLength: number): number {
  const cost = (radius: number): number =>
    (1 + (CHANCE_HIT_COST * 2 * bases) / 4 ** (2 * radius + 1)) / (minLength - 2 * radius);
  let radius = 0;
  while (radius < MAX_RADIUS && 2 * radius + 3 <= minLength && cost(radius + 1) < cost(radius)) radius++;
  return radius;
}

/** As many buckets as help, within the memory budget of a graph large enough for memory to matter. */
function chooseBucketBits(bases: number, seeds: number, otherBytes: number): number {
  const affordable = (BYTES_A_BASE * bases - otherBytes) / 4 - seeds;
  const buckets = bases < LETTERS_A_STEP ? 2 * seeds : Math.max(seeds / 8, affordable);
  return Math.floor(Math.log2(Math.max(2, buckets)));
}

function forEachBlock(
  step: ListingStep,
  visit: (hashes: Uint32Array, positions: Uint32Array, count: number) => void,
): number {
  const lister = new SeedLister(step.graph, step.chains, step.radius);
  for (let from = step.from; from < step.to; from += LETTERS_A_BLOCK) {
    lister.list(from, Math.min(step.to, from + LETTERS_A_BLOCK));
    visit(lister.hashes.items, lister.positions.items, lister.hashes.length);
  }
  return lister.radii;
}

function countBlock(hashes: Uint32Array, count: number, partitionShift: number, counters: Uint32Array): void {
  for (let i = 0; i < count; i++) counters[hashes[i] >>> partitionShift]++;
}

function scatterBlock(hashes: Uint32Array, positions: Uint32Array, count: number, step: ListingStep & Round): void {
  const { counters, localBuckets, base, firstPartition, endPartition, partitionBits } = step;
  const { entries, bucketBits, checkBits } = step.table;
  const checkMask = (1 << checkBits) - 1;
  const localMask = (1 << (bucketBits - partitionBits)) - 1;
  for (let i = 0; i < count; i++) {
    const hash = hashes[i] | 0;
    const partition = hash >>> (32 - partitionBits);
    if (partition < firstPartition || partition >= endPartition) continue;
    const entry = counters[partition]++;
    entries[entry] = (positions[i] << checkBits) | (hash & checkMask);
    localBuckets[entry - base] = (hash >>> (32 - bucketBits)) & localMask;
  }
}

/** Sorts one partition's entries by bucket and writes where each bucket starts, counting from `first`. */
function sortPartition(
  unsorted: Uint32Array,
  buckets: Uint16Array,
  first: number,
  starts: Uint32Array,
  entries: Uint32Array,
): void {
  for (let i = 0; i < buckets.length; i++) starts[buckets[i]]++;
  for (let bucket = 0, end = first; bucket < starts.length; bucket++) starts[bucket] = end += starts[bucket];
  for (let i = buckets.length - 1; i >= 0; i--) entries[--starts[buckets[i]]] = unsorted[i];
}

function sortPartitions({
  table,
  partitionBits,
  partitionStarts,
  firstPartition,
  endPartition,
  localBuckets,
  base,
}: Round): void {
  const width = 1 << (table.bucketBits - partitionBits);
  let unsorted: Uint32Array = localArray(Uint32Array, 0);
  for (let partition = firstPartition; partition < endPartition; partition++) {
    const from = partitionStarts[partition];
    const to = partitionStarts[partition + 1];
    unsorted = withRoom(unsorted, to - from);
    unsorted.set(table.entries.subarray(from, to));
    const starts = table.bucketStarts.subarray(partition * width, (partition + 1) * width);
    sortPartition(unsorted, localBuckets.subarray(from - base, to - base), from, starts, table.entries);
  }
}

export function runSeedStep(step: SeedStep): void {
  if (step.kind === 'sort') sortPartitions(step);
  else if (step.kind === 'scatter')
    forEachBlock(step, (hashes, positions, count) => scatterBlock(hashes, positions, count, step));
  else {
    const { counters, partitionBits } = step;
    const radii = forEachBlock(step, (hashes, _, count) => countBlock(hashes, count, 32 - partitionBits, counters));
    counters[1 << partitionBits] = radii;
  }
}

/** Turns the stretches' counts into their first entries, and returns where each partition starts. */
function allotEntries(stretches: readonly ListingStep[], partitions: number): Uint32Array {
  const partitionStarts = sharedArray(Uint32Array, partitions + 1);
  for (let partition = 0, seeds = 0; partition < partitions; partition++) {
    for (const { counters } of stretches) {
      const count = counters[partition];
      counters[partition] = seeds;
      seeds += count;
    }
    if (seeds > MAX_SEEDS) {
      throw new ResourceError(`the graph has over ${MAX_SEEDS} seeds, the limit; split it, by chromosome for instance`);
    }
    partitionStarts[partition + 1] = seeds;
  }
  return partitionStarts;
}

/** The `part`-th of `parts` nearly equal shares of `[from, to)`. */
function share(from: number, to: number, part: number, parts: number): [number, number] {
  return [from + Math.floor(((to - from) * part) / parts), from + Math.floor(((to - from) * (part + 1)) / parts)];
}

/** O(seeds). The result does not depend on how `runSteps` spreads the work. */
export async function buildSeedTable(
  graph: Graph,
  chains: Chains,
  minLength: number,
  runSteps: RunSteps,
): Promise<SeedTable> {
  const bases = graph.letters.length;
  const radius = chooseRadius(bases, minLength);
  const positionBits = Math.max(8, Math.ceil(Math.log2(bases)));
  // A partition fits the second-level cache, as long as that leaves few enough of them to write to at once.
  const partitionBits = Math.max(1, Math.min(positionBits - 15, Math.max(10, positionBits - 19)));
  const partitions = 1 << partitionBits;
  const stepCount = Math.min(MAX_STEPS, Math.ceil(bases / LETTERS_A_STEP));
  const stretches = Array.from({ length: stepCount }, (_, part): ListingStep => {
    const [from, to] = share(0, bases, part, stepCount);
    return { graph, chains, radius, from, to, partitionBits, counters: sharedArray(Uint32Array, partitions + 1) };
  });
  await runSteps(stretches.map((stretch): SeedStep => ({ kind: 'count', ...stretch })));

  const partitionStarts = allotEntries(stretches, partitions);
  const seeds = partitionStarts[partitions];
  const wantedBits = chooseBucketBits(bases, seeds, treeBytes([graph, chains]));
  const bucketBits = Math.max(partitionBits, Math.min(partitionBits + 16, wantedBits));
  const table: SeedTable = {
    radius,
    radii: stretches.reduce((radii, { counters }) => radii | counters[partitions], 0),
    bucketBits,
    bucketStarts: sharedArray(Uint32Array, 2 ** bucketBits + 1),
    checkBits: 32 - positionBits,
    entries: sharedArray(Uint32Array, seeds),
  };
  table.bucketStarts[2 ** bucketBits] = seeds;

  const roundCount = Math.ceil(seeds / SEEDS_A_ROUND);
  const rounds = Array.from({ length: roundCount }, (_, part) => share(0, partitions, part, roundCount));
  const largestRound = Math.max(0, ...rounds.map(([first, end]) => partitionStarts[end] - partitionStarts[first]));
  const localBuckets = sharedArray(Uint16Array, largestRound);
  for (const [firstPartition, endPartition] of rounds) {
    const base = partitionStarts[firstPartition];
    const round: Round = { table, partitionBits, partitionStarts, firstPartition, endPartition, localBuckets, base };
    await runSteps(stretches.map((stretch): SeedStep => ({ kind: 'scatter', ...stretch, ...round })));
    await runSteps(
      stretches.map((_, part): SeedStep => {
        const [first, end] = share(firstPartition, endPartition, part, stepCount);
        return { kind: 'sort', ...round, firstPartition: first, endPartition: end };
      }),
    );
  }
  return table;
}
