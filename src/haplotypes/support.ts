import { Navigator, type RowRange } from './gbwt/navigator.js';
import type { Haplotypes } from './haplotypes.js';

/** Sets `range` to the rows of a walk's last node that have followed all of `walk[from, to)`. O(nodes). */
export function followWalk(navigator: Navigator, walk: Uint32Array, from: number, to: number, range: RowRange): void {
  range.from = 0;
  range.to = navigator.rows(walk[from]);
  for (let step = from + 1; step < to && range.from < range.to; step++) {
    navigator.extend(walk[step - 1], walk[step], range);
  }
}

/** One thread's count of the places where haplotypes follow a walk. It is also a finder's `WalkGuide`. */
export class WalkFollower implements RowRange {
  from: number = 0;
  to: number = 0;
  private readonly navigator: Navigator;
  private readonly scratch: RowRange = { from: 0, to: 0 };

  constructor(
    haplotypes: Haplotypes,
    readonly least: number = 1,
  ) {
    this.navigator = new Navigator(haplotypes.gbwt);
  }

  begin(node: number): void {
    this.from = 0;
    this.to = this.navigator.rows(node);
  }

  extend(node: number, next: number): void {
    this.navigator.extend(node, next, this);
  }

  /** The places that follow `walk[from, to)` forwards, plus those that follow it backwards. Leaves the guide as it is. */
  support(walk: Uint32Array, from: number, to: number): number {
    const { scratch } = this;
    followWalk(this.navigator, walk, from, to, scratch);
    return scratch.to - scratch.from;
  }
}
