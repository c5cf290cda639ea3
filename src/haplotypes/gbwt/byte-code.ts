// Numbers below 2^31 in groups of 7 bits, the lowest first; a byte's top bit says that another follows (LEB128).
import { withRoom } from '../../memory/arrays.js';

const MAX_NUMBER_BYTES: number = 5;

/** Where a path ends, or comes from before its first node. */
export const NO_NODE: number = -1;

export class ByteReader {
  bytes: Uint8Array = new Uint8Array(0);
  at: number = 0;

  number(): number {
    let byte = this.bytes[this.at++];
    if (byte < 128) return byte;
    let value = byte & 127;
    for (let shift = 7; byte >= 128; shift += 7) {
      byte = this.bytes[this.at++];
      value |= (byte & 127) << shift;
    }
    return value;
  }

  /** Reads what `ByteWriter.neighbour` wrote. */
  neighbour(node: number): number {
    const zigzag = this.number() - 1;
    return zigzag < 0 ? NO_NODE : node + ((zigzag >>> 1) ^ -(zigzag & 1));
  }
}

export class ByteWriter {
  bytes: Uint8Array = new Uint8Array(256);
  length: number = 0;

  /** Empties the writer and makes room for `count` numbers. */
  restart(count: number): void {
    this.length = 0;
    this.reserve(count);
  }

  /** Makes room for `count` more numbers. */
  reserve(count: number): void {
    const needed = this.length + MAX_NUMBER_BYTES * count;
    if (needed > this.bytes.length) this.bytes = withRoom(this.bytes, needed);
  }

  number(value: number): void {
    const { bytes } = this;
    let { length } = this;
    for (; value >= 128; value >>>= 7) bytes[length++] = value | 128;
    bytes[length] = value;
    this.length = length + 1;
  }

  /** A node by its difference from `node`, which is one byte for most edges. */
  neighbour(node: number, neighbour: number): void {
    const difference = neighbour - node;
    this.number(neighbour === NO_NODE ? 0 : 1 + ((difference << 1) ^ (difference >> 31)));
  }

  copyTo(target: Uint8Array, at: number): void {
    const { bytes, length } = this;
    if (length > 64) target.set(bytes.subarray(0, length), at);
    else for (let i = 0; i < length; i++) target[at + i] = bytes[i];
  }
}
