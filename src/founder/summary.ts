import { segmentCount, type Graph } from '../graph/graph.js';
import { ENDLESS, longestWalks } from '../graph/longest-walks.js';
import { haplotypeCount } from '../graph/paths.js';
import { checkIndexability } from './indexability.js';

/** A graph's size and shape, as `panmem inspect` prints them. */
export interface GraphSummary {
  /** GFA segments, or FASTA records. The two strands of one count once. */
  readonly nodes: number;
  /** Distinct links. A link and its mirror count once. */
  readonly edges: number;
  /** The summed lengths of the nodes' labels. */
  readonly bases: number;
  /** `P` and `W` lines. */
  readonly haplotypes: number;
  /** The most links on one side of a node: the paper's d. */
  readonly maxDegree: number;
  /** Whether no walk, on either strand, comes back to a node in the same orientation. */
  readonly acyclic: boolean;
  /**
   * The number of blocks, from the `B` line if the links fit it and otherwise inferred, with unrelated parts of the
   * graph laid end to end. Null if there are no blocks such that every link leads forward into the next.
   */
  readonly blocks: number | null;
  /** The most nodes in one block: the paper's H. Null when `blocks` is. */
  readonly height: number | null;
  /** Whether it is an indexable elastic founder graph, which the `efg` finder needs. */
  readonly indexable: boolean;
  /** One reason why it is not, in words that name a link or a label. Null if it is. */
  readonly witness: string | null;
}

export function summarizeGraph(graph: Graph): GraphSummary {
  const { edgeStarts, edgeTargets } = graph;
  let edges = 0;
  let maxDegree = 0;
  for (let node = 0; node < 2 * segmentCount(graph); node++) {
    maxDegree = Math.max(maxDegree, edgeStarts[node + 1] - edgeStarts[node]);
    // Of an edge and its mirror, this counts the one that leaves the smaller node. A hairpin is its own mirror.
    for (let edge = edgeStarts[node]; edge < edgeStarts[node + 1]; edge++) if (node <= (edgeTargets[edge] ^ 1)) edges++;
  }
  const { blocks, witness } = checkIndexability(graph);
  const size = blocks?.measure();
  return {
    nodes: segmentCount(graph),
    edges,
    bases: graph.letters.length,
    haplotypes: haplotypeCount(graph.paths),
    maxDegree,
    acyclic: blocks !== undefined || !longestWalks(graph, 'both').includes(ENDLESS),
    blocks: size?.count ?? null,
    height: size?.height ?? null,
    indexable: witness === undefined,
    witness: witness ?? null,
  };
}
