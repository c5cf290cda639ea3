import { lesser } from '../../../../text/integers.js';
import type { Comparer } from '../../match/comparer.js';
import { CandidateProbe } from '../../match/candidate-probe.js';
import { NO_MATCH } from '../../match/candidate-unitig.js';
import { StartFinder } from '../../match/start-finder.js';
import type { Vertices } from '../../match/vertices.js';
import type { SearchContext } from '../../search-context.js';
import { SeedSource } from '../../seeds/seed-source.js';
import { BlockSummaries, longerCopies, type TandemRun } from './block-summaries.js';
import { FirstPlaces } from './first-places.js';
import { PositionSet } from '../position-set.js';

/**
 * Finds the longest matches from one start, for a sink that wants only their number or their first few places. Of those
 * that stay in one unitig it hands over the first and counts the rest, mostly a crowd's block or a tandem repeat at a
 * time. Those that leave their unitig are all handed over.
 *
 * For blunt graphs, where a candidate that stays in its unitig is exactly one match.
 */
export class LongestCopies {
  /** After `gather`: the longest matches end here or later. */
  leastEnd: number = 0;
  /** How many matches that end exactly there were not handed over. */
  omitted: number = 0;
  private readonly comparer: Comparer;
  private readonly seeds: SeedSource;
  private readonly probe: CandidateProbe;
  private readonly summaries: BlockSummaries;
  private readonly startFinder: StartFinder;
  private readonly minLength: number;
  private readonly fewCandidates: number;
  /** Candidates that leave their unitig and match this far are best followed together. */
  private readonly mostProbed: number;
  private readonly seen: PositionSet = new PositionSet();
  private wanted: number = 0;
  private start: number = 0;
  /** Lengths count from the seed's middle letter, and `limit` is the query's. */
  private middle: number = 0;
  private limit: number = 0;
  private best: number = 0;
  /** The candidates that match `best` letters and stay in their unitig: their number, and the first of them. */
  private count: number = 0;
  private readonly first: FirstPlaces;
  /** Pairs of any other candidate and the most letters that it may match. */
  private readonly leaving: number[] = [];

  constructor(context: SearchContext) {
    this.comparer = context.comparer;
    this.seeds = new SeedSource(context);
    this.probe = new CandidateProbe(context);
    this.summaries = new BlockSummaries(context, this.seeds);
    this.startFinder = new StartFinder(context);
    this.first = new FirstPlaces(context);
    this.minLength = context.criteria.minLength;
    this.fewCandidates = context.tuning.crowdSize;
    this.mostProbed = context.criteria.minLength + context.tuning.crowdDepth;
  }

  /**
   * Clears `matches` and gives it starts, among them those of the first `wanted` places, or of any one if that is 0.
   * False if no match has κ letters.
   */
  gather(start: number, queryEnd: number, wanted: number, matches: Vertices): boolean {
    const { seeds, first, leaving, startFinder } = this;
    const middle = (this.middle = seeds.lookUpFrom(start));
    // A crowd's order says nothing of the letters before its seed, but a tally knows which entries are usual there.
    const mayTally = middle - start === seeds.radius || seeds.isUsual;
    this.start = start;
    this.wanted = wanted;
    this.limit = queryEnd - middle;
    this.raiseTo(start + this.minLength - middle);
    this.seen.clear();
    leaving.length = 0;
    for (seeds.open(middle, 0, this.limit); seeds.next(this.best - 1);) {
      const { positions, from, to } = seeds;
      if (mayTally && to - from > this.fewCandidates && seeds.depth > 0 && this.takeSummary()) continue;
      for (let at = from; at < to; at++) this.takeCandidate(positions[at]);
    }
    this.leastEnd = middle + this.best;
    this.omitted = this.count - first.count;
    // The start finder hands over its last start first, and the lister is quickest if they come in order.
    for (let i = first.count - 1; i >= 0; i--)
      startFinder.addCandidateFor(start, middle, first.positions[i], start, queryEnd);
    for (let i = 0; i < leaving.length; i += 2)
      if (leaving[i + 1] >= this.best) startFinder.addCandidateFor(start, middle, leaving[i], start, queryEnd);
    const found = startFinder.handOver(start, matches);
    startFinder.clear();
    return found;
  }

  private raiseTo(best: number): void {
    this.best = best;
    this.count = 0;
    this.first.clear(this.wanted);
  }

  /** Counts candidates that stay in their unitig and match `length` letters. False if others match more. */
  private admit(count: number, length: number): boolean {
    if (count === 0 || length < this.best) return false;
    if (length > this.best) this.raiseTo(length);
    this.count += count;
    return true;
  }

  /** Takes the current list whole. False if its candidates must be taken one by one. */
  private takeSummary(): boolean {
    const { middle, summaries } = this;
    const { reach, depth } = this.seeds;
    if (reach <= depth) {
      const { innerCount, first, others } = summaries.tally(middle, this.wanted);
      if (this.admit(innerCount, reach))
        for (const position of first)
          if (!this.first.offer(position, this.probe.unitig.enter(middle, position), reach)) break;
      this.seeds.warm(others, 0, others.length);
      for (let i = 0; i < others.length; i++) this.takeCandidate(others[i]);
      return true;
    }
    const tandems = middle - this.start === this.seeds.radius ? summaries.tandemsOf(middle) : undefined;
    if (tandems === undefined) return false;
    let period = 0;
    let repeated = 0;
    for (const run of tandems.runs) {
      if (run.period !== period) {
        period = run.period;
        repeated = summaries.repeatedFrom(middle, period, this.limit);
      }
      this.takeRun(run, repeated);
    }
    for (const position of tandems.others) this.takeCandidate(position);
    return true;
  }

  private takeRun(run: TandemRun, repeated: number): void {
    const { first, reverse, step, count, isOpen } = run;
    const longer = longerCopies(run, repeated);
    if (this.admit(longer, repeated))
      for (let copy = 0; copy < longer; copy++) if (!this.first.offer(first + copy * step, reverse, repeated)) break;
    const end = isOpen ? count : Math.min(count, longer + 1);
    for (let copy = longer; copy < end; copy++) this.takeCandidate(first + copy * step);
  }

  private takeCandidate(position: number): void {
    const { probe, middle, limit } = this;
    const reverse = probe.unitig.enter(middle, position);
    if (reverse === NO_MATCH) return;
    const right = probe.extentInUnitig(reverse, position, middle, limit);
    const leavesRight = probe.mayLeave(reverse, position, right, limit);
    if (right < this.best && !leavesRight) return;
    const mirrored = this.comparer.mirror - middle - 1;
    const needed = middle + 1 - this.start;
    const leavesLeft = probe.extentInUnitig(reverse ^ 1, position, mirrored, needed) < needed;
    if (leavesLeft && probe.extent(reverse ^ 1, position, mirrored, needed) < needed) return;
    if (!this.seen.add(position)) return;
    if (!leavesLeft && !leavesRight) {
      this.admit(1, right);
      this.first.offer(position, reverse, right);
      return;
    }
    const probed = lesser(limit, this.mostProbed);
    const length = leavesRight ? probe.extent(reverse, position, middle, probed) : right;
    if (length > this.best) this.raiseTo(length);
    this.leaving.push(position, leavesRight && length === probed ? limit : length);
  }
}
