import { clipped } from '../align/clipping.js';
import type { Mapping } from '../mapping.js';
import type { MapContext } from '../context.js';
import { isEnough, type Hit } from '../hit.js';
import { sharedLength, type Interval } from '../oriented-read.js';
import { leastScore, MATCH, MISMATCH_LOSS, RANKING } from '../parameters.js';
import { placeHash } from '../seed/place-finder.js';
import { Coverage } from './coverage.js';
import {
  chanceQuality,
  foreignQuality,
  distanceOf,
  mismatchQuality,
  oddsOf,
  qualityOf,
  untriedQuality,
} from './quality.js';
import { isSamePlace, shareALetter } from './same-place.js';

/** What a proper pair tells of a mate's first hit. */
export interface MateSupport {
  /** The odds that the two mates lie in places that were not tried. They replace the read's own. */
  readonly untriedOdds: number;
  /** The partner's quality against a copy that the graph lacks. */
  readonly foreignQuality: number;
}

const NO_HITS: readonly Hit[] = [];

/** Whether a hit is of the same part of the read as another. */
function competes(hit: Hit, part: Interval): boolean {
  return 2 * sharedLength(part, hit) >= part.end - part.start;
}

/** Chooses a read's lines among its hits, and gives them their qualities. */
export class Ranker {
  constructor(private readonly context: MapContext) {}

  /** The hit with the highest score, what its mate adds included. Equal ones go by a hash, so that reads spread evenly. */
  choose(mapping: Mapping): Hit | undefined {
    const { hits, read } = mapping;
    let best: Hit | undefined;
    for (let i = 0; i < hits.length; i++) {
      const hit = hits[i];
      if (!isEnough(hit, read.length)) continue;
      const lead = best ? hit.fineScore + hit.pairScore - best.fineScore - best.pairScore : 1;
      if (lead > 0 || (lead === 0 && this.hashOf(mapping, hit) > this.hashOf(mapping, best as Hit))) best = hit;
    }
    return best;
  }

  /** The first hit, those of the read's other parts, and then up to `secondary` of other places. */
  lines(mapping: Mapping, first: Hit | undefined, support?: MateSupport): readonly Hit[] {
    if (!first) return NO_HITS;
    const { hits, read } = mapping;
    first.quality = this.quality(mapping, first, hits, support);
    const isWhole = MATCH * Math.max(first.start, read.length - first.end) < leastScore(read.length);
    const lines = isWhole ? [first] : this.withOtherParts(mapping, first);
    return this.context.settings.secondary > 0 ? lines.concat(this.otherPlaces(mapping, lines)) : lines;
  }

  /** A hit's quality against a copy that the graph lacks, by the read's own letters. */
  foreignQuality({ read, log }: Mapping, hit: Hit, hits: readonly Hit[]): number {
    const loss = distanceOf(hit, read.length);
    if (loss === 0) return Infinity;
    let lead = hit.fineScore;
    if (log.isRepetitive) lead = Math.min(lead, loss + MISMATCH_LOSS * log.leadOf(hit));
    for (const other of hits)
      if (hit.fineScore - other.fineScore < lead && this.isRival(hit, other)) lead = hit.fineScore - other.fineScore;
    return foreignQuality(lead, loss);
  }

  private quality(mapping: Mapping, hit: Hit, hits: readonly Hit[], support: MateSupport | undefined): number {
    const { graph } = this.context;
    if (mapping.doubts.some((part) => competes(hit, part))) return 0;
    let odds = support
      ? support.untriedOdds
      : oddsOf(untriedQuality(mapping.log, hit)) + oddsOf(chanceQuality(hit, graph.letters.length));
    if (hits.length > 1) odds += this.rivalOdds(hit, hits, support !== undefined);
    if (odds >= 1) return 0;
    const foreign =
      support && support.foreignQuality >= RANKING.highestQuality ? Infinity : this.foreignQuality(mapping, hit, hits);
    if (foreign === Infinity) return qualityOf(odds);
    return qualityOf(
      odds +
        oddsOf(support ? Math.max(0, foreign) + Math.max(0, support.foreignQuality) + RANKING.properQuality : foreign),
    );
  }

