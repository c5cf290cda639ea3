import { NameTable } from '../graph/name-table.js';
import { localArray, NumberList, withRoom } from '../memory/arrays.js';
import { positionAt, rowEnd, rowStart, type Msa } from './msa.js';

/** The founder graph that a segmentation induces. Nodes are numbered block by block. */
export interface BlockGraph {
  readonly msa: Msa;
  /** Each block's first column, and then the number of columns. */
  readonly cuts: readonly number[];
  readonly blockSizes: Uint32Array;
  /** Node `v` spells `msa.text[labelStarts[v], labelEnds[v])`. */
  readonly labelStarts: Uint32Array;
  readonly labelEnds: Uint32Array;
  /** Sorted by source and then by target. */
  readonly edgeSources: Uint32Array;
  readonly edgeTargets: Uint32Array;
  /** The node of each row in each block, at `block * rows + row`, or `NO_NODE`. */
  readonly rowNodes: Int32Array;
}

export const NO_NODE: number = -1;

/** What one label is to the rows that have it, as bits. A label that is a whole row has none. */
const OPENS: number = 1;
const CLOSES: number = 2;
const INNER: number = 4;

/** Gives the labels of one block at a time their nodes. */
class NodeMaker {
  readonly labelStarts: NumberList = new NumberList();
  readonly labelEnds: NumberList = new NumberList();
  private readonly msa: Msa;
  private readonly labels: NameTable = new NameTable();
  /** By row: its label in the current block is `[starts[row], ends[row])`. */
  private readonly starts: Int32Array;
  private readonly ends: Int32Array;
  private readonly labelOfRow: Int32Array;
  /** By label, in the current block: its roles, and two slots for a node plus one. */
  private roles: Uint8Array = new Uint8Array(64);
  private nodeSlots: Int32Array = new Int32Array(64);

  constructor(msa: Msa) {
    this.msa = msa;
    this.labelOfRow = localArray(Int32Array, msa.names.length);
    this.starts = this.labelOfRow.slice();
    this.ends = this.starts.map((_, row) => rowStart(msa, row));
  }

  /** Fills `nodes`, by row, for the block from the last one's end to `endColumn`. */
  addBlock(endColumn: number, nodes: Int32Array): void {
    const { msa, starts, ends, labelOfRow, labelStarts } = this;
    const firstNode = labelStarts.length;
    starts.set(ends);
    for (let row = 0; row < nodes.length; row++) {
      ends[row] = positionAt(msa, row, endColumn);
      if (starts[row] === ends[row]) continue;
      const label = (labelOfRow[row] = this.labels.intern(msa.text, starts[row], ends[row]));
      this.roles = withRoom(this.roles, label + 1);
      this.roles[label] |= this.roleOf(row);
    }
    const slots = (this.nodeSlots = withRoom(this.nodeSlots, 2 * this.labels.size));
    nodes.fill(NO_NODE);
    for (let row = 0; row < nodes.length; row++) {
      if (starts[row] === ends[row]) continue;
      // One row's first label and another's last were both exempt. As one node, neither source nor sink, they are not.
      const apart = this.roles[labelOfRow[row]] === (OPENS | CLOSES) && this.roleOf(row) === CLOSES;
      const slot = 2 * labelOfRow[row] + (apart ? 1 : 0);
      if (slots[slot] <= firstNode) {
        labelStarts.push(starts[row]);
        this.labelEnds.push(ends[row]);
        slots[slot] = labelStarts.length;
      }
      nodes[row] = slots[slot] - 1;
    }
    for (let row = 0; row < nodes.length; row++) this.roles[labelOfRow[row]] = 0;
  }

  private roleOf(row: number): number {
    const opens = this.starts[row] === rowStart(this.msa, row);
    const closes = this.ends[row] === rowEnd(this.msa, row);
    if (opens) return closes ? 0 : OPENS;
    return closes ? CLOSES : INNER;
  }
}

/** The distinct pairs of nodes that a row has in consecutive blocks. */
function listEdges(rowNodes: Int32Array, rows: number, blockSizes: Uint32Array): [Uint32Array, Uint32Array] {
  const sources = new NumberList();
  const targets = new NumberList();
  const pairs = new Set<number>();
  for (let block = 1, first = 0; block < blockSizes.length; first += blockSizes[block++ - 1]) {
    const width = blockSizes[block - 1] + blockSizes[block];
    for (let at = block * rows; at < (block + 1) * rows; at++) {
      const source = rowNodes[at - rows];
      if (source !== NO_NODE && rowNodes[at] !== NO_NODE) pairs.add((source - first) * width + (rowNodes[at] - first));
    }
    for (const pair of [...pairs].sort((a, b) => a - b)) {
      sources.push(first + Math.floor(pair / width));
      targets.push(first + (pair % width));
    }
    pairs.clear();
  }
  return [sources.view(), targets.view()];
}

/** A node for each distinct label of a block, and an edge wherever a row goes from one to another. O(letters + rows × blocks). */
export function buildBlockGraph(msa: Msa, cuts: readonly number[]): BlockGraph {
  const rows = msa.names.length;
  const blockSizes = localArray(Uint32Array, cuts.length - 1);
  const rowNodes = localArray(Int32Array, rows * blockSizes.length);
  const nodes = new NodeMaker(msa);
  for (let block = 0; block < blockSizes.length; block++) {
    const before = nodes.labelStarts.length;
    nodes.addBlock(cuts[block + 1], rowNodes.subarray(block * rows, (block + 1) * rows));
    blockSizes[block] = nodes.labelStarts.length - before;
  }
  const [edgeSources, edgeTargets] = listEdges(rowNodes, rows, blockSizes);
  const labelStarts = nodes.labelStarts.view();
  const labelEnds = nodes.labelEnds.view();
  return { msa, cuts, blockSizes, labelStarts, labelEnds, edgeSources, edgeTargets, rowNodes };
}
