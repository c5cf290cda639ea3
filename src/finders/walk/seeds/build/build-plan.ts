import { ResourceError } from '../../../../errors.js';
import { sharedArray } from '../../../../memory/arrays.js';
import type { RunSteps } from '../../../finder.js';
import type { KnotPatterns } from '../../repeats/knot-patterns.js';
import type { BuildPlan, Partitions, SeedStep, TextRange } from './seed-steps.js';
import { CROWDED } from '../seed-table.js';

/* What the builds of a dense and a sampled table share. */

export const LETTERS_A_STEP: number = 400_000;
const MAX_STEPS: number = 256;
/** What a chance candidate costs, in look-ups, allowing for genomes' uneven use of words. */
const CHANCE_CANDIDATE_COST: number = 3;

/** The cost of a look-up with its chance candidates, if one without any costs 1. */
export function lookUpCost(bases: number, radius: number): number {
  return 1 + (CHANCE_CANDIDATE_COST * 2 * bases) / 4 ** (2 * radius + 1);
}

export function positionBits(bases: number): number {
  return Math.max(8, Math.ceil(Math.log2(bases)));
}

/** A partition fits the second-level cache, as long as that leaves few enough of them to write to at once. */
export function choosePartitionBits(bases: number): number {
  return Math.max(1, Math.min(positionBits(bases) - 15, Math.max(10, positionBits(bases) - 19)));
}

/** The `part`-th of `parts` nearly equal shares of `[from, to)`. */
export function share(from: number, to: number, part: number, parts: number): [number, number] {
  return [from + Math.floor(((to - from) * part) / parts), from + Math.floor(((to - from) * (part + 1)) / parts)];
}

/** Cuts the text at multiples of 32 letters, so that no two ranges share a word of marks. */
export function textRanges(bases: number, partitionBits: number): TextRange[] {
  const stepCount = Math.min(MAX_STEPS, Math.ceil(bases / LETTERS_A_STEP));
  return Array.from({ length: stepCount }, (_, part): TextRange => {
    const [from, to] = share(0, Math.ceil(bases / 32), part, stepCount);
    return { from: 32 * from, to: Math.min(bases, 32 * to), counters: sharedArray(Uint32Array, 1 << partitionBits) };
  });
}

export async function countSeeds(
  plan: BuildPlan,
  ranges: readonly TextRange[],
  runSteps: RunSteps,
  phase: string = 'counting seeds',
): Promise<KnotPatterns[]> {
  for (const { counters } of ranges) counters.fill(0);
  const steps = ranges.map((range): SeedStep => ({ kind: 'count', ...plan, ...range }));
  return (await runSteps(steps, phase)) as KnotPatterns[];
}

/** After `countSeeds`. */
export function partitionSizes(ranges: readonly TextRange[], partitionBits: number): number[] {
  return Array.from({ length: 1 << partitionBits }, (_, partition) =>
    ranges.reduce((sum, { counters }) => sum + counters[partition], 0),
  );
}

/** The numbers of seeds in `2 ** bits` subtables. */
export function subtableSizes(partitions: readonly number[], bits: number): number[] {
  const sizes = Array<number>(1 << bits).fill(0);
  partitions.forEach((size, partition) => (sizes[Math.floor((partition << bits) / partitions.length)] += size));
  return sizes;
}

/** The fewest bits, from `least` on, that cut the partitions into subtables of at most `most` seeds, if any do. */
export function chooseSubtableBits(partitions: readonly number[], least: number, most: number): number {
  const largest = (bits: number): number => Math.max(...subtableSizes(partitions, bits));
  let bits = least;
  while (1 << bits < partitions.length && largest(bits) > most) bits++;
  if (largest(bits) > ~CROWDED) {
    throw new ResourceError(
      `one seed occurs over ${~CROWDED} times, the limit; raise the least length of a MEM, or split the graph`,
    );
  }
  return bits;
}

/** A partition has from one bucket to as many as `localBuckets` can tell apart. */
export function clampBucketBits(wanted: number, partitionBits: number): number {
  return Math.max(partitionBits, Math.min(partitionBits + 16, wanted));
}

/** Turns the ranges' counts in some partitions into their first entries, and lists the seeds there. */
export async function scatterSeeds(
  plan: BuildPlan,
  ranges: readonly TextRange[],
  partitions: Partitions,
  runSteps: RunSteps,
  phase: string,
): Promise<void> {
  const { firstPartition, endPartition, partitionStarts } = partitions;
  partitionStarts[firstPartition] = 0;
  for (let partition = firstPartition, seeds = 0; partition < endPartition; partition++) {
    for (const { counters } of ranges) {
      const count = counters[partition];
      counters[partition] = seeds;
      seeds += count;
    }
    partitionStarts[partition + 1] = seeds;
  }
  await runSteps(
    ranges.map((range): SeedStep => ({ kind: 'scatter', ...plan, ...range, ...partitions })),
    phase,
  );
}

/** For a phase's name. */
export function partSuffix(part: number, parts: number): string {
  return parts > 1 ? ` (part ${part + 1} of ${parts})` : '';
}
