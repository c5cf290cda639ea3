import { nodeLength, type Graph } from '../../graph/graph.js';
import { lengthOf, OPERATION_LETTERS, operationOf } from '../../map/cigar.js';
import type { Hit } from '../../map/hit.js';
import { asView } from '../../memory/arrays.js';
import { endLine, LINE_ROOM, putQuery, putTag, walkBytes } from './columns.js';
import type { QueryContext } from './consumer.js';
import { NUMBER_ROOM, putBytes, putNumber, putText, type OutputBuffer } from './output-buffer.js';
import type { PlacementTags } from './placement-tags.js';

/** An output format of `map`. */
export interface AlignmentWriter {
  /** Takes all the lines of the query at hand, which may be none. */
  write(hits: readonly Hit[]): void;
}

/** The columns after a read's name and length, if it has no alignment. */
const UNMAPPED: string = '*\t'.repeat(10);

/** GAF or, for a reference without links, PAF. They differ only in how they name the target and its strand. */
export class AlignmentLineWriter implements AlignmentWriter {
  private readonly names: DataView;

  constructor(
    private readonly graph: Graph,
    private readonly output: OutputBuffer,
    private readonly query: QueryContext,
    private readonly tags: PlacementTags | undefined,
    private readonly format: 'gaf' | 'paf',
    private readonly writesUnmapped: boolean,
  ) {
    this.names = asView(graph.names);
  }

  write(hits: readonly Hit[]): void {
    const { output, query } = this;
    for (const hit of hits) this.writeLine(hit);
    if (hits.length > 0 || !this.writesUnmapped) return;
    output.reserve(LINE_ROOM + query.nameEnd - query.nameStart);
    endLine(output, putText(output.view, putQuery(output.view, output.used, query), UNMAPPED));
  }

  private writeLine(hit: Hit): void {
    const { graph, output, query } = this;
    const { nameStarts } = graph;
    const { start, end, walk, startOffset, endOffset, cigar, quality, isPrimary } = hit;
    const tagRoom = this.tags?.place(walk[0], startOffset) ?? 0;
    const room = LINE_ROOM + tagRoom + query.nameEnd - query.nameStart + NUMBER_ROOM * cigar.length;
    output.reserve(room + walkBytes(graph, walk, 0, walk.length));
    const { view } = output;
    // PAF gives a reverse match on the target's own strand, and so backwards.
    const isTurned = this.format === 'paf' && (walk[0] & 1) === 1;
    let at = putNumber(view, putNumber(view, putQuery(view, output.used, query), start), end);
    at = putText(view, at, isTurned ? '-\t' : '+\t');
    for (const node of walk) {
      if (this.format === 'gaf') at = putText(view, at, node & 1 ? '<' : '>');
      at = putBytes(view, at, this.names, nameStarts[node >> 1], nameStarts[(node >> 1) + 1]);
    }
    const after = nodeLength(graph, walk[walk.length - 1]) - endOffset;
    const walkStart = isTurned ? after : startOffset;
    at = putNumber(view, putText(view, at, '\t'), startOffset + hit.walkLetters + after);
    at = putNumber(view, putNumber(view, at, walkStart), walkStart + hit.walkLetters);
    at = putNumber(view, putNumber(view, putNumber(view, at, hit.matches), hit.matches + hit.edits), quality);
    at = putTag(view, putText(view, at, isPrimary ? 'tp:A:P\t' : 'tp:A:S\t'), 'NM', hit.edits);
    at = putText(view, putTag(view, at, 'AS', hit.score), 'cg:Z:');
    for (const run of isTurned ? cigar.toReversed() : cigar) {
      at = putNumber(view, at, lengthOf(run));
      view.setUint8(at - 1, OPERATION_LETTERS.charCodeAt(operationOf(run)));
    }
    at = putText(view, at, '\t');
    endLine(output, this.tags && tagRoom > 0 ? this.tags.put(view, at) : at);
  }
}
