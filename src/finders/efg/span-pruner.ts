import { Blocks } from '../../founder/blocks.js';
import { withRoom } from '../../memory/arrays.js';
import type { Spine } from './spine.js';

/**
 * Tells which walks through a spine can still end as a MEM on exactly `span` nodes, so that a start does not walk
 * `span` vertices to find that it has none. It is exact where the spine is made of simple paths. Where twins make
 * it fork, it may let a walk pass in vain, but never stops one wrongly.
 */
export class SpanPruner {
  /** By vertex: the least and the most nodes that follow it in a MEM. */
  private fewestAfter: Int32Array = new Int32Array(0);
  private mostAfter: Int32Array = new Int32Array(0);
  /** By vertex. Every link leads from a block to the next, and parts that no link joins share no block. */
  private blocks: Int32Array = new Int32Array(0);
  /** By block: whether one of its vertices has a right end. */
  private hasRightEnd: Uint8Array = new Uint8Array(0);

  constructor(
    private readonly spine: Spine,
    private readonly span: number,
  ) {}

  /** Takes the spine as it now is, in nearly linear time. */
  prepare(): void {
    const { nodes, linkSources, linkTargets, rightEnds } = this.spine;
    const fewestAfter = (this.fewestAfter = withRoom(this.fewestAfter, nodes.length).fill(this.span, 0, nodes.length));
    const mostAfter = (this.mostAfter = withRoom(this.mostAfter, nodes.length).fill(-nodes.length, 0, nodes.length));
    for (const vertex of rightEnds.vertices.view()) fewestAfter[vertex] = mostAfter[vertex] = 1;
    const blocks = new Blocks(nodes.length);
    for (let link = linkSources.length - 1; link >= 0; link--) {
      const source = linkSources.items[link];
      const target = linkTargets.items[link];
      fewestAfter[source] = Math.min(fewestAfter[source], fewestAfter[target] + 1);
      mostAfter[source] = Math.max(mostAfter[source], mostAfter[target] + 1);
      blocks.place(source, target, 1);
    }
    this.blocks = blocks.numbered().numbers;
    this.hasRightEnd = withRoom(this.hasRightEnd, nodes.length).fill(0, 0, nodes.length);
    for (const vertex of rightEnds.vertices.view()) this.hasRightEnd[this.blocks[vertex]] = 1;
  }

  /** Whether to go on with a walk of `nodeCount` nodes that ends with the vertex. O(1). */
  allows(vertex: number, nodeCount: number): boolean {
    const remaining = this.span - nodeCount;
    return (
      remaining >= this.fewestAfter[vertex] &&
      remaining <= this.mostAfter[vertex] &&
      this.hasRightEnd[this.blocks[vertex] + remaining - 1] === 1
    );
  }
}
