import { NumberList, withRoom } from '../../memory/arrays.js';

const MAX_DIGITS: number = 9;

/**
 * A fast path for `P` lines, which are most of a pangenome's file: where segments are named by small numbers, as they
 * nearly always are, a step is resolved by an array and not by hashing its name.
 */
export class NumberedSteps {
  /** The nodes that the last `scan` resolved. */
  readonly nodes: NumberList = new NumberList();
  /** For each number, its forward node plus one, or 0. */
  private nodeOfNumber: Int32Array = new Int32Array(1024);
  private count: number = 0;

  /** Notes a segment if its name is a number, without leading zeros, that keeps the array dense. */
  addSegment(bytes: Uint8Array, start: number, end: number, node: number): void {
    if (end - start > MAX_DIGITS || (bytes[start] === 0x30 && end - start > 1)) return;
    let number = 0;
    for (let at = start; at < end; at++) {
      if (bytes[at] < 0x30 || bytes[at] > 0x39) return;
      number = 10 * number + bytes[at] - 0x30;
    }
    if (number > 4 * ++this.count + 1024) return;
    this.nodeOfNumber = withRoom(this.nodeOfNumber, number + 1);
    this.nodeOfNumber[number] = node + 1;
  }

  /** Resolves steps of the form `12+,` from `start` on, and returns where the first other one, or the last, begins. */
  scan(bytes: Uint8Array, start: number, end: number): number {
    const { nodeOfNumber, nodes } = this;
    nodes.length = 0;
    const items = nodes.extend(Math.min(4096, end - start));
    const room = nodes.length;
    nodes.length = 0;
    let step = start;
    for (let at = start, number = 0; at < end - 2 && nodes.length < room; at++) {
      const byte = bytes[at];
      const digits = at - step;
      if (byte >= 0x30 && byte <= 0x39) {
        if (digits === MAX_DIGITS || (digits > 0 && number === 0)) break;
        number = 10 * number + byte - 0x30;
        continue;
      }
      const isStep = (byte === 0x2b || byte === 0x2d) && bytes[at + 1] === 0x2c && digits > 0;
      if (!isStep || number >= nodeOfNumber.length || nodeOfNumber[number] === 0) break;
      items[nodes.length++] = nodeOfNumber[number] - 1 + ((byte - 0x2b) >> 1);
      step = ++at + 1;
      number = 0;
    }
    return step;
  }
}
