import type { Graph } from '../../graph/graph.js';
import { NumberList, ROOMY } from '../../memory/arrays.js';
import { knownBefore, knownFrom, reverseComplementWindow, windowBefore, windowFrom } from '../../text/letters.js';
import { exitPosition, segmentAt, type Chains } from './chains.js';
import { Spelled, Speller } from './speller.js';

/*
 * A *seed* of radius r is 2r + 1 letters, placed by its middle one. Its two *arms* run outwards from that letter and
 * include it, the left one complemented. The reverse complement of a seed has the same arms, swapped, so a hash that
 * is symmetric in them lets one entry serve both strands.
 */

export const MAX_RADIUS: number = 12;

/** A position whose arms take more steps to list than this, for each seed that it may have, is a knot too. */
const STEPS_A_SEED: number = 8;

export function armMask(radius: number): number {
  return (4 << (2 * radius)) - 1;
}

/** Hashes a seed from two windows that begin with its arms. */
export function hashSeed(windowA: number, windowB: number, mask: number): number {
  const a = Math.imul(windowA | ~mask, 0x9e3779b1);
  const b = Math.imul(windowB | ~mask, 0x9e3779b1);
  return Math.imul((a ^ (a >>> 15)) + (b ^ (b >>> 15)), 0x85ebca6b);
}

/** Lists the seeds that the walks through each position spell. */
export class SeedLister {
  /** The last call's seeds. */
  readonly hashes: NumberList = new NumberList(ROOMY);
  readonly positions: NumberList = new NumberList(ROOMY);
  /** The positions, of all calls, whose seeds were too many to list. */
  readonly knots: NumberList = new NumberList();
  /** The distinct arms that `listArms` found. */
  readonly rightArms: NumberList = new NumberList();
  readonly leftArms: NumberList = new NumberList();
  private readonly graph: Graph;
  private readonly chains: Chains;
  private readonly radius: number;
  private readonly mostSeeds: number;
  private readonly speller: Speller;

  constructor(graph: Graph, chains: Chains, radius: number, mostSeeds: number) {
    this.graph = graph;
    this.chains = chains;
    this.radius = radius;
    this.mostSeeds = mostSeeds;
    this.speller = new Speller(graph, chains);
  }

  /** Lists the seeds whose middle letter is in `[from, to)`. */
  list(from: number, to: number): void {
    const { chains, radius } = this;
    const { labelStarts, letters } = this.graph;
    this.hashes.length = this.positions.length = 0;
    for (let position = from; position < to;) {
      const node = 2 * segmentAt(chains, labelStarts, position);
      const behind = Math.min(radius, position - exitPosition(labelStarts, chains.lastNodes[node + 1]));
      const ahead = Math.min(to + radius, exitPosition(labelStarts, chains.lastNodes[node])) - position;
      const plain = knownFrom(letters.unknown, position, ahead) - radius;
      if (plain > 0 && knownBefore(letters.unknown, position, behind) === radius) {
        this.listPlain(position, plain);
        position += plain;
      } else {
        if (plain > -radius) this.listBranching(node, position);
        position++;
      }
    }
  }

  /** For positions with a whole seed inside their chain and no `N` in it. */
  private listPlain(from: number, count: number): void {
    const { words } = this.graph.letters;
    const mask = armMask(this.radius);
    const first = this.hashes.length;
    const hashes = this.hashes.extend(count);
    const positions = this.positions.extend(count);
    let left = reverseComplementWindow(windowBefore(words, from));
    for (let i = 0; i < count; i++) {
      const right = windowFrom(words, from + i);
      left = (left << 2) | (~right & 3);
      hashes[first + i] = hashSeed(right, left, mask);
      positions[first + i] = from + i;
    }
  }

  /** Lists the arms of the letter at `position` in a forward node. False if it is a knot. */
  listArms(node: number, position: number): boolean {
    const { rightArms, leftArms } = this;
    return (
      this.collectArms(node, position, rightArms) &&
      this.collectArms(node + 1, position + 1, leftArms) &&
      rightArms.length * leftArms.length <= this.mostSeeds
    );
  }

  private listBranching(node: number, position: number): void {
    if (!this.listArms(node, position)) return this.knots.push(position);
    const { rightArms, leftArms } = this;
    for (let right = 0; right < rightArms.length; right++) {
      for (let left = 0; left < leftArms.length; left++) {
        this.hashes.push(hashSeed(rightArms.items[right], leftArms.items[left], armMask(this.radius)));
        this.positions.push(position);
      }
    }
  }

  private collectArms(node: number, position: number, arms: NumberList): boolean {
    const { speller } = this;
    if (!speller.spell(node, position, this.radius + 1, STEPS_A_SEED * this.mostSeeds)) return false;
    const { walks, used } = speller;
    arms.length = 0;
    for (let walk = 0; walk < used && arms.length <= this.mostSeeds; walk += Spelled.Size) {
      if (walks[walk + Spelled.Length] <= this.radius) continue;
      let twin = 0;
      while (twin < arms.length && arms.items[twin] !== walks[walk + Spelled.Word]) twin++;
      if (twin === arms.length) arms.push(walks[walk + Spelled.Word]);
    }
    return true;
  }
}
