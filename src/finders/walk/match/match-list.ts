import { compareNodes, type Graph } from '../../../graph/graph.js';
import { greater } from '../../../text/integers.js';
import { Verdict, type MemSink } from '../../finder.js';
import type { SearchContext } from '../search-context.js';
import type { Stretch } from '../search/stretch.js';
import { listCapacity } from '../tuning.js';
import { BucketSorter, sortNearlySorted, type Order } from './nearly-sorted.js';

/** The fields of a match in `MatchList.records`. */
export const enum Listed {
  Start,
  End,
  /** The letters of its first node before it, and of its last node after it. */
  Offset,
  Rest,
  /** Where its walk ends, and the next match begins. */
  Next,
  Walk,
}

/** Up to this many matches are sorted by comparing them alone. */
const FEW_MATCHES: number = 8;

/** Maximal matches with their walks, in any order and with repeats, from which mode `super` takes its MEMs. */
export class MatchList implements Order {
  readonly records: Uint32Array;
  /** The greatest end, or 0. */
  furthest: number = 0;
  private used: number = 0;
  /** The matches of one interval, and a number for each that mostly grows in the output's order. */
  private readonly chosen: Int32Array;
  private readonly keys: Float64Array;
  private hasRepeats: boolean = false;
  private readonly sorter: BucketSorter = new BucketSorter();
  private readonly graph: Graph;
  private readonly span: number;
  private readonly maxOcc: number;

  constructor({ graph, criteria, tuning }: SearchContext) {
    this.records = new Uint32Array(listCapacity(tuning));
    this.chosen = new Int32Array(Math.ceil(this.records.length / (Listed.Walk + 1)));
    this.keys = new Float64Array(this.chosen.length);
    this.graph = graph;
    this.span = criteria.span;
    this.maxOcc = criteria.maxOcc || this.chosen.length;
  }

  clear(): void {
    this.used = this.furthest = 0;
  }

  /** Adds a match whose `nodes` the caller fills in. Returns its record, or -1 if there is no room. */
  open(start: number, end: number, offset: number, rest: number, nodes: number): number {
    const { records, used: record } = this;
    const next = record + Listed.Walk + nodes;
    if (next > records.length) return -1;
    records[record + Listed.Start] = start;
    records[record + Listed.End] = end;
    records[record + Listed.Offset] = offset;
    records[record + Listed.Rest] = rest;
    records[record + Listed.Next] = this.used = next;
    this.furthest = greater(this.furthest, end);
    return record;
  }

  /** Sends the matches whose interval lies inside no other's. It must have all of theirs. False means stop. */
  send({ origin, reportFrom, reportTo }: Stretch, sink: MemSink): boolean {
    const { records, chosen, used, furthest } = this;
    for (let reached = 0; reached < furthest;) {
      // Of the intervals that go further than the last, the next is the longest of those that start first.
      let start = 0x7fffffff;
      let end = 0;
      let count = 0;
      for (let record = 0; record < used; record = records[record + Listed.Next] | 0) {
        const ownStart = records[record + Listed.Start] | 0;
        const ownEnd = records[record + Listed.End] | 0;
        if (ownStart !== start || ownEnd !== end) {
          if (ownEnd <= reached || ownStart > start || (ownStart === start && ownEnd < end)) continue;
          start = ownStart;
          end = ownEnd;
          count = 0;
        }
        chosen[count++] = record;
      }
      reached = end;
      if (start < reportFrom || start >= reportTo) continue;
      if (count > 1) count = this.sortChosen(count);
      if (count <= this.maxOcc && !this.sendChosen(start - origin, end - origin, count, sink)) return false;
    }
    return true;
  }

  /** The output's order of two matches of one interval. */
  compare(a: number, b: number): number {
    const { records, graph } = this;
    let order = this.compareEnds(a, b);
    if (order !== 0) return order;
    let stepB = records[b + Listed.Next] - 2;
    for (let stepA = records[a + Listed.Next] - 2; order === 0 && stepA >= a + Listed.Walk; stepA--)
      order = compareNodes(graph, records[stepA], records[stepB--]);
    // A sort compares every two items that end up side by side.
    if (order === 0) this.hasRepeats = true;
    return order;
  }

  private compareEnds(a: number, b: number): number {
    const { records } = this;
    const nodeA = records[records[a + Listed.Next] - 1];
    const nodeB = records[records[b + Listed.Next] - 1];
    return nodeA === nodeB
      ? records[b + Listed.Rest] - records[a + Listed.Rest]
      : compareNodes(this.graph, nodeA, nodeB);
  }

  /** Returns how many differ. */
  private sortChosen(count: number): number {
    const { records, chosen, keys } = this;
    if (count > FEW_MATCHES) {
      const { labelStarts } = this.graph;
      // The end's place if each segment were followed by its reverse complement. Names mostly ascend with the segments.
      for (let i = 0; i < count; i++) {
        const node = records[records[chosen[i] + Listed.Next] - 1];
        keys[i] = labelStarts[(node + 1) >> 1] + labelStarts[(node >> 1) + 1] - records[chosen[i] + Listed.Rest];
      }
      this.sorter.spread(chosen, keys, count);
    }
    this.hasRepeats = false;
    sortNearlySorted(chosen, count, this);
    if (!this.hasRepeats) return count;
    let kept = 1;
    for (let i = 1; i < count; i++) if (this.compare(chosen[kept - 1], chosen[i]) !== 0) chosen[kept++] = chosen[i];
    return kept;
  }

  private sendChosen(start: number, end: number, count: number, sink: MemSink): boolean {
    const { records, chosen } = this;
    if (this.span > 0 && (count = this.keepSpan(count)) === 0) return true;
    if (sink.addCount !== undefined) return sink.addCount(start, end, count) !== Verdict.StopQuery;
    let endsLeft = (sink.guide === undefined && sink.endsWanted) || count;
    let verdict: Verdict = Verdict.Continue;
    for (let i = 0; i < count && endsLeft > 0 && verdict < Verdict.SkipInterval; i++) {
      const record = chosen[i];
      if (verdict === Verdict.SkipEnd && this.compareEnds(chosen[i - 1], record) === 0) continue;
      const offset = records[record + Listed.Offset];
      verdict = sink.add(start, end, offset, records, record + Listed.Walk, records[record + Listed.Next]);
      if (verdict === Verdict.SkipEnd) endsLeft--;
    }
    return verdict !== Verdict.StopQuery;
  }

  private keepSpan(count: number): number {
    const { records, chosen, span } = this;
    let kept = 0;
    for (let i = 0; i < count; i++)
      if (records[chosen[i] + Listed.Next] === chosen[i] + Listed.Walk + span) chosen[kept++] = chosen[i];
    return kept;
  }
}
