import type { Graph } from '../../../graph/graph.js';
import { ROOMY, withRoom } from '../../../memory/arrays.js';
import { distance, lesser } from '../../../text/integers.js';
import { knownBefore, knownFrom, reverseComplementWindow, windowBefore, windowFrom } from '../../../text/letters.js';
import { exitPosition, mayBeUnknown, segmentAt, type Unitigs } from '../../../graph/unitigs.js';
import { KEY_LETTERS, keyMask, UNBOUNDED } from './crowd.js';
import type { KeyedList } from './keyed-list.js';
import { armMask, hashSeed } from '../seeds/seed-hash.js';
import { SeedLister } from '../seeds/build/seed-lister.js';
import { Spelled, Speller } from '../seeds/build/speller.js';
import { warmLetters, warmSegments } from '../seeds/warming.js';
import type { Tuning } from '../tuning.js';

/** The fields of a walker, which follows one walk from the middle letter of one entry. */
const enum Walker {
  /** The entry's position, and its `Flag`s. */
  Origin,
  Flags,
  /** A node of the unitig that it is in, or `ENDED`. */
  Node,
  /** Once ended: its padding. */
  Position,
  /** The letters left in its unitig. Once ended: the walk's length. */
  Room,
  /** How many walkers it may still become. */
  Forks,
  Size,
}

const enum Flag {
  /** The walk leaves the entry on the reverse node. */
  Reverse = 1,
  UnusualBehind = 2,
}

const ENDED: number = -1;

/** Spells out the keys of a crowd's entries. The walkers' keys and numbers go to `sorted`. */
export class CrowdWalkers {
  /** Keeps the loads that only warm the cache from being optimised away. */
  warmed: number = 0;
  private walkers: Int32Array = new Int32Array(ROOMY * Walker.Size);
  private used: number = 0;
  private bucket: number = 0;
  /** Of the entry whose walkers are being started. */
  private unusualSides: number = 0;
  private readonly lister: SeedLister;
  private readonly speller: Speller;

  constructor(
    private readonly graph: Graph,
    private readonly unitigs: Unitigs,
    private readonly radius: number,
    private readonly tuning: Tuning,
    private readonly bucketBits: number,
    private readonly sorted: KeyedList,
  ) {
    this.lister = new SeedLister(graph, unitigs, radius, tuning.seedsAtPosition);
    this.speller = new Speller(graph, unitigs);
  }

  /** Starts a walker for each strand and back arm of each entry, with that arm as its key. Entries ascend. */
  begin(bucket: number, entries: Uint32Array, checkBits: number, unusualSides: Uint8Array | undefined): void {
    const { unitigs, radius } = this;
    const { labelStarts, letters } = this.graph;
    this.bucket = bucket;
    this.used = this.sorted.length = 0;
    this.warmed = warmLetters(letters.words, entries, 0, entries.length, checkBits);
    this.warmed ^= warmSegments(this.graph, unitigs, entries, 0, entries.length, checkBits);
    for (let i = 0, previous = -1; i < entries.length; i++) {
      const position = entries[i] >>> checkBits;
      if (position === previous) continue;
      previous = position;
      this.unusualSides = unusualSides === undefined ? 0 : unusualSides[i];
      const node = 2 * segmentAt(unitigs, labelStarts, position);
      const ahead = distance(exitPosition(labelStarts, unitigs.lastNodes[node]), position);
      const behind = distance(exitPosition(labelStarts, unitigs.lastNodes[node + 1]), position + 1);
      if (ahead > radius && behind > radius) {
        this.start(node, position, ahead, windowBefore(letters.words, position + 1));
        this.start(node + 1, position, behind, reverseComplementWindow(windowFrom(letters.words, position)));
      } else this.startBranching(node, position, ahead, behind);
    }
  }

  origin(walker: number): number {
    return this.walkers[walker + Walker.Origin];
  }

  isUnusualBehind(walker: number): boolean {
    return (this.walkers[walker + Walker.Flags] & Flag.UnusualBehind) !== 0;
  }

