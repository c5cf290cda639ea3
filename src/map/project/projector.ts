import type { Queries } from '../../finders/finder.js';
import type { Graph } from '../../graph/graph.js';
import type { Hit, PairedHits } from '../hit.js';
import type { Fragments } from '../pair/fragments.js';
import { codesOf } from './codes.js';
import { Gaps, gapsOf, projectOntoSegment, projectPlainly } from './plain-path.js';
import { HitProjector, type Vicinity } from './hit-projector.js';
import type { ProjectedPair, Projection } from './projection.js';
import type { Reference } from './reference.js';

function isSamePlace(a: Projection, b: Projection): boolean {
  return a.locus === b.locus && a.isReverse === b.isReverse && a.start === b.start;
}

/** The letters from one mate's first to the other's, or 0 unless they face each other on one contig. */
function fragmentLength(a: Projection, b: Projection): number {
  if (a.contig !== b.contig || a.isReverse === b.isReverse) return 0;
  return Math.max(0, a.isReverse ? a.fivePrimeEnd - b.position : b.fivePrimeEnd - a.position);
}

/** Puts one thread's hits on the reference. */
export class Projector {
  /** How many hits of the batch have been aligned again. */
  realigned: number = 0;
  private readonly hitProjector: HitProjector;
  private queries!: Queries;

  /** If it `keepsCigars`, a hit on a graph without links is taken as it is, even with an insertion beside a deletion. */
  constructor(
    private readonly graph: Graph,
    private readonly reference: Reference,
    maxGap: number,
    private readonly keepsCigars: boolean,
  ) {
    this.hitProjector = new HitProjector(graph, reference, maxGap);
  }

  load(queries: Queries): void {
    this.queries = queries;
    this.realigned = 0;
  }

  /** The primary projections come first, in the order of their hits. A read that has none gets no others. */
  projectRead(read: number, hits: readonly Hit[], vicinity?: Vicinity): Projection[] {
    if (hits.length === 1) return this.projectHit(read, hits[0], vicinity);
    const projections: Projection[] = [];
    for (const hit of hits) {
      if (hit.isPrimary) projections.push(...this.projectHit(read, hit, vicinity));
      else if (projections.length > 0) {
        const best = this.projectHit(read, hit, undefined).at(0);
        if (best && !projections.some((other) => isSamePlace(other, best))) projections.push(best);
      }
    }
    return projections;
  }

  /**
   * Mates that face each other on one contig are proper if their distance is likely, in the graph or on the reference. So a
   * pair across a deletion that the graph knows stays proper.
   */
  projectPair(read: number, hits: PairedHits, fragments: Fragments): ProjectedPair {
    let first = this.projectRead(read, hits.first);
    let second = this.projectRead(read + 1, hits.second);
    if (first.length === 0 || second.length === 0) return { first, second, isProper: false };
    if (first[0].visitQuality < second[0].visitQuality)
      first = this.nearMate(read, hits.first, first, second[0], fragments);
    else if (second[0].visitQuality < Infinity)
      second = this.nearMate(read + 1, hits.second, second, first[0], fragments);
    const length = fragmentLength(first[0], second[0]);
    const isProperInGraph = hits.isProper && first[0].hit === hits.first[0] && second[0].hit === hits.second[0];
    const isProper = length > 0 && (isProperInGraph || (length >= fragments.least && length <= fragments.most));
    return { first, second, isProper };
  }

  /** Lets a mate choose among the reference's visits to a read's walk. The choice is no surer than the mate's own. */
  private nearMate(
    read: number,
    hits: readonly Hit[],
    alone: Projection[],
    mate: Projection,
    { most }: Fragments,
  ): Projection[] {
    const from = mate.isReverse ? mate.locus + mate.referenceLetters - most : mate.locus;
    const near = this.projectRead(read, hits, { from, to: from + most });
    if (near.length === 0) return alone;
    near[0].quality = Math.min(near[0].quality, mate.visitQuality);
    return near;
  }

  private projectHit(read: number, hit: Hit, vicinity: Vicinity | undefined): Projection[] {
    const { graph, reference } = this;
    const { letters, starts } = this.queries;
    const { traced } = reference;
    if (!traced && (this.keepsCigars || gapsOf(hit) !== Gaps.Adjacent))
      return [projectOntoSegment(graph, reference, hit)];
    const plain = traced && projectPlainly(graph, reference, traced.places, hit, this.queries, read);
    if (plain) return [plain];
    this.realigned++;
    const codes = codesOf(letters, starts[read] + hit.start, starts[read] + hit.end, false);
    return this.hitProjector.project(hit, codes, starts[read + 1] - starts[read], vicinity);
  }
}
