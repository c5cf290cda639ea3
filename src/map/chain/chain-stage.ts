import type { Queries } from '../../finders/finder.js';
import type { GaplessAligner } from '../align/gapless.js';
import type { TrailAligner } from '../align/trail-aligner.js';
import type { Mapping } from '../mapping.js';
import type { MapContext } from '../context.js';
import { isEnough, type Hit } from '../hit.js';
import { sharedLength, type Interval } from '../oriented-read.js';
import { CHAINING, leastScore, MATCH, SEEDING } from '../parameters.js';
import { Coverage } from '../rank/coverage.js';
import { HitCursor, HitBins } from '../rank/hit-cursor.js';
import type { PlaceFinder } from '../seed/place-finder.js';
import { AnchorFinder, anchorsWithin, type Anchor } from './anchors.js';
import { ChainAligner } from './chain-aligner.js';
import { Chainer, type Chain } from './chainer.js';

/** The first hit of a part of the read. */
interface Part extends Interval {
  readonly hit: Hit;
  /** The score of its share of its chain. */
  readonly chainScore: number;
  /** Whether few of its anchors are its alone. A place as good may then have only a broken chain. */
  readonly isContested: boolean;
  rivalsTried: number;
}

function extentOf({ anchors }: Chain): Interval {
  return { start: anchors[0].start, end: anchors[anchors.length - 1].end };
}

/** Chains a read's anchors, decides which chains are worth aligning, and adds their hits to the read's. */
export class ChainStage {
  private readonly anchorFinder: AnchorFinder;
  private readonly chainer: Chainer;
  private readonly aligner: ChainAligner;
  private mapping!: Mapping;
  private anchors: Anchor[] = [];
  private bins!: HitBins;
  private parts!: Coverage<Part>;

  constructor(
    private readonly context: MapContext,
    private readonly places: PlaceFinder,
    private readonly gapless: GaplessAligner,
    private readonly trailAligner: TrailAligner,
  ) {
    this.anchorFinder = new AnchorFinder(context, places);
    this.chainer = new Chainer(context.nearby, context.settings.maxGap);
    this.aligner = new ChainAligner(context, gapless, trailAligner);
  }

  load(queries: Queries): void {
    this.anchorFinder.load(queries);
  }

  run(mapping: Mapping): void {
    const { read } = mapping;
    this.context.counts.chainedReads++;
    this.mapping = mapping;
    this.anchors = this.anchorFinder.find(mapping);
    this.bins = new HitBins();
    this.parts = new Coverage(read.length);
    for (const hit of mapping.hits) if (!hit.unsettled) this.bins.add(new HitCursor(this.context.graph, hit));
    const passedOver = this.chainer.chains(this.anchors, read.isNoisy).filter((chain) => !this.addChain(chain));
    this.addRepeats();
    if (this.context.settings.secondary > 0) this.addSpares(passedOver);
  }

  /**
   * Chains come best first. Each is aligned as a whole if it may rival a better one, and where it has letters of its own. False if
   * it was not aligned as a whole.
   */
  private addChain(chain: Chain): boolean {
    const { parts, mapping } = this;
    const { read } = mapping;
    const extent = extentOf(chain);
    const rivalled = parts.overlapping(extent).find((part) => mayRival(part, extent, chain.score));
    let isAligned = false;
    if (rivalled && !this.isKnown(chain)) {
      const length = rivalled.end - rivalled.start;
      const most =
        rivalled.hit.cigar.length > SEEDING.poorRuns && length <= SEEDING.shortRead
          ? 0
          : Math.min(CHAINING.mostRivals, CHAINING.rivalLetters / length);
      isAligned = ++rivalled.rivalsTried <= Math.max(CHAINING.leastRivals, most);
      if (isAligned)
        for (const hit of this.aligner.align(read, chain.anchors, 0, read.length, this.anchors)) this.add(hit);
      else if (chain.score >= CHAINING.closeShare * rivalled.chainScore) mapping.doubts.push(rivalled);
    }
    for (const { start, end } of parts.uncovered(extent)) {
      if (MATCH * (end - start) < leastScore(read.length)) continue;
      for (const hit of this.aligner.align(read, anchorsWithin(chain.anchors, start, end), start, end, this.anchors))
        this.addPart(hit, (chain.score * (hit.end - hit.start)) / (extent.end - extent.start), chain.anchors);
    }
    return isAligned;
  }

