import { expect, it } from 'vitest';
import { WorkerPool } from '../../src/engine/pool.js';
import { sharedArray } from '../../src/memory/arrays.js';

// Memory that is never written costs nothing, so this needs only a few pages.
it('a worker sees the whole of an array of more than 4 GiB', async () => {
  const base = 2 ** 31 + 5;
  const entries = sharedArray(Uint32Array, base + 3);
  entries.set([30, 10, 20], base);
  const table = { entries, bucketBits: 3, bucketStarts: sharedArray(Uint32Array, 9) };
  const partitionStarts = Uint32Array.of(base, base + 3);
  const step = {
    kind: 'sort',
    table,
    partitionBits: 1,
    partitionStarts,
    firstPartition: 0,
    endPartition: 1,
    base,
    localBuckets: Uint16Array.of(3, 1, 2),
  };
  const pool = new WorkerPool(1);
  await pool.run({ kind: 'build', finder: 'walk', step });
  await pool.destroy();
  expect([...entries.subarray(base)]).toEqual([10, 20, 30]);
  expect([...table.bucketStarts.subarray(0, 4)]).toEqual([base, base, base + 1, base + 2]);
});
