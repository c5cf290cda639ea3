/** Sizes at which the index changes its method. None affects a result; tests lower them to reach every path. */
export interface Tuning {
  /** A position with more seeds than this is a knot. */
  readonly seedsAtPosition: number;
  /** A bucket with more entries than this is a crowd, and a node of the knots' tree with more is no leaf. */
  readonly crowdSize: number;
  /** A crowd is sorted until its blocks hold this few entries... */
  readonly blockSize: number;
  /** ...or for this many letters, a multiple of 16. It bounds the build's time in long exact repeats. */
  readonly crowdDepth: number;
  /** The most walks from one position that a crowd tells apart. */
  readonly forks: number;
  /** A node with more successors than this is a hub. */
  readonly hubDegree: number;
  /** The table is cut into subtables of at most this many seeds, so that offsets fit 31 bits. Index files store this name. */
  readonly seedsAShard: number;
  /** A graph with more letters than this gets a sampled table, as does one whose seeds are mostly in crowds. */
  readonly denseLetters: number;
  /** In a sampled table, a crowd has fillers if it has more entries than this share of the graph's letters. */
  readonly filledShare: number;
}

export const TUNING: Tuning = {
  seedsAtPosition: 128,
  crowdSize: 48,
  blockSize: 12,
  crowdDepth: 512,
  forks: 32,
  hubDegree: 24,
  seedsAShard: 2 ** 30,
  denseLetters: 2 ** 27,
  filledShare: 2 ** -20,
};

/** How many numbers each of a thread's lists of MEMs holds. It follows `crowdSize`, so that tests can make them overflow. */
export function listCapacity({ crowdSize }: Tuning): number {
  return 128 * Math.max(1, crowdSize) ** 2;
}
