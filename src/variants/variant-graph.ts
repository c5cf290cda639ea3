/**
 * The graph of a reference and its alleles. Stored GAF names its segments, so their numbering is fixed for good.
 *
 * Contigs come in the FASTA's order, and each cut by cut. At a cut come the insertions, then the reference's segment, then
 * the alleles that replace an interval from there; alleles go by their end, their length and their letters. A segment of a
 * long allele comes as soon as all that must precede it has. So every link leads to a greater number.
 */
import { segmentCount, type Graph } from '../graph/graph.js';
import { NODES_PER_PAUSE, type Pausable } from '../haplotypes/build/pausable.js';
import { NumberList } from '../memory/arrays.js';
import { Layout, NO_SEGMENT } from './layout.js';
import { StopLinker } from './links.js';
import { RunFinder } from './long/common-runs.js';
import { stopKey } from './long/partial-order.js';
import { isOwn, type LongSite, type OwnSegment } from './long/segments.js';
import { LONGEST_PLAIN, shareLongAlleles, type Contig } from './long/sharing.js';
import { SegmentList } from './segment-list.js';
import { pointOf, type Sites } from './sites.js';

export interface VariantGraph {
  readonly graph: Graph;
  readonly layout: Layout;
}

/** Adds one contig to the graph. */
class ContigBuilder {
  /** Its alleles in the order of `compareAlleles`, and the first of each that are equal. */
  private readonly alleles: Uint32Array;
  private readonly distinct: Uint32Array;
  private readonly longSites: LongSite[] = [];
  private readonly firstCut: number;

  constructor(
    private readonly contig: Contig,
    private readonly length: number,
    private readonly siteOrder: Uint32Array,
    private readonly layout: Layout,
    private readonly segments: SegmentList,
  ) {
    const { sites } = layout;
    const list = new NumberList();
    for (const site of siteOrder) for (const allele of sites.allelesOf(site)) list.push(allele);
    const alleles = (this.alleles = list.view().sort(sites.compareAlleles));
    this.distinct = alleles.filter((allele, i) => i === 0 || sites.compareAlleles(alleles[i - 1], allele) !== 0);
    this.firstCut = layout.points.length;
  }

  /** Yields the point that it has come to. */
  *build(finder: RunFinder): Generator<number> {
    yield* this.shareLongAlleles(finder);
    this.findCuts();
    this.addSegments();
    this.traceLongAlleles();
    this.addLinks();
    this.placeRepeatedAlleles();
  }

  private isLong(allele: number): boolean {
    return this.layout.sites.lengthOf(allele) > LONGEST_PLAIN;
  }

  private *shareLongAlleles(finder: RunFinder): Generator<number> {
    const { sites } = this.layout;
    const long = new Set(this.distinct.filter((allele) => this.isLong(allele)));
    for (let i = 0; i < this.siteOrder.length && long.size > 0; i++) {
      const site = this.siteOrder[i];
      const alleles = sites.allelesOf(site).filter((allele) => long.delete(allele));
      if (alleles.length > 0) this.longSites.push(shareLongAlleles(sites, alleles, this.contig, finder));
      if (alleles.length > 0 || i % NODES_PER_PAUSE === 0) yield sites.positions.items[site];
    }
  }

  private findCuts(): void {
    const { layout } = this;
    const [froms, tos] = [layout.sites.froms.items, layout.sites.tos.items];
    const points = new NumberList();
    const cutAround = (start: number, end: number): void => {
      points.push(start);
      points.push(end);
    };
    cutAround(0, this.length);
    for (const allele of this.distinct) cutAround(pointOf(froms[allele]), pointOf(tos[allele]));
    for (const { steps } of this.longSites.flatMap(({ alleles }) => alleles)) {
      for (const step of steps) if (!isOwn(step)) cutAround(step.start, step.end);
    }
    const sorted = points.view().sort();
    for (let i = 0; i < sorted.length; i++) if (i === 0 || sorted[i] !== sorted[i - 1]) layout.points.push(sorted[i]);
    layout.firstCuts.push(layout.points.length);
    for (const allele of this.alleles) {
      layout.froms[allele] = 2 * this.cutAt(pointOf(froms[allele])) + (froms[allele] & 1);
      layout.tos[allele] = 2 * this.cutAt(pointOf(tos[allele])) + (tos[allele] & 1);
      layout.growths[allele] = layout.sites.lengthOf(allele) - (pointOf(tos[allele]) - pointOf(froms[allele]));
    }
  }

