/** A part of the read. */
export interface Interval {
  readonly start: number;
  readonly end: number;
}

export function sharedLength(a: Interval, b: Interval): number {
  return Math.min(a.end, b.end) - Math.max(a.start, b.start);
}
