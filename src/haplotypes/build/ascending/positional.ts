/**
 * Builds the GBWT of `WaypointPaths` segment by segment, as in Durbin's positional BWT (2014): the order of the paths at a
 * node follows from their order at its predecessors. One pass goes up the segments and another down, for the mirrors.
 *
 * No path is spelled out. Where none turns off the backbone, a node costs O(1), and elsewhere one scan of its rows.
 */
import { localArray, withRoom } from '../../../memory/arrays.js';
import { ByteReader, NO_NODE } from '../../gbwt/byte-code.js';
import { GbwtWriter, type Gbwt } from '../../gbwt/gbwt.js';
import { Runs } from '../../gbwt/runs.js';
import { asPart, NODES_PER_PAUSE, type Pausable } from '../pausable.js';
import type { WaypointPaths } from './waypoints.js';

const NONE: number = -1;

/** The paths that have come to a segment, in the order of its rows. */
class Rows {
  paths: Int32Array = new Int32Array(16);
  count: number = 0;
  /** The edge that leads here from the segment `source`, while that has its turn. */
  source: number = NONE;
  edge: number = 0;

  push(path: number): void {
    if (this.count === this.paths.length) this.paths = withRoom(this.paths, this.count + 1);
    this.paths[this.count++] = path;
  }

  append({ paths, count }: Rows): void {
    this.paths = withRoom(this.paths, this.count + count);
    this.paths.set(paths.subarray(0, count), this.count);
    this.count += count;
  }
}

/** One of the two passes. */
class Pass {
  /** The backbone, as this pass meets it. */
  private readonly ahead: Int32Array;
  private readonly behind: Int32Array;
  /** For each path: the segment at which it next turns, the waypoint that it turns to, and its place in its page. */
  private readonly turns: Int32Array;
  private readonly targets: Int32Array;
  private readonly cursors: Uint32Array;
  /** For each segment: how many paths will turn there; and the first that starts there, from which `nextStarts` leads on. */
  private readonly turnCounts: Int32Array;
  private readonly firstStarts: Int32Array;
  private readonly nextStarts: Int32Array;
  /** For each segment that paths wait at, their place in `pool`. */
  private readonly waiting: Int32Array;
  private readonly pool: Rows[] = [];
  private readonly spare: number[] = [];
  private readonly runs: Runs = new Runs();
  private readonly reader: ByteReader = new ByteReader();

  constructor(
    private readonly paths: WaypointPaths,
    private readonly writer: GbwtWriter,
    /** 1 for the mirrors, else 0. */
    private readonly flip: number,
  ) {
    const { next, previous } = paths.backbone;
    [this.ahead, this.behind] = flip ? [previous, next] : [next, previous];
    this.turns = localArray(Int32Array, paths.count);
    this.targets = localArray(Int32Array, paths.count);
    this.cursors = (flip ? paths.ends : paths.starts).view().slice();
    this.turnCounts = localArray(Int32Array, next.length);
    this.firstStarts = localArray(Int32Array, next.length).fill(NONE);
    this.nextStarts = localArray(Int32Array, paths.count);
    this.waiting = localArray(Int32Array, next.length).fill(NONE);
    for (let path = paths.count - 1; path >= 0; path--) {
      const segment = (flip ? paths.lasts : paths.firsts).items[path];
      this.nextStarts[path] = this.firstStarts[segment];
      this.firstStarts[segment] = path;
      this.aim(path, segment);
    }
  }

  *run(): Pausable<void> {
    const segments = this.waiting.length;
    for (let done = 0; done < segments; done += NODES_PER_PAUSE) {
      this.takeTurns(done, Math.min(segments, done + NODES_PER_PAUSE));
      yield done / segments;
    }
  }

  private takeTurns(from: number, to: number): void {
    const { runs, waiting } = this;
    for (let done = from; done < to; done++) {
      const segment = this.flip ? waiting.length - 1 - done : done;
      if (this.firstStarts[segment] !== NONE) this.addStarts(segment);
      const place = waiting[segment];
      if (place === NONE) continue;
      const rows = this.pool[place];
      runs.clear();
      this.part(segment, rows);
      this.writer.add(2 * segment + this.flip, runs);
      if (rows.count > 0) this.send(place, this.ahead[segment]);
      else this.spare.push(place);
    }
  }

