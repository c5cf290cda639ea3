import type { Graph } from '../../../../graph/graph.js';
import { localArray, NumberList, sharedCopy, withRoom } from '../../../../memory/arrays.js';
import { reverseComplementWindow, windowBefore, windowFrom } from '../../../../text/letters.js';
import type { Unitigs } from '../../../../graph/unitigs.js';
import { CrowdBuilder } from '../../repeats/crowd-builder.js';
import { describeKnots, type KnotPatterns } from '../../repeats/knot-patterns.js';
import { hashSeed } from '../seed-hash.js';
import { SampledLister, type Selection } from './sampled-lister.js';
import { checkByte } from '../seed-table.js';
import { SeedLister } from './seed-lister.js';
import type { Tuning } from '../../tuning.js';

/*
 * The build is a counting sort in two levels, so that it seldom misses the cache and threads never share a counter:
 * count the seeds of each range of the text by partition (the hash's top bits), scatter them into partitions, sort each partition.
 */

/** What all the steps of one build share. */
export interface BuildPlan {
  readonly graph: Graph;
  readonly unitigs: Unitigs;
  readonly radius: number;
  readonly tuning: Tuning;
  readonly partitionBits: number;
  /** Without it, every seed is listed. */
  readonly selection?: Selection;
}

export interface TextRange {
  readonly from: number;
  readonly to: number;
  /** This range's number of seeds in each partition, later its next free entry there. */
  readonly counters: Uint32Array;
}

/** Partitions `[firstPartition, endPartition)`, which are of one subtable when they are sorted. */
export interface Partitions {
  readonly firstPartition: number;
  readonly endPartition: number;
  readonly subtable: number;
  readonly bucketBits: number;
  readonly checkBits: number;
  readonly bucketStarts: Int32Array;
  /** Indexed by partition, and valid for those that were last scattered. */
  readonly partitionStarts: Uint32Array;
  readonly entries: Uint32Array;
  /** Empty for a dense table. */
  readonly checks: Uint8Array;
  /** Each entry's bucket within its partition. */
  readonly localBuckets: Uint16Array;
}

/** The crowds that one step found, by ascending bucket. */
export interface FoundCrowds {
  /** Pairs of a bucket's index in `bucketStarts` and its record's start. */
  readonly buckets: Uint32Array;
  readonly records: Int32Array;
}

export type SeedStep = BuildPlan &
  (
    | ({ readonly kind: 'count' } & TextRange)
    | ({ readonly kind: 'scatter' } & TextRange & Partitions)
    | ({ readonly kind: 'sort' } & Partitions)
  );

/** Few enough that a block's seeds stay in the first-level cache. */
const LETTERS_A_BLOCK: number = 2048;

/** Close copies are a crowd only when they are this many times as many as others. */
export const CLOSE_COPIES_A_CROWD: number = 8;

/** Returns the range's knots. */
function forEachBlock(
  { graph, unitigs, radius, tuning, selection, from, to }: BuildPlan & TextRange,
  visit: (hashes: Uint32Array, positions: Uint32Array, count: number) => void,
): Uint32Array {
  const lister = selection
    ? new SampledLister(graph, unitigs, radius, tuning.seedsAtPosition, selection)
    : new SeedLister(graph, unitigs, radius, tuning.seedsAtPosition);
  for (let start = from; start < to; start += LETTERS_A_BLOCK) {
    lister.list(start, Math.min(to, start + LETTERS_A_BLOCK));
    visit(lister.hashes.items, lister.positions.items, lister.hashes.length);
  }
  return lister.knots.view();
}

function countBlock(hashes: Uint32Array, count: number, partitionShift: number, counters: Uint32Array): void {
  for (let i = 0; i < count; i++) counters[hashes[i] >>> partitionShift]++;
}

function scatterBlock(
  hashes: Uint32Array,
  positions: Uint32Array,
  count: number,
  step: BuildPlan & TextRange & Partitions,
): void {
  const { counters, localBuckets, firstPartition, endPartition, partitionBits } = step;
  const { entries, checks, bucketBits, checkBits } = step;
  const hasChecks = checks.length > 0;
  const checkMask = (1 << checkBits) - 1;
  const localMask = (1 << (bucketBits - partitionBits)) - 1;
  for (let i = 0; i < count; i++) {
    const hash = hashes[i] | 0;
    const partition = hash >>> (32 - partitionBits);
    if (partition < firstPartition || partition >= endPartition) continue;
    const entry = counters[partition]++;
    entries[entry] = (positions[i] << checkBits) | (hash & checkMask);
    localBuckets[entry] = (hash >>> (32 - bucketBits)) & localMask;
    if (hasChecks) checks[entry] = checkByte(hash, checkBits);
  }
}

