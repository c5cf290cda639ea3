import { compareNodes } from '../../../graph/graph.js';
import { distance, lesser } from '../../../text/integers.js';
import { exitPosition } from '../../../graph/unitigs.js';
import { CandidateUnitig, NO_MATCH } from '../match/candidate-unitig.js';
import type { SearchContext } from '../search-context.js';
import { SeedSource } from '../seeds/seed-source.js';
import type { StartFinder } from '../match/start-finder.js';
import type { Stretch } from './stretch.js';

/** A crowd's entries that face one middle letter. */
interface OrderedCrowd {
  /** In the output's order of matches that have one length and end in the entry's own node. */
  readonly inOrder: Uint32Array;
  /** Those whose node has successors, by how few letters it has left. */
  readonly byRoom: Uint32Array;
}

/** A thread forgets its ordered crowds when they hold this many entries. */
const MOST_REMEMBERED: number = 1 << 23;

/**
 * Finds enough of a start's candidates to give its first few MEMs, when it has very many. Those are the shortest, so it asks
 * the crowd for one length after another. Where many end together, it takes them in the output's order. That order is
 * worked out once for each crowd; it does not cover matches that leave their node, which are all taken.
 *
 * For blunt graphs whose every edge counts.
 */
export class FirstCandidates {
  private readonly seeds: SeedSource;
  private readonly unitig: CandidateUnitig;
  private readonly remembered: Map<number, OrderedCrowd> = new Map();
  private rememberedEntries: number = 0;
  private start: number = 0;
  private middle: number = 0;
  private stretch!: Stretch;

  constructor(
    private readonly context: SearchContext,
    private readonly startFinder: StartFinder,
  ) {
    this.seeds = new SeedSource(context);
    this.unitig = new CandidateUnitig(context);
  }

  /** Gives the start finder the places of the first `wanted` MEMs from `start`, and maybe more. */
  collect(start: number, stretch: Stretch, wanted: number): void {
    const { seeds } = this;
    const { criteria, tuning } = this.context;
    const middle = (this.middle = seeds.lookUpFrom(start));
    const limit = stretch.to - middle;
    this.start = start;
    this.stretch = stretch;
    const ended = new Set<number>();
    for (let length = start + criteria.minLength - middle, hasMore = true; hasMore && ended.size < wanted; length++) {
      seeds.open(middle, 0, lesser(length + 1, limit));
      hasMore = seeds.metCrowd && length < limit && seeds.passOverWholeMatches();
      for (let taken = 0; seeds.next(length - 1);) {
        taken += seeds.to - seeds.from;
        if (seeds.metCrowd && taken > 2 * tuning.crowdSize) return this.takeInOrder(length, wanted);
        for (const position of seeds.positions.subarray(seeds.from, seeds.to))
          if (this.take(position, length)) ended.add(position);
      }
    }
  }

  /** No candidate that is left has a MEM shorter than `length` letters from the middle. */
  private takeInOrder(length: number, wanted: number): void {
    const { inOrder, byRoom } = this.orderedCrowd();
    for (const knot of this.seeds.knotPositions()) this.take(knot, length);
    for (let i = 0; i < byRoom.length && this.room(byRoom[i]) <= length; i++) this.take(byRoom[i], length);
    for (let i = 0, ended = 0; i < inOrder.length && ended < wanted; i++) if (this.take(inOrder[i], length)) ended++;
  }

  /** Adds a candidate's starts, and says whether it surely has a MEM that ends in its own node, `length` from the middle. */
  private take(position: number, length: number): boolean {
    const { middle, startFinder } = this;
    const { from, to } = this.stretch;
    const before = startFinder.startCount;
    startFinder.addCandidateFor(this.start, middle, position, from, to);
    if (startFinder.startCount === before) return false;
    const room = this.room(position);
    const node = this.nodeOf(position);
    const limit = lesser(lesser(room, length + 1), to - middle);
    const matched = this.context.comparer.agree(node & 1, position + (node & 1), middle, limit);
    return matched === length && (room > length || !this.hasSuccessors(node));
  }

  /** For a candidate that faces the middle letter. */
  private nodeOf(position: number): number {
    return this.unitig.nodeAt(position, this.unitig.enter(this.middle, position));
  }

  private room(position: number): number {
    const node = this.nodeOf(position);
    return distance(exitPosition(this.context.graph.labelStarts, node), position + (node & 1));
  }

  private hasSuccessors(node: number): boolean {
    const { edgeStarts } = this.context.graph;
    return edgeStarts[node] < edgeStarts[node + 1];
  }

  private orderedCrowd(): OrderedCrowd {
    const { graph, comparer } = this.context;
    const key = 4 * this.seeds.crowdId + comparer.letter(this.middle);
    const known = this.remembered.get(key);
    if (known !== undefined) return known;
    const candidates: { position: number; node: number; room: number }[] = [];
    let previous = -1;
    for (const position of this.seeds.crowdPositions().sort()) {
      if (position !== previous && this.unitig.enter(this.middle, position) !== NO_MATCH)
        candidates.push({ position, node: this.nodeOf(position), room: this.room(position) });
      previous = position;
    }
    const positions = (sorted: typeof candidates): Uint32Array =>
      new Uint32Array(sorted.map(({ position }) => position));
    const ordered: OrderedCrowd = {
      inOrder: positions(candidates.sort((a, b) => compareNodes(graph, a.node, b.node) || b.room - a.room)),
      byRoom: positions(candidates.filter(({ node }) => this.hasSuccessors(node)).sort((a, b) => a.room - b.room)),
    };
    if ((this.rememberedEntries += candidates.length) > MOST_REMEMBERED) {
      this.remembered.clear();
      this.rememberedEntries = candidates.length;
    }
    this.remembered.set(key, ordered);
    return ordered;
  }
}
