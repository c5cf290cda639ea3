import { grouped } from '../../io/numbers.js';
import { Operation } from '../../map/cigar.js';
import { PALE, STEPS_IN_TOOLTIP, type Panel } from '../query/mem-stack.js';
import { AXIS_HEIGHT, drawAxis, MAX_AXIS, NUMBER_ROOM, queryScale, type QueryScale } from '../query/query-axis.js';
import type { QueryNodes } from '../query/query-nodes.js';
import { intervalText, lengthOf, within } from '../region.js';
import { COLOURS, element, moved, rounded, text, textWidth, tooltip } from '../svg.js';
import type { AlignmentLine } from './gaf-alignments.js';
import { editFill, EDITS, ShownAlignment } from './shown-alignment.js';

/** So many of the best lines have a number, a row of the table and a claim to the graph. */
export const MAX_LISTED: number = 16;
const ROWS: number = 10;
/** In pixels. */
const BIN_WIDTH: number = 3;
const EDITS_HEIGHT: number = 20;
const MIN_EDIT_HEIGHT: number = 2;
const BAR_HEIGHT: number = 13;
const LABEL_SIZE: number = 9;
const ROW_HEIGHT: number = EDITS_HEIGHT + BAR_HEIGHT + 19;
const MIN_NODE_WIDTH: number = 4;
/** A gap of so many letters is marked in its bar, unless it is under a tenth of a pixel. */
const LONG_GAP: number = 20;

interface Bar {
  readonly shown: ShownAlignment;
  readonly row: number;
  /** By bin: the count of each kind of edit. */
  readonly bins: Map<number, number[]>;
}

/** The query's axis, and its alignments as bars beneath, each with its edits on top. */
export class AlignmentStack {
  /** The lines that found room: primary ones first, then the longest. */
  readonly bars: Bar[] = [];
  /** In letters. */
  readonly binLength: number;
  /** In any one bin. */
  readonly mostEdits: number = 0;
  private readonly x: QueryScale;

  constructor(
    lines: readonly AlignmentLine[],
    private readonly nodes: QueryNodes,
  ) {
    const { region } = nodes.gaf;
    this.x = queryScale(region, MAX_AXIS);
    this.binLength = Math.ceil((BIN_WIDTH * lengthOf(region)) / MAX_AXIS);
    const length = ({ start, end }: AlignmentLine): number => lengthOf(within(region, start, end));
    const rows = Array.from({ length: ROWS }, () => Buffer.alloc(NUMBER_ROOM + MAX_AXIS + 3));
    for (const line of lines.toSorted((a, b) => Number(b.isPrimary) - Number(a.isPrimary) || length(b) - length(a))) {
      const left = Math.floor(this.x(line.start)) - (this.bars.length < MAX_LISTED ? NUMBER_ROOM : 0);
      const right = Math.ceil(this.x(line.end)) + 2;
      const row = rows.findIndex((taken) => !taken.subarray(left, right).includes(1));
      if (row < 0) continue;
      rows[row].fill(1, left, right);
      const shown = new ShownAlignment(line, nodes);
      const bins = this.countEdits(shown);
      for (const [x, i, d] of bins.values()) this.mostEdits = Math.max(this.mostEdits, x + i + d);
      this.bars.push({ shown, row, bins });
    }
  }

  draw(numbers: ReadonlyMap<number, number>): Panel {
    const bars = this.bars.map((bar) => {
      const { line, part, interval } = bar.shown;
      const about = `${intervalText(interval)}: ${this.nodes.walkText(part.walk, numbers.has(line.index) ? STEPS_IN_TOOLTIP : 1)}`;
      const content =
        tooltip(about) + this.body(bar.shown, numbers.get(line.index)) + this.edits(bar) + this.gaps(bar.shown);
      return moved(
        0,
        AXIS_HEIGHT + 2 + bar.row * ROW_HEIGHT + EDITS_HEIGHT,
        element('g', { class: 'alignment' }, content),
      );
    });
    const rows = 1 + Math.max(...this.bars.map(({ row }) => row));
    return { content: [drawAxis(this.x), ...bars].join('\n'), height: AXIS_HEIGHT + rows * ROW_HEIGHT };
  }

  /** Each mismatched letter counts, and each gap once. */
  private countEdits(shown: ShownAlignment): Map<number, number[]> {
    const bins = new Map<number, number[]>();
    const { start } = this.nodes.gaf.region;
    shown.forEachRun((operation, length, position) => {
      if (operation === Operation.Match) return;
      const end = position + (operation === Operation.Mismatch ? length : 1);
      for (let at = position, next; at < end; at = next) {
        const bin = Math.floor((at - start) / this.binLength);
        next = Math.min(end, start + (bin + 1) * this.binLength);
        const counts = bins.get(bin) ?? [0, 0, 0];
        counts[operation - Operation.Mismatch] += next - at;
        bins.set(bin, counts);
      }
    });
    return bins;
  }

