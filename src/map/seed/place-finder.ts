import type { Comparer } from '../../finders/walk/match/comparer.js';
import { SeedSource } from '../../finders/walk/seeds/seed-source.js';
import { nodeLength, type Graph } from '../../graph/graph.js';
import { segmentAt, type Unitigs } from '../../graph/unitigs.js';
import type { MapContext } from '../context.js';
import { mix, type OrientedRead } from '../oriented-read.js';
import { SEEDING } from '../parameters.js';
import { nodeRank } from '../successors.js';
import { ExactWalks } from './exact-walks.js';

const MOST: number = SEEDING.mostPlaces;

/**
 * Finds the *places* of an excerpt of a read: the letters of the graph at which a walk that spells it starts. The seed table
 * only proposes them, so they and their order are the same with any index, and for any order of the graph's lines.
 */
export class PlaceFinder {
  count: number = 0;
  readonly nodes: Int32Array = new Int32Array(MOST + 2);
  readonly offsets: Int32Array = new Int32Array(MOST + 2);
  /** After `find`: where the excerpt ends. */
  end: number = 0;
  /** The places are kept in falling order of these: where their matches end, or their hashes. */
  private readonly keys: Int32Array = new Int32Array(MOST + 2);
  private readonly graph: Graph;
  private readonly unitigs: Unitigs;
  private readonly ranks: Uint32Array;
  private readonly comparer: Comparer;
  private readonly seeds: SeedSource;
  private readonly walks: ExactWalks;
  private readonly minLength: number;
  private read!: OrientedRead;
  private start: number = 0;
  private most: number = 0;
  private stop: number = 0;
  /** A place needs a greater key to be kept. */
  private floor: number = 0;
  /** The read's hash while sampling, and otherwise -1. */
  private salt: number = -1;

  constructor({ graph, ranks, successors, search, settings }: MapContext) {
    this.graph = graph;
    this.unitigs = search.unitigs;
    this.ranks = ranks;
    this.comparer = search.comparer;
    this.seeds = new SeedSource(search);
    this.walks = new ExactWalks(graph, successors);
    this.minLength = settings.minLength;
  }

  /**
   * Finds the shortest excerpt from `start`, of κ letters or more, that has at most `most` places, and gives them all. False
   * if `read[start, stop)`, which must have κ letters and no `N`, has more. A repeat's copies cost only a binary search.
   */
  find(read: OrientedRead, start: number, stop: number, most: number = MOST): boolean {
    const { seeds } = this;
    const least = start + this.minLength;
    const middle = this.begin(read, start, -1, most);
    const isRare = !seeds.metCrowd && seeds.candidateCount <= most;
    if (isRare) this.gather(middle, least, least - 1);
    if (!isRare || this.count > most) this.gather(middle, stop, least - 1);
    if (this.floor === stop) return false;
    this.end = this.floor + 1;
    while (this.count > 0 && this.keys[this.count - 1] < this.end) this.count--;
    if (this.count > 1) this.sortByName();
    return true;
  }

  /** Gives up to `mostPlaces` of the places of `read[start, stop)`, chosen evenly by a hash. It costs a hash for each place. */
  sample(read: OrientedRead, start: number, stop: number, hash: number): void {
    this.gather(this.begin(read, start, hash, MOST), stop, -1);
    this.count = Math.min(this.count, MOST);
  }

  private begin(read: OrientedRead, start: number, salt: number, most: number): number {
    this.most = most;
    this.read = read;
    this.start = start;
    this.salt = salt;
    return this.seeds.lookUpFrom(read.origin + start) - read.origin;
  }

  private gather(middle: number, stop: number, floor: number): void {
    const { seeds, unitigs, graph, read, start } = this;
    const { labelStarts } = graph;
    const { words } = graph.letters;
    const letter = this.comparer.letter(read.origin + middle);
    const isSampling = this.salt >= 0;
    this.stop = stop;
    this.floor = floor;
    this.count = 0;
    for (
      seeds.open(read.origin + middle, 0, stop - middle);
      seeds.next((isSampling ? stop - 1 : this.floor) - middle);
    ) {
      const { positions, to, reach } = seeds;
      for (let i = seeds.from; i < to && (isSampling || this.floor < middle + reach); i++) {
        const position = positions[i];
        const difference = letter ^ ((words[(position >>> 4) + 1] >> ((position & 15) << 1)) & 3);
        const reverse = difference & 1;
        if (difference !== 3 * reverse) continue;
        const segment = segmentAt(unitigs, labelStarts, position) | 0;
        const offset = (reverse ? labelStarts[segment + 1] - 1 - position : position - labelStarts[segment]) | 0;
        if (offset >= middle - start) this.offer(2 * segment + reverse, offset - middle + start);
        else this.offerStarts(2 * segment + reverse, offset, middle);
      }
    }
  }

  /** For a seed whose middle lies in another node than the excerpt's start. */
  private offerStarts(node: number, offset: number, middle: number): void {
    const { walks, graph, read } = this;
    const mirrored = (nodeLength(graph, node) - offset) | 0;
    walks.listEnds(read.mirror, read.length - middle, node ^ 1, mirrored, read.length - this.start);
    for (let i = 0; i < walks.endCount; i++)
      this.offer(walks.ends[2 * i] ^ 1, (nodeLength(graph, walks.ends[2 * i]) - walks.ends[2 * i + 1]) | 0);
  }

  private offer(node: number, offset: number): void {
    const { keys, nodes, offsets, salt } = this;
    let key = salt >= 0 ? placeHash(this.ranks, salt, node, offset) : this.stop;
    if (key <= this.floor) return;
    const end = this.walks.furthest(this.read, this.start, node, offset, this.stop);
    if (salt < 0) key = end;
    if (key <= this.floor || (salt >= 0 && end < this.stop)) return;
    let slot = this.count;
    while (slot > 0 && keys[slot - 1] < key) slot--;
    for (let i = slot - 1; i >= 0 && keys[i] === key; i--) if (offsets[i] === offset && nodes[i] === node) return;
    for (let i = this.count; i > slot; i--) {
      keys[i] = keys[i - 1];
      nodes[i] = nodes[i - 1];
      offsets[i] = offsets[i - 1];
    }
    keys[slot] = key;
    nodes[slot] = node;
    offsets[slot] = offset;
    if (this.count <= this.most) this.count++;
    if (this.count > this.most) this.floor = keys[this.most];
  }

  private sortByName(): void {
    const { nodes, offsets, ranks } = this;
    for (let i = 1; i < this.count; i++) {
      const node = nodes[i];
      const offset = offsets[i];
      let slot = i;
      for (; slot > 0; slot--) {
        const order = nodeRank(ranks, nodes[slot - 1]) - nodeRank(ranks, node) || offsets[slot - 1] - offset;
        if (order < 0) break;
        nodes[slot] = nodes[slot - 1];
        offsets[slot] = offsets[slot - 1];
      }
      nodes[slot] = node;
      offsets[slot] = offset;
    }
  }
}

/** Of equal places, a read takes the one for which this is greatest. */
export function placeHash(ranks: Uint32Array, readHash: number, node: number, offset: number): number {
  return mix(mix(readHash, nodeRank(ranks, node)), offset);
}
