import { ABSENT, PairTable } from '../../memory/pair-table.js';
import type { GaplessAligner } from '../align/gapless.js';
import type { TrailAligner } from '../align/trail-aligner.js';
import type { Mapping } from '../mapping.js';
import type { MapContext } from '../context.js';
import { advanceAfter, type Hit } from '../hit.js';
import { nodeLength } from '../../graph/graph.js';
import type { Point } from '../point.js';
import { COSTS, MATCH, MISMATCH_LOSS, RANKING, SEEDING } from '../parameters.js';
import { HitCursor } from '../rank/hit-cursor.js';
import { untriedQuality } from '../rank/quality.js';
import type { PlaceFinder } from './place-finder.js';

/** How much more than the best a hit may lose and still bear on a quality. A poor best needs more of a lead. */
export function keptLead(bestLoss: number): number {
  return Math.max(RANKING.harmlessLead, (RANKING.highestQuality / RANKING.foreignQuality) * bestLoss);
}

/** Whether no untried place can matter, if it must first make up for `handicap`. */
export function isSure({ best, log }: Mapping, handicap: number): boolean {
  return (
    best !== undefined &&
    untriedQuality(log, best) + (handicap * RANKING.mismatchQuality) / MISMATCH_LOSS >= SEEDING.enoughQuality
  );
}

/**
 * The cheap way to a short read's hits. It cuts the read into excerpts, and extends each of their places without gaps. A place
 * that it never meets differs from the read in every excerpt, so it stops as soon as that is too much to matter.
 */
export class ShortStage {
  /** By node and diagonal: the places of the current read that have been extended. */
  private readonly tried: PairTable = new PairTable();
  private current: Mapping | undefined;

  constructor(
    private readonly context: MapContext,
    private readonly places: PlaceFinder,
    private readonly gapless: GaplessAligner,
    private readonly aligner: TrailAligner,
  ) {}

  /** The first pass, which is enough for most reads. Only a hit that may be the best is aligned with gaps. */
  search(mapping: Mapping): void {
    const { read, log } = mapping;
    const { minLength } = this.context.settings;
    for (let start = 0; start + minLength <= read.length;) {
      start = this.searchFrom(mapping, start, false, SEEDING.firstPlaces);
      if (MISMATCH_LOSS * log.listedCount >= mapping.loss + SEEDING.enoughLead) break;
    }
    this.settle(mapping, 0);
  }

  /**
   * Settles the best hit's rivals and, while untried places may matter, searches from the other end and then samples a repeat.
   * Any other place must first make up for `handicap`, which the best one has from its mate.
   */
  deepen(mapping: Mapping, handicap: number): void {
    const { read, log } = mapping;
    const { minLength } = this.context.settings;
    const lead = SEEDING.settledLead - handicap;
    this.settle(mapping, lead);
    if (isSure(mapping, handicap)) return;
    for (let start = 0; start + minLength <= read.length;)
      start = this.searchFrom(mapping, start, true, SEEDING.mostPlaces);
    this.settle(mapping, lead);
    if (isSure(mapping, handicap) || log.frequent.length === 0) return;
    const { start, end } = log.frequent.reduce((a, b) => (b.end - b.start > a.end - a.start ? b : a));
    this.places.sample(read, start, end, mapping.hash);
    for (let i = 0; i < this.places.count; i++)
      this.offer(mapping, start, this.places.nodes[i], this.places.offsets[i]);
    this.settle(mapping, lead);
  }

  /** For `secondary`: the hits at all the places of the read's excerpts that may score half as much as the best. */
  addSpares(mapping: Mapping): void {
    const { places } = this;
    const { read, best } = mapping;
    const { minLength } = this.context.settings;
    if (!best) return;
    this.turnTo(mapping);
    for (let start = 0; start + minLength <= read.length; start += minLength) {
      const stop = start + read.known(start, read.length - start);
      if (stop - start < minLength) continue;
      if (!places.find(read, start, stop)) places.sample(read, start, stop, mapping.hash);
      for (let i = 0; i < places.count; i++) {
        const hit = this.extend(
          mapping,
          start,
          places.nodes[i],
          places.offsets[i],
          MATCH * read.length - (best.fineScore >> 1),
        );
        if (hit) mapping.spares.push(this.settled(mapping, hit));
      }
    }
  }

  /** Adds the hit without gaps at a place where the read's letter `at` matches, if it is new and loses under `mostLoss`. */
  offer(mapping: Mapping, at: number, node: number, offset: number, mostLoss?: number): void {
    const { loss } = mapping;
    if (this.current !== mapping) this.turnTo(mapping);
    const hit = this.extend(mapping, at, node, offset, mostLoss ?? loss + keptLead(loss));
    if (!hit) return;
    this.context.counts.gaplessHits++;
    mapping.add(hit);
  }

