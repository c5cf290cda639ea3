import type { WaypointPaths } from '../haplotypes/build/ascending/waypoints.js';
import { NumberList } from '../memory/arrays.js';
import { NO_SEGMENT, type Layout } from './layout.js';
import { pointOf } from './sites.js';

/** A range of stops in which a haplotype is not known. */
interface Gap {
  readonly from: number;
  readonly to: number;
  /** Whether the haplotype is cut even if one of its alleles covers the range. */
  readonly alwaysCuts: boolean;
}

/**
 * Turns what is known of one haplotype on one contig into paths. Positions count a gap as the reference that it stands for,
 * so that they are those of the haplotype's consensus.
 */
export class HaplotypeTracer {
  /** The alleles that `take` has refused. */
  clashes: number = 0;
  /** For each path, the range of its haplotype that it spells. */
  readonly starts: NumberList = new NumberList();
  readonly ends: NumberList = new NumberList();
  /** The alleles that it has, ascending. */
  private readonly taken: NumberList = new NumberList();
  private readonly gaps: Gap[] = [];
  /** The stop that the haplotype has come to, how far its positions are ahead of the reference's, and where its path began. */
  private at: number = 0;
  private shift: number = 0;
  private start: number = 0;
  /** Whether it has come there by an allele of one segment, from which the backbone goes on. */
  private isAfterSegment: boolean = false;

  constructor(
    private readonly layout: Layout,
    private readonly paths: WaypointPaths,
  ) {}

  /** Gives the haplotype an allele, unless that clashes with one that it has. */
  take(allele: number): void {
    const { taken } = this;
    const { froms, tos } = this.layout;
    if (tos[allele] === 0) return;
    let place = taken.length;
    while (place > 0 && froms[taken.items[place - 1]] >= tos[allele]) place--;
    if (place > 0 && tos[taken.items[place - 1]] > froms[allele]) this.clashes++;
    else {
      taken.push(allele);
      if (place === taken.length - 1) return;
      taken.items.copyWithin(place + 1, place, taken.length - 1);
      taken.items[place] = allele;
    }
  }

  leaveOut(from: number, to: number, alwaysCuts: boolean = false): void {
    this.gaps.push({ from, to, alwaysCuts });
  }

  /** Adds the paths, and makes ready for another haplotype. */
  trace(contig: number): void {
    const { layout, taken, gaps } = this;
    gaps.sort((a, b) => a.from - b.from || Number(b.alwaysCuts) - Number(a.alwaysCuts));
    this.at = layout.firstStop(contig);
    this.shift = this.start = 0;
    let passed = 0;
    for (let i = 0; i < taken.length; i++) {
      const allele = taken.items[i];
      const from = layout.froms[allele];
      while (passed < gaps.length && gaps[passed].from < (gaps[passed].alwaysCuts ? from + 1 : from)) {
        this.pass(gaps[passed++]);
      }
      // An allele that begins in a gap is lost with it.
      if (from < this.at) this.pass({ from, to: layout.tos[allele], alwaysCuts: false });
      else this.apply(allele);
    }
    while (passed < gaps.length) this.pass(gaps[passed++]);
    this.pass({ from: layout.lastStop(contig), to: 0, alwaysCuts: true });
    taken.length = gaps.length = 0;
  }

  private followReference(to: number): void {
    const segments = this.layout.referenceSegments.items;
    if (pointOf(to) > pointOf(this.at)) this.paths.follow(segments[pointOf(this.at)], segments[pointOf(to) - 1]);
    this.at = to;
  }

  private apply(allele: number): void {
    const { layout, paths } = this;
    const from = layout.froms[allele];
    const segment = layout.alleleSegments[allele];
    // The usual case reads nothing about the reference, which would mostly miss the cache.
    if (segment !== NO_SEGMENT && this.isAfterSegment && pointOf(from) > pointOf(this.at)) paths.followTo(segment);
    else {
      this.followReference(from);
      if (segment !== NO_SEGMENT) paths.visit(segment);
      else if (layout.sites.lengthOf(allele) > 0) layout.longWalks.get(allele)?.forEach((step) => paths.visit(step));
    }
    this.isAfterSegment = segment !== NO_SEGMENT;
    this.shift += layout.growths[allele];
    this.at = layout.tos[allele];
  }

  private pass({ from, to, alwaysCuts }: Gap): void {
    if (to <= this.at && !alwaysCuts) return;
    if (from > this.at) this.followReference(from);
    if (this.paths.endPath()) {
      this.starts.push(this.start);
      this.ends.push(this.layout.pointAt(this.at) + this.shift);
    }
    this.isAfterSegment = false;
    this.at = Math.max(this.at, to);
    this.start = this.layout.pointAt(this.at) + this.shift;
  }
}
