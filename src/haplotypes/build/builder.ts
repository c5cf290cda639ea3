import type { Warn } from '../../errors.js';
import { findEdge, segmentCount, type Graph } from '../../graph/graph.js';
import type { LeftOutLinks } from '../../graph/overlaps.js';
import { NumberList } from '../../memory/arrays.js';
import type { Gbwt } from '../gbwt/gbwt.js';
import { Navigator } from '../gbwt/navigator.js';
import type { Haplotypes } from '../haplotypes.js';
import { followWalk } from '../support.js';
import { GbwtBuilder } from './insertion/gbwt-builder.js';
import { LineList } from './line-list.js';
import { asPart, runWhole, type Pausable } from './pausable.js';
import { Sampler } from './sampler.js';

/** Settings that change the cost and no answer. Tests lower them. */
export interface Tuning {
  readonly batchBytes?: (segments: number) => number;
  readonly sampleInterval?: number;
}

export interface FinishOptions {
  /** The segment that each segment number of the steps stands for, or -1 if its steps are to be left out. */
  readonly segmentOfId?: Uint32Array | Int32Array;
  readonly leftOut?: LeftOutLinks;
  readonly warn?: Warn;
}

function stepsOfHaplotypes(count: number, verbForOne: string, verb: string): string {
  return count === 1 ? `1 step of the haplotypes ${verbForOne}` : `${count} steps of the haplotypes ${verb}`;
}

function takesAny(gbwt: Gbwt, { edgeStarts, edgeTargets }: LeftOutLinks): boolean {
  const navigator = new Navigator(gbwt);
  const range = { from: 0, to: 0 };
  for (let node = 0; node + 1 < edgeStarts.length; node++) {
    for (let edge = edgeStarts[node]; edge < edgeStarts[node + 1]; edge++) {
      followWalk(navigator, Uint32Array.of(node, edgeTargets[edge]), 0, 2, range);
      if (range.from < range.to) return true;
    }
  }
  return false;
}

/** Takes haplotypes a line at a time, before their graph need be known. */
export class HaplotypesBuilder {
  readonly lines: LineList = new LineList();
  private readonly gbwt: GbwtBuilder;

  constructor(private readonly tuning: Tuning = {}) {
    this.gbwt = new GbwtBuilder(tuning.batchBytes);
  }

  beginLine(name: Uint8Array, start: number, isPLine: boolean = false): void {
    this.endPiece();
    this.lines.add(name, start, isPLine);
  }

  addSteps(nodes: Uint32Array, count: number = nodes.length): void {
    this.gbwt.add(nodes, count);
  }

  /** For a jump: the line goes on, and no walk follows it across. */
  endPiece(): void {
    if (this.gbwt.endPath()) this.lines.pieceLines.push(this.lines.count - 1);
  }

  *finish(graph: Graph, { segmentOfId, leftOut, warn }: FinishOptions = {}): Pausable<Haplotypes> {
    this.endPiece();
    const nodes = 2 * segmentCount(graph);
    let gbwt = yield* asPart(this.finishGbwt(nodes, segmentOfId), 0, 0.6);
    if (leftOut && takesAny(gbwt, leftOut)) {
      const pieces = this.lines.pieceLines.length;
      gbwt = yield* asPart(this.insertAgain(gbwt, (node) => node, leftOut).finish(nodes), 0.6, 0.6);
      warn?.(
        `${stepsOfHaplotypes(this.lines.pieceLines.length - pieces, 'takes', 'take')} a link that is left out for its ` +
          'overlap, so no match follows a haplotype there; later positions allow for that overlap',
      );
    }
    const sampler = new Sampler(graph, gbwt, this.tuning.sampleInterval);
    yield* asPart(sampler.run(), 0.6, 1);
    const unlinked = sampler.unlinkedSteps / 2;
    if (unlinked > 0) {
      const steps = stepsOfHaplotypes(unlinked, 'has', 'have');
      warn?.(`${steps} no link, so no match follows a haplotype there; add the missing L lines`);
    }
    return this.lines.assemble(gbwt, sampler.samples);
  }

  private finishGbwt(nodes: number, segmentOfId: FinishOptions['segmentOfId']): Pausable<Gbwt> {
    if (segmentOfId === undefined) return this.gbwt.finish(nodes);
    const rename = (node: number): number => 2 * segmentOfId[node >> 1] + (node & 1);
    if (!segmentOfId.includes(-1)) return this.gbwt.finish(nodes, rename);
    return this.insertAgain(runWhole(this.gbwt.finish(2 * segmentOfId.length)), rename).finish(nodes);
  }

  /**
   * Leaves out the steps that `rename` makes negative, and begins a new piece after each link of `leftOut`. Either
   * reorders the rows that follow, so the paths are read back and inserted again.
   */
  private insertAgain(gbwt: Gbwt, rename: (node: number) => number, leftOut?: LeftOutLinks): GbwtBuilder {
    const navigator = new Navigator(gbwt);
    const rebuilt = new GbwtBuilder(this.tuning.batchBytes);
    const { pieceLines, pieceShifts } = this.lines;
    const lines = pieceLines.view().slice();
    const steps = new NumberList();
    const endPiece = (line: number): void => {
      rebuilt.add(steps.items, steps.length);
      if (rebuilt.endPath()) pieceLines.push(line);
      steps.length = 0;
    };
    pieceLines.length = 0;
    lines.forEach((line, piece) => {
      navigator.trace(2 * piece, (stored) => {
        const node = rename(stored);
        if (node < 0) return;
        const link = leftOut && steps.length > 0 ? findEdge(leftOut, steps.items[steps.length - 1], node) : -1;
        if (leftOut && link >= 0) {
          endPiece(line);
          pieceShifts.set(pieceLines.length, -leftOut.edgeOverlaps[link]);
        }
        steps.push(node);
      });
      endPiece(line);
    });
    return rebuilt;
  }
}
