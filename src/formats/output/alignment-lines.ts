// GAF and PAF of `map`. They differ in how they give the target and its strand.
import { nodeLength, type Graph } from '../../graph/graph.js';
import { lengthOf, OPERATION_LETTERS, operationOf } from '../../map/cigar.js';
import type { Hit } from '../../map/hit.js';
import type { Projection } from '../../map/project/projection.js';
import type { Reference } from '../../map/project/reference.js';
import { asView } from '../../memory/arrays.js';
import { Mate, type ReadBatch } from '../reads/read-parser.js';
import type { AlignmentWriter, LineSettings } from './alignment-writer.js';
import { endLine, LINE_ROOM, putName, putTag, walkBytes } from './columns.js';
import { QueryContext } from './consumer.js';
import { hitEdits, projectionEdits } from './edit-string.js';
import { NUMBER_ROOM, putBytes, putNumber, putSigned, putText, type OutputBuffer } from './output-buffer.js';
import type { PlacementTags } from './placement-tags.js';

const AT_SIGN: number = 0x40;

abstract class LineWriter<Item extends Hit | Projection> implements AlignmentWriter<Item> {
  oddNames: number = 0;
  protected readonly query: QueryContext = new QueryContext();
  protected batch!: ReadBatch;
  protected mate: Mate = Mate.None;
  protected isProper: boolean = false;
  /** The columns after a read's name and length, if it has no alignment. */
  protected abstract readonly unmappedColumns: string;

  constructor(
    private readonly output: OutputBuffer,
    private readonly settings: LineSettings,
    private readonly tags: PlacementTags | undefined,
  ) {}

  load(batch: ReadBatch): void {
    this.batch = batch;
    this.query.load(batch);
  }

  writeRead(read: number, items: readonly Item[]): void {
    this.writeLines(read, items, Mate.None);
  }

  writePair(read: number, pair: { first: readonly Item[]; second: readonly Item[]; isProper: boolean }): void {
    this.isProper = pair.isProper;
    this.writeLines(read, pair.first, Mate.First);
    this.writeLines(read + 1, pair.second, Mate.Second);
  }

  protected abstract hitOf(item: Item): Hit;
  protected abstract targetRoom(item: Item): number;
  /** Writes the columns from the strand to the end in the target. */
  protected abstract putTarget(view: DataView, at: number, item: Item): number;
  protected abstract editsOf(item: Item): string;
  protected abstract putMateTags(view: DataView, at: number): number;

  protected putReadName(view: DataView, from: number, mate: Mate): number {
    const at = putName(view, from, this.query);
    return mate === Mate.None ? at : putText(view, at - 1, mate === Mate.First ? '/1\t' : '/2\t');
  }

  protected writeLines(read: number, items: readonly Item[], mate: Mate): void {
    const { output, query } = this;
    this.mate = mate;
    query.moveTo(this.batch, read);
    for (const item of items) this.writeLine(item);
    if (items.length > 0 || !this.settings.unmapped) return;
    output.reserve(LINE_ROOM + 2 * (query.nameEnd - query.nameStart));
    const { view } = output;
    const at = putNumber(view, this.putReadName(view, output.used, mate), query.length);
    endLine(output, this.putMateTags(view, putText(view, at, this.unmappedColumns)));
  }

  private writeLine(item: Item): void {
    const { output, query, tags } = this;
    const { start, end, cigar, matches, edits, score, quality, isPrimary } = item;
    const tagRoom = tags ? tags.place(this.hitOf(item).walk[0], this.hitOf(item).startOffset) : 0;
    const editString = this.settings.cs ? `cs:Z:${this.editsOf(item)}\t` : '';
    const room = LINE_ROOM + tagRoom + 2 * (query.nameEnd - query.nameStart) + NUMBER_ROOM * cigar.length;
    output.reserve(room + editString.length + this.targetRoom(item));
    const { view } = output;
    let at = putNumber(view, this.putReadName(view, output.used, this.mate), query.length);
    at = this.putTarget(view, putNumber(view, putNumber(view, at, start), end), item);
    at = putNumber(view, putNumber(view, putNumber(view, at, matches), matches + edits), quality);
    at = putTag(view, putText(view, at, isPrimary ? 'tp:A:P\t' : 'tp:A:S\t'), 'NM', edits);
    at = putText(view, putSigned(view, putText(view, at, 'AS:i:'), score), 'cg:Z:');
    for (const run of cigar) {
      at = putNumber(view, at, lengthOf(run));
      view.setUint8(at - 1, OPERATION_LETTERS.charCodeAt(operationOf(run)));
    }
    at = putText(view, at, '\t');
    if (tags && tagRoom > 0) at = tags.put(view, at);
    endLine(output, putText(view, this.putMateTags(view, at), editString));
  }
}

