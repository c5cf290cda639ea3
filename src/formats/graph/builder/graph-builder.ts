import { InputError } from '../../../errors.js';
import {
  MAX_BASES,
  MAX_NAME_BYTES,
  MAX_SEGMENT_BASES,
  MAX_SEGMENTS,
  NAME_PADDING,
  type Graph,
} from '../../../graph/graph.js';
import type { LeftOutLinks } from '../../../graph/overlaps.js';
import type { Input } from '../../../io/input.js';
import type { Line } from '../../../io/lines.js';
import { beginPhase } from '../../../io/phases.js';
import { asBuffer, NumberList, sharedArray } from '../../../memory/arrays.js';
import { LetterPacker, shareLetters } from '../../../text/letter-packer.js';
import { badNameReason, limitReason, notALetterReason, quote, warnOfOddLetters } from '../../messages.js';
import { EMPTY_SEGMENT, LinkList, type Overlap } from './link-list.js';
import { SegmentNames } from './segment-names.js';

/** As `segmentOfId` holds them, unsigned. */
const UNDEFINED: number = -2 >>> 0;
const EMPTY: number = EMPTY_SEGMENT >>> 0;

/**
 * Collects a graph from a file's lines, in any order, and checks what both GFA and FASTA must obey.
 * A name gets an id at its first mention; `finish` turns ids into segment numbers.
 */
export class GraphBuilder {
  /** The line that errors name. The reader keeps it current. */
  line: number = 0;
  readonly blockSizes: NumberList = new NumberList();
  private readonly names: SegmentNames = new SegmentNames();
  private input: Input;
  /** The files so far, each with the first id that it gave. */
  private readonly files: { readonly name: string; readonly firstId: number }[] = [];
  /** The letters of the files before the last. */
  private earlierLetters: number = 0;
  private readonly letters: LetterPacker = new LetterPacker();
  private readonly segmentOfId: NumberList = new NumberList();
  /** Where each id was defined or, until then, first mentioned. */
  private readonly lineOfId: NumberList = new NumberList();
  private readonly idOfSegment: NumberList = new NumberList();
  private readonly labelStarts: NumberList = new NumberList();
  private readonly links: LinkList = new LinkList((reason, line) => this.fail(reason, line));

  constructor(input: Input) {
    this.input = input;
    this.files.push({ name: input.name, firstId: 0 });
  }

  /** Goes on with another file. */
  beginFile(input: Input): void {
    this.endFile();
    this.input = input;
    this.files.push({ name: input.name, firstId: this.segmentOfId.length });
  }

  fail(reason: string, line: number = this.line): never {
    throw new InputError(reason, this.input.name, line);
  }

  /** The provisional node for a name that may be defined later. */
  node(bytes: Buffer, start: number, end: number, reverse: boolean): number {
    const id = this.names.intern(bytes, start, end);
    if (id === this.segmentOfId.length) {
      this.checkLimit(id + 1, MAX_SEGMENTS, 'segments');
      this.checkLimit(this.names.starts.items[id] + end - start, MAX_NAME_BYTES, 'bytes of names');
      this.segmentOfId.push(UNDEFINED);
      this.lineOfId.push(this.line);
    }
    return 2 * id + (reverse ? 1 : 0);
  }

  /** Begins a segment, whose label `addLetters` then gives, and returns its provisional forward node. */
  beginSegment(bytes: Buffer, start: number, end: number): number {
    this.endSegment();
    const badName = badNameReason(bytes, start, end);
    if (badName) this.fail(badName);
    const id = this.node(bytes, start, end, false) >> 1;
    if (this.segmentOfId.items[id] !== UNDEFINED) {
      const file = this.fileOf(id) === this.files.at(-1) ? '' : `in ${this.fileOf(id).name} `;
      const first = `${file}on line ${this.lineOfId.items[id]}`;
      this.fail(`segment ${quote(bytes, start, end)} is defined twice, first ${first}; rename or remove one`);
    }
    this.segmentOfId.items[id] = this.idOfSegment.length;
    this.lineOfId.items[id] = this.line;
    this.idOfSegment.push(id);
    this.labelStarts.push(this.letters.length);
    return 2 * id;
  }

  addLetters(line: Line, start: number, end: number): void {
    this.checkLimit(this.letters.length + end - start, MAX_BASES, 'bases');
    const earlier = this.letters.length - this.labelStarts.items[this.labelStarts.length - 1];
    this.checkLimit(earlier + end - start, MAX_SEGMENT_BASES, 'bases in a segment');
    this.letters.reserve(end - start);
    const stop = this.letters.append(line.view, start, end);
    if (stop < end) this.fail(notALetterReason(line.bytes[stop]));
  }

  addLink(from: number, to: number, overlap: Overlap): void {
    this.links.add(from, to, overlap, this.line);
  }

