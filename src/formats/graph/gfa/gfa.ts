import { SPACE, TAB, type Input } from '../../../io/input.js';
import { forEachLine, type Line } from '../../../io/lines.js';
import { quote } from '../../messages.js';
import { GraphBuilder } from '../builder/graph-builder.js';
import type { ParsedGraph } from '../parsed-graph.js';
import { Fields } from '../../fields.js';
import { MALFORMED, parseOverlap, UNSTATED } from './overlap-field.js';
import type { PathLines } from './path-lines.js';

const [PLUS, MINUS, STAR, ZERO, NINE] = Buffer.from('+-*09');
const GFA2_REASON: string =
  'the file is GFA 2, and panmem reads GFA 1; export the graph as GFA 1, or convert it with gfapy';

/** Reads GFA 1.0 to 1.2, xGFA and rGFA. Tags and unknown line types are passed over. */
class GfaReader {
  pathCount: number = 0;
  private readonly warned: Set<string> = new Set();
  private readonly fields: Fields = new Fields((reason) => this.builder.fail(reason));

  /** Without `paths`, the lines of haplotypes are only counted. */
  constructor(
    private readonly input: Input,
    private readonly builder: GraphBuilder,
    private readonly paths: PathLines | undefined,
  ) {}

  readLine(line: Line): void {
    const { fields } = this;
    fields.begin(line);
    this.builder.line = line.number;
    const type = String.fromCharCode(line.bytes[line.start]);
    if (fields.end < line.end && line.bytes[fields.end] !== TAB) return this.readOther(type);
    switch (type) {
      case 'S':
        return this.readSegment();
      case 'L':
        return this.readLink();
      case 'P':
      case 'W':
      case 'Z':
        this.pathCount++;
        return this.paths?.readLine(line);
      case 'Q':
        return this.paths?.readLine(line);
      case 'B':
        return this.readBlockSizes();
      case 'H':
        if (/\tVN:Z:2/.test(line.bytes.toString('latin1', line.start, line.end))) this.builder.fail(GFA2_REASON);
        return;
      case 'E':
        // Only GFA 2 has edges of nine fields; to GFA 1 any other E line is of an unknown type.
        for (let count = 1; fields.next();) if (++count === 9) this.builder.fail(GFA2_REASON);
        return;
      case 'J':
      case 'C':
        return this.warnOnce('J (jump) and C (containment) lines are not links, so no match crosses them');
    }
  }

  /** Passing over a line that was meant as a segment or link would change the graph in silence. */
  private readOther(type: string): void {
    const { fields } = this;
    const { bytes, start, end } = fields.line;
    if ('SLPW'.includes(type) && bytes[start + 1] === SPACE) {
      this.builder.fail(`the fields of this ${type} line are separated by spaces; GFA needs tabs`);
    }
    if (bytes.toString('latin1', start, start + 3) === '\xef\xbb\xbf' && start + 3 < end) {
      // Files that were joined with `cat` keep their byte-order marks.
      fields.line.start += 3;
      this.readLine(fields.line);
    } else if (bytes[start] < SPACE) this.builder.fail('the line is not text; check that the file is whole');
  }

  private readSegment(): void {
    const { fields, builder } = this;
    const { line } = fields;
    fields.require('name');
    const { start, end } = fields;
    const node = builder.beginSegment(line.bytes, start, end);
    if (line.isUnended) fields.require('sequence');
    else if (!fields.next()) return;
    if (fields.is(STAR)) {
      if (/\tLN:i:0(\t|$)/.test(line.bytes.toString('latin1', fields.end, line.end))) return;
      builder.fail(
        `segment ${quote(line.bytes, start, end)} has "*" for its sequence; export the graph with sequences`,
      );
    }
    const first = line.bytes[fields.start];
    if (
      first >= ZERO &&
      first <= NINE &&
      /^\d+\t/.test(line.bytes.toString('latin1', fields.start, Math.min(line.end, fields.start + 20)))
    ) {
      builder.fail(GFA2_REASON);
    }
    builder.addLetters(line, fields.start, fields.end);
    this.paths?.readSegmentTags(fields, node);
  }

  private readLink(): void {
    const { fields, builder } = this;
    const from = this.readLinkEnd();
    const to = this.readLinkEnd();
    const overlap = fields.next() ? parseOverlap(fields.line.bytes, fields.start, fields.end) : UNSTATED;
    if (overlap === MALFORMED) {
      builder.fail(`the overlap ${fields.quoted()} must be a CIGAR string, such as "0M"`);
    }
    if (overlap === UNSTATED) this.warnOnce('links with "*" or nothing for their overlap are taken to have overlap 0');
    builder.addLink(from, to, overlap === UNSTATED ? 0 : overlap);
  }

  private readLinkEnd(): number {
    const { fields } = this;
    fields.require('two segments');
    const { start, end } = fields;
    fields.require('two orientations');
    if (!fields.is(PLUS) && !fields.is(MINUS)) {
      this.builder.fail(`the orientation ${fields.quoted()} must be "+" or "-"`);
    }
    return this.builder.node(fields.line.bytes, start, end, fields.is(MINUS));
  }

  /** Whoever uses the sizes checks them against the links, so a B line of another dialect does no harm. */
  private readBlockSizes(): void {
    const { bytes, start, end } = this.fields.line;
    const sizes = bytes.toString('latin1', start, end).split('\t').slice(1).map(Number);
    const { blockSizes } = this.builder;
    blockSizes.extend(sizes.length).set(sizes, blockSizes.length - sizes.length);
  }

  private warnOnce(message: string): void {
    if (this.warned.has(message)) return;
    this.warned.add(message);
    this.input.warn(`${this.input.name}, line ${this.fields.line.number}: ${message}`);
  }
}

export async function readGfa(input: Input, withHaplotypes: boolean): Promise<ParsedGraph> {
  const builder = new GraphBuilder(input);
  const paths = withHaplotypes ? new (await import('./path-lines.js')).PathLines(builder) : undefined;
  const reader = new GfaReader(input, builder, paths);
  await forEachLine(input, (line) => reader.readLine(line));
  const graph = builder.finish();
  const file = { graph, pathCount: reader.pathCount, segmentSource: 'text' } as const;
  if (!paths) return file;
  const warn = (message: string): void => input.warn(`${input.name}: ${message}`);
  const options = { segmentOfId: builder.renumbering(), leftOut: builder.leftOutLinks(), warn };
  return { ...file, haplotypeWork: paths.finish(graph, options) };
}
