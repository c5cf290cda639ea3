import type { Graph } from '../../graph/graph.js';
import { SPACE, TAB, type Input } from '../../io/input.js';
import { forEachLine, type Line } from '../../io/lines.js';
import { NumberList } from '../../memory/arrays.js';
import { GraphBuilder } from './graph-builder.js';
import { quote } from '../messages.js';
import { NumberedSteps } from './numbered-steps.js';
import { MALFORMED, parseOverlap, UNSTATED } from './overlap-field.js';

const [PLUS, MINUS, STAR, COMMA, SEMICOLON, FORWARD, REVERSE, ZERO, NINE] = Buffer.from('+-*,;><09');
const GFA2_REASON: string = 'the file is GFA 2, and panmem reads GFA 1; export the graph as GFA 1';

function isSign(byte: number): boolean {
  return byte === PLUS || byte === MINUS;
}

/** Reads GFA 1.0 to 1.2, xGFA and rGFA. Tags and unknown line types are passed over. */
class GfaReader {
  readonly builder: GraphBuilder;
  private readonly input: Input;
  private readonly warned: Set<string> = new Set();
  private readonly numbered: NumberedSteps = new NumberedSteps();
  private line!: Line;
  /** The current field is `line.bytes[start, end)`. */
  private start: number = 0;
  private end: number = 0;

  constructor(input: Input) {
    this.input = input;
    this.builder = new GraphBuilder(input);
  }

  readLine(line: Line): void {
    this.line = line;
    this.builder.line = line.number;
    const type = String.fromCharCode(line.bytes[line.start]);
    this.end = line.start + 1;
    if (this.end < line.end && line.bytes[this.end] !== TAB) return this.readOther(type);
    switch (type) {
      case 'S':
        return this.readSegment();
      case 'L':
        return this.readLink();
      case 'P':
        return this.readPath();
      case 'W':
        return this.readWalk();
      case 'B':
        return this.readBlockSizes();
      case 'H':
        if (/\tVN:Z:2/.test(line.bytes.toString('latin1', line.start, line.end))) this.builder.fail(GFA2_REASON);
        return;
      case 'E':
        // Only GFA 2 has edges of nine fields; to GFA 1 any other E line is of an unknown type.
        for (let fields = 1; this.nextField();) if (++fields === 9) this.builder.fail(GFA2_REASON);
        return;
      case 'J':
      case 'C':
        return this.warnOnce('J (jump) and C (containment) lines are not links, so no match crosses them');
    }
  }

  /** Passing over a line that was meant as a segment or link would change the graph in silence. */
  private readOther(type: string): void {
    const { bytes, start, end } = this.line;
    if ('SLPW'.includes(type) && bytes[start + 1] === SPACE) {
      this.builder.fail(`the fields of this ${type} line are separated by spaces; GFA needs tabs`);
    }
    if (bytes.toString('latin1', start, start + 3) === '\xef\xbb\xbf' && start + 3 < end) {
      // Files that were joined with `cat` keep their byte-order marks.
      this.line.start += 3;
      this.readLine(this.line);
    } else if (bytes[start] < SPACE) this.builder.fail('the line is not text; check that the file is whole');
  }

  private nextField(): boolean {
    const { bytes, end } = this.line;
    if (this.end >= end) return false;
    let at = (this.start = this.end + 1);
    const nearby = Math.min(end, at + 32);
    while (at < nearby && bytes[at] !== TAB) at++;
    if (at === nearby && at < end) {
      // A native search pays only on a long field.
      const tab = bytes.subarray(at, end).indexOf(TAB);
      at = tab < 0 ? end : at + tab;
    }
    this.end = at;
    return true;
  }

  private requireField(what: string): void {
    if (this.nextField()) return;
    const type = String.fromCharCode(this.line.bytes[this.line.start]);
    this.builder.fail(`the ${type} line ends before its ${what}; check that the file is whole and uses tabs`);
  }

  private fieldIs(byte: number): boolean {
    return this.end === this.start + 1 && this.line.bytes[this.start] === byte;
  }

