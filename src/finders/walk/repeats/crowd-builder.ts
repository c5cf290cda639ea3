import type { Graph } from '../../../graph/graph.js';
import { NumberList, ROOMY } from '../../../memory/arrays.js';
import type { Unitigs } from '../../../graph/unitigs.js';
import { CrowdWalkers } from './crowd-walkers.js';
import { FULLY_SORTED_LETTERS, Group, KEY_LETTERS, UNBOUNDED } from './crowd.js';
import { KeyedList } from './keyed-list.js';
import { Majority } from './majority.js';
import type { Tuning } from '../tuning.js';

const LETTERS_A_DOUBLING: number = 28;
/** Stands in `sorted` for the walkers of a majority. */
const HELD_BACK: number = -1;

/** What a record keeps of its crowd's exemplar. */
export interface StoredExemplar {
  readonly words: Int32Array;
  /** For each of the bucket's entries: bit 0 is set if a walk is unusual to its right, and bit 1 for its left. */
  readonly unusualSides: Uint8Array;
}

/** Writes the records that `crowd.ts` describes, end to end. */
export class CrowdBuilder {
  private readonly output: NumberList = new NumberList(ROOMY);
  /** The current record's start in the output, and its entries so far. */
  private record: number = 0;
  private readonly entries: NumberList = new NumberList(ROOMY);
  /** The indexes of those that are unusual behind. */
  private readonly unusual: NumberList = new NumberList(ROOMY);
  /** A stack: each group sorts a range of it, which lies on top of its parent's if walks have forked. */
  private readonly sorted: KeyedList = new KeyedList();
  private readonly walkers: CrowdWalkers;
  private readonly tuning: Tuning;
  /** A stack: those of the groups that are being written, and then spare ones. */
  private readonly majorities: Majority[] = [];
  private majoritiesUsed: number = 0;

  constructor(graph: Graph, unitigs: Unitigs, radius: number, tuning: Tuning, bucketBits: number) {
    this.walkers = new CrowdWalkers(graph, unitigs, radius, tuning, bucketBits, this.sorted);
    this.tuning = tuning;
  }

  records(): Int32Array {
    return new Int32Array(this.output.items.buffer, 0, this.output.length);
  }

  /** Adds the record of a bucket with these entries of the seed table, and returns where it starts. */
  add(bucket: number, bucketEntries: Uint32Array, checkBits: number, exemplar?: StoredExemplar): number {
    const { output, entries, unusual } = this;
    if (exemplar !== undefined) for (const word of exemplar.words) output.push(word);
    this.record = output.length;
    entries.length = unusual.length = 0;
    output.push(0);
    this.walkers.begin(bucket, bucketEntries, checkBits, exemplar?.unusualSides);
    this.writeGroup(0, this.sorted.length, 0, 0, -1, undefined);
    const first = output.length;
    output.items[this.record] = first - this.record;
    output.extend(entries.length).set(entries.view(), first);
    if (exemplar === undefined) return this.record;
    const bits = output.length;
    const items = output.extend(Math.ceil(entries.length / 32)).fill(0, bits, output.length);
    for (const entry of unusual.view()) items[bits + (entry >>> 5)] |= 1 << entry;
    return this.record;
  }

  /**
   * Gives the walkers `sorted[from, to)`, which agree on `depth` letters, their next keys, and writes their group. If a
   * majority is `held` back from them, it belongs to the group too.
   */
  private writeChild(from: number, to: number, depth: number, held: Majority | undefined): void {
    const { sorted, majoritiesUsed } = this;
    const backKey = sorted.keys[from];
    const majority = held ?? this.holdMajority(from, to, depth);
    if (majority === undefined) return this.writeAdvanced(from, to, depth, backKey, undefined);
    const top = sorted.length;
    if (held !== undefined)
      for (let at = from; at < to; at++) if (sorted.values[at] !== HELD_BACK) sorted.push(0, sorted.values[at]);
    majority.release(depth, this.mostUnsorted(depth + KEY_LETTERS));
    this.writeAdvanced(top, sorted.length, depth, backKey, majority.count > 0 ? majority : undefined);
    sorted.length = top;
    this.majoritiesUsed = majoritiesUsed;
  }

