import { lesser } from '../../../text/integers.js';
import { windowBefore } from '../../../text/letters.js';
import type { Comparer } from '../match/comparer.js';
import type { Tuning } from '../tuning.js';

/*
 * A *crowd* is a bucket with many entries: a repeat. Its record sorts them, on both strands, by the letters that follow
 * the seed, so it is a suffix array of the repeats alone. In a graph an entry stands once for each way that it goes on,
 * as far as that is needed to tell it from the others.
 *
 * The sort is a tree of *groups*. A group orders its entries by a *key* of 16 letters (complemented, the first in the
 * highest bits, compared as a signed number), and cuts them into *blocks*, of which only the first key is kept. A block is
 * either a few entries or all those of one key, which form a group of their own for the next 16 letters. The root's key
 * is the seed's back arm, and its children's keys begin at the middle letter.
 *
 * Two rules keep it exact. A walk that ends inside a key stands twice, padded with 0 bits and with 1 bits, so it sorts
 * apart from any query at the letter after its end. An entry with too many walks is *open*: it comes first in its group,
 * unsorted, and is a candidate for every query that gets there.
 *
 * A record is the offset of its entries, its groups from the root on, then its entries (plain positions) in tree order.
 * If the crowd has an exemplar (`exemplar.ts`), its packed letters come before the record. After it comes a bit for each
 * entry, which is set if a walk is unusual behind that entry.
 */
export const ROOT_GROUP: number = 1;
export const KEY_LETTERS: number = 16;
export const UNBOUNDED: number = 0xffff;
/** Past this depth, the entries of one key may stay one block although they are more than a few. */
export const FULLY_SORTED_LETTERS: number = 48;

/** The fields of a group. */
export const enum Group {
  /** Its entries are `[From, To)`, and those before `Sorted` are open. */
  From,
  Sorted,
  To,
  /** The most letters that an entry's walk has from the middle on: 16 bits for forward nodes, then 16 for reverse. */
  Longest,
  BlockCount,
  /** Pairs of a key and either the block's first entry or, negated, its group. */
  Blocks,
}

/** Keeps a key's first `letters`, from 1 to 16. */
export function keyMask(letters: number): number {
  return -1 << (2 * (KEY_LETTERS - letters));
}

/** Each position counts at least twice. */
export function crowdEntryCount(crowds: Int32Array, record: number): number {
  return crowds[record + ROOT_GROUP + Group.To];
}

export function crowdEntries(crowds: Int32Array, record: number): Int32Array {
  const first = record + crowds[record];
  return crowds.subarray(first, first + crowdEntryCount(crowds, record));
}

/** For the entry at `crowds[at]` of a crowd with an exemplar. */
export function isUnusualBehind(crowds: Int32Array, record: number, at: number): boolean {
  const first = record + crowds[record];
  return ((crowds[first + crowdEntryCount(crowds, record) + ((at - first) >> 5)] >> (at - first)) & 1) === 1;
}

/** Gives a crowd's entries block by block, those that may match a query furthest first. */
export class CrowdCursor {
  /** The current block is `crowds[from, to)`. */
  from: number = 0;
  to: number = 0;
  /** No entry of it matches more letters than this, from the middle on... */
  reach: number = 0;
  /** ...and none of a later block more than this. */
  bound: number = 0;
  /**
   * 0, or on how many letters from the middle its entries agree, padding included. The query agrees with them for that
   * long or up to `reach`, whichever is less.
   */
  depth: number = 0;
  private readonly backMask: number;
  private readonly blockSize: number;
  private crowds: Int32Array = new Int32Array(0);
  private record: number = 0;
  private entries: number = 0;
  private limit: number = 0;
  private strands: number = 0;
  /** The groups on the query's path, with its key in each and the next blocks on either side of that. */
  private readonly groups: Uint32Array;
  private readonly keys: Int32Array;
  private readonly lefts: Int32Array;
  private readonly rights: Int32Array;
  private level: number = 0;
  /** The next level whose open entries are to be given. */
  private openLevel: number = 0;

  constructor(radius: number, { crowdDepth, blockSize }: Tuning) {
    this.blockSize = blockSize;
    this.backMask = keyMask(radius + 1);
    this.groups = new Uint32Array(crowdDepth / KEY_LETTERS + 2);
    this.keys = new Int32Array(this.groups.length);
    this.lefts = new Int32Array(this.groups.length);
    this.rights = new Int32Array(this.groups.length);
  }

  /**
   * Finds the batch's letters from `middle` on, up to `limit` of them. `strands` has bit 0 set if entries on forward nodes
   * are wanted, and bit 1 for reverse ones; others may come too. O(log entries) for every 16 letters.
   */
  open(crowds: Int32Array, record: number, comparer: Comparer, middle: number, limit: number, strands: number): void {
    this.crowds = crowds;
    this.record = record;
    this.entries = record + crowds[record];
    this.bound = this.limit = limit;
    this.strands = strands;
    this.openLevel = 1;
    let key = windowBefore(comparer.strands, middle + 1) & this.backMask;
    for (let level = 0, group = record + ROOT_GROUP; ; level++) {
      const block = this.lastBlockUpTo(group, key);
      const at = group + Group.Blocks + 2 * block;
      const descends = block >= 0 && crowds[at] === key && crowds[at + 1] < 0 && level * KEY_LETTERS < limit;
      this.level = level;
      this.groups[level] = group;
      this.keys[level] = key;
      this.lefts[level] = descends ? block - 1 : block;
      this.rights[level] = block + 1;
      if (!descends) return;
      group = record - crowds[at + 1];
      key = windowBefore(comparer.strands, comparer.mirror - middle - level * KEY_LETTERS);
    }
  }

