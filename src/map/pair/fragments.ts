/** The lengths of a library's fragments, from one mate's first letter to the other's. */
export interface Fragments {
  readonly mean: number;
  readonly deviation: number;
  /** A proper pair's fragment has from `least` to `most` letters. */
  readonly least: number;
  readonly most: number;
}

/** The pairs at the start of the input that lengths are learnt from. */
export const LEARNT_PAIRS: number = 2000;
/** With fewer lengths than this, nothing is learnt. */
const LEAST_LENGTHS: number = 20;
/** Amplicons have one length, but an allele may change it. */
const LEAST_DEVIATION: number = 10;

/** Libraries have a tail of short fragments, and mates that face each other so closely are no accident. */
export function fragmentsOf(mean: number, deviation: number): Fragments {
  const spread = Math.max(LEAST_DEVIATION, deviation);
  return { mean, deviation: spread, least: 1, most: Math.ceil(mean + 6 * spread) };
}

/** Wide enough for most libraries. It serves where there are too few pairs to learn from. */
export const UNKNOWN_FRAGMENTS: Fragments = fragmentsOf(400, 150);

/** Takes the `Mapper.fragmentLength` of each pair, in any order. Undefined if too few have one. */
export function learnFragments(given: Iterable<number>): Fragments | undefined {
  const lengths = Float64Array.from(given)
    .filter((length) => length > 0)
    .sort();
  if (lengths.length < LEAST_LENGTHS) return undefined;
  const [low, high] = [lengths[lengths.length >> 2], lengths[(3 * lengths.length) >> 2]];
  const fence = 3 * Math.max(LEAST_DEVIATION, high - low);
  const usual = lengths.filter((length) => length >= low - fence && length <= high + fence);
  const mean = usual.reduce((sum, length) => sum + length) / usual.length;
  const variance = usual.reduce((sum, length) => sum + (length - mean) ** 2, 0) / usual.length;
  return fragmentsOf(mean, Math.sqrt(variance));
}
