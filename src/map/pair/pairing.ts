import { nodeLength } from '../../graph/graph.js';
import type { Mapping } from '../mapping.js';
import type { MapContext } from '../context.js';
import { isEnough, type Hit, type PairedHits } from '../hit.js';
import { COSTS, MATCH, MISMATCH_LOSS, PAIRING, RANKING, SEEDING } from '../parameters.js';
import { oddsOf, untriedQuality } from '../rank/quality.js';
import type { Ranker } from '../rank/ranker.js';
import { isSure, keptLead, type ShortStage } from '../seed/short-stage.js';
import { UNKNOWN_FRAGMENTS, type Fragments } from './fragments.js';
import { Rescuer } from './rescue.js';

/** A hit of each mate, as a proper pair. */
interface Link {
  readonly first: Hit;
  readonly second: Hit;
  /** The two hits' scores, less what their distance loses. */
  readonly score: number;
  readonly length: number;
}

const UNITS_A_QUALITY: number = MISMATCH_LOSS / RANKING.mismatchQuality;

/** Lets each mate choose among its partner's places, and looks for it beside those where it has not been met. */
export class Pairing {
  private readonly fragments: Fragments;
  private readonly rescuer: Rescuer;
  private links: Link[] = [];
  private bestLink: Link | undefined;
  /** The mates' `changes` when those were found. */
  private linkedChanges: number = 0;
  /** For `measure`. */
  private readonly lengths: number[] = [];

  constructor(
    private readonly context: MapContext,
    private readonly shortStage: ShortStage,
    private readonly ranker: Ranker,
  ) {
    this.fragments = context.settings.fragments ?? UNKNOWN_FRAGMENTS;
    this.rescuer = new Rescuer(context);
  }

  /** The length of the fragment, if two hits face each other within `most` letters, and otherwise 0. */
  fragmentLength(first: Hit, second: Hit, most: number): number {
    this.measure(first, [second], most);
    return this.lengths[0];
  }

  /**
   * Pairs the hits of the first pass. If one mate's places are all known and it has its partner beside one, any place that
   * either has elsewhere is improper. Returns what such a place would then lose for that, or else 0.
   */
  handicap(one: Mapping, two: Mapping): number {
    this.link(one, two);
    one.adapter = adapterOf(one, this.bestLink?.length ?? 0);
    two.adapter = adapterOf(two, this.bestLink?.length ?? 0);
    const isFirstSure = isSure(one, 0);
    const isSecondSure = isSure(two, 0);
    if (isFirstSure && !isSecondSure) this.rescueBeside(one, two, one, two);
    if (isSecondSure && !isFirstSure) this.rescueBeside(two, one, one, two);
    if (!this.bestLink || !(isFirstSure || isSecondSure)) return 0;
    return Math.max(0, this.bestLink.score - this.apartScore(one, two));
  }

  /** After `handicap`: adds the hits that a mate has beside its partner's, as far as they can matter. True if it has tried all of those. */
  rescue(one: Mapping, two: Mapping): boolean {
    if (one.changes + two.changes !== this.linkedChanges) this.link(one, two);
    const isWhole = this.rescueBeside(one, two, one, two);
    return this.rescueBeside(two, one, one, two) && isWhole;
  }

  /** After `rescue`, and whatever has added hits since. */
  lines(one: Mapping, two: Mapping, hasTriedAll: boolean): PairedHits {
    const { ranker } = this;
    this.scorePairs(one, two);
    const first = ranker.choose(one);
    const link = first && this.partnerOf(first, two);
    if (!link) {
      if (first) this.scoreBeside(first, two);
      return { first: ranker.lines(one, first), second: ranker.lines(two, ranker.choose(two)), isProper: false };
    }
    const { second } = link;
    const oddsOfFirst = oddsOf(untriedQuality(one.log, first));
    const oddsOfSecond = oddsOf(untriedQuality(two.log, second));
    // A mate's untried place is improper, or lies beside one of the partner's that was not tried or not searched.
    const shared = Math.min(oddsOfFirst, oddsOfSecond, oddsOfFirst * oddsOfSecond);
    const apart = hasTriedAll ? IMPROPER_ODDS : 1;
    const supportOfFirst = {
      untriedOdds: shared + apart * oddsOfFirst,
      foreignQuality: ranker.foreignQuality(two, second, two.hits),
    };
    const supportOfSecond = {
      untriedOdds: shared + apart * oddsOfSecond,
      foreignQuality: ranker.foreignQuality(one, first, one.hits),
    };
    return {
      first: ranker.lines(one, first, supportOfFirst),
      second: ranker.lines(two, second, supportOfSecond),
      isProper: true,
    };
  }

  /** Finds the proper pairs of the hits so far. One that may come near the best has both its hits aligned with gaps. */
  private link(one: Mapping, two: Mapping): void {
    for (let round = 0; ; round++) {
      this.findLinks(one, two);
      const best = this.bestScore(one, two);
      let next: Link | undefined;
      for (const link of this.links) {
        const { first, second, score } = link;
        const hope = score + first.hope - first.fineScore + second.hope - second.fineScore;
        if (hope > score && hope > best - SEEDING.settledLead && (!next || score > next.score)) next = link;
      }
      if (!next || (round >= PAIRING.mostSettled && next !== this.bestLink)) return;
      const [mate, hit, other] =
        next.first.hope > next.first.fineScore ? [one, next.first, next.second] : [two, next.second, next.first];
      const tie = best - (next.score - hit.fineScore + other.hope - other.fineScore);
      this.shortStage.settleOne(mate, hit, tie, SEEDING.settledLead);
    }
  }

