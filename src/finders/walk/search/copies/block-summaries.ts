import type { Graph } from '../../../../graph/graph.js';
import { mayBeUnknown, segmentAt, type Unitigs } from '../../../../graph/unitigs.js';
import { NumberList } from '../../../../memory/arrays.js';
import { agreeBefore, agreeFrom, knownBefore, knownFrom } from '../../../../text/letters.js';
import type { Comparer } from '../../match/comparer.js';
import { CandidateUnitig, NO_MATCH } from '../../match/candidate-unitig.js';
import { KEY_LETTERS } from '../../repeats/crowd.js';
import { exemplarReach } from '../../repeats/exemplar.js';
import type { SearchContext } from '../../search-context.js';
import type { SeedSource } from '../../seeds/seed-source.js';
import { FirstPlaces } from './first-places.js';
import { PositionSet } from '../position-set.js';

/*
 * The entries of a crowd's large block agree on the seed and on `depth` letters from its middle. An entry is *inner* if
 * its own node has all those letters, with no `N`. It then has exactly one match of them, and stands in no other block.
 * In the tally for a usual query, it must be usual before the seed too, and in that node.
 */

/** For a query that no entry matches beyond the depth, so that the inner ones all match equally far. */
export interface Tally {
  readonly innerCount: number;
  /** The inner entries that come first in the output. */
  readonly first: readonly number[];
  readonly others: Uint32Array;
}

/** Inner entries at equal steps in a tandem repeat, in the direction in which their node is read. */
export interface TandemRun {
  readonly first: number;
  readonly reverse: number;
  readonly period: number;
  /** The period, negated on a reverse node. */
  readonly step: number;
  readonly count: number;
  /** For how many letters the repeat goes on from the first entry. From each further one, it is a period less. */
  readonly length: number;
  /** Whether it may go on in another node. */
  readonly isOpen: boolean;
}

/**
 * The query has a run's period for `repeated` letters. Returns from how many copies the text has it for longer: they match
 * just those letters. Of the other copies the first matches furthest, unless the run is open.
 */
export function longerCopies({ period, count, length }: TandemRun, repeated: number): number {
  return Math.max(0, Math.min(count, Math.ceil((length - repeated) / period)));
}

/** For a query that matches the whole depth. */
export interface Tandems {
  readonly runs: readonly TandemRun[];
  readonly others: readonly number[];
}

/** A thread forgets its summaries when they hold about this many numbers. */
const MOST_REMEMBERED: number = 1 << 21;
const NUMBERS_A_SUMMARY: number = 32;
const NUMBERS_A_RUN: number = 8;

/** Summarises the list that a seed source has just given, in O(entries) the first time that a thread meets it. */
export class BlockSummaries {
  private readonly tallies: Map<number, Tally> = new Map();
  private readonly tandems: Map<number, Tandems> = new Map();
  private remembered: number = 0;
  /** What the tallies' `first` were chosen for. */
  private wanted: number = 0;
  private readonly graph: Graph;
  private readonly unitigs: Unitigs;
  private readonly comparer: Comparer;
  private readonly unitig: CandidateUnitig;
  private readonly firstPlaces: FirstPlaces;
  private readonly seen: PositionSet = new PositionSet();
  /** No walk that the crowd was sorted by has this many letters. */
  private readonly horizon: number;
  /** The most letters that a window has on one side of a kept seed, from its middle on. */
  private readonly flank: number;
  private readonly hasBothStrands: boolean;
  private readonly shortlisted: NumberList = new NumberList();

  constructor(
    context: SearchContext,
    private readonly seeds: SeedSource,
  ) {
    this.graph = context.graph;
    this.unitigs = context.unitigs;
    this.comparer = context.comparer;
    this.unitig = new CandidateUnitig(context);
    this.firstPlaces = new FirstPlaces(context);
    this.flank = exemplarReach(seeds.radius, context.table.sample?.sampling.period ?? 1);
    this.horizon = Math.max(context.tuning.crowdDepth + 2 * KEY_LETTERS, this.flank);
    this.hasBothStrands = context.criteria.strand === 'both';
  }

  /** `wanted` is as for `FirstPlaces`. */
  tally(middle: number, wanted: number): Tally {
    if (wanted !== this.wanted) this.tallies.clear();
    this.wanted = wanted;
    const key = 2 * this.seeds.listId + +this.seeds.isUsual;
    let tally = this.tallies.get(key);
    if (tally === undefined) {
      tally = this.makeTally(middle);
      this.makeRoom(tally.first.length + tally.others.length);
      this.tallies.set(key, tally);
    }
    return tally;
  }

  /** Nothing if the entries in the middle of the list are too far apart for a tandem repeat. */
  tandemsOf(middle: number): Tandems | undefined {
    const { positions, from, to, depth, listId } = this.seeds;
    const centre = from + ((to - from) >> 1);
    const isNear = (at: number): boolean => at > from && at < to && positions[at] - positions[at - 1] <= depth;
    if (!isNear(centre) && !isNear(centre + 1)) return undefined;
    let tandems = this.tandems.get(listId);
    if (tandems === undefined) {
      tandems = this.makeTandems(middle);
      this.makeRoom(NUMBERS_A_RUN * tandems.runs.length + tandems.others.length);
      this.tandems.set(listId, tandems);
    }
    return tandems;
  }

  /** For how many letters, from `middle` on and up to `limit`, the batch repeats with a period. */
  repeatedFrom(middle: number, period: number, limit: number): number {
    const { strands } = this.comparer;
    return period + agreeFrom(strands, middle, strands, middle + period, limit - period);
  }

