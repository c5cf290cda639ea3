// Alignments on their way from the workers to the library's objects, as lines of JSON; never stored.
import { stepName, type Graph } from '../../graph/graph.js';
import { lengthOf, OPERATION_LETTERS, operationOf } from '../../map/cigar.js';
import type { Hit, PairedHits } from '../../map/hit.js';
import { asBuffer, asView } from '../../memory/arrays.js';
import type { Alignment } from '../../types.js';
import type { ReadBatch } from '../reads/read-parser.js';
import type { AlignmentWriter, LineSettings } from './alignment-writer.js';
import { hitEdits } from './edit-string.js';
import { putBytes, type OutputBuffer } from './output-buffer.js';
import type { PlacementTags } from './placement-tags.js';

function unmapped(query: string): Alignment {
  const place = { start: 0, end: 0, walk: [], walkStart: 0, walkEnd: 0, cigar: '' };
  return { query, ...place, matches: 0, edits: 0, score: 0, quality: 0, primary: true };
}

/** Makes the library's objects of hits. */
export class AlignmentMaker {
  constructor(
    private readonly graph: Graph,
    private readonly settings: LineSettings,
    private readonly tags: PlacementTags | undefined,
  ) {}

  alignmentsOf({ text, names, letters, starts }: ReadBatch, read: number, hits: readonly Hit[]): Alignment[] {
    const { graph, settings } = this;
    const query = asBuffer(text).toString('utf8', names[2 * read], names[2 * read + 1]);
    if (hits.length === 0) return settings.unmapped ? [unmapped(query)] : [];
    return hits.map((hit) => {
      const { start, end, walk, startOffset, cigar, matches, edits, score, quality } = hit;
      const placement = this.tags?.placement(walk[0], startOffset);
      return {
        query,
        start,
        end,
        walk: walk.map((node) => stepName(graph, node)),
        walkStart: startOffset,
        walkEnd: startOffset + hit.walkLetters,
        cigar: cigar.map((run) => `${lengthOf(run)}${OPERATION_LETTERS[operationOf(run)]}`).join(''),
        matches,
        edits,
        score,
        quality,
        primary: hit.isPrimary,
        ...(placement && { placement }),
        ...(settings.cs && { cs: hitEdits(graph, letters, starts[read], hit) }),
      };
    });
  }
}

export class AlignmentRecordWriter implements AlignmentWriter<Hit> {
  oddNames: number = 0;
  private batch!: ReadBatch;

  constructor(
    private readonly maker: AlignmentMaker,
    private readonly output: OutputBuffer,
  ) {}

  load(batch: ReadBatch): void {
    this.batch = batch;
  }

  writeRead(read: number, hits: readonly Hit[], ofPair?: Pick<Alignment, 'mate' | 'proper'>): void {
    const { output } = this;
    for (const alignment of this.maker.alignmentsOf(this.batch, read, hits)) {
      const record = Buffer.from(`${JSON.stringify({ ...alignment, ...ofPair })}\n`);
      output.reserve(record.length);
      output.used = putBytes(output.view, output.used, asView(record), 0, record.length);
    }
  }

  writePair(read: number, { first, second, isProper }: PairedHits): void {
    this.writeRead(read, first, { mate: 1, proper: isProper });
    this.writeRead(read + 1, second, { mate: 2, proper: isProper });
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
