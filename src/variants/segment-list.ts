import { ResourceError } from '../errors.js';
import { buildEdges } from '../graph/edges.js';
import { MAX_BASES, MAX_LINKS, MAX_SEGMENTS, NAME_PADDING, type Graph } from '../graph/graph.js';
import { localArray, NumberList, sharedArray, sharedCopy } from '../memory/arrays.js';
import { letterAt, N, wordsFor, type PackedLetters } from '../text/letters.js';

function checkLimit(count: number, limit: number, what: string): void {
  if (count <= limit) return;
  throw new ResourceError(`the graph passes the limit of ${limit} ${what}; take fewer variants, or one chromosome`);
}

/** The names 1, 2, and so on. */
function numberNames(count: number): Pick<Graph, 'names' | 'nameStarts'> {
  const nameStarts = sharedArray(Uint32Array, count + 1);
  for (let number = 1, digits = 1, next = 10; number <= count; number++) {
    if (number === next) [digits, next] = [digits + 1, 10 * next];
    nameStarts[number] = nameStarts[number - 1] + digits;
  }
  const names = sharedArray(Uint8Array, nameStarts[count] + NAME_PADDING);
  for (let number = 1; number <= count; number++) {
    for (let at = nameStarts[number], rest = number; rest > 0; rest = (rest / 10) | 0) names[--at] = 0x30 + (rest % 10);
  }
  return { names, nameStarts };
}

/** Makes a graph of numbered segments and forward links, with no text in between. */
export class SegmentList {
  private readonly labelStarts: NumberList = new NumberList();
  private readonly links: NumberList = new NumberList();
  private readonly words: Int32Array;
  private readonly unknown: Int32Array;
  private hasUnknown: boolean = false;
  private length: number = 0;

  constructor(mostLetters: number) {
    this.words = localArray(Int32Array, wordsFor(mostLetters));
    this.unknown = localArray(Int32Array, Math.floor(mostLetters / 32) + 1);
  }

  /** Adds a segment of these codes, and returns it. */
  addCodes(codes: Uint8Array): number {
    const segment = this.begin(codes.length);
    for (let i = 0; i < codes.length; i++) this.append(codes[i]);
    return segment;
  }

  /** The same for `letters[from, to)`. */
  addLetters(letters: PackedLetters, from: number, to: number): number {
    const segment = this.begin(to - from);
    for (let at = from; at < to; at++) this.append(letterAt(letters, at));
    return segment;
  }

  link(from: number, to: number): void {
    checkLimit(this.links.length / 2 + 1, MAX_LINKS, 'links');
    this.links.push(2 * from);
    this.links.push(2 * to);
  }

  finish(): Graph {
    const { length, labelStarts } = this;
    const count = labelStarts.length;
    labelStarts.push(length);
    return {
      letters: {
        length,
        words: sharedCopy(this.words, wordsFor(length)),
        unknown: sharedCopy(this.unknown, this.hasUnknown ? (length >>> 5) + 1 : 0),
      },
      labelStarts: labelStarts.toShared(),
      ...numberNames(count),
      blockSizes: sharedArray(Uint32Array, 0),
      ...buildEdges(2 * count, this.links.view()),
      edgeOverlaps: sharedArray(Uint32Array, 0),
    };
  }

  private begin(letters: number): number {
    checkLimit(this.labelStarts.length + 1, MAX_SEGMENTS, 'segments');
    checkLimit(this.length + letters, MAX_BASES, 'bases');
    this.labelStarts.push(this.length);
    return this.labelStarts.length - 1;
  }

  private append(code: number): void {
    const at = this.length++;
    if (code !== N) this.words[(at >>> 4) + 1] |= code << ((at & 15) << 1);
    else {
      this.unknown[at >>> 5] |= 1 << (at & 31);
      this.hasUnknown = true;
    }
  }
}
