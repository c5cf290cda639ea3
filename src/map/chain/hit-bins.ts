import type { Point } from '../point.js';
import type { HitCursor } from '../rank/hit-cursor.js';

const BIN_BITS: number = 12;

/** Hits by the letters of the read that they cover. A contig can have millions, of which few cover any one letter. */
export class HitBins {
  private readonly bins: HitCursor[][] = [];

  add(cursor: HitCursor): void {
    for (let bin = cursor.hit.start >> BIN_BITS; bin << BIN_BITS < cursor.hit.end; bin++)
      (this.bins[bin] ??= []).push(cursor);
  }

  anyPasses(point: Point): boolean {
    return this.bins[point.at >> BIN_BITS]?.some((cursor) => cursor.passes(point)) ?? false;
  }
}
