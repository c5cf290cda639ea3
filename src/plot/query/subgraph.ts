import { NUMBER_ROOM } from './query-axis.js';
import type { QueryNodes, WalkPart, WalkStrand } from './query-nodes.js';

const MAX_TIERS: number = 8;
const MAX_NEIGHBOURS: number = 4;

/** A segment, in the orientation in which it is drawn. */
export interface Box {
  readonly node: number;
  readonly walks: MarkedWalk[];
}

export interface Link {
  readonly from: number;
  readonly to: number;
  readonly walks: MarkedWalk[];
}

/** The part of a box that a walk passes, in shares of its width from the left. `from > to` if it runs leftwards. */
interface Passage {
  readonly segment: number;
  readonly from: number;
  readonly to: number;
}

/** A MEM or an alignment, as the graph shows it. */
export interface Trace extends WalkPart {
  /** Its place among the query's lines. */
  readonly index: number;
  readonly strand: WalkStrand;
  readonly isPale: boolean;
  /** Whether it is left out unless it passes a node that the better ones do not. */
  readonly mayRepeat: boolean;
  /** The colours of its ends. An end outside the region has none. */
  readonly leftEnd: string | undefined;
  readonly rightEnd: string | undefined;
  /** If set, the walk is cut after so many links, so that other walks have room. */
  readonly maxLinks?: number;
  /** The edits in the node of a step, each from one letter of the node to another. */
  readonly edits?: (step: number) => readonly { from: number; to: number; fill: string }[];
}

export interface MarkedWalk {
  readonly trace: Trace;
  /** The trace's walk, or its beginning if it is too long to draw. */
  readonly steps: readonly number[];
  readonly passages: readonly Passage[];
  /** Walks that pass the same letters have different tiers. */
  readonly tier: number;
}

/** False for a neighbour that no marked walk enters. */
export function isTouched({ walks }: Box): boolean {
  return walks.length > 0;
}

/** The same for an edge and its mirror. */
function linkKey(from: number, to: number): string {
  return from <= (to ^ 1) ? `${from} ${to}` : `${to ^ 1} ${from ^ 1}`;
}

/** The width of a box without letters. It grows with the root of the length, so that short nodes stay visible. */
export function plainWidth(length: number | undefined): number {
  return Math.min(520, 30 + 3.5 * Math.sqrt(length ?? 0));
}

/** The part of the graph that is drawn: as many walks as fit, and the nodes next to them. */
export class Subgraph {
  /** By segment. */
  readonly boxes: Map<number, Box> = new Map();
  /** By `linkKey`, with those of the best walks first. */
  readonly links: Map<string, Link> = new Map();
  readonly walks: MarkedWalk[] = [];
  lacksNeighbours: boolean = false;
  /** By segment: the intervals of its tiers that are in use. */
  private readonly taken: Map<number, { tier: number; left: number; right: number }[]> = new Map();

  /** `candidates` come best first. Up to `maxNodes` are touched, and as many again are neighbours. */
  constructor(
    private readonly nodes: QueryNodes,
    candidates: readonly Trace[],
    private readonly maxNodes: number,
    showsNeighbours: boolean,
  ) {
    for (const trace of candidates) {
      const steps = this.walks.length === 0 || trace.maxLinks ? this.beginning(trace) : trace.walk;
      const fresh = new Set(steps.map((node) => node >> 1).filter((segment) => !this.boxes.has(segment)));
      const isNews = !trace.mayRepeat || fresh.size > 0;
      if (isNews && this.boxes.size + fresh.size <= maxNodes) this.mark(trace, steps);
    }
    this.addNeighbours(showsNeighbours);
  }

  private beginning({ walk, maxLinks = Infinity }: Trace): readonly number[] {
    const most = Math.min(maxLinks, this.maxNodes);
    const links = new Set<string>();
    const stop = walk.findIndex((node, i) => i > 0 && links.add(linkKey(walk[i - 1], node)).size >= most);
    return stop < 0 ? walk : walk.slice(0, stop);
  }

