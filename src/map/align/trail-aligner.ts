import { nodeLength } from '../../graph/graph.js';
import { ROOMY, withRoom } from '../../memory/arrays.js';
import { alignerOf, type MapContext } from '../context.js';
import { Hit } from '../hit.js';
import type { OrientedRead } from '../oriented-read.js';
import { COSTS } from '../parameters.js';
import { mirroredPoint, type Point } from '../point.js';
import { nodeRank } from '../successors.js';
import { WalkText } from '../walk-text.js';
import { withAllelesMended } from './allele-mending.js';
import { bestPart } from './clipping.js';
import { Extender } from './extension.js';
import { alignGuided } from './guided.js';
import { Trail } from './trail.js';
import { mirroredChainPoint, WalkChooser, type ChainPoint } from './walk-chooser.js';
import { Wavefront } from './wavefront.js';

/** The one way to a hit with gaps: choose a walk, find its two ends, and align the read to its letters. */
export class TrailAligner {
  private readonly wavefront: Wavefront;
  private readonly chooser: WalkChooser;
  private readonly extender: Extender;
  private letters: Uint8Array = new Uint8Array(ROOMY);
  private target: Uint8Array = new Uint8Array(ROOMY);

  constructor(private readonly context: MapContext) {
    const wavefront = (this.wavefront = new Wavefront(context.graph, context.successors));
    this.chooser = new WalkChooser(context, wavefront);
    this.extender = new Extender(context, wavefront);
  }

  /** A hit within `read[from, to)`. It sets out from the point `first`, and follows the others as far as that pays. */
  align(read: OrientedRead, points: readonly ChainPoint[], first: number, from: number, to: number): Hit | undefined {
    const { graph, counts } = this.context;
    const { chooser, extender } = this;
    counts.alignments++;
    const trail = new Trail(graph, read, points[first]);
    if (first + 1 < points.length) chooser.follow(trail, points[first], points.slice(first + 1), to);
    extender.extend(trail, to);
    trail.turn();
    if (first > 0) {
      const before = points.slice(0, first).map((point) => mirroredChainPoint(graph, point, read.length));
      const { at, node, offset } = trail.end;
      chooser.follow(
        trail,
        { at, node, offset, distance: -points[first].distance | 0 },
        before.reverse(),
        read.length - from,
      );
    }
    extender.extend(trail, read.length - from);
    if (this.runsBackwards(trail)) trail.turn();
    return this.alignLetters(trail, read);
  }

  /** Whether the whole read aligns through a point with so few edits. For a few, that costs a tenth of aligning it. */
  isWithin(read: OrientedRead, point: Point, mostEdits: number): boolean {
    const { wavefront } = this;
    wavefront.run(read, point, read.length, undefined, 0, mostEdits);
    if (wavefront.end < read.length) return false;
    const mirrored = mirroredPoint(this.context.graph, point, read.length);
    wavefront.run(read.mirror, mirrored, read.length, undefined, 0, mostEdits - wavefront.edits);
    return wavefront.end === read.length;
  }

  /** Whether most of it is on reverse nodes. It is aligned on the other strand then, so that both strands show an allele alike. */
  private runsBackwards({ walk }: Trail): boolean {
    const { graph, ranks } = this.context;
    let balance = 0;
    for (const node of walk) balance += node & 1 ? nodeLength(graph, node) : -nodeLength(graph, node);
    return (balance || nodeRank(ranks, walk[0]) - nodeRank(ranks, walk[walk.length - 1] ^ 1)) > 0;
  }

  private alignLetters(trail: Trail, asWritten: OrientedRead): Hit | undefined {
    const { graph, search, settings } = this.context;
    const { read, walk, ats, positions, at: end, position: walkEnd } = trail;
    const [start, walkStart] = [ats[0], positions[0]];
    const letters = (this.letters = withRoom(this.letters, end - start)).subarray(0, end - start);
    const target = (this.target = withRoom(this.target, walkEnd - walkStart)).subarray(0, walkEnd - walkStart);
    read.unpack(start, end, letters);
    new WalkText(graph, walk).unpack(walkStart, walkEnd, search.unitigs.nearUnknown, target);
    const guided = alignGuided(
      alignerOf(this.context, read),
      read.isNoisy,
      letters,
      target,
      ats.map((at) => at - start),
      positions.map((position) => position - walkStart),
    );
    const whole = withAllelesMended(this.context, guided, letters, target, walk, walkStart);
    const part = bestPart(
      read.costs,
      whole,
      letters,
      target,
      start === 0 ? COSTS.clip : 0,
      end === read.length ? COSTS.clip : 0,
      settings.maxGap,
    );
    if (!part) return undefined;
    const cigar = whole.slice(part.first, part.stop);
    if (read === asWritten)
      return new Hit(graph, read, start + part.start, walk, walkStart + part.targetStart, cigar, part.unknowns);
    const position = trail.length - walkStart - part.targetEnd;
    trail.turn();
    return new Hit(graph, read, read.length - start - part.end, walk, position, cigar.reverse(), part.unknowns);
  }
}
