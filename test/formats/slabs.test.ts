import { expect, it } from 'vitest';
import { Slabs } from '../../src/memory/slabs.js';

it('lays arrays of middling size side by side, aligned and apart, and leaves the others alone', () => {
  const wanted = [
    [Uint8Array, 300_001],
    [Int32Array, 5],
    [Float64Array, 50_001],
    [Uint8Array, 65 << 20],
    [Uint32Array, 100_000],
  ];
  const slabs = new Slabs(wanted.map(([type, length]) => length * type.BYTES_PER_ELEMENT));
  const arrays = wanted.map(([type, length]) => slabs.array(type, length));
  expect(arrays.map((array) => [array.constructor, array.length])).toEqual(wanted);
  expect(arrays.map(({ buffer }) => buffer === arrays[0].buffer)).toEqual([true, false, true, false, true]);
  expect(arrays.map(({ byteOffset }) => byteOffset)).toEqual([0, 0, 300_032, 0, 700_096]);
  expect(arrays[0].buffer).toBeInstanceOf(SharedArrayBuffer);
});

it('begins a new slab when one is full', () => {
  const sizes = Array(5).fill(60 << 20);
  const slabs = new Slabs(sizes);
  const arrays = sizes.map((bytes) => slabs.array(Uint8Array, bytes));
  expect(arrays.map(({ byteOffset }) => byteOffset >> 20)).toEqual([0, 60, 120, 180, 0]);
  expect(arrays[4].buffer.byteLength).toBe(60 << 20);
});
