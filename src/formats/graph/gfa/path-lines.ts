import type { Graph } from '../../../graph/graph.js';
import { NameTable } from '../../../graph/name-table.js';
import { HaplotypesBuilder, type FinishOptions, type Tuning } from '../../../haplotypes/build/builder.js';
import { MAX_PATH_STEPS } from '../../../haplotypes/build/insertion/gbwt-builder.js';
import type { Pausable } from '../../../haplotypes/build/pausable.js';
import { haplotypeName, noHaplotypes, type Haplotypes } from '../../../haplotypes/haplotypes.js';
import type { Line } from '../../../io/lines.js';
import { quote } from '../../messages.js';
import { Fields } from '../../fields.js';
import { NumberedSteps } from './numbered-steps.js';
import { StableSequences } from './stable-sequences.js';
import { RULE, WalkRules } from './walk-rules.js';

const [PLUS, MINUS, STAR, COMMA, SEMICOLON, FORWARD, REVERSE, AT, P, Q] = Buffer.from('+-*,;><@PQ');

/** What the reader of a graph's other lines provides. */
export interface PathHost {
  /** The provisional node for a name that may be defined later. */
  node(bytes: Buffer, start: number, end: number, reverse: boolean): number;
  /** Throws an error that names the current line. */
  fail(reason: string): never;
}

function isSign(byte: number): boolean {
  return byte === PLUS || byte === MINUS;
}

/** Reads a GFA's haplotypes: its `P`, `W` and `Z` lines or, if it has none, the stable sequences of an rGFA. */
export class PathLines {
  private readonly builder: HaplotypesBuilder;
  private readonly numbered: NumberedSteps = new NumberedSteps();
  private readonly rules: WalkRules = new WalkRules();
  private readonly stable: StableSequences = new StableSequences();
  /** The steps that look like a rule's name and were taken for segments. */
  private readonly ruleLikeSegments: NameTable = new NameTable();
  /** Each haplotype line's end field, or -1. */
  private readonly statedEnds: number[] = [];
  private readonly fields: Fields = new Fields((reason) => this.host.fail(reason));
  private lineSteps: number = 0;

  constructor(
    private readonly host: PathHost,
    tuning?: Tuning,
  ) {
    this.builder = new HaplotypesBuilder(tuning);
  }

  /** Takes a `P`, `W`, `Z` or `Q` line. */
  readLine(line: Line): void {
    this.fields.begin(line);
    this.lineSteps = 0;
    const type = line.bytes[line.start];
    if (type === P) this.readPath();
    else if (type === Q) this.readRule();
    else this.readWalk();
  }

  /** Takes an `S` line's provisional forward node and its tags, which are the fields that are left. */
  readSegmentTags(fields: Fields, node: number): void {
    if (this.statedEnds.length === 0) this.stable.readTags(fields, node);
  }

  *finish(graph: Graph, options: FinishOptions): Pausable<Haplotypes> {
    const { segmentOfId, warn } = options;
    const { builder, statedEnds } = this;
    if (statedEnds.length === 0) {
      this.stable.addRuns(builder, graph, segmentOfId);
      return builder.lines.count === 0 ? noHaplotypes() : yield* builder.finish(graph, { warn });
    }
    const haplotypes = yield* builder.finish(graph, options);
    const { lineNames, lineEnds } = haplotypes;
    const wrong = [...statedEnds.keys()].filter((line) => statedEnds[line] >= 0 && statedEnds[line] !== lineEnds[line]);
    if (wrong.length > 0) {
      const name = quote(Buffer.from(haplotypeName(haplotypes, lineNames[wrong[0]])));
      const others = wrong.length > 1 ? `, and ${wrong.length - 1} more disagree likewise` : '';
      warn?.(
        `a W line of ${name} gives its end as ${statedEnds[wrong[0]]} but its walk ends at ${lineEnds[wrong[0]]}${others}; ` +
          'positions count the letters of a walk from its start',
      );
    }
    return haplotypes;
  }

