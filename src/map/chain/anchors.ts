import { Verdict, type Finder, type MemSink, type Queries } from '../../finders/finder.js';
import { WalkFinder } from '../../finders/walk/walk-finder.js';
import { nodeLength, overlapBetween, type Graph } from '../../graph/graph.js';
import { PairTable } from '../../memory/pair-table.js';
import type { Mapping } from '../mapping.js';
import type { MapContext } from '../context.js';
import { firstWhere } from '../../memory/arrays.js';
import type { Interval } from '../oriented-read.js';
import { ALIGNING, SEEDING } from '../parameters.js';
import type { Point } from '../point.js';
import type { PlaceFinder } from '../seed/place-finder.js';

/** An interval of the read that matches exactly. */
export interface MatchedInterval extends Interval {
  /** It is an excerpt of the read, and need not be maximal. */
  readonly isExcerpt: boolean;
  /** One that did not have to grow. Such ones are all that shows a distant paralog. */
  readonly isRareExcerpt: boolean;
  /** In how many places its matches end. */
  places: number;
}

/** The part `[start, end)` of one match. That of an SMEM is placed by its middle letter, far from the ends, which may stray. */
export interface Anchor extends Point, Interval {
  readonly interval: MatchedInterval;
  /** The chainer sets it, as for a `ChainPoint`. */
  distance: number;
}

/** Of anchors in the read's order, those whose points lie in `read[from, to)`. The others cost only a bisection. */
export function anchorsWithin(anchors: readonly Anchor[], from: number, to: number): Anchor[] {
  const firstFrom = (position: number): number => firstWhere(anchors, ({ at }) => at >= position);
  return anchors.slice(firstFrom(from), firstFrom(to));
}

/** Finds a read's anchors: its SMEMs and excerpts that have few places, in all of those. */
export class AnchorFinder implements MemSink {
  readonly endsWanted: number = SEEDING.mostAnchorPlaces + 1;
  private readonly graph: Graph;
  private readonly finder: Finder;
  private readonly minLength: number;
  private anchors: Anchor[] = [];
  private intervals: MatchedInterval[] = [];
  /** Where the last interval's anchors begin. */
  private firstOfInterval: number = 0;
  /** By node and read position: the last anchor's offset. Matches that part only near an end share their anchors. */
  private readonly placed: PairTable = new PairTable();

  constructor(
    { graph, search, settings }: MapContext,
    private readonly places: PlaceFinder,
  ) {
    this.graph = graph;
    this.finder = new WalkFinder(search);
    this.minLength = settings.minLength;
  }

  load(queries: Queries): void {
    this.finder.load(queries);
  }

  /** Notes in the read's log what it has searched. */
  find(mapping: Mapping): Anchor[] {
    const { query, read, log } = mapping;
    this.anchors = [];
    this.intervals = [];
    this.placed.clear();
    this.finder.search(query, this);
    let [letters, inLongSmems] = [0, 0];
    for (const { start, end, places } of this.intervals) {
      letters += end - start;
      if (end - start >= SEEDING.accurateSmem) inLongSmems += end - start;
      if (places > SEEDING.mostAnchorPlaces) log.addFrequent(start, end);
      else log.addListed(start, end);
    }
    // A noisy read needs no excerpts, since its SMEMs are as short.
    if (read.length > ALIGNING.exactLetters && inLongSmems < SEEDING.accurateShare * letters) read.markNoisy();
    else if (read.length > SEEDING.shortRead) this.addExcerpts(mapping);
    return this.anchors;
  }

  add(start: number, end: number, offset: number, walk: Uint32Array, from: number, to: number): Verdict {
    const { graph, placed, anchors } = this;
    let interval = this.intervals.at(-1);
    if (interval?.start !== start || interval.end !== end) {
      this.intervals.push((interval = { start, end, isExcerpt: false, isRareExcerpt: false, places: 0 }));
      this.firstOfInterval = anchors.length;
    }
    if (++interval.places > SEEDING.mostAnchorPlaces) {
      anchors.length = this.firstOfInterval;
      return Verdict.SkipInterval;
    }
    const length = Math.ceil((end - start) / Math.ceil((end - start) / SEEDING.longestAnchor)) | 0;
    // The node `walk[step]` begins at the read position `entry`.
    for (let anchorStart = start, step = from, entry = (start - offset) | 0; anchorStart < end; anchorStart += length) {
      const anchorEnd = Math.min(end, anchorStart + length);
      const at = (anchorStart + anchorEnd) >> 1;
      for (; step + 1 < to && at >= entry + nodeLength(graph, walk[step]); step++)
        entry = (entry + nodeLength(graph, walk[step]) - overlapBetween(graph, walk[step], walk[step + 1])) | 0;
      const node = walk[step] | 0;
      if (placed.get(node, at) === at - entry) continue;
      placed.setLast(node, at, at - entry);
      anchors.push({ at, node, offset: at - entry, start: anchorStart, end: anchorEnd, interval, distance: 0 });
    }
    return Verdict.SkipEnd;
  }

  /** SMEMs hide every place that matches a little less, and so say nothing of the second best. Evenly spaced excerpts find it. */
  private addExcerpts({ read, log }: Mapping): void {
    const { places, minLength } = this;
    const length = Math.max(minLength, SEEDING.longestExcerpt);
    const count = Math.floor(
      Math.max(read.length / SEEDING.excerptSpacing, Math.min(SEEDING.leastExcerpts, read.length / length)),
    );
    for (let i = 0; i < count; i++) {
      const start = Math.floor((i * read.length) / count);
      const stop = start + read.known(start, Math.min(length, read.length - start));
      if (stop - start < minLength) continue;
      const isListed = places.find(read, start, stop, SEEDING.firstPlaces) || places.find(read, start, stop);
      const isRare = isListed && places.end === start + minLength;
      log.isRepetitive ||= !isRare;
      if (!isListed) continue;
      const { end, nodes, offsets } = places;
      const interval: MatchedInterval = { start, end, isExcerpt: true, isRareExcerpt: isRare, places: places.count };
      log.addListed(start, end);
      for (let place = 0; place < places.count; place++)
        this.anchors.push({ at: start, node: nodes[place], offset: offsets[place], start, end, interval, distance: 0 });
    }
  }
}
