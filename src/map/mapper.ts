import type { Queries } from '../finders/finder.js';
import { GaplessAligner } from './align/gapless.js';
import { TrailAligner } from './align/trail-aligner.js';
import { Mapping } from './mapping.js';
import { ChainStage } from './chain/chain-stage.js';
import { mapContext, type MapContext, type MapSettings, type StageCounts, type MapIndex } from './context.js';
import type { Hit, PairedHits } from './hit.js';
import { OrientedRead } from './oriented-read.js';
import { Pairing } from './pair/pairing.js';
import { PAIRING, SEEDING } from './parameters.js';
import { Ranker } from './rank/ranker.js';
import { ExcerptWarmer } from './seed/excerpt-warmer.js';
import { PlaceFinder } from './seed/place-finder.js';
import { ShortStage } from './seed/short-stage.js';

export type { MapSettings };

/** Maps one thread's reads. Each goes through the stages as one `Mapping`, the cheap ones first. */
export class Mapper {
  /** What each stage has done since the caller last set these to 0. */
  readonly counts: StageCounts;
  private readonly context: MapContext;
  private readonly shortStage: ShortStage;
  private readonly chainStage: ChainStage;
  private readonly ranker: Ranker;
  private readonly pairing: Pairing;
  private readonly warmer: ExcerptWarmer;
  private queries!: Queries;

  constructor(index: MapIndex, settings: MapSettings) {
    const context = (this.context = mapContext(index, settings));
    const [places, gapless, aligner] = [
      new PlaceFinder(context),
      new GaplessAligner(context),
      new TrailAligner(context),
    ];
    this.counts = context.counts;
    this.warmer = new ExcerptWarmer(context);
    this.shortStage = new ShortStage(context, places, gapless, aligner);
    this.chainStage = new ChainStage(context, places, gapless, aligner);
    this.ranker = new Ranker(context);
    this.pairing = new Pairing(context, this.shortStage, this.ranker);
  }

  /** Takes a batch, which must stay valid until the next. Its reads may be mapped in any order. */
  load(queries: Queries): void {
    this.queries = queries;
    this.warmer.forget();
    this.chainStage.load(queries);
  }

  /** A read's hits: the best, those of its other parts, and then those that are not primary. */
  mapRead(query: number): readonly Hit[] {
    const read = this.begin(query);
    this.complete(read, 0);
    this.addSpares(read);
    return this.ranker.lines(read, this.ranker.choose(read));
  }

  /** The hits of the mates `first` and `first + 1` of the batch. */
  mapPair(first: number): PairedHits {
    const { pairing } = this;
    const one = this.begin(first);
    const two = this.begin(first + 1);
    const handicap = pairing.handicap(one, two);
    this.complete(one, handicap);
    this.complete(two, handicap);
    const hasTriedAll = pairing.rescue(one, two);
    this.addSpares(one);
    this.addSpares(two);
    return pairing.lines(one, two, hasTriedAll);
  }

  /** The length of the fragment of the mates `first` and `first + 1`, if each has a sure place and they face inward; else 0. */
  fragmentLength(first: number): number {
    const [[one], [two]] = [this.mapRead(first), this.mapRead(first + 1)];
    if (!one || !two || Math.min(one.quality, two.quality) < PAIRING.learningQuality) return 0;
    return this.pairing.fragmentLength(one, two, PAIRING.longestFragment);
  }

  private begin(query: number): Mapping {
    const mapping = new Mapping(query, new OrientedRead(this.context.search.comparer, this.queries, query));
    if (mapping.read.length > SEEDING.shortRead) return mapping;
    this.warmer.warm(this.queries, query);
    this.shortStage.search(mapping);
    return mapping;
  }

  private complete(mapping: Mapping, handicap: number): void {
    if (mapping.read.length <= SEEDING.shortRead) this.shortStage.deepen(mapping, handicap);
    const isPoor = !mapping.best || mapping.loss - mapping.adapter > SEEDING.chainedLoss;
    if (isPoor && mapping.read.length >= this.context.settings.minLength) this.chainStage.run(mapping);
  }

  private addSpares(mapping: Mapping): void {
    if (this.context.settings.secondary > 0 && mapping.read.length <= SEEDING.shortRead)
      this.shortStage.addSpares(mapping);
  }
}
