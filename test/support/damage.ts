import { expect } from 'vitest';
import type { Random } from '../../bench/support/random.js';
import { InputError } from './library.js';
import { forSeeds } from './random-graph.js';

/** A copy that is cut, or has a bit, a byte or a 64-bit length changed, or bytes dropped or doubled. */
export function damageBinary(random: Random, whole: Buffer): Buffer {
  const bytes = Buffer.from(whole);
  const at = random.below(bytes.length - 8);
  const length = at & ~7;
  const changes = [
    () => void (bytes[at] ^= 1 << random.below(8)),
    () => void (bytes[at] ^= random.between(1, 255)),
    () => void bytes.writeBigUInt64LE(1n << BigInt(random.below(64)), length),
    () =>
      void bytes.writeBigUInt64LE(BigInt.asUintN(64, bytes.readBigUInt64LE(length) + random.pick([-1n, 1n])), length),
    () => bytes.subarray(0, at),
    () => Buffer.concat([bytes.subarray(0, at), bytes.subarray(Math.max(0, at + random.pick([-8, -1, 1, 8])))]),
  ];
  return random.pick(changes)() ?? bytes;
}

/** Expects each attempt to end in a result or in a one-line `InputError` with a file, without a large allocation. */
export async function countCleanEnds(runs: number, attempt: (random: Random) => Promise<unknown>) {
  const seen = { results: 0, errors: 0 };
  await forSeeds(runs, async (random) => {
    const before = process.memoryUsage().arrayBuffers;
    try {
      await attempt(random);
      seen.results++;
    } catch (error) {
      if (!(error instanceof InputError) || error.file === undefined || error.message.includes('\n')) throw error;
      seen.errors++;
    }
    expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(64e6);
  });
  return seen;
}