  /** A record's first rows are the paths that start there. */
  private addStarts(segment: number): void {
    const arrived = this.waiting[segment];
    this.waiting[segment] = NONE;
    const rows = this.rowsAt(segment);
    for (let path = this.firstStarts[segment]; path !== NONE; path = this.nextStarts[path]) rows.push(path);
    if (arrived !== NONE) this.send(arrived, segment);
  }

  /** Fills `runs`, sends on the paths that leave the backbone or end, and keeps the others in `rows`. */
  private part(segment: number, rows: Rows): void {
    const { runs, turns, turnCounts } = this;
    const { paths, count } = rows;
    const ahead = this.ahead[segment];
    let aheadEdge = NONE;
    let endEdge = NONE;
    let kept = 0;
    for (let row = 0, left = turnCounts[segment]; row < count; left--) {
      const first = row;
      if (left > 0) for (let path; turns[(path = paths[row])] !== segment; row++) paths[kept++] = path;
      else {
        if (kept < row) paths.copyWithin(kept, row, count);
        kept += count - row;
        row = count;
      }
      if (row > first) {
        if (aheadEdge === NONE) aheadEdge = runs.addTarget(2 * ahead + this.flip);
        runs.append(aheadEdge, row - first);
      }
      if (row === count) break;

      const path = paths[row++];
      const target = this.targets[path];
      if (target === NONE) {
        if (endEdge === NONE) endEdge = runs.addTarget(NO_NODE);
        runs.append(endEdge, 1);
        continue;
      }
      this.aim(path, target);
      if (target === ahead) {
        if (aheadEdge === NONE) aheadEdge = runs.addTarget(2 * ahead + this.flip);
        runs.append(aheadEdge, 1);
        paths[kept++] = path;
        continue;
      }
      const others = this.rowsAt(target);
      if (others.source !== segment) {
        others.source = segment;
        others.edge = runs.addTarget(2 * target + this.flip);
      }
      runs.append(others.edge, 1);
      others.push(path);
    }
    rows.count = kept;
  }

  /** Reads what a path does after one of its waypoints. */
  private aim(path: number, waypoint: number): void {
    const { paths, reader, flip } = this;
    let turn = waypoint;
    let target = NONE;
    let at = this.cursors[path];
    if (at !== (flip ? paths.starts : paths.ends).items[path]) {
      const bytes = (reader.bytes = paths.pages[paths.pageNumbers.items[path]]);
      // Only a number's last byte is below 128.
      if (flip) for (at--; at > 0 && bytes[at - 1] >= 128;) at--;
      reader.at = at;
      const code = reader.number();
      this.cursors[path] = flip ? at : reader.at;
      target = flip ? waypoint - (code >> 1) : waypoint + (code >> 1);
      if ((code & 1) === 0) turn = this.behind[target];
    }
    this.turns[path] = turn;
    this.targets[path] = target;
    this.turnCounts[turn]++;
  }

  private rowsAt(segment: number): Rows {
    const { waiting, pool } = this;
    if (waiting[segment] === NONE) {
      waiting[segment] = this.spare.pop() ?? pool.push(new Rows()) - 1;
      pool[waiting[segment]].count = 0;
    }
    return pool[waiting[segment]];
  }

  /** Puts the rows at a place of the pool after those that wait at a segment. */
  private send(place: number, segment: number): void {
    const { waiting, pool } = this;
    if (waiting[segment] === NONE) waiting[segment] = place;
    else {
      pool[waiting[segment]].append(pool[place]);
      this.spare.push(place);
    }
  }
}

export function* buildPositionally(paths: WaypointPaths): Pausable<Gbwt> {
  const firstNodes = localArray(Uint32Array, 2 * paths.count);
  for (let path = 0; path < paths.count; path++) {
    firstNodes[2 * path] = 2 * paths.firsts.items[path];
    firstNodes[2 * path + 1] = 2 * paths.lasts.items[path] + 1;
  }
  const writer = new GbwtWriter(2 * paths.backbone.next.length, firstNodes);
  yield* asPart(new Pass(paths, writer, 0).run(), 0, 0.5);
  yield* asPart(new Pass(paths, writer, 1).run(), 0.5, 1);
  return writer.finish();
}
