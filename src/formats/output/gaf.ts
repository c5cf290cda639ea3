import { optionName, type Warn } from '../../errors.js';
import { isBlunt, overlapBetween, segmentCount, segmentName, type Graph } from '../../graph/graph.js';
import { asBuffer, asView } from '../../memory/arrays.js';
import { CopyLines } from './copy-lines.js';
import { ShortSteps } from './short-steps.js';
import { putNumber, type OutputBuffer } from './output-buffer.js';
import { endLine, LINE_ROOM, putMatchTail, putQuery, walkBytes } from './columns.js';
import type { MemConsumer, QueryContext } from './consumer.js';

/** Past this, a walk's room is counted exactly and not bounded by the longest name. */
const LARGE_WALK_BYTES: number = 1 << 16;

/** In a GAF walk, `name:start-end` is an interval of a sequence, so other programs misread a name with a colon. */
export function warnOfColons(graph: Graph, file: string, warn: Warn): void {
  const { names, nameStarts } = graph;
  const colon = asBuffer(names.subarray(0, nameStarts[segmentCount(graph)])).indexOf(':');
  if (colon < 0) return;
  const name = segmentName(graph, nameStarts.findIndex((start) => start > colon) - 1);
  const other = graph.edgeTargets.length === 0 ? `use ${optionName('format', 'paf')} or ` : '';
  warn(
    `${file}: names such as ${JSON.stringify(name)} have a colon, which readers of GAF such as vg refuse or take for ` +
      `an interval; if that matters, ${other}rename them`,
  );
}

export class GafWriter implements MemConsumer {
  protected readonly graph: Graph;
  protected readonly output: OutputBuffer;
  protected readonly query: QueryContext;
  private readonly names: DataView;
  private readonly hasOverlaps: boolean;
  private readonly longestStep: number = 0;
  private readonly shortSteps: ShortSteps | undefined;
  private readonly copies: CopyLines = new CopyLines();

  constructor(graph: Graph, output: OutputBuffer, query: QueryContext) {
    this.graph = graph;
    this.output = output;
    this.query = query;
    this.names = asView(graph.names);
    this.hasOverlaps = !isBlunt(graph);
    for (let segment = 0; segment < segmentCount(graph); segment++) {
      this.longestStep = Math.max(this.longestStep, 1 + graph.nameStarts[segment + 1] - graph.nameStarts[segment]);
    }
    this.shortSteps = ShortSteps.serves(graph, this.longestStep) ? new ShortSteps(graph) : undefined;
  }

  take(start: number, end: number, offset: number, walk: Uint32Array, from: number, to: number): void {
    const { output, copies } = this;
    if (copies.next(start, end, walk[from], to - from === 1 && this.query.mems > 0)) return copies.put(output, offset);
    const lineEnd = this.putColumns(start, end, offset, walk, from, to, 0);
    const lineStart = output.used;
    endLine(output, lineEnd);
    copies.learn(output.view, lineStart, lineEnd);
  }

  /** Writes all but the line's end, with `extraRoom` bytes to spare after it. */
  protected putColumns(
    start: number,
    end: number,
    offset: number,
    walk: Uint32Array,
    from: number,
    to: number,
    extraRoom: number,
  ): number {
    const { output, query, names, shortSteps } = this;
    const { labelStarts, nameStarts } = this.graph;
    const walkRoom = (to - from) * this.longestStep;
    const nameRoom = query.nameEnd - query.nameStart;
    output.reserve(
      LINE_ROOM +
        extraRoom +
        nameRoom +
        (walkRoom > LARGE_WALK_BYTES ? walkBytes(this.graph, walk, from, to) : walkRoom),
    );
    const { view } = output;
    let at = putNumber(view, putNumber(view, putQuery(view, output.used, query), start), end);
    view.setUint16(at, 0x2b09); // "+\t"
    at += 2;
    let walkLength = 0;
    if (shortSteps !== undefined) {
      at = shortSteps.put(view, at, walk, from, to);
      walkLength = shortSteps.letters;
    } else
      for (let step = from; step < to; step++) {
        const node = walk[step];
        const segment = node >> 1;
        const name = nameStarts[segment];
        const length = nameStarts[segment + 1] - name;
        walkLength += labelStarts[segment + 1] - labelStarts[segment];
        // Whole words are copied; what passes the name's end is overwritten next.
        view.setInt32(at, (names.getInt32(name, true) << 8) | (0x3e - 2 * (node & 1)), true);
        view.setInt32(at + 4, names.getInt32(name + 3, true), true);
        for (let i = 7; i < length; i += 4) view.setInt32(at + 1 + i, names.getInt32(name + i, true), true);
        at += 1 + length;
      }
    if (this.hasOverlaps) walkLength -= this.sharedLetters(walk, from, to);
    view.setUint8(at, 9);
    at = putNumber(view, putNumber(view, putNumber(view, at + 1, walkLength), offset), offset + end - start);
    return putMatchTail(view, at, end - start, query);
  }

  private sharedLetters(walk: Uint32Array, from: number, to: number): number {
    let letters = 0;
    for (let step = from + 1; step < to; step++) letters += overlapBetween(this.graph, walk[step - 1], walk[step]);
    return letters;
  }
}