  /** Aligns what no anchor has reached, from a few places of its longest SMEMs. */
  private addRepeats(): void {
    const { places, parts, mapping } = this;
    const { read, log } = mapping;
    for (const smem of log.frequent.toSorted((a, b) => b.end - b.start - (a.end - a.start))) {
      const [free] = parts.uncovered(smem);
      if (!free || free.start > smem.start || MATCH * (free.end - free.start) < leastScore(read.length)) continue;
      if (
        smem.end - smem.start < this.context.settings.minLength ||
        mapping.hits.some((hit) => hit.start <= smem.start && hit.end >= smem.end)
      )
        continue;
      places.sample(read, smem.start, smem.end, mapping.hash);
      const hits: Hit[] = [];
      for (let i = 0; i < Math.min(places.count, CHAINING.sampledPlaces); i++) {
        const point = { at: smem.start, node: places.nodes[i], offset: places.offsets[i], distance: 0 };
        const isWhole = smem.end - smem.start === read.length;
        const hit = isWhole
          ? this.gapless.align(read, 0, point.node, point.offset, 1)
          : this.trailAligner.align(read, [point], 0, free.start, free.end);
        if (hit) hits.push(hit);
      }
      const [best, ...others] = hits.sort((a, b) => b.fineScore - a.fineScore);
      if (best) this.addPart(best, best.fineScore, []);
      for (const hit of others) this.add(hit);
    }
  }

  /** For `secondary`. These hits are kept apart, so that they change no primary line. */
  private addSpares(chains: readonly Chain[]): void {
    const { mapping, parts, places, context } = this;
    const { read, best } = mapping;
    const { minLength, secondary } = context.settings;
    let tries = CHAINING.leastRivals + secondary;
    for (const chain of chains) {
      const extent = extentOf(chain);
      if (!parts.overlapping(extent).some((part) => spansEnough(part, extent)) || this.isKnown(chain)) continue;
      if (tries-- === 0) return;
      for (const hit of this.aligner.align(read, chain.anchors, 0, read.length, this.anchors)) this.addSpare(hit);
    }
    // Most copies of a large family have no anchor, so some are sampled along the best hit.
    for (let i = 0; best && mapping.log.isRepetitive && i < SEEDING.leastExcerpts; i++) {
      const at = best.start + Math.floor(((best.end - best.start) * i) / SEEDING.leastExcerpts);
      if (at + minLength > read.length || read.known(at, minLength) < minLength) continue;
      places.sample(read, at, at + minLength, mapping.hash);
      for (let place = 0; place < Math.min(places.count, (secondary + 1) >> 1); place++) {
        const point = { at, node: places.nodes[place], offset: places.offsets[place], distance: 0 };
        if (!this.bins.anyPasses(point)) this.addSpare(this.trailAligner.align(read, [point], 0, 0, read.length));
      }
    }
  }

  private addSpare(hit: Hit | undefined): void {
    if (!hit) return;
    this.mapping.spares.push(hit);
    this.bins.add(new HitCursor(this.context.graph, hit));
  }

  private isKnown({ anchors }: Chain): boolean {
    return anchors.some((anchor) => this.bins.anyPasses(anchor));
  }

  private add(hit: Hit): void {
    this.mapping.add(hit);
    this.bins.add(new HitCursor(this.context.graph, hit));
  }

  private addPart(hit: Hit, chainScore: number, anchors: readonly Anchor[]): void {
    if (!isEnough(hit, this.mapping.read.length)) return;
    this.add(hit);
    const { start, end } = hit;
    const own = anchorsWithin(anchors, start, end).filter(({ interval }) => interval.places === 1);
    this.parts.add({ start, end, hit, chainScore, isContested: own.length < CHAINING.fewOwnAnchors, rivalsTried: 0 });
  }
}

function spansEnough(part: Part, extent: Interval): boolean {
  const length = part.end - part.start;
  return length <= CHAINING.shortPart || 3 * sharedLength(part, extent) >= length;
}

function mayRival(part: Part, extent: Interval, chainScore: number): boolean {
  if (part.end - part.start <= CHAINING.shortPart) return true;
  if (part.isContested && CHAINING.contestedRatio * chainScore >= part.chainScore) return true;
  return spansEnough(part, extent) && (part.hit.edits <= CHAINING.fewEdits || 2 * chainScore >= part.chainScore);
}