  /** Each id's segment, or `EMPTY_SEGMENT`; undefined if the ids are the segments. Valid after `finish`. */
  renumbering(): Int32Array | undefined {
    const segments = this.segmentOfId.view();
    for (let id = 0; id < segments.length; id++) {
      if (segments[id] !== id) return new Int32Array(segments.buffer, 0, segments.length);
    }
    return undefined;
  }

  /** Valid after `finish`. */
  leftOutLinks(): LeftOutLinks | undefined {
    return this.links.leftOut;
  }

  finish(): Graph {
    const { input, links } = this;
    beginPhase(input, 'linking the graph');
    this.endSegment();
    const missing = this.segmentOfId.view().indexOf(UNDEFINED);
    if (missing >= 0) {
      const reason = `unknown segment ${this.quoteName(missing)}: no S line defines it; add one or remove this line`;
      this.fail(reason, this.lineOfId.items[missing]);
    }
    if (this.letters.length === 0) {
      throw new InputError('the graph is empty: no segment (S line) or FASTA record has a sequence', input.name);
    }
    this.endFile();

    const segmentOfId = this.renumbering();
    if (segmentOfId) {
      if (this.idOfSegment.length < segmentOfId.length) this.dropEmptySegments(segmentOfId);
      links.renumber(segmentOfId);
    }
    this.labelStarts.push(this.letters.length);
    const graph = links.finish({
      letters: shareLetters(this.letters.view()),
      labelStarts: this.labelStarts.toShared(),
      ...this.namesBySegment(),
      blockSizes: this.blockSizes.toShared(),
    });
    this.warnOfLinks();
    return graph;
  }

  private fileOf(id: number): { readonly name: string } {
    return this.files.findLast(({ firstId }) => firstId <= id) ?? this.input;
  }

  private endFile(): void {
    const { letters, input } = this;
    const { aminoAcids, gaps } = letters;
    warnOfOddLetters({ length: letters.length - this.earlierLetters, aminoAcids, gaps }, input.name, input.warn);
    this.earlierLetters = letters.length;
    letters.aminoAcids = letters.gaps = 0;
  }

  private warnOfLinks(): void {
    const { leftOutCount, ambiguousCount } = this.links;
    const linksAre = (count: number): string => (count === 1 ? '1 link is' : `${count} links are`);
    const clauses = [];
    if (leftOutCount > 0) {
      clauses.push(
        `${linksAre(leftOutCount)} left out: no match crosses an overlap whose letters differ, that has insertions ` +
          'or deletions, or that covers a whole segment',
      );
    }
    if (ambiguousCount > 0) {
      clauses.push(
        `${linksAre(ambiguousCount)} given several overlaps, of which the longest that can be crossed is used`,
      );
    }
    if (clauses.length > 0) this.input.warn(`${this.input.name}: ${clauses.join('; ')}`);
  }

  private dropEmptySegments(segmentOfId: Int32Array): void {
    const first = segmentOfId.indexOf(EMPTY_SEGMENT);
    const others = segmentOfId.length - this.idOfSegment.length - 1;
    this.input.warn(
      `${this.fileOf(first).name}, line ${this.lineOfId.items[first]}: segment ${this.quoteName(first)} ` +
        `${others > 0 ? `and ${others} more have` : 'has'} no sequence; an empty segment is left out, ` +
        'and any neighbours of it are joined',
    );
    this.links.bypassEmptySegments(segmentOfId, this.lineOfId.view());
  }

  private namesBySegment(): Pick<Graph, 'names' | 'nameStarts'> {
    const { bytes } = this.names;
    const size = this.idOfSegment.length;
    const starts = this.names.starts.items;
    const nameBytes = this.idOfSegment.view().reduce((sum, id) => sum + starts[id + 1] - starts[id], 0);
    const names = sharedArray(Uint8Array, nameBytes + NAME_PADDING);
    const nameStarts = sharedArray(Uint32Array, size + 1);
    for (let segment = 0, used = 0; segment < size; segment++) {
      const id = this.idOfSegment.items[segment];
      for (let at = starts[id]; at < starts[id + 1]; at++) names[used++] = bytes[at];
      nameStarts[segment + 1] = used;
    }
    return { names, nameStarts };
  }

  /** Takes the last segment back if it got no letters. */
  private endSegment(): void {
    const last = this.labelStarts.length - 1;
    if (last < 0 || this.labelStarts.items[last] < this.letters.length) return;
    this.segmentOfId.items[this.idOfSegment.items[last]] = EMPTY;
    this.labelStarts.length = this.idOfSegment.length = last;
  }

  private checkLimit(count: number, limit: number, what: string): void {
    if (count > limit) this.fail(limitReason(limit, what));
  }

  private quoteName(id: number): string {
    return quote(asBuffer(this.names.name(id)));
  }
}
