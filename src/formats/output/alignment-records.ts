// Alignments on their way from the workers to the library's objects, as lines of JSON; never stored.
import { stepName, type Graph } from '../../graph/graph.js';
import { lengthOf, OPERATION_LETTERS, operationOf } from '../../map/cigar.js';
import type { Hit } from '../../map/hit.js';
import { asBuffer, asView } from '../../memory/arrays.js';
import type { Alignment } from '../../types.js';
import type { AlignmentWriter } from './alignment-lines.js';
import type { QueryContext } from './consumer.js';
import { putBytes, type OutputBuffer } from './output-buffer.js';
import type { PlacementTags } from './placement-tags.js';

/** A hit of the read called `query`, as the library's object. */
export function alignmentOf(graph: Graph, query: string, hit: Hit, tags: PlacementTags | undefined): Alignment {
  const { start, end, walk, startOffset, cigar, quality, isPrimary } = hit;
  const placement = tags?.placement(walk[0], startOffset);
  return {
    query,
    start,
    end,
    walk: walk.map((node) => stepName(graph, node)),
    walkStart: startOffset,
    walkEnd: startOffset + hit.walkLetters,
    cigar: cigar.map((run) => `${lengthOf(run)}${OPERATION_LETTERS[operationOf(run)]}`).join(''),
    matches: hit.matches,
    edits: hit.edits,
    score: hit.score,
    quality,
    primary: isPrimary,
    ...(placement && { placement }),
  };
}

export class AlignmentRecordWriter implements AlignmentWriter {
  constructor(
    private readonly graph: Graph,
    private readonly output: OutputBuffer,
    private readonly query: QueryContext,
    private readonly tags: PlacementTags | undefined,
  ) {}

  write(hits: readonly Hit[]): void {
    const { output } = this;
    const { text, nameStart, nameEnd } = this.query;
    const name = Buffer.from(text.buffer, text.byteOffset + nameStart, nameEnd - nameStart).toString();
    for (const hit of hits) {
      const record = Buffer.from(`${JSON.stringify(alignmentOf(this.graph, name, hit, this.tags))}\n`);
      output.reserve(record.length);
      output.used = putBytes(output.view, output.used, asView(record), 0, record.length);
    }
  }
}

/** Reads records back from chunks that may cut them anywhere. */
export class AlignmentRecordReader {
  private rest: Buffer[] = [];

  *read(chunk: Uint8Array): Generator<Alignment> {
    const bytes = asBuffer(chunk);
    let from = 0;
    for (let end; (end = bytes.indexOf(10, from)) >= 0; from = end + 1)
      yield JSON.parse(Buffer.concat([...this.rest.splice(0), bytes.subarray(from, end)]).toString()) as Alignment;
    if (from < bytes.length) this.rest.push(Buffer.from(bytes.subarray(from)));
  }
}
