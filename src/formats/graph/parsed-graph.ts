import type { Graph } from '../../graph/graph.js';
import type { Pausable } from '../../haplotypes/build/pausable.js';
import type { Haplotypes } from '../../haplotypes/haplotypes.js';
import type { GraphOptions, Source } from '../../types.js';

/** How to read a graph's file. */
export interface Reading {
  readonly withHaplotypes: boolean;
  readonly nodeIds: boolean;
  /** Further FASTA files of the reference, and VCF files of its variants. */
  readonly moreFiles: readonly Source[];
  readonly vcf: readonly Source[];
  /** Whether `pathCount` must count the samples' haplotypes even if they are not wanted. */
  readonly countsPaths: boolean;
  readonly onVariants?: GraphOptions['onVariants'];
}

/** What a graph's file holds. */
export interface GraphFile {
  readonly graph: Graph;
  /** Its `P`, `W` and `Z` lines or GBZ paths, which are counted even when they are not read. */
  readonly pathCount: number;
  /**
   * Whether the segments are those of a GFA or FASTA file, a GBZ's own nodes, or what its translation makes of those.
   * Index files store it, but those of earlier releases did not.
   */
  readonly segmentSource?: 'text' | 'nodes' | 'translation';
  /** Set if they were asked for. */
  readonly haplotypes?: Haplotypes;
}

/** A GFA's haplotypes take seconds more once its text is read, and a finder's index need not wait for them. */
export interface ParsedGraph extends GraphFile {
  /** If set, it gives the `haplotypes`. */
  readonly haplotypeWork?: Pausable<Haplotypes>;
  /** Warnings about `haplotypes` that were ready with the graph. They have not been given yet. */
  readonly haplotypeWarnings?: readonly string[];
}
