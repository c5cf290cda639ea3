import { withRoom } from '../../memory/arrays.js';
import type { ByteReader, ByteWriter } from './byte-code.js';

/** The low bits of a run's code that hold its edge. */
export function edgeBits(degree: number): number {
  return 32 - Math.clz32(degree - 1);
}

/** The body of one node's record, unpacked: the edge by which each of its rows leaves, as runs of equal edges. */
export class Runs {
  rows: number = 0;
  /** The nodes that the edges lead to, in no order. `NO_NODE` is one if a path ends here. */
  targets: Int32Array = new Int32Array(16);
  degree: number = 0;
  edges: Int32Array = new Int32Array(64);
  lengths: Int32Array = new Int32Array(64);
  count: number = 0;

  clear(): void {
    this.rows = this.degree = this.count = 0;
  }

  /** Adds an edge and returns its number. */
  addTarget(target: number): number {
    if (this.degree === this.targets.length) this.targets = withRoom(this.targets, this.degree + 1);
    this.targets[this.degree] = target;
    return this.degree++;
  }

  append(edge: number, length: number): void {
    const { count } = this;
    this.rows += length;
    if (count > 0 && this.edges[count - 1] === edge) {
      this.lengths[count - 1] += length;
      return;
    }
    if (count === this.edges.length) {
      this.edges = withRoom(this.edges, count + 1);
      this.lengths = withRoom(this.lengths, count + 1);
    }
    this.edges[count] = edge;
    this.lengths[count] = length;
    this.count = count + 1;
  }

  /** At most how many numbers `write` writes: a run too long for a code of 31 bits takes several. */
  get maxCodes(): number {
    return this.count + (this.rows >>> (31 - edgeBits(this.degree)));
  }

  /** One edge needs no runs. Otherwise each is `(length - 1) << edgeBits | edge`. */
  write(writer: ByteWriter): void {
    if (this.degree === 1) return;
    const { edges, lengths, count } = this;
    const bits = edgeBits(this.degree);
    const longest = 1 << (31 - bits);
    for (let run = 0; run < count; run++) {
      let length = lengths[run];
      for (; length > longest; length -= longest) writer.number(((longest - 1) << bits) | edges[run]);
      writer.number(((length - 1) << bits) | edges[run]);
    }
  }

  /** Reads the runs of `rows` rows, once the targets have been added. */
  read(reader: ByteReader, rows: number): void {
    if (this.degree === 1) return this.append(0, rows);
    const bits = edgeBits(this.degree);
    while (this.rows < rows) {
      const code = reader.number();
      this.append(code & ((1 << bits) - 1), (code >>> bits) + 1);
    }
  }
}