  private readSegment(): void {
    const { line, builder } = this;
    this.requireField('name');
    const { start, end } = this;
    this.numbered.addSegment(line.bytes, start, end, builder.beginSegment(line.bytes, start, end));
    if (line.isUnended) this.requireField('sequence');
    else if (!this.nextField()) return;
    if (this.fieldIs(STAR)) {
      if (/\tLN:i:0(\t|$)/.test(line.bytes.toString('latin1', this.end, line.end))) return;
      builder.fail(
        `segment ${quote(line.bytes, start, end)} has "*" for its sequence; export the graph with sequences`,
      );
    }
    const first = line.bytes[this.start];
    if (
      first >= ZERO &&
      first <= NINE &&
      /^\d+\t/.test(line.bytes.toString('latin1', this.start, Math.min(line.end, this.start + 20)))
    ) {
      builder.fail(GFA2_REASON);
    }
    builder.addLetters(line, this.start, this.end);
  }

  private readLink(): void {
    const { builder } = this;
    const from = this.readLinkEnd();
    const to = this.readLinkEnd();
    const overlap = this.nextField() ? parseOverlap(this.line.bytes, this.start, this.end) : UNSTATED;
    if (overlap === MALFORMED) {
      builder.fail(`the overlap ${quote(this.line.bytes, this.start, this.end)} must be a CIGAR string, such as "0M"`);
    }
    if (overlap === UNSTATED) this.warnOnce('links with "*" or nothing for their overlap are taken to have overlap 0');
    builder.addLink(from, to, Math.max(overlap, 0));
  }

  private readLinkEnd(): number {
    this.requireField('two segments');
    const { start, end } = this;
    this.requireField('two orientations');
    if (!this.fieldIs(PLUS) && !this.fieldIs(MINUS)) {
      this.builder.fail(`the orientation ${quote(this.line.bytes, this.start, this.end)} must be "+" or "-"`);
    }
    return this.builder.node(this.line.bytes, start, end, this.fieldIs(MINUS));
  }

  private readPath(): void {
    const { builder } = this;
    const { bytes } = this.line;
    this.requireField('name');
    builder.paths.beginHaplotype(bytes.subarray(this.start, this.end));
    if (!this.nextField()) return;
    const { end } = this;
    for (let start = this.fieldIs(STAR) ? end : this.start; start < end;) {
      start = this.numbered.scan(bytes, start, end);
      const { nodes } = this.numbered;
      // A name may hold a comma, so only a comma after an orientation ends a step.
      let stop = start + 1;
      while (stop < end && !((bytes[stop] === COMMA || bytes[stop] === SEMICOLON) && isSign(bytes[stop - 1]))) stop++;
      if (!isSign(bytes[stop - 1])) builder.fail(`the path step ${quote(bytes, start, stop)} must end in "+" or "-"`);
      nodes.push(builder.node(bytes, start, stop - 1, bytes[stop - 1] === MINUS));
      builder.addSteps(nodes);
      if (stop < end && bytes[stop] === SEMICOLON) builder.paths.beginPiece();
      start = stop + 1;
    }
  }

  private readWalk(): void {
    const { builder } = this;
    const { bytes } = this.line;
    const name: string[] = [];
    for (const field of ['sample', 'haplotype number', 'sequence name', 'start', 'end']) {
      this.requireField(field);
      if (name.length < 3) name.push(bytes.toString('latin1', this.start, this.end));
    }
    builder.paths.beginHaplotype(Buffer.from(name.join('#'), 'latin1'));
    this.requireField('walk');
    const nodes = new NumberList();
    const { end } = this;
    for (let start = this.fieldIs(STAR) ? end : this.start; start < end;) {
      if (bytes[start] !== FORWARD && bytes[start] !== REVERSE) {
        builder.fail(`the walk ${quote(bytes, start, end)} must begin with ">" or "<"`);
      }
      let stop = start + 1;
      while (stop < end && bytes[stop] !== FORWARD && bytes[stop] !== REVERSE) stop++;
      nodes.push(builder.node(bytes, start + 1, stop, bytes[start] === REVERSE));
      start = stop;
    }
    builder.addSteps(nodes);
  }

  /** Whoever uses the sizes checks them against the links, so a B line of another dialect does no harm. */
  private readBlockSizes(): void {
    const { bytes, start, end } = this.line;
    const sizes = bytes.toString('latin1', start, end).split('\t').slice(1).map(Number);
    const { blockSizes } = this.builder;
    blockSizes.extend(sizes.length).set(sizes, blockSizes.length - sizes.length);
  }

  private warnOnce(message: string): void {
    if (this.warned.has(message)) return;
    this.warned.add(message);
    this.input.warn(`${this.input.name}, line ${this.line.number}: ${message}`);
  }
}

export async function readGfa(input: Input): Promise<Graph> {
  const reader = new GfaReader(input);
  await forEachLine(input, (line) => reader.readLine(line));
  return reader.builder.finish();
}
