import { nodeLength, type Graph } from '../../graph/graph.js';
import { positionIn } from '../../graph/unitigs.js';
import { ABSENT, PairTable } from '../../memory/pair-table.js';
import { greater, lesser } from '../../text/integers.js';
import type { OrientedRead } from '../oriented-read.js';
import { entryOffset, type Successors } from '../successors.js';

/** Follows all the walks that spell a read from one point on. Walks that meet again share the rest, so it is never exponential. */
export class ExactWalks {
  /** After `listEnds`: pairs of a node and the offset after the last letter. */
  readonly ends: number[] = [];
  endCount: number = 0;
  /** Pairs of a node that has matched whole, and where it ends in the read. */
  private readonly stack: number[] = [];
  private readonly visited: PairTable = new PairTable();

  constructor(
    private readonly graph: Graph,
    private readonly successors: Successors,
  ) {}

  /** Where the longest match ends, up to `stop`. It does not start in an overlap that it crosses, where its node is needless. */
  furthest(read: OrientedRead, at: number, node: number, offset: number, stop: number): number {
    const room = (nodeLength(this.graph, node) - offset) | 0;
    const length = read.agree(node & 1, positionIn(this.graph.labelStarts, node, offset), at, lesser(room, stop - at));
    return length < room || at + length === stop
      ? at + length
      : this.follow(read, at + length, node, stop, room, false);
  }

  /** Finds where the matches that reach `stop` end. */
  listEnds(read: OrientedRead, at: number, node: number, offset: number, stop: number): void {
    const room = (nodeLength(this.graph, node) - offset) | 0;
    this.endCount = 0;
    if (read.agree(node & 1, positionIn(this.graph.labelStarts, node, offset), at, room) === room)
      this.follow(read, at + room, node, stop, 1 << 30, true);
  }

  /** From the end of `first`, which the read has reached at `from`, over its edges that overlap by less than `room`. */
  private follow(read: OrientedRead, from: number, first: number, stop: number, room: number, lists: boolean): number {
    const { graph, successors, stack, visited, ends } = this;
    const { edgeStarts, edgeTargets } = successors;
    let furthest = from;
    let hasForked = false;
    stack[0] = first;
    stack[1] = from;
    for (let size = 2, mostOverlap = room; size > 0; mostOverlap = 1 << 30) {
      const at = stack[--size];
      const node = stack[--size];
      for (let edge = edgeStarts[node]; edge < edgeStarts[node + 1]; edge++) {
        const next = edgeTargets[edge] | 0;
        const offset = entryOffset(successors, edge);
        if (offset >= mostOverlap) continue;
        const letters = (nodeLength(graph, next) - offset) | 0;
        const length = read.agree(
          next & 1,
          positionIn(graph.labelStarts, next, offset),
          at,
          lesser(letters, stop - at),
        );
        furthest = greater(furthest, at + length);
        if (at + length === stop) {
          if (!lists) return stop;
          ends[2 * this.endCount] = next;
          ends[2 * this.endCount++ + 1] = offset + length;
        } else if (length === letters) {
          if (size > 0 && !hasForked) visited.clear();
          hasForked ||= size > 0;
          if (hasForked && visited.get(next, at + length) !== ABSENT) continue;
          if (hasForked) visited.setLast(next, at + length, 0);
          stack[size++] = next;
          stack[size++] = at + length;
        }
      }
    }
    return furthest;
  }
}
