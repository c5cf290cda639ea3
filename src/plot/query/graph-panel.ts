import { nodeLetter, overlapBetween } from '../../graph/graph.js';
import { ALPHABET } from '../../text/letters.js';
import { grouped } from '../../io/numbers.js';
import { GAP, GraphLayout, type Route, type Sizes } from './graph-layout.js';
import { CAP_WIDTH, PALE, type Panel } from './mem-stack.js';
import { PartDrawing, type Follower, type Section } from './part-drawing.js';
import type { QueryNodes } from './query-nodes.js';
import { isTouched, plainWidth, Subgraph, type Box, type Link, type MarkedWalk, type Trace } from './subgraph.js';
import { COLOURS, element, letterRow, moved, rounded, shortened, text, textWidth, tooltip } from '../svg.js';

const MAX_NODES: number = 400;
/** Keeps the layout within a few seconds. */
const MAX_CROSSINGS: number = 3000;
const BOX_HEIGHT: number = 22;
const NAME_HEIGHT: number = 13;
const NAME_SIZE: number = 9;
const NAME_ROOM: number = 110;
const TIER_HEIGHT: number = 9;
/** A label of up to so many letters always shows them. */
const SHORT_LABEL: number = 6;
const EDIT_WIDTH: number = 2;
const ROW_GAP: number = 22;
/** Between boxes, walks need no room for numbers and end marks. */
const TRACK_TIER_HEIGHT: number = 4;
const LINK_PEN = { stroke: '#999', 'stroke-width': 1.2 } as const;
const LINK: Follower = {
  pen: LINK_PEN,
  dropAtBoxes: 0,
  dropBetween: 0,
  reminder: (x, y) => element('line', { x1: x - GAP, y1: y, x2: x, y2: y, ...LINK_PEN, 'stroke-dasharray': '2 2' }),
};
export const OVERLAP_FILL: string = '#f3e7a8';

/** The largest subgraph that can be laid out in good time. The neighbours go first, and then half the nodes. */
function chooseSubgraph(nodes: QueryNodes, candidates: readonly Trace[]): [Subgraph, GraphLayout] {
  for (let maxNodes = MAX_NODES; ; maxNodes >>= 1) {
    for (const showsNeighbours of [true, false]) {
      const subgraph = new Subgraph(nodes, candidates, maxNodes, showsNeighbours);
      if (subgraph.links.size > MAX_CROSSINGS) continue;
      const layout = new GraphLayout(subgraph);
      if (layout.crossings() <= MAX_CROSSINGS) return [subgraph, layout];
    }
  }
}

/** Sets sections side by side, in rows. */
function flow(sections: readonly Section[], rowWidth: number): Panel {
  let [x, y, height] = [0, ROW_GAP / 2, 0];
  const parts = sections.map((section) => {
    const isWrapped = x > 0 && x + section.width > rowWidth;
    if (isWrapped) [x, y] = [0, height + ROW_GAP];
    const rule = element('path', { d: `M0 ${Math.round(y - ROW_GAP / 2)}h${rowWidth}`, stroke: '#e8e8e8' });
    const part = (isWrapped ? rule : '') + moved(x, y, section.content);
    x += section.width + GAP;
    height = Math.max(height, y + section.height);
    return part;
  });
  return { content: parts.join('\n'), height };
}

interface PanelOptions {
  /** Default: the marked lines are counted in the file's order. */
  readonly numbers?: ReadonlyMap<number, number>;
  /** Whether only short nodes show their letters. */
  readonly isBrief?: boolean;
}

/** The nodes that a query's lines touch, with the walks as lines beneath them. */
export class GraphPanel {
  readonly subgraph: Subgraph;
  /** By a marked line's index: its number. */
  readonly numbers: ReadonlyMap<number, number>;
  /** By node: how many letters at its end are shaded as an overlap. */
  readonly overlaps: Map<number, number> = new Map();
  /** Set by `draw` if a node has too many edits to mark. */
  lacksEdits: boolean = false;
  private readonly layout: GraphLayout;
  private readonly pitch: number;
  /** The longest label of a touched node that shows its letters. */
  private readonly letterLimit: number;

  constructor(
    private readonly nodes: QueryNodes,
    candidates: readonly Trace[],
    private readonly rowWidth: number,
    { numbers, isBrief }: PanelOptions = {},
  ) {
    [this.subgraph, this.layout] = chooseSubgraph(nodes, candidates);
    const { walks, boxes, links } = this.subgraph;
    const marked = walks.map(({ trace }) => trace).sort((a, b) => a.index - b.index);
    this.numbers = numbers ?? new Map(marked.map((trace, i) => [trace.index, i + 1]));
    for (const { from, to } of links.values()) {
      const overlap = nodes.graph ? overlapBetween(nodes.graph, from, to) : 0;
      if (overlap === 0) continue;
      // Only the second copy is shaded, so that the other letters read as the query does.
      const end = boxes.get(from >> 1)?.node === from ? to ^ 1 : from;
      this.overlaps.set(end, Math.max(overlap, this.overlaps.get(end) ?? 0));
    }
    const lengths = [...boxes.values()].filter(isTouched).map((box) => nodes.nodeLength(box.node) ?? 0);
    const letters = lengths.reduce((sum, length) => sum + length, 0);
    this.pitch = Math.max(7.5, Math.min(22, rowWidth / 2 / letters));
    const rowLetters = (rowWidth - 2 * GAP) / this.pitch;
    const fitting = lengths.reduce((sum, length) => sum + (length <= rowLetters ? length : 0), 0);
    this.letterLimit = !isBrief && fitting <= 4 * rowLetters ? rowLetters : SHORT_LABEL;
  }

