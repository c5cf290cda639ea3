import { NumberList, ROOMY } from '../../memory/arrays.js';
import { windowFrom } from '../../text/letters.js';
import type { Aligner } from './aligner.js';
import type { SeedTable } from './seed-table.js';
import { armMask, hashSeed } from './seeds.js';

/** Seeds are looked up in groups of at most this many, which bounds the hits held in a repeat. */
export const SEEDS_A_GROUP: number = 32;

/** Looks up a query's seeds. It works in stages, so that the cache misses of a whole group overlap. */
export class SeedHits {
  /** The last group's candidates, as pairs of a seed's middle in the batch and in the text, by the first. */
  readonly hits: NumberList = new NumberList(ROOMY);
  /** Keeps the loads that only warm the cache from being optimised away. */
  warmed: number = 0;
  private readonly table: SeedTable;
  private readonly masks: Int32Array;
  private readonly middles: Int32Array;
  private readonly hashes: Int32Array;
  /** Each look-up's range of entries. */
  private readonly ranges: Uint32Array;

  constructor(table: SeedTable) {
    this.table = table;
    const radii = Array.from({ length: table.radius + 1 }, (_, radius) => radius);
    this.masks = Int32Array.from(
      radii.filter((radius) => table.radii & (1 << radius)),
      armMask,
    );
    this.middles = new Int32Array(SEEDS_A_GROUP * this.masks.length);
    this.hashes = new Int32Array(this.middles.length);
    this.ranges = new Uint32Array(2 * this.middles.length);
  }

  /** Looks up the seeds whose middles are `first`, `first + stride` and so on, below `stop`. */
  lookUp({ strands, mirror }: Aligner, first: number, stop: number, stride: number): void {
    const { masks, middles, hashes, ranges } = this;
    const { bucketStarts, entries, checkBits } = this.table;
    const bucketShift = 32 - this.table.bucketBits;
    let count = 0;
    for (let middle = first; middle < stop; middle += stride) {
      const right = windowFrom(strands, middle);
      const left = windowFrom(strands, mirror - middle - 1);
      for (let level = 0; level < masks.length; level++) {
        middles[count] = middle;
        hashes[count++] = hashSeed(right, left, masks[level]);
      }
    }
    for (let i = 0; i < count; i++) {
      const bucket = hashes[i] >>> bucketShift;
      ranges[2 * i] = bucketStarts[bucket];
      ranges[2 * i + 1] = bucketStarts[bucket + 1];
    }
    let candidates = 0;
    let warmed = 0;
    for (let i = 0; i < count; i++) {
      const start = ranges[2 * i];
      candidates += ranges[2 * i + 1] - start;
      if (start < entries.length) warmed ^= entries[start];
    }
    this.warmed = warmed & 1;

    this.hits.length = 0;
    const hits = this.hits.extend(2 * candidates);
    const checkMask = (1 << checkBits) - 1;
    let used = 0;
    for (let i = 0; i < count; i++) {
      const hash = hashes[i];
      const middle = middles[i];
      for (let at = ranges[2 * i], end = ranges[2 * i + 1]; at < end; at++) {
        const entry = entries[at];
        hits[used] = middle;
        hits[used + 1] = entry >>> checkBits;
        // Keeps the pair if the check bits agree, without a branch that would be mispredicted.
        used += ((((entry ^ hash) & checkMask) - 1) >>> 31) << 1;
      }
    }
    this.hits.length = used;
  }
}