/** Sorts one partition's entries by bucket and writes where each bucket starts, counting from `first`. */
export function sortPartition<Entries extends Uint32Array | Uint8Array>(
  unsorted: Entries,
  buckets: Uint16Array,
  first: number,
  starts: Int32Array,
  entries: Entries,
): void {
  for (let i = 0; i < buckets.length; i++) starts[buckets[i]]++;
  for (let bucket = 0, end = first; bucket < starts.length; bucket++) starts[bucket] = end += starts[bucket];
  for (let i = buckets.length - 1; i >= 0; i--) entries[--starts[buckets[i]]] = unsorted[i];
}

/**
 * Whether most entries have the same 16 letters on both sides of the seed, as in a collection of similar genomes. A read
 * that matches one then matches most, and sorting them would gain little. A wrong guess costs only time.
 */
function areCloseCopies({ graph, radius, checkBits }: BuildPlan & Partitions, bucket: Uint32Array): boolean {
  const { words, length } = graph.letters;
  let unlike = 0;
  for (let i = 0, previous = 0; i < bucket.length && 4 * unlike <= bucket.length; i++) {
    const position = bucket[i] >>> checkBits;
    const before = reverseComplementWindow(windowBefore(words, Math.max(0, position - radius)));
    const flanks = hashSeed(windowFrom(words, Math.min(length, position + radius + 1)), before, -1);
    if (flanks !== previous) unlike++;
    previous = flanks;
  }
  return 4 * unlike <= bucket.length;
}

/** Whether the bucket `entries[from, to)` is to be sorted. */
export function isCrowd(step: BuildPlan & Partitions, entries: Uint32Array, from: number, to: number): boolean {
  const { crowdSize } = step.tuning;
  if (to - from <= crowdSize) return false;
  return to - from > CLOSE_COPIES_A_CROWD * crowdSize || !areCloseCopies(step, entries.subarray(from, to));
}

function sortPartitions(step: BuildPlan & Partitions): FoundCrowds {
  const { entries, partitionStarts, bucketBits, checkBits } = step;
  const width = 1 << (bucketBits - step.partitionBits);
  const crowded = new NumberList();
  let builder: CrowdBuilder | undefined;
  let unsorted: Uint32Array = localArray(Uint32Array, 0);
  for (let partition = step.firstPartition; partition < step.endPartition; partition++) {
    const from = partitionStarts[partition];
    const to = partitionStarts[partition + 1];
    const firstSlot = partition * width + step.subtable;
    const starts = step.bucketStarts.subarray(firstSlot, firstSlot + width);
    unsorted = withRoom(unsorted, to - from);
    unsorted.set(entries.subarray(from, to));
    sortPartition(unsorted, step.localBuckets.subarray(from, to), from, starts, entries);
    for (let local = 0; local < width; local++) {
      const end = local + 1 < width ? starts[local + 1] : to;
      if (!isCrowd(step, entries, starts[local], end)) continue;
      const bucket = entries.subarray(starts[local], end);
      builder ??= new CrowdBuilder(step.graph, step.unitigs, step.radius, step.tuning, bucketBits);
      crowded.push(firstSlot + local);
      crowded.push(builder.add(partition * width + local, bucket, checkBits));
    }
  }
  return { buckets: crowded.toShared(), records: sharedCopy(builder?.records() ?? new Int32Array(0)) };
}

export function runSeedStep(step: SeedStep): KnotPatterns | FoundCrowds | undefined {
  if (step.kind === 'sort') return sortPartitions(step);
  if (step.kind === 'scatter') {
    forEachBlock(step, (hashes, positions, count) => scatterBlock(hashes, positions, count, step));
    return undefined;
  }
  const { counters, partitionBits } = step;
  const knots = forEachBlock(step, (hashes, _, count) => countBlock(hashes, count, 32 - partitionBits, counters));
  return step.selection?.pass === 'fillers' ? undefined : describeKnots(step.graph, step.unitigs, step.radius, knots);
}
