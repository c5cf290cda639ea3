import { nodeLength, type Graph } from '../../graph/graph.js';
import type { Advance } from '../../io/phases.js';
import { NumberList, sharedArray } from '../../memory/arrays.js';
import { buildPredecessors, predecessor, type Predecessors } from '../../text/predecessors.js';
import { MAX_TEXT_LENGTH } from '../../text/prefix-free-parse.js';
import { buildRIndex, type RowVisitor } from '../../text/r-index-builder.js';
import { locate, RIndexStepper, type RIndex } from '../../text/r-index.js';
import { buildRangeMinimum } from '../../text/range-minimum.js';
import type { Strand } from '../../types.js';
import { buildExtensionSets } from '../bwt/extension-sets.js';
import {
  hasSingleNodes,
  spanningLengthsByPosition,
  strandCount,
  type IndexedPaths,
  type PathSearch,
} from '../bwt/path-search.js';
import { buildPathText, spanningLength } from '../bwt/path-text.js';

/** A text of paths in a bidirectional r-index. Only D, which single nodes do not need, grows with the text's length. */
export interface PathRIndex extends IndexedPaths {
  readonly text: RIndex;
  /** The ones of the paper's B, which as a bit vector would outgrow the runs. */
  readonly leftFlanks: Predecessors;
}

/** Indexes T_L for each L of `spans`, or T_nodes. */
export function buildPathRIndex(
  graph: Graph,
  strand: Strand,
  spans: readonly number[] | 'nodes',
  advance?: Advance,
): PathRIndex {
  const extensions = buildExtensionSets(graph, strand);
  const pathText =
    spans === 'nodes'
      ? buildPathText(graph, strand, [1], undefined, MAX_TEXT_LENGTH)
      : buildPathText(graph, strand, spans, extensions);
  const { text, layout, flankPositions } = pathText;
  const lengths = sharedArray(Int32Array, hasSingleNodes(layout) ? 0 : text.length + 1);
  let fillLength: RowVisitor | undefined;
  if (lengths.length > 0) {
    const byPosition = spanningLengthsByPosition(graph, pathText);
    fillLength = (row, position) => (lengths[row] = byPosition[position]);
  }
  const index = buildRIndex(text, fillLength, advance);
  const flanks = sharedArray(Int32Array, flankPositions.length);
  flanks.set(flankPositions);
  return {
    strands: strandCount(strand),
    layout: { nodes: layout.nodes, nodeStarts: layout.nodeStarts },
    extensions,
    text: index,
    leftFlanks: buildPredecessors(flanks, text.length),
    spanningLengths: buildRangeMinimum(lengths),
  };
}

/** Every step is O(log r). */
export class RIndexSearch extends RIndexStepper implements PathSearch {
  readonly rows: number;
  private readonly positions: NumberList = new NumberList();

  constructor(
    private readonly graph: Graph,
    readonly paths: PathRIndex,
  ) {
    super(paths.text);
    this.rows = paths.text.rows;
  }

  /**
   * An r-index reaches an occurrence only through its neighbours. So D can rule out a whole context beforehand, but in
   * one that is left every occurrence is located, and those that miss a node of their path are dropped.
   */
  locate(from: number, to: number, sample: number, length: number, places: NumberList): void {
    const { graph, positions } = this;
    const { text, layout, leftFlanks } = this.paths;
    const anyMatchSpans = hasSingleNodes(layout);
    positions.length = 0;
    locate(text, sample, to - from, length + 2, positions);
    for (let i = 0; i < positions.length; i++) {
      const path = predecessor(leftFlanks, positions.items[i]);
      const offset = positions.items[i] - leftFlanks.positions[path];
      if (!anyMatchSpans) {
        const startsInFirst = offset < nodeLength(graph, layout.nodes[layout.nodeStarts[path]]);
        if (!startsInFirst || offset + length < spanningLength(graph, layout, path)) continue;
      }
      places.push(path);
      places.push(offset);
    }
  }
}