  /** The field `Group.Longest` for the walkers `sorted[from, to)`. */
  longest(from: number, to: number): number {
    const { walkers } = this;
    const { values } = this.sorted;
    let forward = 0;
    let reverse = 0;
    for (let i = from; i < to && (forward & reverse) !== UNBOUNDED; i++) {
      const length = walkers[values[i] + Walker.Node] === ENDED ? walkers[values[i] + Walker.Room] : UNBOUNDED;
      if ((walkers[values[i] + Walker.Flags] & Flag.Reverse) === 0) forward = Math.max(forward, length);
      else reverse = Math.max(reverse, length);
    }
    return forward | (reverse << 16);
  }

  /**
   * Gives each of the walkers `sorted[from, to)` its next key, if those 16 letters lie in its unitig or it has ended.
   * Moves the others to the end, and returns where they begin.
   */
  advance(from: number, to: number): number {
    const { walkers } = this;
    const { keys, values } = this.sorted;
    const { words, unknown } = this.graph.letters;
    const { nearUnknown } = this.unitigs;
    let kept = from;
    for (let at = from; at < to; at++) {
      const walker = values[at];
      const node = walkers[walker + Walker.Node];
      let key = walkers[walker + Walker.Position];
      if (node !== ENDED) {
        const room = walkers[walker + Walker.Room];
        const start = (key - KEY_LETTERS * (node & 1)) | 0;
        if (room < KEY_LETTERS) continue;
        if (mayBeUnknown(nearUnknown, start, KEY_LETTERS) && knownFrom(unknown, start >>> 0, KEY_LETTERS) < KEY_LETTERS)
          continue;
        key = windowFrom(words, start);
        if ((node & 1) === 0) key = reverseComplementWindow(key);
        walkers[walker + Walker.Position] = start + KEY_LETTERS * (~node & 1);
        walkers[walker + Walker.Room] = room - KEY_LETTERS;
      }
      values[at] = values[kept];
      values[kept] = walker;
      keys[kept++] = key;
    }
    return kept;
  }

  /** How many of a walker's next keys, up to `most`, lie in its unitig and have no `N`. */
  plainKeys(walker: number, most: number): number {
    const { walkers } = this;
    const node = walkers[walker + Walker.Node];
    if (node === ENDED) return 0;
    const position = walkers[walker + Walker.Position] >>> 0;
    let letters = lesser(walkers[walker + Walker.Room], most * KEY_LETTERS);
    if (mayBeUnknown(this.unitigs.nearUnknown, position, letters))
      letters = (node & 1 ? knownBefore : knownFrom)(this.graph.letters.unknown, position, letters);
    return letters >> 4;
  }

  /** One of those keys, counted from 0. */
  keyAhead(walker: number, index: number): number {
    const { words } = this.graph.letters;
    const position = this.walkers[walker + Walker.Position];
    return this.walkers[walker + Walker.Node] & 1
      ? windowBefore(words, (position - index * KEY_LETTERS) | 0)
      : reverseComplementWindow(windowFrom(words, (position + index * KEY_LETTERS) | 0));
  }

  /** How many of those keys, up to `most`, are `keys`, which a forward node spells as `forwardWords`. */
  sharedKeys(walker: number, keys: Int32Array, forwardWords: Int32Array, most: number): number {
    const { words } = this.graph.letters;
    const plain = this.plainKeys(walker, most);
    if (plain === 0) return 0;
    const position = this.walkers[walker + Walker.Position];
    const shift = (position & 15) << 1;
    const word = (position >>> 4) + 1;
    let shared = 0;
    // As `windowBefore` and `windowFrom`, but each word is loaded once.
    if (this.walkers[walker + Walker.Node] & 1) {
      for (let high = words[word]; shared < plain; shared++) {
        const low = words[word - 1 - shared];
        if (((low >>> shift) | ((high << 1) << (31 - shift))) !== keys[shared]) break;
        high = low;
      }
    } else {
      for (let low = words[word]; shared < plain; shared++) {
        const high = words[word + 1 + shared];
        if (((low >>> shift) | ((high << 1) << (31 - shift))) !== forwardWords[shared]) break;
        low = high;
      }
    }
    return shared;
  }

