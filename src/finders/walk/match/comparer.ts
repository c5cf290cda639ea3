import type { Graph } from '../../../graph/graph.js';
import { withRoom } from '../../../memory/arrays.js';
import {
  agreeBefore,
  agreeFrom,
  bothStrands,
  knownBefore,
  knownFrom,
  mirrorSum,
  wordsFor,
} from '../../../text/letters.js';
import type { Queries } from '../../finder.js';
import { mayBeUnknown, type Unitigs } from '../../../graph/unitigs.js';

/**
 * Compares a batch with the graph's text. Only one strand of the graph is stored, so the batch is held on both:
 * going left from query position `q` is going right from `mirror - q` on the flipped node.
 */
export class Comparer {
  /** Both strands of the batch, as `bothStrands` lays them out. */
  strands: Int32Array = new Int32Array(0);
  mirror: number = 0;
  /** Changes with every batch. */
  batch: number = 0;
  private readonly words: Int32Array;
  private readonly unknown: Int32Array;
  private readonly nearUnknown: Uint8Array;
  private ownStrands: Int32Array = new Int32Array(0);

  constructor({ letters }: Graph, { nearUnknown }: Unitigs) {
    this.nearUnknown = nearUnknown;
    this.words = letters.words;
    this.unknown = letters.unknown;
  }

  load({ letters, strands }: Pick<Queries, 'letters' | 'strands'>): void {
    this.batch = (this.batch + 1) | 0;
    this.mirror = mirrorSum(letters.length) | 0;
    if (!strands) this.ownStrands = bothStrands(letters, withRoom(this.ownStrands, wordsFor(this.mirror)));
    this.strands = strands ?? this.ownStrands;
  }

  letter(at: number): number {
    return (this.strands[(at >> 4) + 1] >> ((at & 15) << 1)) & 3;
  }

  /**
   * How many letters of the batch, from `at` on and up to `limit`, agree with the text from `position`, read forwards
   * (`reverse` 0) or as a reverse node does (1). `limit` must stop short of the batch's next `N` and the unitig's end.
   */
  agree(reverse: number, position: number, at: number, limit: number): number {
    const { words, strands, unknown } = this;
    const length = reverse
      ? agreeBefore(words, position, strands, this.mirror - at, limit)
      : agreeFrom(words, position, strands, at, limit);
    if (!mayBeUnknown(this.nearUnknown, position, length)) return length;
    return reverse ? knownBefore(unknown, position, length) : knownFrom(unknown, position, length);
  }
}
