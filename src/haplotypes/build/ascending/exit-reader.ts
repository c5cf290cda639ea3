import { localArray } from '../../../memory/arrays.js';
import type { WaypointPaths } from './waypoints.js';

/** Where a path exits to at its end. */
export const NO_TARGET: number = -1;

/** Reads all paths side by side, forwards or backwards. A path *exits* where it leaves the backbone, or ends. */
export class ExitReader {
  /** The backbone, as this direction meets it. */
  readonly ahead: Int32Array;
  private readonly behind: Int32Array;
  /** For each path: the segment at which it next exits, and the waypoint that it exits to. */
  readonly exits: Int32Array;
  readonly targets: Int32Array;
  /** For each segment, how many paths have been found to exit there. */
  readonly exitCounts: Int32Array;
  /** For each path: its page, its place there, and where it runs out. */
  private readonly pages: readonly Uint8Array[];
  private readonly cursors: Uint32Array;
  private readonly limits: Uint32Array;

  constructor(
    paths: WaypointPaths,
    private readonly isBackwards: boolean,
  ) {
    const { next, previous } = paths.backbone;
    [this.ahead, this.behind] = isBackwards ? [previous, next] : [next, previous];
    this.exits = localArray(Int32Array, paths.count);
    this.targets = localArray(Int32Array, paths.count);
    this.exitCounts = localArray(Int32Array, next.length);
    this.pages = Array.from(paths.pageNumbers.view(), (page) => paths.pages[page]);
    this.cursors = (isBackwards ? paths.ends : paths.starts).view().slice();
    this.limits = (isBackwards ? paths.starts : paths.ends).view();
  }

  /** Finds a path's next exit, from one of its waypoints on. */
  advance(path: number, waypoint: number): void {
    const bytes = this.pages[path];
    const limit = this.limits[path] | 0;
    let at = this.cursors[path] | 0;
    let exit: number;
    let target = waypoint;
    do {
      exit = target;
      if (at === limit) {
        target = NO_TARGET;
        break;
      }
      let code = 0;
      if (this.isBackwards) {
        // Only a number's last byte, its highest, is below 128.
        for (code = bytes[--at]; at > limit && bytes[at - 1] >= 128;) code = (code << 7) | (bytes[--at] & 127);
        target -= code >> 1;
      } else {
        for (let shift = 0, byte = 128; byte >= 128; shift += 7) code |= ((byte = bytes[at++]) & 127) << shift;
        target += code >> 1;
      }
      if ((code & 1) === 0) exit = this.behind[target];
    } while (this.ahead[exit] === target);
    this.cursors[path] = at;
    this.exits[path] = exit;
    this.targets[path] = target;
    this.exitCounts[exit]++;
  }
}
