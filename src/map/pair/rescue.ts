import { nodeLength } from '../../graph/graph.js';
import { ROOMY, withRoom } from '../../memory/arrays.js';
import { ABSENT, PairTable } from '../../memory/pair-table.js';
import { N } from '../../text/letters.js';
import type { MapContext } from '../context.js';
import type { Hit } from '../hit.js';
import type { OrientedRead } from '../oriented-read.js';
import { PAIRING } from '../parameters.js';
import { mirroredPoint, type Point } from '../point.js';
import { unpackNode } from '../walk-text.js';

const WORD_MASK: number = (1 << (2 * PAIRING.wordLetters)) - 1;
const SLOT_BITS: number = 12;

/** The first word that was met on a diagonal, by its last letter, and how many were. */
interface Diagonal extends Point {
  /** The fragment's length if the mate lies there. */
  readonly length: number;
  votes: number;
}

function slotOf(word: number): number {
  return Math.imul(word, 0x9e3779b1) >>> (32 - SLOT_BITS);
}

/** Looks for a mate ahead of its partner. Words that are shorter than a seed vote for diagonals, so most failures need no alignment. */
export class Rescuer {
  /** Pairs of a word of the mate's reverse complement and where it first ends. A word that finds its slot taken is left out. */
  private readonly slots: Int32Array = new Int32Array(2 << SLOT_BITS).fill(ABSENT);
  private readonly usedSlots: number[] = [];
  private mate: OrientedRead | undefined;
  private codes: Uint8Array = new Uint8Array(ROOMY);
  /** For each way into a node: the word at that node's end, and how many of its letters are known. */
  private tails: Int32Array = new Int32Array(ROOMY);
  private readonly numbers: PairTable = new PairTable();

  constructor(private readonly context: MapContext) {}

  /** Points of the mate at the diagonals with most votes, for fragments of up to `most` letters. O(the letters within that reach). */
  search(mate: OrientedRead, partner: Hit, mean: number, most: number): Point[] {
    const { graph, nearby, counts } = this.context;
    const diagonals: Diagonal[] = [];
    counts.rescues++;
    if (mate !== this.mate) this.load(mate);
    this.numbers.clear();
    nearby.begin(partner.walk[0], partner.startOffset);
    do this.vote(diagonals, most, mate.length);
    while (nearby.next(most));
    const least = diagonals.reduce((floor, { votes }) => Math.max(floor, votes >> 2), PAIRING.leastVotes as number);
    return diagonals
      .filter(({ votes }) => votes >= least)
      .sort((a, b) => b.votes - a.votes || Math.abs(a.length - mean) - Math.abs(b.length - mean))
      .slice(0, PAIRING.mostDiagonals)
      .map((point) => mirroredPoint(graph, point, mate.length));
  }

  private load(mate: OrientedRead): void {
    const { slots, usedSlots } = this;
    const codes = (this.codes = withRoom(this.codes, mate.length));
    for (const slot of usedSlots) slots[slot] = ABSENT;
    usedSlots.length = 0;
    this.mate = mate;
    mate.mirror.unpack(0, mate.length, codes);
    for (let at = 0, word = 0, known = 0; at < mate.length; at++) {
      word = ((word << 2) | (codes[at] & 3)) & WORD_MASK;
      known = codes[at] === N ? 0 : known + 1;
      const slot = 2 * slotOf(word);
      if (known < PAIRING.wordLetters || slots[slot] !== ABSENT) continue;
      slots[slot] = word;
      slots[slot + 1] = at;
      usedSlots.push(slot);
    }
  }

  /** Takes the words that end in the node at hand. Those that start before it come by the shortest walk. */
  private vote(diagonals: Diagonal[], most: number, mateLength: number): void {
    const { graph, nearby, search } = this.context;
    const { slots, numbers } = this;
    const { node, origin, entry, way, wayBefore } = nearby;
    const length = Math.max(0, Math.min(nodeLength(graph, node), most - origin) - entry) | 0;
    const codes = (this.codes = withRoom(this.codes, length));
    const tails = (this.tails = withRoom(this.tails, 2 * way + 2));
    let word = way === 0 ? 0 : tails[2 * wayBefore];
    let known = way === 0 ? 0 : tails[2 * wayBefore + 1];
    unpackNode(graph, search.unitigs.nearUnknown, node, entry, length, codes, 0);
    for (let i = 0; i < length; i++) {
      word = ((word << 2) | (codes[i] & 3)) & WORD_MASK;
      known = codes[i] === N ? 0 : known + 1;
      const slot = 2 * slotOf(word);
      if (slots[slot] !== word || known < PAIRING.wordLetters) continue;
      const at = slots[slot + 1];
      const fragment = origin + entry + i - at + mateLength;
      const number = numbers.get(fragment, 0);
      if (number !== ABSENT) diagonals[number].votes++;
      else
        numbers.setLast(fragment, 0, diagonals.push({ at, node, offset: entry + i, length: fragment, votes: 1 }) - 1);
    }
    tails[2 * way] = word;
    tails[2 * way + 1] = known;
  }
}
