import type { MemSink, Queries } from '../../finder.js';
import type { SearchContext } from '../search-context.js';
import { SeedSource } from '../seeds/seed-source.js';
import { MemRecorder } from './mem-recorder.js';
import { Stretch, type StretchSearch } from './stretch.js';
import { Progress, SuperSearch } from './super-search.js';

/** Enough for a loop's cache misses to overlap as far as they can, and few enough that what it loads stays in the cache. */
const MOST_LANES: number = 128;
/** Bounds the record of long reads' MEMs. */
const MOST_LETTERS: number = 1 << 19;

/** A stretch that is searched ahead of its turn. */
class Lane {
  readonly stretch: Stretch = new Stretch();
  readonly progress: Progress = new Progress();
}

/**
 * Mode `super` on many stretches at once. A step of one search waits for memory several times over: for a bucket, its
 * entries, their letters and their nodes. So a group of stretches, a *lane* each, goes through its steps in rounds, and
 * each of those loads is made for all lanes in one loop, where the waits overlap. The MEMs are recorded until their query
 * is asked for. When the record is full, the rounds stop, and each lane takes its other steps then.
 */
export class LookAhead implements StretchSearch {
  private readonly method: SuperSearch;
  private readonly seeds: SeedSource;
  private readonly recorder: MemRecorder;
  private readonly minLength: number;
  private readonly lanes: Lane[] = Array.from({ length: MOST_LANES }, () => new Lane());
  private laneCount: number = 0;
  /** The lane that was last asked for, and how many have been. */
  private current: number = 0;
  private asked: number = 1;
  /** The lanes that are still going. */
  private readonly going: Int32Array = new Int32Array(MOST_LANES);
  private readonly progress: Progress = new Progress();
  private readonly scanned: Stretch = new Stretch();
  private queries!: Queries;

  constructor(context: SearchContext) {
    this.method = new SuperSearch(context);
    this.seeds = new SeedSource(context, MOST_LANES);
    this.recorder = new MemRecorder(context, MOST_LANES);
    this.minLength = context.criteria.minLength;
  }

  load(queries: Queries): void {
    this.queries = queries;
    this.laneCount = 0;
  }

  search(stretch: Stretch, sink: MemSink): boolean {
    const { progress, recorder } = this;
    progress.begin(stretch);
    if (stretch.isOfWholeQuery && ((recorder.serves(sink) && this.findLane(stretch)) || this.runGroup(stretch, sink))) {
      if (!recorder.replay(this.current, sink)) return false;
      progress.copy(this.lanes[this.current].progress);
    }
    return this.method.finish(stretch, progress, sink);
  }

  private findLane({ from }: Stretch): boolean {
    const { lanes, laneCount, current } = this;
    if (laneCount === 0) return false;
    let lane = current;
    while (lane > 0 && lanes[lane].stretch.from > from) lane--;
    while (lane + 1 < laneCount && lanes[lane].stretch.from < from) lane++;
    if (lanes[lane].stretch.from !== from) return false;
    if (lane > current) this.asked++;
    this.current = lane;
    return true;
  }

  /** Searches a stretch and those after it. False if there are no others. */
  private runGroup(first: Stretch, sink: MemSink): boolean {
    const { lanes, going, seeds, method, recorder } = this;
    // A caller that passes over queries wastes no more work than it uses.
    let count = this.chooseLanes(first, Math.min(MOST_LANES, 2 * this.asked));
    if (count === 1) return false;
    this.laneCount = count;
    this.current = 0;
    this.asked = 1;
    recorder.begin(sink, Math.min(MOST_LETTERS, lanes[count - 1].stretch.to - first.from));
    for (let lane = 0; lane < count; lane++) going[lane] = lane;
    while (count > 0) {
      for (let i = 0; i < count; i++) method.chooseSeed(lanes[going[i]].progress, seeds, i);
      seeds.lookUpChosen(count);
      let kept = 0;
      for (let i = 0; i < count; i++) {
        const lane = (going[kept] = going[i]);
        const { stretch, progress } = lanes[lane];
        recorder.beginStep(lane);
        if (!method.step(stretch, progress, seeds, i, recorder)) {
          recorder.dropStep();
          return true;
        }
        if (method.hasStep(stretch, progress) && recorder.wantsMore()) kept++;
      }
      count = kept;
    }
    recorder.warmNames();
    return true;
  }

  private chooseLanes(first: Stretch, most: number): number {
    const { lanes, scanned, queries } = this;
    let count = (this.laneCount = 0);
    scanned.copy(first);
    do {
      if (scanned.to - scanned.from < this.minLength) continue;
      lanes[count].stretch.copy(scanned);
      lanes[count++].progress.begin(scanned);
    } while (count < most && scanned.to - first.from < MOST_LETTERS && scanned.nextInBatch(queries));
    return count;
  }
}