  private mark(trace: Trace, steps: readonly number[]): void {
    // A new box faces the way that the walk is running across the page, which boxes that are drawn already decide.
    const added = new Map<number, Box>();
    const boxOf = (node: number): Box | undefined => this.boxes.get(node >> 1) ?? added.get(node >> 1);
    const firstDrawn = steps.find(boxOf) ?? steps[0];
    let flip = firstDrawn ^ (boxOf(firstDrawn)?.node ?? firstDrawn);
    const passages = steps.map((node, i): Passage => {
      const box = boxOf(node);
      if (box) flip = node ^ box.node;
      else added.set(node >> 1, { node: node ^ flip, walks: [] });
      const from = i === 0 ? this.share(trace.offset, node) : 0;
      const to = i === trace.walk.length - 1 ? 1 - this.share(trace.tail, node) : 1;
      return flip ? { segment: node >> 1, from: 1 - from, to: 1 - to } : { segment: node >> 1, from, to };
    });
    const tier = this.takeTier(passages);
    if (tier === undefined) return;
    for (const [segment, box] of added) this.boxes.set(segment, box);
    const walk = { trace, steps, passages, tier };
    const passed = [...steps.map(boxOf), ...steps.slice(1).map((node, i) => this.link(steps[i], node))];
    for (const boxOrLink of new Set(passed)) boxOrLink?.walks.push(walk);
    this.walks.push(walk);
  }

  private share(letters: number, node: number): number {
    const length = this.nodes.nodeLength(node);
    return length ? Math.min(1, letters / length) : Math.min(letters, 0.5);
  }

  private takeTier(passages: readonly Passage[]): number | undefined {
    const intervals = new Map<number, { left: number; right: number }>();
    for (const { segment, from, to } of passages) {
      const margin = NUMBER_ROOM / 2 / plainWidth(this.nodes.nodeLength(2 * segment));
      const { left, right } = intervals.get(segment) ?? { left: 1, right: 0 };
      intervals.set(segment, {
        left: Math.min(left, from - margin, to - margin),
        right: Math.max(right, from + margin, to + margin),
      });
    }
    const busy = new Set<number>();
    for (const [segment, { left, right }] of intervals) {
      for (const other of this.taken.get(segment) ?? [])
        if (other.left < right && left < other.right) busy.add(other.tier);
    }
    let tier = 0;
    while (busy.has(tier)) tier++;
    if (tier >= MAX_TIERS) return undefined;
    for (const [segment, interval] of intervals) {
      this.taken.set(segment, [...(this.taken.get(segment) ?? []), { tier, ...interval }]);
    }
    return tier;
  }

  /** Adds the link if it is new. */
  private link(from: number, to: number): Link {
    const link = this.links.get(linkKey(from, to)) ?? { from, to, walks: [] };
    this.links.set(linkKey(from, to), link);
    return link;
  }

  private addNeighbours(isWanted: boolean): void {
    const { graph } = this.nodes;
    if (!graph) return;
    const most = this.boxes.size + this.maxNodes;
    for (const box of [...this.boxes.values()]) {
      for (const flip of [0, 1]) {
        const from = box.node ^ flip;
        let room = MAX_NEIGHBOURS;
        for (const to of graph.edgeTargets.subarray(graph.edgeStarts[from], graph.edgeStarts[from + 1])) {
          if (this.links.has(linkKey(from, to))) continue;
          if (isWanted && !this.boxes.has(to >> 1) && room-- > 0 && this.boxes.size < most) {
            this.boxes.set(to >> 1, { node: to ^ flip, walks: [] });
          }
          if (isWanted && this.boxes.has(to >> 1)) this.link(from, to);
          else this.lacksNeighbours = true;
        }
      }
    }
  }
}
