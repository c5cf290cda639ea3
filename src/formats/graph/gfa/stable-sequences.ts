import { compareNodes, nodeLength, type Graph } from '../../../graph/graph.js';
import { NameTable } from '../../../graph/name-table.js';
import type { HaplotypesBuilder } from '../../../haplotypes/build/builder.js';
import { NumberList, withRoom } from '../../../memory/arrays.js';
import type { Fields } from '../../fields.js';

const NAME_TAG: Buffer = Buffer.from('SN:Z:');
const OFFSET_TAG: Buffer = Buffer.from('SO:i:');

/** The stable sequences of an rGFA: where each segment's `SN` and `SO` tags put it. */
export class StableSequences {
  private readonly names: NameTable = new NameTable();
  private readonly nodes: NumberList = new NumberList();
  private readonly nameIds: NumberList = new NumberList();
  private offsets: Float64Array = new Float64Array(64);

  /** Takes the tags of an `S` line, which are the fields that are left. A segment that lacks either is on no sequence. */
  readTags(fields: Fields, node: number): void {
    let nameId = -1;
    let offset = -1;
    while (fields.next()) {
      const { line, start, end } = fields;
      if (fields.startsWith(NAME_TAG)) nameId = this.names.intern(line.bytes, start + NAME_TAG.length, end);
      else if (fields.startsWith(OFFSET_TAG)) offset = fields.wholeNumber(OFFSET_TAG.length);
    }
    if (nameId < 0 || offset < 0) return;
    this.offsets = withRoom(this.offsets, this.nodes.length + 1);
    this.offsets[this.nodes.length] = offset;
    this.nodes.push(node);
    this.nameIds.push(nameId);
  }

  /** Gives the builder a line for each run of adjacent segments, in the graph's own nodes. */
  addRuns(builder: HaplotypesBuilder, graph: Graph, segmentOfId: ArrayLike<number> | undefined): void {
    const { offsets } = this;
    const nameIds = this.nameIds.items;
    const nodes = Int32Array.from(this.nodes.view(), (node) => (segmentOfId ? 2 * segmentOfId[node >> 1] : node));
    const order = Uint32Array.from(nodes.keys()).filter((i) => nodes[i] >= 0);
    order.sort((a, b) => nameIds[a] - nameIds[b] || offsets[a] - offsets[b] || compareNodes(graph, nodes[a], nodes[b]));
    const step = new Uint32Array(1);
    let [nameId, end] = [-1, -1];
    for (const i of order) {
      if (nameIds[i] !== nameId || offsets[i] !== end) builder.beginLine(this.names.name(nameIds[i]), offsets[i]);
      step[0] = nodes[i];
      builder.addSteps(step);
      nameId = nameIds[i];
      end = offsets[i] + nodeLength(graph, nodes[i]);
    }
  }
}
