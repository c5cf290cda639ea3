import { NumberList, ROOMY, withRoom } from '../../../memory/arrays.js';
import { Verdict, type MemSink } from '../../finder.js';
import type { SearchContext } from '../search-context.js';
import { Warmer } from '../seeds/warming.js';
import { listCapacity } from '../tuning.js';

/** The fields of a record. It is known by the index of its first, which is never 0. */
const enum Recorded {
  /** The lane's next record, or 0. */
  Next,
  Start,
  End,
  /** For a count: its index in `counts`. */
  Offset,
  /** Where the walk ends. A count has none. */
  WalkEnd,
  Walk,
}

/** Stands in for a sink, and keeps what it is sent for each of several lanes. It stops a search when it is full. */
export class MemRecorder implements MemSink {
  addCount: MemSink['addCount'] = undefined;
  endsWanted: MemSink['endsWanted'] = undefined;
  guide: MemSink['guide'] = undefined;
  private afterMem: Verdict = Verdict.Continue;
  private mostMems: number = 0;
  /** It begins with a `Next` for each lane, at the lane's number plus one. */
  private records: Uint32Array;
  private readonly leastCapacity: number;
  private capacity: number = 0;
  private used: number = 0;
  private counts: Float64Array = new Float64Array(1024);
  private countsUsed: number = 0;
  /** Each lane's last record, and how many MEMs it has. */
  private readonly lasts: Int32Array;
  private readonly mems: Float64Array;
  private lane: number = 0;
  private lastBeforeStep: number = 0;
  private readonly warmer: Warmer;
  private readonly nodes: NumberList = new NumberList(ROOMY);

  constructor({ graph, unitigs, tuning }: SearchContext, lanes: number) {
    this.warmer = new Warmer(graph, unitigs);
    // More would push the letters out of the cache, and reads with so many MEMs hardly wait for their seeds.
    this.leastCapacity = 1 + lanes + (listCapacity(tuning) >> 3);
    this.records = new Uint32Array(this.leastCapacity);
    this.lasts = new Int32Array(lanes);
    this.mems = new Float64Array(lanes);
  }

  /** Forgets all records, and takes on a sink's wishes. Long lanes get more room, by their `letters` in all. */
  begin(sink: MemSink, letters: number): void {
    this.capacity = Math.max(this.leastCapacity, letters >> 1);
    this.records = withRoom(this.records, this.capacity);
    const { lasts, records } = this;
    this.addCount = sink.addCount && this.recordCount;
    this.endsWanted = sink.endsWanted;
    this.guide = sink.guide;
    this.afterMem = sink.endsWanted ? Verdict.SkipEnd : Verdict.Continue;
    this.mostMems = sink.wanted?.() ?? Infinity;
    for (let lane = 0; lane < lasts.length; lane++) this.mems[lane] = records[(lasts[lane] = lane + 1)] = 0;
    this.used = 1 + lasts.length;
    this.countsUsed = 0;
  }

  /** Whether a sink has the wishes that the records were made for. */
  serves({ addCount, endsWanted, guide }: MemSink): boolean {
    return !addCount === !this.addCount && endsWanted === this.endsWanted && guide === this.guide;
  }

  beginStep(lane: number): void {
    this.lane = lane;
    this.lastBeforeStep = this.lasts[lane];
  }

  /** Forgets what came since `beginStep`. Nothing more may be recorded before `begin`. */
  dropStep(): void {
    this.records[this.lastBeforeStep + Recorded.Next] = 0;
  }

  /** Whether the sink is likely to take more MEMs than the step's lane has. */
  wantsMore(): boolean {
    return this.mems[this.lane] < this.mostMems;
  }

  add(start: number, end: number, offset: number, walk: Uint32Array, from: number, to: number): Verdict {
    const { records } = this;
    let at = this.used + Recorded.Walk;
    if (at + to - from > this.capacity) return Verdict.StopQuery;
    for (let step = from; step < to; step++) records[at++] = walk[step];
    this.link(start, end, offset, at, 1);
    return this.afterMem;
  }

  /** Sends a lane's records to the sink. False means that the sink has stopped the query. */
  replay(lane: number, sink: MemSink): boolean {
    const { records } = this;
    for (let at = records[lane + 1], skipped = -1; at !== 0; at = records[at + Recorded.Next]) {
      const start = records[at + Recorded.Start];
      if (start === skipped) continue;
      const end = records[at + Recorded.End];
      const offset = records[at + Recorded.Offset];
      const walkEnd = records[at + Recorded.WalkEnd];
      const verdict =
        walkEnd > at + Recorded.Walk
          ? sink.add(start, end, offset, records, at + Recorded.Walk, walkEnd)
          : sink.addCount?.(start, end, this.counts[offset]);
      if (verdict === Verdict.StopQuery) return false;
      if (verdict === Verdict.SkipInterval) skipped = start;
    }
    return true;
  }

  /** Brings into the cache the names of the recorded walks' segments, which most sinks go on to write. */
  warmNames(): void {
    const { records, used, nodes, warmer } = this;
    if (!warmer.hasManySegments) return;
    nodes.length = 0;
    const items = nodes.extend(used);
    let count = 0;
    for (let at = 1 + this.lasts.length; at < used;) {
      const walkEnd = records[at + Recorded.WalkEnd];
      for (at += Recorded.Walk; at < walkEnd; at++) items[count++] = records[at];
    }
    warmer.warmNames(items, count);
  }

  private readonly recordCount = (start: number, end: number, count: number): Verdict => {
    if (this.used + Recorded.Walk > this.capacity) return Verdict.StopQuery;
    this.counts = withRoom(this.counts, this.countsUsed + 1);
    this.counts[this.countsUsed] = count;
    this.link(start, end, this.countsUsed++, this.used + Recorded.Walk, count);
    return Verdict.Continue;
  };

  private link(start: number, end: number, offset: number, walkEnd: number, mems: number): void {
    const { records, lasts, lane, used: at } = this;
    records[lasts[lane] + Recorded.Next] = at;
    records[at + Recorded.Next] = 0;
    records[at + Recorded.Start] = start;
    records[at + Recorded.End] = end;
    records[at + Recorded.Offset] = offset;
    records[at + Recorded.WalkEnd] = this.used = walkEnd;
    lasts[lane] = at;
    this.mems[lane] += mems;
  }
}