  /**
   * For a list that was opened leftward at the batch's `mirrored` letter: a few of its entries, of which one matches as far
   * as any. Nothing if it is no tandem repeat.
   */
  shortlist(mirrored: number, limit: number): NumberList | undefined {
    const { shortlisted, seeds } = this;
    const isMatched = seeds.depth > 0 && seeds.reach > seeds.depth;
    const tandems = isMatched && this.hasBothStrands ? this.tandemsOf(mirrored) : undefined;
    if (tandems === undefined) return undefined;
    shortlisted.length = 0;
    for (const run of tandems.runs) {
      const longer = longerCopies(run, this.repeatedFrom(mirrored, run.period, limit));
      const end = run.isOpen ? run.count : Math.min(run.count, longer + 1);
      for (let copy = Math.max(0, longer - 1); copy < end; copy++) shortlisted.push(run.first + copy * run.step);
    }
    for (const position of tandems.others) shortlisted.push(position);
    return shortlisted;
  }

  private makeRoom(numbers: number): void {
    if ((this.remembered += NUMBERS_A_SUMMARY + numbers) <= MOST_REMEMBERED) return;
    this.tallies.clear();
    this.tandems.clear();
    this.remembered = numbers;
  }

  private makeTally(middle: number): Tally {
    const { unitig, seeds, seen, firstPlaces, horizon, unitigs } = this;
    const { positions, from, to, isUsual } = seeds;
    const { labelStarts } = this.graph;
    const needsNoStrand = this.wanted === 0 && this.hasBothStrands;
    const leastBehind = isUsual ? this.flank : seeds.radius + 1;
    const others: number[] = [];
    let innerCount = 0;
    seen.clear();
    firstPlaces.clear(this.wanted);
    for (let at = from; at < to; at++) {
      const position = positions[at];
      if (isUsual && seeds.isUnusualBehind(at)) {
        others.push(position);
        continue;
      }
      const segment = segmentAt(unitigs, labelStarts, position);
      // Only an entry whose walks end or fork can stand twice.
      const isFarInside =
        position - labelStarts[segment] >= horizon &&
        labelStarts[segment + 1] - position >= horizon &&
        !mayBeUnknown(unitigs.nearUnknown, position, horizon);
      if (isFarInside && needsNoStrand && innerCount > 0) {
        innerCount++;
        continue;
      }
      const reverse = unitig.enter(middle, position);
      if (reverse === NO_MATCH || (!isFarInside && !seen.add(position))) continue;
      if (isFarInside || this.isInner(position, reverse, segment, leastBehind)) {
        innerCount++;
        firstPlaces.offer(position, reverse, 1);
      } else others.push(position);
    }
    return { innerCount, first: firstPlaces.positions.slice(0, firstPlaces.count), others: Uint32Array.from(others) };
  }

  /** Entries mostly ascend. Where they do not, the runs are only shorter. */
  private makeTandems(middle: number): Tandems {
    const { unitig } = this;
    const { positions, from, to, depth } = this.seeds;
    const { labelStarts } = this.graph;
    const runs: TandemRun[] = [];
    const others: number[] = [];
    for (let at = from, end = at + 1; at < to; at = end++) {
      const position = positions[at];
      const reverse = unitig.enter(middle, position);
      if (reverse === NO_MATCH) continue;
      const segment = segmentAt(this.unitigs, labelStarts, position);
      const period = end < to ? positions[end] - position : 0;
      if (period > 0 && period <= depth && this.isInner(position, reverse, segment)) {
        while (
          end < to &&
          positions[end] === positions[end - 1] + period &&
          positions[end] < labelStarts[segment + 1] &&
          unitig.enter(middle, positions[end]) === reverse &&
          this.isInner(positions[end], reverse, segment)
        )
          end++;
      }
      if (end - at === 1) others.push(position);
      else runs.push(this.describeRun(position, positions[end - 1], period, 2 * segment + reverse));
    }
    return { runs, others };
  }

  /** Each entry agrees with the next for a period or more, so the text repeats from the first to beyond the last. */
  private describeRun(lowest: number, highest: number, period: number, node: number): TandemRun {
    const { letters, edgeStarts } = this.graph;
    const { words } = letters;
    const reverse = node & 1;
    const last = reverse ? lowest : highest;
    const room = this.room(last, reverse, node >> 1);
    const repeated = reverse
      ? agreeBefore(words, last + 1, words, last + 1 - period, room - period)
      : agreeFrom(words, last, words, last + period, room - period);
    const length = this.known(last, reverse, period + repeated);
    return {
      first: reverse ? highest : lowest,
      reverse,
      period,
      step: reverse ? -period : period,
      count: (highest - lowest) / period + 1,
      length: highest - lowest + length,
      isOpen: length === room && edgeStarts[node] < edgeStarts[node + 1],
    };
  }

  /** `leastBehind` counts the middle letter. */
  private isInner(
    position: number,
    reverse: number,
    segment: number,
    leastBehind: number = this.seeds.radius + 1,
  ): boolean {
    const { depth } = this.seeds;
    return (
      this.room(position, reverse, segment) >= depth &&
      this.room(position, reverse ^ 1, segment) >= leastBehind &&
      this.known(position, reverse, depth) === depth
    );
  }

  private room(position: number, reverse: number, segment: number): number {
    const { labelStarts } = this.graph;
    return reverse ? position + 1 - labelStarts[segment] : labelStarts[segment + 1] - position;
  }

  /** How many of the `length` letters from the one at `position` on come before an `N`. */
  private known(position: number, reverse: number, length: number): number {
    const { unknown } = this.graph.letters;
    if (!mayBeUnknown(this.unitigs.nearUnknown, position, length)) return length;
    return reverse ? knownBefore(unknown, position + 1, length) : knownFrom(unknown, position, length);
  }
}