  private rivalOdds(hit: Hit, hits: readonly Hit[], isPaired: boolean): number {
    const perUnit = mismatchQuality(hit) / MISMATCH_LOSS;
    const leadOver = (other: Hit): number =>
      hit.fineScore - other.fineScore + (isPaired ? hit.pairScore - other.pairScore : 0);
    const near = hits.filter((other) => perUnit * leadOver(other) < RANKING.highestQuality + 10 && other !== hit);
    const rivals: Hit[] = [];
    let odds = 0;
    for (const other of near.sort((a, b) => leadOver(a) - leadOver(b))) {
      if (rivals.some((rival) => shareALetter(this.context.graph, rival, other)) || !this.isRival(hit, other)) continue;
      rivals.push(other);
      // A deletion loses less than an insertion, which is no reason to prefer it.
      odds += leadOver(other) <= MATCH ? 1 : oddsOf(perUnit * leadOver(other));
      if (odds >= 1) break;
    }
    return odds;
  }

  private isRival(hit: Hit, other: Hit): boolean {
    return other !== hit && competes(other, hit) && !isSamePlace(this.context.graph, this.context.nearby, hit, other);
  }

  /** Gives each part that the first hit leaves to its best hit. No two parts overlap. */
  private withOtherParts(mapping: Mapping, first: Hit): Hit[] {
    const { graph } = this.context;
    const { read } = mapping;
    const coverage = new Coverage<Hit>(read.length);
    const overlapping = new Map<Hit, Hit[]>();
    const lines: Hit[] = [];
    const hits = mapping.hits.toSorted(
      (a, b) => b.fineScore - a.fineScore || this.hashOf(mapping, b) - this.hashOf(mapping, a),
    );
    coverage.add(first);
    for (const hit of hits) {
      if (hit === first) continue;
      const covering = coverage.overlapping(hit);
      for (const part of covering) overlapping.get(part)?.push(hit);
      for (const { start, end } of hit.unsettled ? [] : coverage.uncovered(hit)) {
        const part = covering.length > 0 ? clipped(graph, read, hit, start, end) : hit;
        if (!part || !isEnough(part, read.length)) continue;
        lines.push(part);
        coverage.add(part);
        overlapping.set(part, []);
      }
    }
    for (const part of lines) {
      const others = (overlapping.get(part) as Hit[]).flatMap(
        (hit) => clipped(graph, read, hit, part.start, part.end) ?? [],
      );
      part.quality = this.quality(mapping, part, others, undefined);
    }
    // A part that fits many places, and none well, is a repeat whose own copy the graph lacks.
    const known = lines.filter((part) => part.quality > 0 || part.edits * RANKING.accurateRun <= part.matches);
    return [first, ...known.sort((a, b) => b.fineScore - a.fineScore)];
  }

  private otherPlaces(mapping: Mapping, lines: readonly Hit[]): Hit[] {
    const { graph, settings } = this.context;
    const places: Hit[] = [];
    const hits = mapping.hits.filter(({ unsettled }) => !unsettled).concat(mapping.spares);
    for (const hit of hits.sort((a, b) => b.fineScore - a.fineScore)) {
      if (places.length === settings.secondary) break;
      if (
        lines.includes(hit) ||
        !isEnough(hit, mapping.read.length) ||
        places.some((place) => shareALetter(graph, place, hit))
      )
        continue;
      if (lines.some((line) => 2 * hit.fineScore >= line.fineScore && this.isRival(line, hit))) places.push(hit);
    }
    for (const hit of places) hit.isPrimary = false;
    return places;
  }

  private hashOf({ hash }: Mapping, { walk, startOffset }: Hit): number {
    return placeHash(this.context.ranks, hash, walk[0], startOffset);
  }
}