  private holdMajority(from: number, to: number, depth: number): Majority | undefined {
    const { crowdSize, crowdDepth } = this.tuning;
    if (to - from <= crowdSize) return undefined;
    let end = depth;
    while (end < crowdDepth && to - from > this.mostUnsorted(end + KEY_LETTERS)) end += KEY_LETTERS;
    const majority = (this.majorities[this.majoritiesUsed] ??= new Majority(this.walkers, this.sorted, crowdDepth));
    if (!majority.hold(from, to, depth, (end - depth) / KEY_LETTERS)) return undefined;
    this.majoritiesUsed++;
    return majority;
  }

  private writeAdvanced(from: number, to: number, depth: number, backKey: number, held: Majority | undefined): void {
    const { sorted, walkers, entries } = this;
    const firstEntry = entries.length;
    const longest = walkers.longest(from, to) | (held?.longest ?? 0);
    const top = sorted.length;
    const goesOn =
      depth < this.tuning.crowdDepth && ((longest & UNBOUNDED) === UNBOUNDED || longest >>> 16 === UNBOUNDED);
    const kept = goesOn ? walkers.advance(from, to) : from;
    for (let at = kept; at < to; at++) {
      const walker = sorted.values[at];
      if (!goesOn || !walkers.fork(walker, depth, backKey)) this.addEntry(walker, firstEntry);
    }
    // So many that the majority's key gets a block of its own.
    if (held !== undefined) for (let i = 0; i <= this.tuning.blockSize; i++) sorted.push(held.keyAt(depth), HELD_BACK);
    if (sorted.length === top) return this.writeGroup(from, kept, depth + KEY_LETTERS, firstEntry, longest, undefined);
    for (let at = from; at < kept; at++) sorted.push(sorted.keys[at], sorted.values[at]);
    this.writeGroup(top, sorted.length, depth + KEY_LETTERS, firstEntry, longest, held);
    sorted.length = top;
  }

  /** The entries from `firstEntry` on are the group's open ones. Its children's keys begin after `depth` letters. */
  private writeGroup(
    from: number,
    to: number,
    depth: number,
    firstEntry: number,
    longest: number,
    held: Majority | undefined,
  ): void {
    const { sorted, output, entries } = this;
    const group = output.length;
    sorted.sort(from, to);
    output.extend(Group.Blocks);
    // Until its block is written, a block's second word is its end in `sorted`.
    for (let start = from; start < to;) {
      output.push(sorted.keys[start]);
      output.push((start = this.blockEnd(start, to)));
    }
    const blocksEnd = output.length;
    output.items[group + Group.From] = firstEntry;
    output.items[group + Group.Sorted] = entries.length;
    output.items[group + Group.Longest] = longest;
    output.items[group + Group.BlockCount] = (blocksEnd - group - Group.Blocks) / 2;
    for (let at = group + Group.Blocks + 1, start = from; at < blocksEnd; at += 2) {
      const end = output.items[at];
      const isHeld = held !== undefined && sorted.keys[start] === held.keyAt(depth - KEY_LETTERS);
      if (isHeld || end - start > this.mostUnsorted(depth)) {
        output.items[at] = this.record - output.length;
        this.writeChild(start, end, depth, isHeld ? held : undefined);
      } else {
        const first = (output.items[at] = entries.length);
        for (let i = start; i < end; i++) this.addEntry(sorted.values[i], first);
      }
      start = end;
    }
    output.items[group + Group.To] = entries.length;
  }

  /**
   * Copies that agree for long are costly to tell apart, and are mostly reported together. So only ever larger groups
   * are sorted further, which keeps a collection of similar genomes from being sorted to the full depth.
   */
  private mostUnsorted(depth: number): number {
    return this.tuning.blockSize * (1 + (Math.max(0, depth - FULLY_SORTED_LETTERS) / LETTERS_A_DOUBLING) ** 2);
  }

  /** As many whole runs of equal keys as fit a block, or one run that does not. */
  private blockEnd(start: number, to: number): number {
    const { keys } = this.sorted;
    let end = start + this.tuning.blockSize;
    if (end >= to) return to;
    if (keys[end] === keys[start]) while (end < to && keys[end] === keys[start]) end++;
    else while (keys[end - 1] === keys[end]) end--;
    return end;
  }

  /** Walks of one entry often sort side by side, and one will do for a block that began at `first`. */
  private addEntry(walker: number, first: number): void {
    const { entries } = this;
    const origin = this.walkers.origin(walker) >>> 0;
    if (entries.length === first || entries.items[entries.length - 1] !== origin) entries.push(origin);
    if (this.walkers.isUnusualBehind(walker)) this.unusual.push(entries.length - 1);
  }
}
