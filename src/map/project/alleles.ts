import { nodeLength, overlapBetween, type Graph } from '../../graph/graph.js';
import type { Gbwt } from '../../haplotypes/gbwt/gbwt.js';
import { Navigator } from '../../haplotypes/gbwt/navigator.js';
import { NumberList, sharedArray } from '../../memory/arrays.js';
import type { Successors } from '../successors.js';
import { BLOCK_FIELDS } from './blocks.js';
import { DEEPEST_ALLELE, LONG_ALLELE, LONGEST_ALLELE } from './parameters.js';
import { firstWord, isOnReference, Kind, kindOf, setPlace, type SegmentPlaces } from './segment-places.js';

/** An allele's exit, if it leads nowhere. */
export const NO_EXIT: number = 0xffffffff;

/**
 * Walks that cover the segments off the reference, each segment once. An allele leaves the reference or an earlier allele
 * after its *entry* node, and joins one at its *exit* node.
 */
export interface Alleles {
  /** Allele `a` has `steps[stepStarts[a], stepStarts[a + 1])`. */
  readonly steps: Uint32Array;
  readonly stepStarts: Uint32Array;
  readonly lengths: Uint32Array;
  readonly entries: Uint32Array;
  readonly exits: Uint32Array;
  /** For each allele, 0 until some thread has aligned it, and then 1 more than where its blocks are `stored`. */
  readonly storedAt: Uint32Array;
  readonly stored: Float64Array;
  /** Its one element says how much of `stored` is taken. */
  readonly storedLength: Uint32Array;
}

/** The store has room for a block in every so many letters. Pages that are never written take no memory. */
const LETTERS_PER_BLOCK: number = 16;
const BLOCKS_PER_ALLELE: number = 4;

class AlleleCover {
  private readonly steps: NumberList = new NumberList();
  private readonly stepStarts: NumberList = new NumberList();
  private readonly lengths: NumberList = new NumberList();
  private readonly entries: NumberList = new NumberList();
  private readonly exits: NumberList = new NumberList();
  private readonly depths: NumberList = new NumberList();
  /** The alleles before this one have had their branches covered. */
  private branched: number = 0;

  constructor(
    private readonly graph: Graph,
    private readonly successors: Successors,
    private readonly navigator: Navigator,
    private readonly places: SegmentPlaces,
  ) {
    this.stepStarts.push(0);
  }

  /** Begins an allele at each successor of a node that needs one. */
  branchFrom(entry: number, depth: number): void {
    const { edgeStarts, edgeTargets } = this.successors;
    for (let edge = edgeStarts[entry]; edge < edgeStarts[entry + 1]; edge++) {
      const node = edgeTargets[edge];
      if (kindOf(this.places, node) === Kind.Unplaced && !this.isLoneAndShort(node)) this.addAllele(entry, node, depth);
    }
  }

  /** Covers all that branches off the alleles so far, breadth first. */
  branchFromAlleles(): void {
    for (; this.branched < this.lengths.length; this.branched++) {
      const depth = this.depths.items[this.branched] + 1;
      if (depth > DEEPEST_ALLELE) continue;
      const [first, stop] = [this.stepStarts.items[this.branched], this.stepStarts.items[this.branched + 1]];
      for (let step = first; step < stop; step++) this.branchFrom(this.steps.items[step], depth);
      for (let step = first; step < stop; step++) this.branchFrom(this.steps.items[step] ^ 1, depth);
    }
  }

  finish(): Alleles {
    const count = this.lengths.length;
    const letters = this.lengths.view().reduce((sum, length) => sum + length, 0);
    const blocks = Math.ceil(letters / LETTERS_PER_BLOCK) + BLOCKS_PER_ALLELE * count;
    return {
      steps: this.steps.toShared(),
      stepStarts: this.stepStarts.toShared(),
      lengths: this.lengths.toShared(),
      entries: this.entries.toShared(),
      exits: this.exits.toShared(),
      storedAt: sharedArray(Uint32Array, count),
      stored: sharedArray(Float64Array, BLOCK_FIELDS * blocks),
      storedLength: sharedArray(Uint32Array, 1),
    };
  }

  /** Most variants are such a node between nodes of the reference, which place it well enough. */
  private isLoneAndShort(node: number): boolean {
    if (nodeLength(this.graph, node) >= LONG_ALLELE) return false;
    const { edgeStarts, edgeTargets } = this.successors;
    for (let edge = edgeStarts[node & ~1]; edge < edgeStarts[(node | 1) + 1]; edge++)
      if (!isOnReference(kindOf(this.places, edgeTargets[edge]))) return false;
    return true;
  }

  private addAllele(entry: number, first: number, entryDepth: number): void {
    const { graph, places } = this;
    const allele = this.lengths.length;
    let length = 0;
    let last = -1;
    for (let node = first; node >= 0 && length < LONGEST_ALLELE; node = this.busiestUnplacedSuccessor(node)) {
      if (last >= 0) length -= overlapBetween(graph, last, node);
      setPlace(places, node, Kind.InAllele + (node & 1), allele, length);
      this.steps.push(node);
      length += nodeLength(graph, node);
      last = node;
    }
    const exit = this.exitAfter(last, allele);
    this.stepStarts.push(this.steps.length);
    this.lengths.push(length);
    this.entries.push(entry);
    this.exits.push(exit);
    this.depths.push(Math.max(entryDepth, exit === NO_EXIT ? 0 : this.depthBeside(exit)));
  }

  /** The one that most haplotypes pass, or -1. */
  private busiestUnplacedSuccessor(node: number): number {
    const { edgeStarts, edgeTargets } = this.successors;
    let [best, mostRows] = [-1, -1];
    for (let edge = edgeStarts[node]; edge < edgeStarts[node + 1]; edge++) {
      const next = edgeTargets[edge];
      const rows = kindOf(this.places, next) === Kind.Unplaced ? this.navigator.rows(next) : -1;
      if (rows > mostRows) [best, mostRows] = [next, rows];
    }
    return best;
  }

  /** The successor that is least deep among the alleles, and best of all on the reference. */
  private exitAfter(node: number, allele: number): number {
    const { places } = this;
    const { edgeStarts, edgeTargets } = this.successors;
    let [best, leastDepth] = [NO_EXIT, DEEPEST_ALLELE + 1];
    for (let edge = edgeStarts[node]; edge < edgeStarts[node + 1]; edge++) {
      const next = edgeTargets[edge];
      const kind = kindOf(places, next);
      if (kind === Kind.Unplaced || (kind >= Kind.InAllele && firstWord(places, next) === allele)) continue;
      if (this.depthBeside(next) < leastDepth) [best, leastDepth] = [next, this.depthBeside(next)];
    }
    return best;
  }

  /** How many alleles lie between the reference and one that leaves or joins a placed node. */
  private depthBeside(node: number): number {
    return isOnReference(kindOf(this.places, node)) ? 0 : this.depths.items[firstWord(this.places, node)] + 1;
  }
}

/** Enters the alleles in `places`. The reference's steps and the segments' names decide them. O(steps + edges). */
export function coverWithAlleles(
  graph: Graph,
  successors: Successors,
  gbwt: Gbwt,
  places: SegmentPlaces,
  referenceSteps: Uint32Array,
): Alleles {
  const cover = new AlleleCover(graph, successors, new Navigator(gbwt), places);
  // Going backwards finds what only leads to the reference.
  for (const turn of [0, 1]) {
    for (let step = 0; step < referenceSteps.length; step++) cover.branchFrom(referenceSteps[step] ^ turn, 0);
    cover.branchFromAlleles();
  }
  return cover.finish();
}
