import { NUMBER_ROOM, putNumber, type OutputBuffer } from './output-buffer.js';

/** A longer line is written afresh each time. */
const MOST_BYTES: number = 256;
/** The columns of GAF before the match's two offsets on its walk. */
const COLUMNS_BEFORE: number = 7;
/** Learning a line costs about as much as writing two, so a run must first be this long. */
const SHORTEST_RUN: number = 4;

/** Up to 7 more bytes are overwritten. */
function putWords(view: DataView, at: number, words: Int32Array, bytes: number): number {
  for (let word = 0, next = at; next < at + bytes; word += 2, next += 8) {
    view.setInt32(next, words[word], true);
    view.setInt32(next + 4, words[word + 1], true);
  }
  return at + bytes;
}

function afterColumns(view: DataView, from: number, columns: number): number {
  let at = from;
  for (let passed = 0; passed < columns; at++) if (view.getUint8(at) === 9) passed++;
  return at;
}

/** The GAF lines of a repeat's copies in one node differ only in their two offsets. This copies the rest from an earlier one. */
export class CopyLines {
  /** The interval and node that the last `run` lines had. */
  private start: number = 0;
  private end: number = 0;
  private node: number = 0;
  private run: number = 0;
  /** The bytes before and after the offsets. There are none until they are learnt. */
  private readonly head: Int32Array = new Int32Array(MOST_BYTES / 4);
  private readonly tail: Int32Array = new Int32Array(MOST_BYTES / 4);
  private headBytes: number = 0;
  private tailBytes: number = 0;

  /** Must be told of every line, with `isAlike` false for a query's first and for a walk of several nodes. True if `put` can write it. */
  next(start: number, end: number, node: number, isAlike: boolean): boolean {
    if (isAlike && node === this.node && start === this.start && end === this.end) {
      this.run++;
      return this.headBytes > 0;
    }
    this.start = start;
    this.end = end;
    this.node = node;
    this.run = this.headBytes = 0;
    return false;
  }

  /** Takes that line, `view[from, to)`, if it was written afresh. There must be 3 bytes to spare after it. */
  learn(view: DataView, from: number, to: number): void {
    if (this.run !== SHORTEST_RUN || to - from > MOST_BYTES) return;
    const offsets = afterColumns(view, from, COLUMNS_BEFORE);
    const tail = afterColumns(view, offsets, 2);
    this.headBytes = offsets - from;
    this.tailBytes = to - tail;
    for (let at = 0; at < this.headBytes; at += 4) this.head[at >> 2] = view.getInt32(from + at, true);
    for (let at = 0; at < this.tailBytes; at += 4) this.tail[at >> 2] = view.getInt32(tail + at, true);
  }

  put(output: OutputBuffer, offset: number): void {
    const { headBytes, tailBytes } = this;
    output.reserve(headBytes + tailBytes + 3 * NUMBER_ROOM);
    const { view } = output;
    let at = putWords(view, output.used, this.head, headBytes);
    at = putNumber(view, putNumber(view, at, offset), offset + this.end - this.start);
    output.used = putWords(view, at, this.tail, tailBytes);
  }
}
