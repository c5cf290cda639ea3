import { windowFrom } from '../../../../text/letters.js';
import type { Comparer } from '../../match/comparer.js';

/** A longer string seldom comes again. */
const LONGEST_STRING: number = 128;
/** A thread forgets its strings when they are this many. */
const MOST_STRINGS: number = 1 << 14;

/**
 * Remembers which prefixes of a string have few enough matches. Under a high limit a count follows thousands of them, and
 * in a run of one letter or a microsatellite, every start and every read asks about the same few strings.
 */
export class KnownCounts {
  private readonly strings: Map<string, Uint8Array> = new Map();

  constructor(private readonly comparer: Comparer) {}

  /** Names the question about the intervals from `start` that end from `leastEnd` to `mostEnd`, unless they are long. */
  keyOf(start: number, leastEnd: number, mostEnd: number): string | undefined {
    if (mostEnd - start > LONGEST_STRING) return undefined;
    let key = `${leastEnd - start} ${mostEnd - start}`;
    for (let at = start; at < mostEnd; at += 16)
      key += ` ${windowFrom(this.comparer.strands, at) << (2 * Math.max(0, at + 16 - mostEnd))}`;
    return key;
  }

  /** For each of those ends in turn, 1 if its interval has few enough matches. */
  get(key: string): Uint8Array | undefined {
    return this.strings.get(key);
  }

  set(key: string, verdicts: Uint8Array): void {
    if (this.strings.size === MOST_STRINGS) this.strings.clear();
    this.strings.set(key, verdicts);
  }
}
