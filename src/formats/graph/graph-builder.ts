import { InputError } from '../../errors.js';
import { buildEdges } from '../../graph/edges.js';
import { MAX_BASES, MAX_LINKS, MAX_SEGMENT_BASES, MAX_SEGMENTS, NAME_PADDING, type Graph } from '../../graph/graph.js';
import { NameTable } from '../../graph/name-table.js';
import { MAX_STEP_BYTES, PathsBuilder, renameSteps } from '../../graph/paths.js';
import type { Input } from '../../io/input.js';
import type { Line } from '../../io/lines.js';
import { asBuffer, NumberList, sharedArray } from '../../memory/arrays.js';
import { LetterPacker, shareLetters } from '../../text/letter-packer.js';
import { notALetterReason, quote, warnOfOddLetters } from '../messages.js';

const UNDEFINED: number = 0xffffffff;
const MAX_NAME_BYTES: number = 4_000_000_000;

/**
 * Collects a graph from a file's lines, in any order, and checks what both GFA and FASTA must obey.
 * A name gets an id at its first mention; `finish` turns ids into segment numbers.
 */
export class GraphBuilder {
  /** The line that errors name. The reader keeps it current. */
  line: number = 0;
  readonly paths: PathsBuilder = new PathsBuilder();
  readonly blockSizes: NumberList = new NumberList();
  private readonly input: Input;
  private readonly names: NameTable = new NameTable();
  private readonly letters: LetterPacker = new LetterPacker();
  private readonly segmentOfId: NumberList = new NumberList();
  /** Where each id was defined or, until then, first mentioned. */
  private readonly lineOfId: NumberList = new NumberList();
  private readonly idOfSegment: NumberList = new NumberList();
  private readonly labelStarts: NumberList = new NumberList();
  private readonly links: NumberList = new NumberList();

  constructor(input: Input) {
    this.input = input;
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
    this.checkLastLabel();
    if (start === end) this.fail('the sequence has no name; give it one');
    for (let at = start; at < end; at++) {
      if (bytes[at] === 0x3c || bytes[at] === 0x3e) {
        this.fail(`the name ${quote(bytes, start, end)} has "<" or ">", which mark the steps of a walk; rename it`);
      }
    }
    const id = this.node(bytes, start, end, false) >> 1;
    if (this.segmentOfId.items[id] !== UNDEFINED) {
      const first = this.lineOfId.items[id];
      this.fail(`segment ${quote(bytes, start, end)} is defined twice, first on line ${first}; rename or remove one`);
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

  addLink(from: number, to: number): void {
    this.checkLimit(this.links.length / 2 + 1, MAX_LINKS, 'links');
    this.links.push(from);
    this.links.push(to);
  }

  addSteps(nodes: NumberList): void {
    this.checkLimit(this.paths.stepBytes, MAX_STEP_BYTES, 'bytes of coded path steps');
    this.paths.addSteps(nodes);
  }

  finish(): Graph {
    this.checkLastLabel();
    const segmentOfId = this.segmentOfId.view();
    const missing = segmentOfId.indexOf(UNDEFINED);
    if (missing >= 0) {
      const reason = `unknown segment ${this.quoteName(missing)}: no S line defines it; add one or remove this line`;
      this.fail(reason, this.lineOfId.items[missing]);
    }
    if (segmentOfId.length === 0) {
      throw new InputError('the graph is empty: it has no segments (S lines) or FASTA records', this.input.name);
    }
    warnOfOddLetters(this.letters, this.input.name, this.input.warn);

    const links = this.links.view();
    let paths = this.paths.finish();
    if (segmentOfId.some((segment, id) => segment !== id)) {
      const rename = (node: number): number => 2 * segmentOfId[node >> 1] + (node & 1);
      for (let i = 0; i < links.length; i++) links[i] = rename(links[i]);
      paths = renameSteps(paths, rename);
    }
    this.labelStarts.push(this.letters.length);
    return {
      letters: shareLetters(this.letters.view()),
      labelStarts: this.labelStarts.toShared(),
      ...this.namesBySegment(),
      ...buildEdges(2 * segmentOfId.length, links),
      edgeOverlaps: sharedArray(Uint32Array, 0),
      paths,
      blockSizes: this.blockSizes.toShared(),
    };
  }

  private namesBySegment(): Pick<Graph, 'names' | 'nameStarts'> {
    const { bytes, size } = this.names;
    const starts = this.names.starts.items;
    const names = sharedArray(Uint8Array, starts[size] + NAME_PADDING);
    const nameStarts = sharedArray(Uint32Array, size + 1);
    for (let segment = 0, used = 0; segment < size; segment++) {
      const id = this.idOfSegment.items[segment];
      for (let at = starts[id]; at < starts[id + 1]; at++) names[used++] = bytes[at];
      nameStarts[segment + 1] = used;
    }
    return { names, nameStarts };
  }

  private checkLastLabel(): void {
    const last = this.labelStarts.length - 1;
    if (last < 0 || this.labelStarts.items[last] < this.letters.length) return;
    const id = this.idOfSegment.items[last];
    this.fail(`segment ${this.quoteName(id)} has an empty sequence; give it one or remove it`, this.lineOfId.items[id]);
  }

  private checkLimit(count: number, limit: number, what: string): void {
    if (count > limit)
      this.fail(`the graph passes the limit of ${limit} ${what}; split it, by chromosome for instance`);
  }

  private quoteName(id: number): string {
    return quote(asBuffer(this.names.name(id)));
  }
}