  draw(): Panel {
    const { boxes, links, walks } = this.subgraph;
    const width = (segment: number): number => this.boxWidth(boxes.get(segment) as Box);
    const parts = this.layout.parts(this.sizes()).map((part) => {
      const drawing = new PartDrawing(part, width);
      for (const [key, route] of part.routes) {
        const { from, to } = links.get(key) as Link;
        drawing.route(LINK, route, from >> 1, to >> 1);
      }
      for (const segment of part.boxes.keys()) this.drawBox(drawing, boxes.get(segment) as Box);
      const marked = walks.filter(({ steps }) => part.boxes.has(steps[0] >> 1));
      for (const walk of marked) this.drawWalk(drawing, walk);
      return { first: Math.min(...marked.map(({ trace }) => trace.index)), sections: drawing.sections(this.rowWidth) };
    });
    const sections = parts.sort((a, b) => a.first - b.first).flatMap((part) => part.sections);
    return flow(sections, this.rowWidth);
  }

  private sizes(): Sizes {
    const { boxes, links, walks } = this.subgraph;
    const rank = (marked: readonly MarkedWalk[]): number => Math.min(...marked.map((walk) => walks.indexOf(walk)));
    return {
      box: (segment) => {
        const box = boxes.get(segment) as Box;
        const tiers = Math.max(0, ...box.walks.map(({ tier }) => tier + 1));
        return {
          width: Math.max(this.boxWidth(box), textWidth(this.name(box), NAME_SIZE) - GAP / 2),
          above: BOX_HEIGHT / 2 + NAME_HEIGHT,
          below: BOX_HEIGHT / 2 + TIER_HEIGHT * tiers + 3,
          rank: rank(box.walks),
        };
      },
      link: (key) => {
        const marked = links.get(key)?.walks ?? [];
        return { above: 4, below: 4 + TRACK_TIER_HEIGHT * marked.length, rank: rank(marked) };
      },
    };
  }

  private name(box: Box): string {
    return shortened(this.nodes.nodeName(box.node), Math.max(NAME_ROOM, this.boxWidth(box)), NAME_SIZE);
  }

  private letters(box: Box): string | undefined {
    const { node } = box;
    const { graph } = this.nodes;
    const length = this.nodes.nodeLength(node) ?? 0;
    if (!graph || length > (isTouched(box) ? this.letterLimit : SHORT_LABEL)) return undefined;
    return Array.from({ length }, (_, i) => ALPHABET[nodeLetter(graph, node, i)]).join('');
  }

  private lengthLabel({ node }: Box): string {
    const length = this.nodes.nodeLength(node);
    return length === undefined ? '' : `${grouped(length)} bp`;
  }

  private boxWidth(box: Box): number {
    const letters = this.letters(box);
    if (letters) return Math.max(14, this.pitch * letters.length);
    const least = textWidth(this.lengthLabel(box), 10) + 6;
    return Math.max(least, isTouched(box) ? plainWidth(this.nodes.nodeLength(box.node)) : 0);
  }

  private drawBox(drawing: PartDrawing, box: Box): void {
    const { node } = box;
    const { column, x, y } = drawing.point(node >> 1, 0);
    const width = this.boxWidth(box);
    const frame = { x, y: y - BOX_HEIGHT / 2, width, height: BOX_HEIGHT, rx: 3 };
    const parts = [
      tooltip(`${shortened(this.nodes.nodeName(node), 1000)} ${this.lengthLabel(box)}`.trim()),
      element('rect', { ...frame, fill: isTouched(box) ? '#f0f0f0' : '#fff' }),
    ];
    for (const end of [node ^ 1, node]) {
      const shared = (width * (this.overlaps.get(end) ?? 0)) / (this.nodes.nodeLength(node) ?? 1);
      const left = end === node ? x + width - shared : x;
      if (shared > 0) parts.push(element('rect', { ...frame, x: left, width: shared, fill: OVERLAP_FILL }));
    }
    const letters = this.letters(box);
    const centred = { 'text-anchor': 'middle' };
    parts.push(
      element('rect', { ...frame, fill: 'none', stroke: isTouched(box) ? COLOURS.faint : COLOURS.rule }),
      text(x + width / 2, frame.y - 3, this.name(box), { ...centred, 'font-size': NAME_SIZE }),
      letters
        ? letterRow(x + (width - this.pitch * letters.length) / 2, y + Math.min(6, this.pitch / 2), letters, this.pitch)
        : text(x + width / 2, y + 3.5, this.lengthLabel(box), { ...centred, 'font-size': 10 }),
    );
    const markup = element('g', { class: 'node', fill: isTouched(box) ? undefined : '#888' }, parts.join(''));
    drawing.shape(column, markup, frame.y - NAME_HEIGHT, frame.y + BOX_HEIGHT);
  }

