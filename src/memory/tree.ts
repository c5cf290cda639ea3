import type { NumberArray } from './arrays.js';

/** Rebuilds a tree of plain objects and arrays, with each typed array replaced by `replace(array, dottedPath)`. */
export function mapArrays(
  tree: unknown,
  replace: (array: NumberArray, path: string) => unknown,
  path: string = '',
): unknown {
  if (ArrayBuffer.isView(tree)) return replace(tree as NumberArray, path);
  if (typeof tree !== 'object' || tree === null) return tree;
  const branch = (key: string | number, value: unknown): unknown =>
    mapArrays(value, replace, path ? `${path}.${key}` : `${key}`);
  if (Array.isArray(tree)) return tree.map((value, i) => branch(i, value));
  return Object.fromEntries(Object.entries(tree).map(([key, value]) => [key, branch(key, value)]));
}

/** The bytes in all of a tree's typed arrays. */
export function treeBytes(tree: unknown): number {
  let bytes = 0;
  mapArrays(tree, (array) => (bytes += array.byteLength));
  return bytes;
}
