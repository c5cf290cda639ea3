import type { NumberArray } from './arrays.js';

/*
 * A message between threads keeps only the low 32 bits of a typed array's offset and length in bytes, and says
 * nothing. The shared buffer itself arrives whole, so an array that reaches past 4 GiB travels as a description.
 */
const LARGE_BYTES: number = 2 ** 32;
const TYPES = [Uint8Array, Uint16Array, Int32Array, Uint32Array, Float64Array] as const;

interface LargeView {
  readonly largeView: ArrayBufferLike;
  readonly type: number;
  readonly byteOffset: number;
  readonly length: number;
}

/** Copies only the objects on the way to a replaced one, so the usual message costs no allocation. */
function replaceIn(tree: unknown, replace: (node: object) => object): unknown {
  if (typeof tree !== 'object' || tree === null) return tree;
  const replaced = replace(tree);
  if (replaced !== tree || ArrayBuffer.isView(tree)) return replaced;
  const branches = tree as Record<string, unknown>;
  let copy: Record<string, unknown> | undefined;
  for (const key in branches) {
    const branch = replaceIn(branches[key], replace);
    if (!Object.is(branch, branches[key]))
      (copy ??= Object.assign(Array.isArray(tree) ? [] : {}, branches))[key] = branch;
  }
  return copy ?? tree;
}

function describe(node: object): object {
  if (!ArrayBuffer.isView(node) || node.byteOffset + node.byteLength < LARGE_BYTES) return node;
  const { buffer, byteOffset, length } = node as NumberArray;
  return {
    largeView: buffer,
    type: TYPES.findIndex((type) => node instanceof type),
    byteOffset,
    length,
  } satisfies LargeView;
}

function restore(node: object): object {
  if (!('largeView' in node)) return node;
  const { largeView, type, byteOffset, length } = node as LargeView;
  return new TYPES[type](largeView as ArrayBuffer, byteOffset, length);
}

/** What to post in place of a tree of plain objects and shared arrays. */
export function toMessage(tree: object): unknown {
  return replaceIn(tree, describe);
}

export function fromMessage<T>(message: unknown): T {
  return replaceIn(message, restore) as T;
}
