import { localArray, sharedCopy, withRoom } from '../../../../memory/arrays.js';
import { CrowdBuilder } from '../../repeats/crowd-builder.js';
import { FillerMarker, type FillerMarks } from './filler-marker.js';
import { isCrowd, sortPartition, type BuildPlan, type Partitions } from './seed-steps.js';
import { CROWDED, Fillers, type Subtable } from '../seed-table.js';

/** Makes one whole subtable of a sampled table from its scattered partitions. */
export interface SubtableStep extends BuildPlan, Partitions {
  readonly kind: 'subtable';
  /** Set for the kept seeds, whose large crowds call for fillers. */
  readonly fillerMarks?: FillerMarks;
  readonly period: number;
}

/** Its entries and checks are left in the scratch space, for the caller to copy. */
export function buildWholeSubtable(step: SubtableStep): Required<Subtable> {
  const { graph, unitigs, radius, tuning, partitionStarts, bucketBits, checkBits, fillerMarks } = step;
  const width = 1 << (bucketBits - step.partitionBits);
  const base = partitionStarts[step.firstPartition];
  // The finished entries overwrite the scattered ones, which they never overtake.
  const entries = step.entries.subarray(base);
  const checks = step.checks.subarray(base);
  const builder = new CrowdBuilder(graph, unitigs, radius, tuning, bucketBits);
  const marker = fillerMarks && new FillerMarker(graph, unitigs, radius, step.period, fillerMarks, tuning);
  const starts = localArray(Int32Array, width);
  let sorted: Uint32Array = localArray(Uint32Array, 0);
  let sortedChecks: Uint8Array = localArray(Uint8Array, 0);
  let used = 0;
  for (let partition = step.firstPartition; partition < step.endPartition; partition++) {
    const from = partitionStarts[partition] - base;
    const size = partitionStarts[partition + 1] - base - from;
    const buckets = step.localBuckets.subarray(base + from, base + from + size);
    sorted = withRoom(sorted, size);
    sortedChecks = withRoom(sortedChecks, size);
    sortPartition(entries.subarray(from), buckets, 0, starts.fill(0), sorted);
    sortPartition(checks.subarray(from), buckets, 0, starts.fill(0), sortedChecks);
    for (let local = 0, slot = partition * width + step.subtable; local < width; local++, slot++) {
      const start = starts[local];
      const end = local + 1 < width ? starts[local + 1] : size;
      if (isCrowd(step, sorted, start, end)) {
        const crowd = sorted.subarray(start, end);
        const hasFillers = marker !== undefined && crowd.length > tuning.filledShare * graph.letters.length;
        const exemplar = hasFillers ? marker.markCrowd(crowd, checkBits) : undefined;
        step.bucketStarts[slot] = used | CROWDED;
        entries[used] = builder.add(partition * width + local, crowd, checkBits, exemplar);
        checks[used++] = exemplar ? Fillers.Unusual : hasFillers ? Fillers.All : Fillers.None;
        continue;
      }
      step.bucketStarts[slot] = used;
      for (let at = start; at < end; at++) {
        entries[used] = sorted[at];
        checks[used++] = sortedChecks[at];
      }
    }
  }
  step.bucketStarts[step.endPartition * width + step.subtable] = used;
  return {
    entries: entries.subarray(0, used),
    checks: checks.subarray(0, used),
    crowds: sharedCopy(builder.records()),
  };
}
