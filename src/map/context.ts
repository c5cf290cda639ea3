import { smemCriteria } from '../finders/finder.js';
import type { WalkIndex } from '../finders/walk/index.js';
import { searchContext, type SearchContext } from '../finders/walk/search-context.js';
import type { Graph } from '../graph/graph.js';
import { LinearAligner } from './align/linear-aligner.js';
import { NearbyNodes } from './nearby-nodes.js';
import type { OrientedRead } from './oriented-read.js';
import type { Fragments } from './pair/fragments.js';
import { COSTS, NOISY_COSTS } from './parameters.js';
import { segmentRanks, successorsByName, type Successors } from './successors.js';

/** What the threads of `map` share. Its arrays are in shared buffers. */
export interface MapIndex {
  readonly graph: Graph;
  readonly seeds: WalkIndex;
  /** For `nodeRank`. */
  readonly ranks: Uint32Array;
  readonly successors: Successors;
}

/** O(nodes + edges), and a sort if the segments are not in the order of their names. */
export function buildMapIndex(graph: Graph, seeds: WalkIndex): MapIndex {
  const ranks = segmentRanks(graph);
  return { graph, seeds, ranks, successors: successorsByName(graph, ranks) };
}

export interface MapSettings {
  /** The least length of a seed, κ. */
  readonly minLength: number;
  /** The most hits of a read that are not primary. */
  readonly secondary: number;
  /** The longest insertion or deletion that one hit holds. */
  readonly maxGap: number;
  /** For `mapPair`. */
  readonly fragments?: Fragments;
}

/** How often each stage has run. */
export type StageCounts = {
  /** Excerpts looked up, and the places of theirs that were extended without gaps. */
  excerpts: number;
  places: number;
  /** Those that came near enough to their read's best to be kept. */
  gaplessHits: number;
  /** Reads whose SMEMs were chained. */
  chainedReads: number;
  /** Hits and chains that were aligned with gaps. */
  alignments: number;
  /** Searches for a mate beside its partner. */
  rescues: number;
};

/** What the parts of one thread's mapper share. */
export interface MapContext {
  readonly graph: Graph;
  readonly ranks: Uint32Array;
  readonly successors: Successors;
  readonly settings: MapSettings;
  readonly search: SearchContext;
  readonly nearby: NearbyNodes;
  readonly aligner: LinearAligner;
  readonly noisyAligner: LinearAligner;
  readonly counts: StageCounts;
}

export function alignerOf({ aligner, noisyAligner }: MapContext, read: OrientedRead): LinearAligner {
  return read.isNoisy ? noisyAligner : aligner;
}

export function mapContext({ graph, seeds, ranks, successors }: MapIndex, settings: MapSettings): MapContext {
  return {
    graph,
    ranks,
    successors,
    settings,
    search: searchContext(graph, seeds, smemCriteria(settings.minLength)),
    nearby: new NearbyNodes(graph, successors),
    aligner: new LinearAligner(COSTS),
    noisyAligner: new LinearAligner(NOISY_COSTS),
    counts: { excerpts: 0, places: 0, gaplessHits: 0, chainedReads: 0, alignments: 0, rescues: 0 },
  };
}