  /** Aligns with gaps the hits that may thereby come within `lead` of the best, the most hopeful first. */
  private settle(mapping: Mapping, lead: number): void {
    const { hits } = mapping;
    for (let count = 0; count < SEEDING.mostSettled && mapping.best;) {
      if (count >= SEEDING.mostSettledIfPoor && mapping.best.cigar.length > SEEDING.poorRuns) return;
      const floor = mapping.best.fineScore - lead;
      let next: Hit | undefined;
      for (let i = 0; i < hits.length; i++) {
        const hit = hits[i];
        if (hit.unsettled && hit.hope > floor && (!next || hit.hope + hit.fineScore > next.hope + next.fineScore))
          next = hit;
      }
      if (!next) return;
      if (this.settleOne(mapping, next, mapping.best.fineScore, lead)) count++;
    }
  }

  /**
   * Puts in a hit's place its alignment with gaps, and drops the unsettled hits that are only other diagonals of that. False if
   * counting its edits shows that it stays `lead` or more below `tie`, the score that would equal the best; that is then its hope.
   */
  settleOne(mapping: Mapping, hit: Hit, tie: number, lead: number): boolean {
    const { hits, read } = mapping;
    const floor = tie - lead;
    const loss = MATCH * read.length - tie;
    // One long gap has many edits for its loss. It must be let through if it can equal the best.
    const mostEdits =
      Math.max((MATCH * read.length - floor - 1) / MISMATCH_LOSS, (loss - COSTS.gapOpen) / COSTS.gapExtend) | 0;
    if (
      hit.fineScore <= floor &&
      hit !== mapping.best &&
      mostEdits <= SEEDING.mostCountedEdits &&
      !this.aligner.isWithin(read, hit.unsettled as Point, mostEdits)
    ) {
      hit.hope = floor;
      return false;
    }
    const settled = this.settled(mapping, hit);
    if (settled === hit) return true;
    hits[hits.indexOf(hit)] = settled;
    const cursor = new HitCursor(this.context.graph, settled);
    mapping.keep(
      ({ unsettled, fineScore }) => !unsettled || fineScore > settled.fineScore || !cursor.passes(unsettled),
    );
    return true;
  }

  private settled({ read }: Mapping, hit: Hit): Hit {
    if (!hit.unsettled) return hit;
    const { at, node, offset } = hit.unsettled;
    const gapped = this.aligner.align(read, [{ at, node, offset, distance: 0 }], 0, 0, read.length);
    hit.unsettled = undefined;
    hit.hope = hit.fineScore;
    return gapped && gapped.fineScore > hit.fineScore ? gapped : hit;
  }

  /** Searches an excerpt of the read, or of its reverse complement, and returns where the next one starts. */
  private searchFrom(mapping: Mapping, start: number, isMirrored: boolean, most: number): number {
    const { places, context } = this;
    const { log } = mapping;
    const read = isMirrored ? mapping.read.mirror : mapping.read;
    const { length } = read;
    const least = start + context.settings.minLength;
    const stop = start + read.known(start, length - start);
    if (stop < least) return stop + 1;
    context.counts.excerpts++;
    if (!places.find(read, start, stop, most)) {
      log.addFrequent(isMirrored ? length - stop : start, isMirrored ? length - start : stop);
      return stop + 1;
    }
    const { end, nodes, offsets } = places;
    log.addListed(isMirrored ? length - end : start, isMirrored ? length - start : end);
    log.isRepetitive ||= end > least;
    // An error has ended an excerpt that was frequent until then, so the true place may be any of many.
    if (end > least && places.count === 0)
      log.addFrequent(isMirrored ? length - end + 1 : start, isMirrored ? length - start : end - 1);
    for (let i = 0; i < places.count; i++) {
      if (!isMirrored) this.offer(mapping, start, nodes[i], offsets[i]);
      else
        this.offer(
          mapping,
          length - 1 - start,
          nodes[i] ^ 1,
          (nodeLength(context.graph, nodes[i]) - 1 - offsets[i]) | 0,
        );
    }
    return end;
  }

  private turnTo(mapping: Mapping): void {
    this.current = mapping;
    this.tried.clear();
    for (const hit of mapping.hits) this.markTried(hit);
  }

  private extend({ read }: Mapping, at: number, node: number, offset: number, mostLoss: number): Hit | undefined {
    const { tried } = this;
    if (tried.get(node, offset - at) !== ABSENT) return undefined;
    tried.setLast(node, offset - at, 0);
    this.context.counts.places++;
    const hit = this.gapless.align(read, at, node, offset, mostLoss);
    if (hit && hit.walk.length > 1) this.markTried(hit);
    return hit;
  }

  /** Marks the diagonal that a hit starts on, through all its nodes. */
  private markTried({ walk, start, startOffset }: Hit): void {
    const { tried } = this;
    for (let step = 0, diagonal = startOffset - start; step < walk.length; step++) {
      tried.get(walk[step], diagonal);
      tried.setLast(walk[step], diagonal, 0);
      if (step + 1 < walk.length) diagonal -= advanceAfter(this.context.graph, walk, step);
    }
  }
}