  /** After `open`, leaves out blocks whose walks all match the whole limit. False if the crowd is not sorted that far. */
  passOverWholeMatches(): boolean {
    const { level } = this;
    const letters = this.limit - (level - 1) * KEY_LETTERS;
    if (letters > KEY_LETTERS) return false;
    const group = this.groups[level];
    const least = this.keys[level] & keyMask(letters);
    const left = this.lastBlockUpTo(group, least - 1);
    const last = this.lastBlockUpTo(group, least | ~keyMask(letters));
    this.lefts[level] = left;
    this.rights[level] = last > left && this.crowds[group + Group.Blocks + 2 * last + 1] >= 0 ? last : last + 1;
    return true;
  }

  /** Moves to the next block that may match more than `floor` letters. False if there is none. */
  next(floor: number): boolean {
    const { crowds } = this;
    while (this.openLevel <= this.level) {
      const depth = (this.openLevel - 1) * KEY_LETTERS;
      const group = this.groups[this.openLevel++];
      if (!this.take(crowds[group + Group.From], crowds[group + Group.Sorted], this.longestIn(group), floor)) continue;
      this.depth = this.reach > depth ? depth : 0;
      return true;
    }
    while (this.level >= 0) {
      const { level } = this;
      const group = this.groups[level];
      const left = this.sharedOnLeft(group, level);
      const right = this.sharedOnRight(group, level);
      const shared = left > right ? left : right;
      if (shared < 0) {
        this.level--;
        continue;
      }
      this.bound = shared === KEY_LETTERS ? this.limit : lesser(this.limit, (level - 1) * KEY_LETTERS + shared);
      if (this.bound <= floor) return false;
      const block = left > right ? this.lefts[level]-- : this.rights[level]++;
      const child = crowds[group + Group.Blocks + 2 * block + 1];
      this.depth = this.hasOneKey(group, block, level) ? level * KEY_LETTERS : 0;
      const longest = child < 0 ? this.longestIn(this.record - child) : this.bound;
      if (this.take(this.blockStart(group, block), this.blockStart(group, block + 1), longest, floor)) return true;
    }
    this.bound = 0;
    return false;
  }

  private take(from: number, to: number, longest: number, floor: number): boolean {
    this.from = this.entries + from;
    this.to = this.entries + to;
    this.reach = lesser(this.bound, longest);
    return from < to && this.reach > floor;
  }

  private longestIn(group: number): number {
    const both = this.crowds[group + Group.Longest];
    const longest = Math.max(this.strands & 1 ? both & UNBOUNDED : 0, this.strands & 2 ? both >>> 16 : 0);
    return longest === UNBOUNDED ? this.limit : longest;
  }

  private blockStart(group: number, block: number): number {
    const { crowds } = this;
    if (block === crowds[group + Group.BlockCount]) return crowds[group + Group.To];
    const start = crowds[group + Group.Blocks + 2 * block + 1];
    return start >= 0 ? start : crowds[this.record - start + Group.From];
  }

  /** False may also mean that the block is too small to tell. */
  private hasOneKey(group: number, block: number, level: number): boolean {
    const start = this.crowds[group + Group.Blocks + 2 * block + 1];
    if (start < 0) return true;
    return level * KEY_LETTERS > FULLY_SORTED_LETTERS && this.blockStart(group, block + 1) - start > this.blockSize;
  }

  /** The most letters that the query's key can share with one in the next block to the left, or -1. */
  private sharedOnLeft(group: number, level: number): number {
    const { crowds } = this;
    const block = this.lefts[level];
    const key = this.keys[level];
    if (block < 0) return -1;
    const at = group + Group.Blocks + 2 * block;
    if (this.hasOneKey(group, block, level)) return Math.clz32(crowds[at] ^ key) >> 1;
    if (block + 1 === crowds[group + Group.BlockCount] || crowds[at + 2] > key) return KEY_LETTERS;
    // Its keys are less than the next block's, which is at most the query's.
    return Math.clz32((crowds[at + 2] ^ key) | 1) >> 1;
  }

  private sharedOnRight(group: number, level: number): number {
    const block = this.rights[level];
    if (block === this.crowds[group + Group.BlockCount]) return -1;
    return Math.clz32(this.crowds[group + Group.Blocks + 2 * block] ^ this.keys[level]) >> 1;
  }

  /** The last block whose first key is at most `key`, or -1. */
  private lastBlockUpTo(group: number, key: number): number {
    const { crowds } = this;
    let low = 0;
    for (let high = crowds[group + Group.BlockCount]; low < high;) {
      const middle = (low + high) >> 1;
      if (crowds[group + Group.Blocks + 2 * middle] <= key) low = middle + 1;
      else high = middle;
    }
    return low - 1;
  }
}