  /** Moves a walker past so many of those keys, and returns it. */
  skip(walker: number, keyCount: number): number {
    const { walkers } = this;
    const letters = keyCount * KEY_LETTERS;
    walkers[walker + Walker.Position] += walkers[walker + Walker.Node] & 1 ? -letters : letters;
    walkers[walker + Walker.Room] -= letters;
    return walker;
  }

  /**
   * Appends to `sorted` a walker for each way that one goes on from `depth` letters. False if they are too many. At depth
   * 0, `backKey` is its key so far, and walks that leave the bucket's seeds are dropped.
   */
  fork(walker: number, depth: number, backKey: number): boolean {
    const { speller, walkers } = this;
    const forks = walkers[walker + Walker.Forks];
    const position = walkers[walker + Walker.Position] >>> 0;
    if (!speller.spell(walkers[walker + Walker.Node], position, KEY_LETTERS, KEY_LETTERS * forks, forks)) return false;
    const { walks, used } = speller;
    const share = Math.floor(forks / (used / Spelled.Size));
    for (let walk = 0; walk < used; walk += Spelled.Size) {
      const word = walks[walk + Spelled.Word];
      const length = walks[walk + Spelled.Length];
      if (depth === 0 && (length <= this.radius || !this.isInBucket(word, reverseComplementWindow(backKey)))) continue;
      const key = reverseComplementWindow(word);
      if (length === KEY_LETTERS) {
        const node = walks[walk + Spelled.Node];
        const end = walks[walk + Spelled.Position];
        this.branch(walker, key, node, end, distance(exitPosition(this.graph.labelStarts, node), end), share);
      } else {
        const mask = length === 0 ? 0 : keyMask(length);
        this.branch(walker, key & mask, ENDED, 0, depth + length, 0);
        this.branch(walker, key | ~mask, ENDED, -1, depth + length, 0);
      }
    }
    return true;
  }

  private isInBucket(arm: number, otherArm: number): boolean {
    return hashSeed(arm, otherArm, armMask(this.radius)) >>> (32 - this.bucketBits) === this.bucket;
  }

  private startBranching(node: number, position: number, ahead: number, behind: number): void {
    const rightArms = this.lister.right.arms;
    const leftArms = this.lister.left.arms;
    this.lister.listArms(this.unitigs.lastNodes[node], this.unitigs.lastNodes[node + 1], position);
    for (let flip = 0; flip < 2; flip++) {
      const backArms = flip ? rightArms : leftArms;
      const frontArms = flip ? leftArms : rightArms;
      for (let back = 0; back < backArms.length; back++) {
        const arm = backArms.items[back];
        let front = 0;
        while (front < frontArms.length && !this.isInBucket(arm, frontArms.items[front])) front++;
        if (front < frontArms.length)
          this.start(node + flip, position, flip ? behind : ahead, reverseComplementWindow(arm));
      }
    }
  }

  private start(node: number, origin: number, room: number, backKey: number): void {
    const walker = this.add(backKey & keyMask(this.radius + 1), node, origin + (node & 1), room, this.tuning.forks);
    this.walkers[walker + Walker.Origin] = origin;
    const behind = node & 1 ? this.unusualSides & 1 : this.unusualSides >> 1;
    this.walkers[walker + Walker.Flags] = (node & 1) * Flag.Reverse + behind * Flag.UnusualBehind;
  }

  private branch(parent: number, key: number, node: number, position: number, room: number, forks: number): void {
    const walker = this.add(key, node, position, room, forks);
    this.walkers[walker + Walker.Origin] = this.origin(parent);
    this.walkers[walker + Walker.Flags] = this.walkers[parent + Walker.Flags];
  }

  private add(key: number, node: number, position: number, room: number, forks: number): number {
    const walker = this.used;
    this.used += Walker.Size;
    if (this.used > this.walkers.length) this.walkers = withRoom(this.walkers, this.used);
    const { walkers } = this;
    walkers[walker + Walker.Node] = node;
    walkers[walker + Walker.Position] = position;
    walkers[walker + Walker.Room] = room;
    walkers[walker + Walker.Forks] = forks;
    this.sorted.push(key, walker);
    return walker;
  }
}
