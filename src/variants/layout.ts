import type { Backbone } from '../haplotypes/build/ascending/waypoints.js';
import { localArray, NumberList } from '../memory/arrays.js';
import { pointOf, type Sites } from './sites.js';

export const NO_SEGMENT: number = -1;

/**
 * Where the reference and the alleles lie in the graph.
 *
 * A *cut* is a point at which a segment of the reference begins or ends. Cuts are numbered through all contigs, and here a
 * stop is twice its cut, or that plus one.
 */
export class Layout {
  /** Contig `c` has the cuts `[firstCuts[c], firstCuts[c + 1])`, from its start to its end. */
  readonly firstCuts: NumberList = new NumberList();
  /** For each cut: its point on the contig, and the reference's segment that begins there, if one does. */
  readonly points: NumberList = new NumberList();
  readonly referenceSegments: NumberList = new NumberList();
  /** For each allele, its two stops; both 0 if it adds nothing. */
  readonly froms: Uint32Array;
  readonly tos: Uint32Array;
  /** For each allele, how many letters longer it is than its interval. */
  readonly growths: Int32Array;
  /** For each allele, its only segment; or none, if it is a deletion or has one of the `longWalks`. */
  readonly alleleSegments: Int32Array;
  readonly longWalks: Map<number, readonly number[]> = new Map();

  constructor(readonly sites: Sites) {
    const alleles = sites.froms.length;
    this.froms = localArray(Uint32Array, alleles);
    this.tos = localArray(Uint32Array, alleles);
    this.growths = localArray(Int32Array, alleles);
    this.alleleSegments = localArray(Int32Array, alleles).fill(NO_SEGMENT);
    this.firstCuts.push(0);
  }

  firstStop(contig: number): number {
    return 2 * this.firstCuts.items[contig];
  }

  lastStop(contig: number): number {
    return 2 * this.firstCuts.items[contig + 1] - 1;
  }

  pointAt(stop: number): number {
    return this.points.items[pointOf(stop)];
  }

  /** The first stop of any of a site's alleles. */
  siteFrom(site: number): number {
    const firstAlleles = this.sites.firstAlleles.items;
    let from = Infinity;
    for (let allele = firstAlleles[site]; allele < firstAlleles[site + 1]; allele++) {
      if (this.tos[allele] > 0) from = Math.min(from, this.froms[allele]);
    }
    return from;
  }

  /** The last. */
  siteTo(site: number): number {
    const firstAlleles = this.sites.firstAlleles.items;
    let to = 0;
    for (let allele = firstAlleles[site]; allele < firstAlleles[site + 1]; allele++)
      to = Math.max(to, this.tos[allele]);
    return to;
  }

  /** The reference's segments on either side of each of its own, and of each short allele. */
  backbone(segmentCount: number): Backbone {
    const next = localArray(Int32Array, segmentCount).fill(NO_SEGMENT);
    const previous = next.slice();
    const { items } = this.referenceSegments;
    const place = (segment: number, firstCut: number, lastCut: number): void => {
      if (segment === NO_SEGMENT) return;
      previous[segment] = firstCut === 0 ? NO_SEGMENT : items[firstCut - 1];
      next[segment] = items[lastCut];
    };
    for (let cut = 0; cut < this.referenceSegments.length; cut++) place(items[cut] | 0, cut, cut + 1);
    this.alleleSegments.forEach((segment, allele) =>
      place(segment, pointOf(this.froms[allele]), pointOf(this.tos[allele])),
    );
    return { next, previous };
  }
}
