import { NumberList, sharedCopy, withRoom } from '../memory/arrays.js';

/**
 * The haplotypes: one for each `P` or `W` line. A jump cuts a haplotype into pieces, and no string crosses a cut.
 *
 * A step is stored as its difference from the step before, zigzag-coded in 7-bit groups. That is one byte for most
 * steps, and steps outnumber everything else in a large pangenome.
 */
export interface Paths {
  /** The names' bytes, end to end. Haplotype `h` has `[nameStarts[h], nameStarts[h + 1])`. */
  readonly names: Uint8Array;
  readonly nameStarts: Uint32Array;
  /** Piece `p` belongs to haplotype `pieceOwners[p]` and is coded in `steps[pieceStarts[p] .. pieceStarts[p + 1])`. */
  readonly pieceOwners: Uint32Array;
  readonly pieceStarts: Uint32Array;
  readonly steps: Uint8Array;
}

export const MAX_STEP_BYTES: number = 4_000_000_000;

export function haplotypeCount(paths: Paths): number {
  return paths.nameStarts.length - 1;
}

export function pieceCount(paths: Paths): number {
  return paths.pieceOwners.length;
}

/** Calls `visit` with each node of a piece, in order. */
export function forEachStep(paths: Paths, piece: number, visit: (node: number) => void): void {
  const { steps, pieceStarts } = paths;
  let node = 0;
  for (let at = pieceStarts[piece]; at < pieceStarts[piece + 1];) {
    let zigzag = 0;
    for (let shift = 0, byte = 128; byte >= 128; shift += 7) {
      byte = steps[at++];
      zigzag |= (byte & 127) << shift;
    }
    node += (zigzag >>> 1) ^ -(zigzag & 1);
    visit(node);
  }
}

export class PathsBuilder {
  stepBytes: number = 0;
  private steps: Uint8Array = new Uint8Array(64);
  private names: Uint8Array = new Uint8Array(64);
  private readonly nameStarts: NumberList = new NumberList();
  private readonly pieceOwners: NumberList = new NumberList();
  private readonly pieceStarts: NumberList = new NumberList();
  private previous: number = 0;

  constructor() {
    this.nameStarts.push(0);
  }

  /** Begins a haplotype and its first piece. */
  beginHaplotype(name: Uint8Array): void {
    const start = this.nameStarts.items[this.nameStarts.length - 1];
    this.names = withRoom(this.names, start + name.length);
    this.names.set(name, start);
    this.nameStarts.push(start + name.length);
    this.beginPiece();
  }

  beginPiece(): void {
    this.pieceOwners.push(this.nameStarts.length - 2);
    this.pieceStarts.push(this.stepBytes);
    this.previous = 0;
  }

  addSteps({ items, length }: NumberList): void {
    const steps = (this.steps = withRoom(this.steps, this.stepBytes + 5 * length));
    let { stepBytes, previous } = this;
    for (let i = 0; i < length; i++) {
      const difference = items[i] - previous;
      let zigzag = (difference << 1) ^ (difference >> 31);
      for (; zigzag >>> 7 !== 0; zigzag >>>= 7) steps[stepBytes++] = zigzag | 128;
      steps[stepBytes++] = zigzag;
      previous = items[i];
    }
    this.stepBytes = stepBytes;
    this.previous = previous;
  }

  finish(): Paths {
    this.pieceStarts.push(this.stepBytes);
    return {
      names: sharedCopy(this.names, this.nameStarts.items[this.nameStarts.length - 1]),
      nameStarts: this.nameStarts.toShared(),
      pieceOwners: this.pieceOwners.toShared(),
      pieceStarts: this.pieceStarts.toShared(),
      steps: sharedCopy(this.steps, this.stepBytes),
    };
  }
}

/** The same haplotypes with every node replaced by `rename(node)`. */
export function renameSteps(paths: Paths, rename: (node: number) => number): Paths {
  const builder = new PathsBuilder();
  const nodes = new NumberList();
  for (let piece = 0; piece < pieceCount(paths); piece++) {
    builder.beginPiece();
    nodes.length = 0;
    forEachStep(paths, piece, (node) => nodes.push(rename(node)));
    builder.addSteps(nodes);
  }
  const { pieceStarts, steps } = builder.finish();
  return { ...paths, pieceStarts, steps };
}
