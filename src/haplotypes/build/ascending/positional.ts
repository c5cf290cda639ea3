/**
 * Builds the GBWT of `WaypointPaths` segment by segment, as in Durbin's positional BWT (2014): the order of the paths at a
 * node follows from their order at its predecessors. One pass goes up the segments and another down, for the mirrors.
 *
 * No path is spelled out. Where none leaves the backbone, a node costs O(1), and elsewhere one scan of its rows.
 */
import type { Graph } from '../../../graph/graph.js';
import { localArray, withRoom } from '../../../memory/arrays.js';
import { NO_NODE } from '../../gbwt/byte-code.js';
import { GbwtWriter, type Gbwt } from '../../gbwt/gbwt.js';
import { Runs } from '../../gbwt/runs.js';
import { asPart, NODES_PER_PAUSE, type Pausable } from '../pausable.js';
import { PositionSamples } from '../position-samples.js';
import { Odometer } from './odometer.js';
import { WaitingRows, type Rows } from './rows.js';
import { NO_TARGET, ExitReader } from './exit-reader.js';
import type { WaypointPaths } from './waypoints.js';

const NONE: number = -1;

/** One of the two passes. */
class Pass {
  private readonly reader: ExitReader;
  private readonly odometer: Odometer;
  /** It has one more segment than the graph, for `addStarts`. */
  private readonly waiting: WaitingRows;
  /** For each segment, the first path that starts there; for each path, the next that starts where it does. */
  private readonly firstStarts: Int32Array;
  private readonly nextStarts: Int32Array;
  private readonly runs: Runs = new Runs();
  /** The rows that exit at the current segment, and their paths. */
  private exitingRows: Int32Array = new Int32Array(16);
  private exitingPaths: Int32Array = new Int32Array(16);

  /** `flip` is 1 for the mirrors. */
  constructor(
    graph: Graph,
    paths: WaypointPaths,
    private readonly flip: number,
    private readonly writer: GbwtWriter,
    samples: PositionSamples,
    interval: number,
  ) {
    const { ahead } = (this.reader = new ExitReader(paths, flip === 1));
    this.odometer = new Odometer(graph, ahead, paths.count, flip, samples, interval);
    this.waiting = new WaitingRows(ahead.length + 1);
    this.firstStarts = localArray(Int32Array, ahead.length).fill(NONE);
    this.nextStarts = localArray(Int32Array, paths.count);
    for (let path = paths.count - 1; path >= 0; path--) {
      const segment = (flip ? paths.lasts : paths.firsts).items[path];
      this.nextStarts[path] = this.firstStarts[segment];
      this.firstStarts[segment] = path;
      this.reader.advance(path, segment);
      this.odometer.start(path, segment);
    }
  }

  *run(): Pausable<void> {
    const segments = this.firstStarts.length;
    for (let done = 0; done < segments; done += NODES_PER_PAUSE) {
      this.writeRecords(done, Math.min(segments, done + NODES_PER_PAUSE));
      yield done / segments;
    }
  }

  private writeRecords(from: number, to: number): void {
    const { runs, waiting, flip } = this;
    const { ahead, exitCounts } = this.reader;
    for (let done = from; done < to; done++) {
      const segment = flip ? ahead.length - 1 - done : done;
      if (this.firstStarts[segment] !== NONE) this.addStarts(segment);
      if (!waiting.has(segment)) continue;
      const rows = waiting.at(segment);
      const { count } = rows;
      const exiting = exitCounts[segment];
      this.odometer.visit(segment, rows, exiting > 0 && exiting < count);
      runs.clear();
      // The backbone's edge, if any row takes it, is edge 0.
      if (exiting < count) runs.addTarget(2 * ahead[segment] + flip);
      if (exiting > 0) {
        this.takeOutExiting(segment, rows, exiting);
        this.sendExiting(segment, exiting, rows.age);
      }
      if (runs.rows < count) runs.append(0, count - runs.rows);
      this.writer.add(2 * segment + flip, runs);
      waiting.move(segment, ahead[segment]);
    }
  }