  private findLinks(one: Mapping, two: Mapping): void {
    const { lengths } = this;
    const { mean, deviation, least, most } = this.fragments;
    const links: Link[] = (this.links = []);
    this.linkedChanges = one.changes + two.changes;
    this.bestLink = undefined;
    if (two.hits.length === 0) return;
    for (const first of one.hits) {
      if (!first.unsettled && !isEnough(first, one.read.length)) continue;
      this.measure(first, two.hits, most);
      for (let i = 0; i < two.hits.length; i++) {
        const second = two.hits[i];
        if (lengths[i] < least || (!second.unsettled && !isEnough(second, two.read.length))) continue;
        const loss =
          Math.min(PAIRING.mostLengthLoss, PAIRING.lossAVariance * ((lengths[i] - mean) / deviation) ** 2) | 0;
        const link = { first, second, score: first.fineScore + second.fineScore - loss, length: lengths[i] };
        links.push(link);
        if (this.bestLink === undefined || link.score > (this.bestLink as Link).score) this.bestLink = link;
      }
    }
  }

  /** Sets `lengths` to the fragment's length with each of the others, along a shortest walk, or to 0. */
  private measure(hit: Hit, others: readonly Hit[], most: number): void {
    const { graph, nearby } = this.context;
    const { lengths } = this;
    let missing = others.length;
    for (let i = 0; i < others.length; i++) lengths[i] = 0;
    nearby.begin(hit.walk[0], hit.startOffset);
    do {
      const facing = nearby.node ^ 1;
      for (let i = 0; i < others.length; i++) {
        if (others[i].walk[0] !== facing || lengths[i] > 0) continue;
        const length = (nearby.origin + nodeLength(graph, facing) - others[i].startOffset) | 0;
        if (length <= 0 || length > most) continue;
        lengths[i] = length;
        missing--;
      }
    } while (missing > 0 && nearby.next(most));
  }

  private apartScore(one: Mapping, two: Mapping): number {
    return (one.best?.fineScore ?? 0) + (two.best?.fineScore ?? 0) - PAIRING.improperLoss;
  }

  private bestScore(one: Mapping, two: Mapping): number {
    const apart = this.apartScore(one, two);
    return this.bestLink ? Math.max(apart, this.bestLink.score) : apart;
  }

  /** Looks for `mate` beside the hits of `partner` at which a place that its own search has missed could matter. */
  private rescueBeside(partner: Mapping, mate: Mapping, one: Mapping, two: Mapping): boolean {
    const { mean, most } = this.fragments;
    const { read, log, loss, adapter } = mate;
    const unseen =
      MATCH * read.length -
      adapter -
      Math.min(MISMATCH_LOSS * log.untriedEdits(), loss + keptLead(loss - adapter) - adapter);
    const floor = this.bestScore(one, two) - PAIRING.rescueLead - unseen;
    if (!partner.best || partner.best.fineScore <= floor) return true;
    const hits = partner.hits.filter(
      (hit) =>
        hit.fineScore > floor &&
        hit.fineScore >= (partner.best as Hit).fineScore - PAIRING.improperLoss - PAIRING.rescueLead &&
        isEnough(hit, partner.read.length),
    );
    const count = mate.hits.length;
    for (const hit of hits.sort((a, b) => b.fineScore - a.fineScore).slice(0, PAIRING.mostRescues)) {
      if (hit.isSearched) continue;
      hit.isSearched = true;
      const mostLoss = mate.loss + PAIRING.improperLoss + RANKING.harmlessLead;
      for (const { at, node, offset } of this.rescuer.search(read, hit, mean, most))
        this.shortStage.offer(mate, at, node, offset, mostLoss);
    }
    if (mate.hits.length > count) this.link(one, two);
    return (
      hits.length <= PAIRING.mostRescues || hits[PAIRING.mostRescues].fineScore < hits[0].fineScore - MISMATCH_LOSS
    );
  }

  /** Gives each hit the most that its mate adds: as a proper pair, or else from its own best place. */
  private scorePairs(one: Mapping, two: Mapping): void {
    for (const hit of one.hits) hit.pairScore = (two.best?.fineScore ?? 0) - PAIRING.improperLoss;
    for (const hit of two.hits) hit.pairScore = (one.best?.fineScore ?? 0) - PAIRING.improperLoss;
    for (const { first, second, score } of this.links) {
      first.pairScore = Math.max(first.pairScore, score - first.fineScore);
      second.pairScore = Math.max(second.pairScore, score - second.fineScore);
    }
  }

  /** The link that gives the first mate's hit its `pairScore`, if one does. */
  private partnerOf(first: Hit, two: Mapping): Link | undefined {
    for (const link of this.links)
      if (
        link.first === first &&
        link.score === first.fineScore + first.pairScore &&
        isEnough(link.second, two.read.length)
      )
        return link;
    return undefined;
  }

  /** Once the first mate has taken a place with no partner, the second goes by its own score. */
  private scoreBeside(first: Hit, two: Mapping): void {
    for (const hit of two.hits) hit.pairScore = first.fineScore;
  }
}

/** What a mate loses by running past the end of its fragment, if its best hit ends about there. */
function adapterOf({ read, best }: Mapping, fragmentLength: number): number {
  if (!best || best.end === read.length || Math.abs(best.end - fragmentLength) > PAIRING.adapterSlack) return 0;
  return MATCH * (read.length - best.end) + COSTS.clip;
}

const IMPROPER_ODDS: number = oddsOf(PAIRING.improperLoss / UNITS_A_QUALITY);
