import { edgeOverlap, type Graph } from '../../../graph/graph.js';
import { exitPosition, positionIn, segmentAt, type Unitigs } from '../../../graph/unitigs.js';
import { distance, lesser } from '../../../text/integers.js';
import { windowFrom, wordsFor, type PackedLetters } from '../../../text/letters.js';
import { Comparer } from '../match/comparer.js';
import { exemplarReach, storedWords } from './exemplar.js';

/** So many entries are tried as the exemplar, each against so many others. */
const TRIED: number = 4;
const JUDGES: number = 16;
/** A place whose walks enter more unitigs than this is taken to be unusual. */
const MOST_STEPS: number = 64;

/** Chooses an exemplar, and compares the graph's walks with it. */
export class ExemplarChooser {
  readonly reach: number;
  /** Its letters, as a record stores them. */
  readonly words: Int32Array;
  private readonly excerpt: PackedLetters;
  private readonly comparer: Comparer;
  private stepsLeft: number = 0;

  constructor(
    private readonly graph: Graph,
    private readonly unitigs: Unitigs,
    private readonly radius: number,
    period: number,
  ) {
    this.reach = exemplarReach(radius, period);
    const length = 2 * this.reach - 1;
    this.excerpt = { length, words: new Int32Array(wordsFor(length)), unknown: new Int32Array(0) };
    this.words = this.excerpt.words.subarray(1, 1 + storedWords(this.reach));
    this.comparer = new Comparer(graph, unitigs);
  }

  /** Loads the exemplar of a bucket's entries. False if none makes them usual on most sides. O(1). */
  choose(entries: Uint32Array, checkBits: number): boolean {
    const positionAt = (part: number, parts: number): number =>
      entries[Math.floor(((part + 0.5) * entries.length) / parts)] >>> checkBits;
    let best = -1;
    for (let tried = 0, most = JUDGES; tried < TRIED && most < 2 * JUDGES; tried++) {
      const position = positionAt(tried, TRIED);
      if (!this.isInside(position)) continue;
      this.load(position);
      let usual = 0;
      for (let judge = 0; judge < JUDGES; judge++)
        for (let side = 0; side < 2; side++) usual += +this.isUsualInUnitig(positionAt(judge, JUDGES), side);
      if (usual > most) [best, most] = [position, usual];
    }
    if (best >= 0) this.load(best);
    return best >= 0;
  }

  private load(position: number): void {
    const { words } = this;
    const first = position + 1 - this.reach;
    for (let word = 0; word < words.length; word++)
      words[word] = windowFrom(this.graph.letters.words, first + 16 * word);
    this.comparer.load({ letters: this.excerpt });
  }

  /** Whether an entry's unitig has all the exemplar's letters. This is the quick test, which most close copies pass. */
  isPlainlyUsual(position: number): boolean {
    const { reach, comparer } = this;
    const { length } = this.excerpt;
    const start = this.startOf(position, 0) + 1 - reach;
    return this.isInside(position) && comparer.agree(0, position + 1 - reach, start, length) === length;
  }

  /**
   * The fewest usual letters that a walk has from the letter at `position`, of those that have the seed's arm and then an
   * unusual one. `reach` if there is no such walk.
   */
  firstUnusual(position: number, side: number): number {
    this.stepsLeft = MOST_STEPS;
    const node = 2 * segmentAt(this.unitigs, this.graph.labelStarts, position) + side;
    return this.follow(node, position + side, this.startOf(position, side), 0);
  }

  /** Where the excerpt has the letters that such a walk should. The middle letter tells an entry's strand. */
  private startOf(position: number, side: number): number {
    const { comparer, reach } = this;
    const isFlipped = (comparer.letter(reach - 1) ^ windowFrom(this.graph.letters.words, position)) & 1;
    return isFlipped === side ? reach - 1 : comparer.mirror - reach;
  }

  private follow(node: number, place: number, start: number, done: number): number {
    if (--this.stepsLeft < 0) return this.radius + 1;
    const { graph, reach } = this;
    const { labelStarts, edgeStarts, edgeTargets } = graph;
    const last = this.unitigs.lastNodes[node];
    const limit = lesser(reach - done, distance(exitPosition(labelStarts, last), place));
    const usual = done + this.comparer.agree(node & 1, place, start + done, limit);
    if (usual < done + limit) return usual > this.radius ? usual : reach;
    let fewest = reach;
    for (let edge = edgeStarts[last]; usual < fewest && edge < edgeStarts[last + 1] && this.stepsLeft >= 0; edge++) {
      const target = edgeTargets[edge];
      const entry = positionIn(labelStarts, target, edgeOverlap(graph, edge));
      fewest = lesser(fewest, this.follow(target, entry, start, usual));
    }
    return fewest;
  }

  /** Whether an entry's unitig has all the letters that are compared. */
  private isInside(position: number): boolean {
    const { reach } = this;
    const { labelStarts } = this.graph;
    const segment = segmentAt(this.unitigs, labelStarts, position);
    if (position + 1 - labelStarts[segment] >= reach && labelStarts[segment + 1] - position >= reach) return true;
    return this.room(position, 0) >= reach && this.room(position, 1) >= reach;
  }

  private isUsualInUnitig(position: number, side: number): boolean {
    const limit = lesser(this.reach, this.room(position, side));
    return this.comparer.agree(side, position + side, this.startOf(position, side), limit) === limit;
  }

  private room(position: number, side: number): number {
    const { labelStarts } = this.graph;
    const last = this.unitigs.lastNodes[2 * segmentAt(this.unitigs, labelStarts, position) + side];
    return distance(exitPosition(labelStarts, last), position + side);
  }
}
