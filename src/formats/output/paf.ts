import { nodeLength, type Graph } from '../../graph/graph.js';
import { asView } from '../../memory/arrays.js';
import { putBytes, putNumber, putText, type OutputBuffer } from './output-buffer.js';
import { endLine, LINE_ROOM, putMatchTail, putQuery, type MemWriter, type QueryContext } from './writer.js';

/** For graphs without links, whose walks have one node. Target coordinates are on the forward strand. */
export class PafWriter implements MemWriter {
  private readonly names: DataView;

  constructor(
    private readonly graph: Graph,
    private readonly output: OutputBuffer,
    private readonly query: QueryContext,
  ) {
    this.names = asView(graph.names);
  }

  write(start: number, end: number, offset: number, walk: Uint32Array, from: number): void {
    const { graph, output, query } = this;
    const node = walk[from];
    const nameStart = graph.nameStarts[node >> 1];
    const nameEnd = graph.nameStarts[(node >> 1) + 1];
    const targetLength = nodeLength(graph, node);
    const targetStart = node & 1 ? targetLength - offset - (end - start) : offset;
    output.reserve(LINE_ROOM + query.nameEnd - query.nameStart + nameEnd - nameStart);
    const { view } = output;
    let at = putNumber(view, putNumber(view, putQuery(view, output.used, query), start), end);
    at = putBytes(view, putText(view, at, node & 1 ? '-\t' : '+\t'), this.names, nameStart, nameEnd);
    at = putNumber(view, putText(view, at, '\t'), targetLength);
    at = putNumber(view, putNumber(view, at, targetStart), targetStart + end - start);
    endLine(output, putMatchTail(view, at, end - start, query));
  }
}