  /** The last field, of overlaps, is not read: links decide those, and older tools put other things there. */
  private readPath(): void {
    const { fields, builder, numbered, host } = this;
    const { bytes } = fields.line;
    fields.require('name');
    builder.beginLine(bytes.subarray(fields.start, fields.end), 0, true);
    this.statedEnds.push(-1);
    fields.next();
    const { end } = fields;
    for (let start = fields.is(STAR) ? end : fields.start; start < end;) {
      start = numbered.scan(fields.line.view, start, end, false);
      // A name may hold a comma, so only a comma after an orientation ends a step.
      let stop = start + 1;
      while (stop < end && !((bytes[stop] === COMMA || bytes[stop] === SEMICOLON) && isSign(bytes[stop - 1]))) stop++;
      if (!isSign(bytes[stop - 1])) host.fail(`the path step ${quote(bytes, start, stop)} must end in "+" or "-"`);
      numbered.nodes[numbered.count] = this.node(start, stop - 1, bytes[stop - 1] === MINUS);
      builder.addSteps(numbered.nodes, numbered.count + 1);
      if (stop < end && bytes[stop] === SEMICOLON) builder.endPiece();
      start = stop + 1;
    }
  }

  private readWalk(): void {
    const { fields } = this;
    const { bytes } = fields.line;
    const name = ['sample', 'haplotype number', 'sequence name'].map((what) => {
      fields.require(what);
      return bytes.toString('latin1', fields.start, fields.end);
    });
    fields.require('start');
    const start = fields.is(STAR) ? 0 : fields.wholeNumber();
    if (start < 0) this.host.fail(`the start ${fields.quoted()} must be a whole number or "*"`);
    fields.require('end');
    this.builder.beginLine(Buffer.from(name.join('#'), 'latin1'), start);
    this.statedEnds.push(fields.wholeNumber());
    // Only a line of no letters may lack its walk; any other has been cut.
    if (this.statedEnds.at(-1) === start) fields.next();
    else fields.require('walk');
    this.readSymbols(this.takeSymbols);
  }

  private readRule(): void {
    const { fields } = this;
    const { bytes } = fields.line;
    fields.next();
    const { start, end } = fields;
    // To GFA 1.2 and before, a Q line without a walk is of an unknown type.
    if (!fields.next() || (bytes[fields.start] !== FORWARD && bytes[fields.start] !== REVERSE)) return;
    const name = quote(bytes, start, end);
    if (this.rules.find(bytes, start, end) >= 0) this.host.fail(`the rule ${name} has two Q lines; remove one`);
    this.readSymbols((symbols, count) => this.rules.addSymbols(symbols, count));
    if (this.ruleLikeSegments.find(bytes, start, end) >= 0) {
      this.host.fail(
        `the rule ${name} is used before this Q line defines it; put Q lines before the lines that use them`,
      );
    }
    this.rules.endRule(bytes, start, end);
  }

  /** Hands on the symbols of the current field, some at a time. Only the last of each lot can be a rule. */
  private readSymbols(take: (symbols: Uint32Array, count: number) => void): void {
    const { fields, numbered } = this;
    const { end } = fields;
    const { bytes } = fields.line;
    for (let start = fields.is(STAR) ? end : fields.start; start < end;) {
      start = numbered.scan(fields.line.view, start, end, true);
      if (bytes[start] !== FORWARD && bytes[start] !== REVERSE) {
        this.host.fail(`the walk ${quote(bytes, start, end)} must begin with ">" or "<"`);
      }
      let stop = start + 1;
      while (stop < end && bytes[stop] !== FORWARD && bytes[stop] !== REVERSE) stop++;
      const isReverse = bytes[start] === REVERSE;
      const rule = this.rules.find(bytes, start + 1, stop);
      if (rule < 0 && bytes[start + 1] === AT) this.ruleLikeSegments.intern(bytes, start + 1, stop);
      numbered.nodes[numbered.count] = rule < 0 ? this.node(start + 1, stop, isReverse) : rule + Number(isReverse);
      take(numbered.nodes, numbered.count + 1);
      start = stop;
    }
  }

  private readonly takeSymbols = (symbols: Uint32Array, count: number): void => {
    const last = symbols[count - 1];
    this.lineSteps += count - 1 + this.rules.stepsOf(last);
    if (this.lineSteps > MAX_PATH_STEPS) {
      this.host.fail(`the walk has more than the limit of ${MAX_PATH_STEPS} steps; split it into several lines`);
    }
    this.builder.addSteps(symbols, last < RULE ? count : count - 1);
    if (last >= RULE) this.rules.expand(last, (nodes, steps) => this.builder.addSteps(nodes, steps));
  };

  private node(start: number, end: number, isReverse: boolean): number {
    const node = this.host.node(this.fields.line.bytes, start, end, isReverse);
    this.numbered.remember(this.fields.line.view, start, end, node);
    return node;
  }
}