  /** The bar, divided into the nodes of the walk where they have room. */
  private body(shown: ShownAlignment, number: number | undefined): string {
    const { x } = this;
    const left = x(shown.interval.start);
    const frame = { x: left, y: 0, width: Math.max(1.5, x(shown.interval.end) - left), height: BAR_HEIGHT };
    const { isPrimary } = shown.line;
    const parts = [element('rect', { ...frame, fill: COLOURS[shown.strand], opacity: isPrimary ? undefined : PALE })];
    const borders = new Set<number>();
    for (const { node, start, end } of shown.alignedNodes()) {
      const width = x(end) - x(start);
      if (width < MIN_NODE_WIDTH) continue;
      for (const at of [start, end]) if (at > shown.interval.start && at < shown.interval.end) borders.add(x(at));
      const name = this.nodes.nodeName(node);
      if (textWidth(name, LABEL_SIZE) + 2 > width) continue;
      const style = { 'font-size': LABEL_SIZE, 'text-anchor': 'middle', fill: isPrimary ? '#fff' : undefined };
      parts.push(text(x(start) + width / 2, 10, name, style));
    }
    const d = [...borders].map((at) => `M${rounded(at)} 0v${BAR_HEIGHT}`).join('');
    if (d) parts.push(element('path', { class: 'borders', d, stroke: '#fff', 'stroke-width': 0.7 }));
    if (number) parts.push(text(left - 3, 10.5, `${number}`, { 'font-size': 10, 'text-anchor': 'end' }));
    return parts.join('');
  }

  private edits({ shown, bins }: Bar): string {
    const { start } = this.nodes.gaf.region;
    const outlines = EDITS.map((): string[] => []);
    for (const [bin, counts] of bins) {
      const held = within(shown.interval, start + bin * this.binLength, start + (bin + 1) * this.binLength);
      const width = Math.max(1, this.x(held.end) - this.x(held.start));
      const sum = counts[0] + counts[1] + counts[2];
      const stack = Math.max(MIN_EDIT_HEIGHT, ((EDITS_HEIGHT - 2) * sum) / Math.max(2, this.mostEdits));
      let y = -1;
      for (const [kind, count] of counts.entries()) {
        if (count === 0) continue;
        const height = (stack * count) / sum;
        // A deletion lies between two letters, which shows if each has a bin.
        const isBetween = this.binLength === 1 && EDITS[kind].operation === Operation.Deletion;
        const [left, across] = isBetween ? [this.x(held.start) - 1, 2] : [this.x(held.start), rounded(width)];
        outlines[kind].push(`M${rounded(left)} ${rounded(y)}h${across}v${rounded(-height)}h${-across}Z`);
        y -= height;
      }
    }
    const paths = EDITS.map(({ meaning, fill }, kind) => ({ class: meaning, d: outlines[kind].join(''), fill }));
    return paths.map((path) => (path.d ? element('path', path) : '')).join('');
  }

  /** The gaps that are long, or wide on the page, inside the bar. The longest have their lengths below. */
  private gaps(shown: ShownAlignment): string {
    const gaps: { operation: Operation; length: number; position: number }[] = [];
    const least = Math.min(LONG_GAP, (MIN_NODE_WIDTH * lengthOf(this.nodes.gaf.region)) / MAX_AXIS);
    shown.forEachRun((operation, length, position) => {
      const isGap = operation === Operation.Insertion || operation === Operation.Deletion;
      if (isGap && length >= Math.max(least, this.binLength / 30)) gaps.push({ operation, length, position });
    });
    const [first, last] = [this.x(shown.interval.start), this.x(shown.interval.end)];
    // Marks would hide the strand of a narrow bar.
    if (last - first < 2 * MIN_NODE_WIDTH) return '';
    const labelled: { middle: number; room: number }[] = [];
    const marks = new Set<string>();
    for (const { operation, length, position } of gaps.sort((a, b) => b.length - a.length)) {
      const isInsertion = operation === Operation.Insertion;
      const [left, right] = [this.x(position), this.x(position + (isInsertion ? length : 0))];
      const [middle, width] = [(left + right) / 2, Math.max(2, right - left)];
      const label = `${isInsertion ? '+' : '−'}${grouped(length)}`;
      const room = textWidth(label, LABEL_SIZE) / 2 + 2;
      const isFree =
        2 * room <= last - first && labelled.every((other) => Math.abs(other.middle - middle) >= other.room + room);
      const frame = {
        x: Math.round(middle - width / 2),
        y: 0,
        width: Math.round(width),
        height: BAR_HEIGHT + (isFree ? 2 : 0),
      };
      marks.add(element('rect', { class: 'gap', ...frame, fill: editFill(operation) }));
      if (!isFree) continue;
      labelled.push({ middle, room });
      marks.add(text(middle, BAR_HEIGHT + 11, label, { 'font-size': LABEL_SIZE, 'text-anchor': 'middle' }));
    }
    return [...marks].join('');
  }
}