  /** A record's first rows are the paths that start there. */
  private addStarts(segment: number): void {
    const { waiting } = this;
    const aside = this.firstStarts.length;
    const rows = waiting.at(aside);
    for (let path = this.firstStarts[segment]; path !== NONE; path = this.nextStarts[path]) {
      rows.reserve(1)[rows.count++] = path;
    }
    if (waiting.has(segment)) waiting.move(segment, aside);
    waiting.move(aside, segment);
  }

  /** Each row is written to both lists and counted in one, since a branch on a genotype would often be guessed wrong. */
  private takeOutExiting(segment: number, rows: Rows, exiting: number): void {
    if (exiting > this.exitingRows.length) {
      this.exitingRows = withRoom(this.exitingRows, exiting);
      this.exitingPaths = withRoom(this.exitingPaths, exiting);
    }
    const { exitingRows, exitingPaths } = this;
    const { exits } = this.reader;
    const { paths } = rows;
    let row = 0;
    for (let taken = 0; taken < exiting; row++) {
      const path = paths[row];
      paths[row - taken] = exitingPaths[taken] = path;
      exitingRows[taken] = row;
      taken += ((exits[path] ^ segment) - 1) >>> 31;
    }
    paths.copyWithin(row - exiting, row, rows.count);
    rows.count -= exiting;
  }

  /** Sends on the paths that exit, in lots that go to one target, and adds the runs up to the last of them. */
  private sendExiting(segment: number, exiting: number, age: number): void {
    const { runs, reader, exitingRows, exitingPaths } = this;
    const { targets } = reader;
    for (let first = 0, end = 0; first < exiting; first = end) {
      const target = targets[exitingPaths[first]];
      while (end < exiting && targets[exitingPaths[end]] === target) end++;
      const edge = this.edgeTo(target === NO_TARGET ? NO_NODE : 2 * target + this.flip);
      for (let i = first; i < end; i++) {
        if (runs.rows < exitingRows[i]) runs.append(0, exitingRows[i] - runs.rows);
        runs.append(edge, 1);
      }
      if (target === NO_TARGET) {
        for (let i = first; i < end; i++) this.odometer.end(exitingPaths[i], segment, exitingRows[i]);
        continue;
      }
      const rows = this.waiting.at(target);
      const paths = rows.reserve(end - first);
      for (let i = first; i < end; i++) reader.advance((paths[rows.count++] = exitingPaths[i]), target);
      rows.age = Math.max(rows.age, age);
      this.odometer.exit(exitingPaths, first, end, segment, target);
    }
  }

  private edgeTo(node: number): number {
    const { runs } = this;
    for (let edge = 0; edge < runs.degree; edge++) if (runs.targets[edge] === node) return edge;
    return runs.addTarget(node);
  }
}

/** A position is sampled about once in `interval` steps. At most `depth` paths visit a segment. */
export function* buildPositionally(
  graph: Graph,
  paths: WaypointPaths,
  interval: number,
  depth: number,
): Pausable<{ gbwt: Gbwt; samples: PositionSamples }> {
  const firstNodes = localArray(Uint32Array, 2 * paths.count);
  for (let path = 0; path < paths.count; path++) {
    firstNodes[2 * path] = 2 * paths.firsts.items[path];
    firstNodes[2 * path + 1] = 2 * paths.lasts.items[path] + 1;
  }
  const writer = new GbwtWriter(2 * paths.backbone.next.length, firstNodes);
  const likelySamples = firstNodes.length + Math.ceil((2 * paths.backbone.next.length * depth) / interval);
  const samples = new PositionSamples(firstNodes.length, Math.min(likelySamples, 2 ** 30));
  yield* asPart(new Pass(graph, paths, 0, writer, samples, interval).run(), 0, 0.5);
  yield* asPart(new Pass(graph, paths, 1, writer, samples, interval).run(), 0.5, 1);
  return { gbwt: writer.finish(), samples };
}