  private cutAt(point: number): number {
    const { items, length } = this.layout.points;
    let low = this.firstCut;
    for (let high = length; high - low > 1;) {
      const middle = (low + high) >>> 1;
      if (items[middle] <= point) low = middle;
      else high = middle;
    }
    return low;
  }

  private addSegments(): void {
    const { layout, segments, distinct, contig } = this;
    const own = this.longSites.flatMap((site) => site.segments).sort((a, b) => a.key - b.key);
    let ownDone = 0;
    const addOwnUpTo = (key: number): void => {
      for (let next: OwnSegment; ownDone < own.length && (next = own[ownDone]).key <= key; ownDone++) {
        next.segment = segments.addCodes(next.letters);
      }
    };
    let done = 0;
    const addAllelesFrom = (stop: number): void => {
      for (let allele; done < distinct.length && layout.froms[(allele = distinct[done])] === stop; done++) {
        if (layout.sites.lengthOf(allele) === 0 || this.isLong(allele)) continue;
        layout.alleleSegments[allele] = segments.addCodes(layout.sites.lettersOf(allele));
      }
    };
    const { items: points, length: endCut } = layout.points;
    for (let cut = this.firstCut; cut < endCut; cut++) {
      const point = points[cut];
      addOwnUpTo(stopKey(2 * point));
      addAllelesFrom(2 * cut);
      addOwnUpTo(stopKey(2 * point + 1));
      layout.referenceSegments.push(
        cut + 1 === endCut
          ? NO_SEGMENT
          : segments.addLetters(contig.letters, contig.start + point, contig.start + points[cut + 1]),
      );
      addAllelesFrom(2 * cut + 1);
    }
  }

  private traceLongAlleles(): void {
    const { referenceSegments, longWalks } = this.layout;
    for (const { allele, steps } of this.longSites.flatMap(({ alleles }) => alleles)) {
      const walk = steps.flatMap((step) =>
        isOwn(step)
          ? step.segment
          : [...referenceSegments.items.subarray(this.cutAt(step.start), this.cutAt(step.end))],
      );
      longWalks.set(allele, walk);
    }
  }

  private addLinks(): void {
    const { layout, segments, firstCut } = this;
    const endCut = layout.points.length;
    const linker = new StopLinker(2 * firstCut, 2 * endCut);
    for (let cut = firstCut; cut + 1 < endCut; cut++) {
      const segment = layout.referenceSegments.items[cut];
      linker.addWalk(2 * cut + 1, segment, segment, 2 * cut + 2);
    }
    for (const allele of this.distinct) {
      const [from, to, segment] = [layout.froms[allele], layout.tos[allele], layout.alleleSegments[allele]];
      const walk = layout.longWalks.get(allele);
      if (walk) {
        linker.addWalk(from, walk[0], walk[walk.length - 1], to);
        for (let step = 1; step < walk.length; step++) segments.link(walk[step - 1], walk[step]);
      } else if (segment === NO_SEGMENT) linker.addDeletion(from, to);
      else linker.addWalk(from, segment, segment, to);
    }
    linker.link(segments);
  }

  private placeRepeatedAlleles(): void {
    const { alleleSegments, longWalks } = this.layout;
    let done = 0;
    for (const allele of this.alleles) {
      if (allele === this.distinct[done]) done++;
      else {
        const first = this.distinct[done - 1];
        alleleSegments[allele] = alleleSegments[first];
        if (this.isLong(allele)) longWalks.set(allele, longWalks.get(first) ?? []);
      }
    }
  }
}

/** `reference` has a segment for each contig. */
export function* buildVariantGraph(reference: Graph, sites: Sites): Pausable<VariantGraph> {
  const { letters, labelStarts } = reference;
  const layout = new Layout(sites);
  const segments = new SegmentList(letters.length + sites.letterCount);
  const finder = new RunFinder();
  for (const [contig, siteOrder] of sites.byContig(segmentCount(reference)).entries()) {
    const [start, end] = labelStarts.subarray(contig);
    const builder = new ContigBuilder({ letters, start }, end - start, siteOrder, layout, segments);
    for (const point of builder.build(finder)) yield (start + point) / letters.length;
    if (siteOrder.length > 0) yield end / letters.length;
  }
  return { graph: segments.finish(), layout };
}
