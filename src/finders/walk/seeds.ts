import type { Graph } from '../../graph/graph.js';
import { NumberList, ROOMY } from '../../memory/arrays.js';
import { knownBefore, knownFrom, reverseComplementWindow, windowBefore, windowFrom } from '../../text/letters.js';
import { entryPosition, exitPosition, segmentAt, type Chains } from './chains.js';

/*
 * A *seed* of radius r is 2r + 1 letters, placed by its middle one. Its two *arms* run outwards from that letter and
 * include it, the left one complemented. The reverse complement of a seed has the same arms, swapped, so a hash that
 * is symmetric in them lets one entry serve both strands.
 */

export const MAX_RADIUS: number = 12;

/** A position with more seeds than this, or whose arms take more steps to list, is indexed at a smaller radius. */
const MAX_SEEDS_AT_POSITION: number = 128;
const MAX_ARM_STEPS: number = 1024;

export function armMask(radius: number): number {
  return (4 << (2 * radius)) - 1;
}

/** Hashes a seed from two windows that begin with its arms. Seeds of different radii do not share hashes. */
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
  /** Bit r is set once a seed of radius r has been listed. */
  radii: number = 0;
  private readonly graph: Graph;
  private readonly chains: Chains;
  private readonly radius: number;
  private readonly rightArms: NumberList = new NumberList();
  private readonly leftArms: NumberList = new NumberList();
  private stepsLeft: number = 0;

  constructor(graph: Graph, chains: Chains, radius: number) {
    this.graph = graph;
    this.chains = chains;
    this.radius = radius;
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
    this.radii |= 1 << this.radius;
  }

  /** Halves the radius until the seeds are few. At radius 0 there is one, so no position is left out. */
  private listBranching(node: number, position: number): void {
    const { rightArms, leftArms } = this;
    for (let radius = this.radius; ; radius >>= 1) {
      rightArms.length = leftArms.length = 0;
      this.stepsLeft = MAX_ARM_STEPS;
      this.collectArms(node, position, 0, 0, radius + 1, rightArms);
      this.collectArms(node + 1, position + 1, 0, 0, radius + 1, leftArms);
      if (this.stepsLeft < 0 || rightArms.length * leftArms.length > MAX_SEEDS_AT_POSITION) continue;
      for (let right = 0; right < rightArms.length; right++) {
        for (let left = 0; left < leftArms.length; left++) {
          this.hashes.push(hashSeed(rightArms.items[right], leftArms.items[left], armMask(radius)));
          this.positions.push(position);
          this.radii |= 1 << radius;
        }
      }
      return;
    }
  }

  /** Completes `arm`, of `length` letters, in every way from a place. Recursion is at most `wanted` deep. */
  private collectArms(
    node: number,
    position: number,
    arm: number,
    length: number,
    wanted: number,
    arms: NumberList,
  ): void {
    if (--this.stepsLeft < 0) return;
    const { labelStarts, edgeStarts, edgeTargets } = this.graph;
    const { words, unknown } = this.graph.letters;
    const last = this.chains.lastNodes[node];
    const taken = Math.min(wanted - length, Math.abs(exitPosition(labelStarts, last) - position));
    if ((node & 1 ? knownBefore(unknown, position, taken) : knownFrom(unknown, position, taken)) < taken) return;
    const window = node & 1 ? reverseComplementWindow(windowBefore(words, position)) : windowFrom(words, position);
    const longer = arm | ((window & armMask(taken - 1)) << (2 * length));
    if (length + taken === wanted) {
      for (let i = 0; i < arms.length; i++) if (arms.items[i] === longer) return;
      return arms.push(longer);
    }
    for (let edge = edgeStarts[last]; edge < edgeStarts[last + 1] && this.stepsLeft >= 0; edge++) {
      const target = edgeTargets[edge];
      this.collectArms(target, entryPosition(labelStarts, target), longer, length + taken, wanted, arms);
    }
  }
}
