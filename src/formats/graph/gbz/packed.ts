// The bit-packed structures of simple-sds, as its SERIALIZATION.md defines them. Each `words` ends in a spare word.

function bitsAt(words: Uint32Array, position: number, width: number): number {
  const word = Math.floor(position / 32);
  const shift = position - 32 * word;
  return (((words[word] >>> shift) | ((words[word + 1] << 1) << (31 - shift))) & (-1 >>> (32 - width))) >>> 0;
}

/** Numbers of 1 to 64 bits each. */
export class IntVector {
  constructor(
    readonly length: number,
    readonly width: number,
    private readonly words: Uint32Array,
  ) {}

  get(index: number): number {
    const { words, width } = this;
    const position = index * width;
    if (width <= 32) return bitsAt(words, position, width);
    return bitsAt(words, position, 32) + 2 ** 32 * bitsAt(words, position + 32, width - 32);
  }
}

/** Ascending numbers in the Elias-Fano code, to be read once, in order. */
export class SparseVector {
  /** How many numbers there are. */
  readonly count: number;
  private readonly bucketSize: number;
  private taken: number = 0;
  private last: number = 0;
  private word: number = -1;
  /** The set bits of `high[word]` that have not been taken. */
  private pending: number = 0;

  /** `high` must have at least `low.length` set bits. */
  constructor(
    readonly universe: number,
    private readonly high: Uint32Array,
    private readonly low: IntVector,
    private readonly fail: (cause: string) => never,
  ) {
    this.count = low.length;
    this.bucketSize = 2 ** low.width;
  }

  /** The next number, which is at most `end`; or `end` once all have been taken. */
  next(end: number): number {
    if (this.taken === this.count) return end;
    while (this.pending === 0) this.pending = this.high[++this.word] | 0;
    const lowest = this.pending & -this.pending;
    this.pending ^= lowest;
    const bucket = 32 * this.word + 31 - Math.clz32(lowest) - this.taken;
    const value = bucket * this.bucketSize + this.low.get(this.taken++);
    if (value < this.last || value > end) this.fail('an offset is out of order');
    return (this.last = value);
  }
}

export function countSetBits(words: Uint32Array): number {
  let count = 0;
  for (let word = 0; word < words.length; word++)
    for (let bits = words[word] | 0; bits !== 0; bits &= bits - 1) count++;
  return count;
}
