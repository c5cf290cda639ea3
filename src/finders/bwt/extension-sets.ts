import { branches, leftExtension, rightExtension, segmentCount, type Graph } from '../../graph/graph.js';
import { sharedArray } from '../../memory/arrays.js';
import { isLetter } from '../../text/symbols.js';
import type { Mode, Strand } from '../../types.js';

/** Each node's left and right extension, so that judging an end does not cost the node's degree. */
export interface ExtensionSets {
  readonly left: Uint8Array;
  readonly right: Uint8Array;
}

export function buildExtensionSets(graph: Graph, strand: Strand): ExtensionSets {
  const perNode = (extension: typeof leftExtension): Uint8Array => {
    const sets = sharedArray(Uint8Array, 2 * segmentCount(graph));
    for (let node = 0; node < sets.length; node++) sets[node] = extension(graph, node, strand);
    return sets;
  };
  return { left: perNode(leftExtension), right: perNode(rightExtension) };
}

/** Whether the strands that the sets were built for have no links. O(nodes). */
export function hasNoLinks({ right }: ExtensionSets): boolean {
  return right.every((extension) => extension === 0);
}

/** Whether a MEM may end at a node's boundary that has this extension, where the query goes on with `symbol`. */
export function endsMem(mode: Mode, extension: number, symbol: number): boolean {
  return !(isLetter(symbol) && (extension >> (symbol - 1)) & 1) || (mode === 'all' && branches(extension));
}