  private drawWalk(drawing: PartDrawing, walk: MarkedWalk): void {
    const { trace, steps, passages, tier } = walk;
    const drop = BOX_HEIGHT / 2 + TIER_HEIGHT * (tier + 0.7);
    const pen = { class: 'walk', stroke: COLOURS[trace.strand], 'stroke-width': 3, opacity: trace.isPale ? PALE : 1 };
    const label = `${this.numbers.get(trace.index)}`;
    const labelWidth = textWidth(label, 10) + 2;
    const number = (x: number, y: number): string =>
      element('rect', { x: x - labelWidth / 2, y: y - 4, width: labelWidth, height: 8, fill: '#fff' }) +
      text(x, y + 3.5, label, { 'font-size': 10, 'text-anchor': 'middle' });
    const reminder = (x: number, y: number): string => number(x - 1 - labelWidth / 2, y);
    for (const { segment, from, to } of passages) {
      const start = drawing.point(segment, from, drop);
      drawing.line(pen, start, start.x, drawing.point(segment, to).x);
    }
    for (const [key, { from, to, walks }] of this.subgraph.links) {
      if (!walks.includes(walk)) continue;
      const dropBetween = TRACK_TIER_HEIGHT * walks.filter((other) => other.tier <= tier).length;
      const route = drawing.part.routes.get(key) as Route;
      drawing.route({ pen, dropAtBoxes: drop, dropBetween, reminder }, route, from >> 1, to >> 1);
    }
    const mark = (segment: number, share: number, fill: string | undefined): void => {
      if (!fill) return;
      const { column, x, y } = drawing.point(segment, share, drop);
      const frame = { x: x - CAP_WIDTH / 2, y: y - 4, width: CAP_WIDTH, height: 8 };
      drawing.shape(column, element('rect', { ...frame, fill }), y - 5, y + 5);
    };
    const [first, last] = [passages[0], passages[passages.length - 1]];
    const { column, x, y } = drawing.point(first.segment, first.from, drop);
    const run = drawing.point(first.segment, first.to).x - x;
    if (steps.length === 1 && Math.abs(run) < 2 * CAP_WIDTH) {
      // The marks of the ends would hide the strand.
      mark(first.segment, first.from, pen.stroke);
    } else {
      mark(first.segment, first.from, trace.leftEnd);
      if (steps.length === trace.walk.length) mark(last.segment, last.to, trace.rightEnd);
    }
    if (trace.edits) this.drawEdits(drawing, walk, drop);
    // The number stands on the line if the first node has room for it and it can hide no edit, and otherwise before it.
    const isOnLine = !trace.edits && Math.abs(run) > labelWidth + 16;
    const shift = (run < 0 ? -1 : 1) * (isOnLine ? 7 + labelWidth / 2 : -2 - labelWidth / 2);
    drawing.shape(column, number(x + shift, y), y - 5, y + 5);
  }

  /** Edits of one kind that touch on the page are one mark, so that a box holds a bounded number of them. */
  private drawEdits(drawing: PartDrawing, { trace, steps, passages }: MarkedWalk, drop: number): void {
    const pixels = new Map<number, Map<string, Set<number>>>();
    for (const [step, node] of steps.entries()) {
      const length = this.nodes.nodeLength(node) ?? 1;
      const box = this.subgraph.boxes.get(node >> 1) as Box;
      const isTurned = box.node !== node;
      const byFill = pixels.get(node >> 1) ?? new Map<string, Set<number>>();
      pixels.set(node >> 1, byFill);
      const edits = trace.edits?.(step) ?? [];
      const room = Math.abs(passages[step].to - passages[step].from) * this.boxWidth(box);
      // More edits than pixels would paint the line in the colour of whichever kind comes last.
      if (edits.length > Math.max(EDIT_WIDTH, room)) {
        this.lacksEdits = true;
        continue;
      }
      for (const { from, to, fill } of edits) {
        const [a, b] = [from, to].map((at) => drawing.point(node >> 1, (isTurned ? length - at : at) / length).x);
        const width = Math.max(EDIT_WIDTH, Math.round(Math.abs(b - a)));
        const marked = byFill.get(fill) ?? new Set<number>();
        byFill.set(fill, marked);
        for (let i = 0; i < width; i++) marked.add(Math.round((a + b - width) / 2) + i);
      }
    }
    for (const [segment, byFill] of pixels) {
      const { column, y } = drawing.point(segment, 0, drop);
      for (const [stroke, marked] of byFill) {
        const d = [...marked].map((x) => {
          if (marked.has(x - 1)) return '';
          let width = 1;
          while (marked.has(x + width)) width++;
          return `M${x} ${rounded(y)}h${width}`;
        });
        const markup = element('path', { class: 'edits', d: d.join(''), stroke, 'stroke-width': 8 });
        drawing.shape(column, markup, y - 5, y + 5);
      }
    }
  }
}
