import { lengthOf, Operation, operationOf, readLetters } from '../cigar.js';
import { firstWhere } from '../../memory/arrays.js';
import type { Hit } from '../hit.js';
import type { Interval } from '../oriented-read.js';

/** What the searches of one read have shown, and so what they cannot have missed. */
export class SeedLog {
  /** Whether some of its κ letters in a row have more places than were tried. */
  isRepetitive: boolean = false;
  /** The intervals whose places were all tried, by their ends. Any other place differs from the read in each of them. */
  private readonly listed: Interval[] = [];
  /** Those that have too many places for that, by their ends. */
  readonly frequent: Interval[] = [];

  get listedCount(): number {
    return this.listed.length;
  }

  addListed(start: number, end: number): void {
    insert(this.listed, { start, end });
  }

  addFrequent(start: number, end: number): void {
    this.isRepetitive = true;
    insert(this.frequent, { start, end });
  }

  /** The fewest edits that an untried place has. */
  untriedEdits(): number {
    let count = 0;
    let reached = 0;
    for (const { start, end } of this.listed) {
      if (start < reached) continue;
      count++;
      reached = end;
    }
    return count;
  }

  /**
   * By how many edits a hit leads any untried place, as far as is known: those that such a place must have where the hit has
   * none, less those of the hit that many places are known to lack. O(runs + the intervals inside it).
   */
  leadOf(hit: Hit): number {
    const { listed, frequent } = this;
    const { cigar } = hit;
    let lead = 0;
    let next = hit.start === 0 ? 0 : firstWhere(listed, ({ end }) => end > hit.start);
    let nextFrequent = hit.start === 0 ? 0 : firstWhere(frequent, ({ end }) => end > hit.start);
    for (let i = 0, at = hit.start; i < cigar.length; at += readLetters(cigar[i++])) {
      if (operationOf(cigar[i]) !== Operation.Match) continue;
      const stop = at + lengthOf(cigar[i]);
      for (let reached = at; next < listed.length && listed[next].end <= stop; next++) {
        if (listed[next].start < reached) continue;
        lead++;
        reached = listed[next].end;
      }
      let isLacked = false;
      for (; nextFrequent < frequent.length && frequent[nextFrequent].end <= stop; nextFrequent++)
        isLacked ||= i > 0 && frequent[nextFrequent].start < at - readLetters(cigar[i - 1]) - 1;
      if (isLacked) lead--;
    }
    return lead;
  }
}

/** They mostly come in order. */
function insert(intervals: Interval[], interval: Interval): void {
  let slot = intervals.length;
  for (intervals.push(interval); slot > 0 && intervals[slot - 1].end > interval.end; slot--)
    intervals[slot] = intervals[slot - 1];
  intervals[slot] = interval;
}