export class GafAlignmentWriter extends LineWriter<Hit> {
  protected readonly unmappedColumns: string = '*\t'.repeat(10);
  private readonly names: DataView;

  constructor(
    private readonly graph: Graph,
    output: OutputBuffer,
    settings: LineSettings,
    tags: PlacementTags | undefined,
  ) {
    super(output, settings, tags);
    this.names = asView(graph.names);
  }

  /** A line that begins with `@` is a header to vg. */
  protected override writeLines(read: number, hits: readonly Hit[], mate: Mate): void {
    super.writeLines(read, hits, mate);
    const { text, nameStart, nameEnd } = this.query;
    if (nameEnd > nameStart && text.getUint8(nameStart) === AT_SIGN) this.oddNames++;
  }

  protected hitOf(hit: Hit): Hit {
    return hit;
  }

  protected targetRoom({ walk }: Hit): number {
    return walkBytes(this.graph, walk, 0, walk.length);
  }

  protected putTarget(view: DataView, from: number, { walk, startOffset, endOffset, walkLetters }: Hit): number {
    const { nameStarts } = this.graph;
    let at = putText(view, from, '+\t');
    for (const node of walk) {
      at = putText(view, at, node & 1 ? '<' : '>');
      at = putBytes(view, at, this.names, nameStarts[node >> 1], nameStarts[(node >> 1) + 1]);
    }
    const after = nodeLength(this.graph, walk[walk.length - 1]) - endOffset;
    at = putNumber(view, putText(view, at, '\t'), startOffset + walkLetters + after);
    return putNumber(view, putNumber(view, at, startOffset), startOffset + walkLetters);
  }

  protected editsOf(hit: Hit): string {
    return hitEdits(this.graph, this.batch.letters, this.batch.starts[this.query.index], hit);
  }

  /** vg's: the next or the previous read of the fragment, and whether the pair is proper. */
  protected putMateTags(view: DataView, from: number): number {
    if (this.mate === Mate.None) return from;
    const isFirst = this.mate === Mate.First;
    const at = this.putReadName(
      view,
      putText(view, from, isFirst ? 'fn:Z:' : 'fp:Z:'),
      isFirst ? Mate.Second : Mate.First,
    );
    return putText(view, at, this.isProper ? 'pd:b:1\t' : 'pd:b:0\t');
  }
}

export class PafAlignmentWriter extends LineWriter<Projection> {
  protected readonly unmappedColumns: string = `0\t0\t*\t*\t${'0\t'.repeat(6)}`;
  private readonly names: DataView;

  constructor(
    private readonly reference: Reference,
    output: OutputBuffer,
    settings: LineSettings,
    tags: PlacementTags | undefined,
  ) {
    super(output, settings, tags);
    this.names = asView(reference.contigs.names);
  }

  protected hitOf({ hit }: Projection): Hit {
    return hit;
  }

  protected targetRoom({ contig }: Projection): number {
    const { nameStarts } = this.reference.contigs;
    return nameStarts[contig + 1] - nameStarts[contig];
  }

  protected putTarget(view: DataView, from: number, projection: Projection): number {
    const { contig, position, referenceLetters, isReverse } = projection;
    const { nameStarts, lengths } = this.reference.contigs;
    let at = putText(view, from, isReverse ? '-\t' : '+\t');
    at = putText(view, putBytes(view, at, this.names, nameStarts[contig], nameStarts[contig + 1]), '\t');
    return putNumber(
      view,
      putNumber(view, putNumber(view, at, lengths[contig]), position),
      position + referenceLetters,
    );
  }

  protected editsOf(projection: Projection): string {
    return projectionEdits(this.reference, this.batch.letters, this.batch.starts[this.query.index], projection);
  }

  protected putMateTags(_view: DataView, at: number): number {
    return at;
  }
}
