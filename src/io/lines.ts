import { InputError } from '../errors.js';
import { asBuffer, asView, localArray } from '../memory/arrays.js';
import { atLine, CARRIAGE_RETURN, isBlank, LINE_FEED, MAX_LINE_BYTES, type Input } from './input.js';

/** A line without the white space around it: `bytes[start, end)`. The object is reused for the next line. */
export interface Line {
  bytes: Buffer;
  /** The same memory as `bytes`. */
  view: DataView;
  start: number;
  end: number;
  /** Counted from 1. */
  number: number;
  /** Whether the input ends with no line feed after it. */
  isUnended: boolean;
}

const FIRST_BUFFER_BYTES: number = 1 << 20;
const SHORT_LINE: number = 100;

export function countLineFeeds(bytes: Buffer): number {
  let count = 0;
  for (let at = 0; (at = bytes.indexOf(LINE_FEED, at) + 1) > 0;) count++;
  return count;
}

/** Visits the lines of `line.bytes[0, end)`, which holds whole ones. A lone CR ends a line too. */
function visitLines(line: Line, end: number, visit: (line: Line) => void): void {
  const bytes = line.bytes.subarray(0, end);
  // A plain array's search is the quicker to start, and a Buffer's the quicker to go far. Long lines come together.
  const plain = new Uint8Array(bytes.buffer, bytes.byteOffset, end);
  const orEnd = (at: number): number => (at < 0 ? end : at);
  let nextReturn = -1;
  let nextFeed = -1;
  let lastLength = end;
  for (let start = 0; start < end;) {
    if (nextReturn < start) nextReturn = orEnd(bytes.indexOf(CARRIAGE_RETURN, start));
    if (nextFeed < start) {
      nextFeed = orEnd(lastLength > SHORT_LINE ? bytes.indexOf(LINE_FEED, start) : plain.indexOf(LINE_FEED, start));
      lastLength = nextFeed - start;
    }
    let stop = Math.min(nextReturn, nextFeed);
    const next = (stop + 1 === nextFeed ? nextFeed : stop) + 1;
    while (stop > start && isBlank(bytes[stop - 1])) stop--;
    while (start < stop && isBlank(bytes[start])) start++;
    line.number++;
    if (stop > start) {
      line.start = start;
      line.end = stop;
      visit(line);
    }
    start = next;
  }
}

/** As `forEachLine`, but pauses after each block of lines, for a caller that has output to pass on. */
export async function* visitBlocks(input: Input, visit: (line: Line) => void): AsyncGenerator<void> {
  const bytes = Buffer.allocUnsafe(FIRST_BUFFER_BYTES);
  const line: Line = { bytes, view: asView(bytes), start: 0, end: 0, number: 0, isUnended: false };
  // line.bytes[0, held) is the start of a line whose end has not been read.
  let held = 0;
  for (;;) {
    if (held === line.bytes.length) {
      if (held === MAX_LINE_BYTES) {
        const reason = `the line is longer than the limit of ${MAX_LINE_BYTES} bytes; wrap or split its sequence`;
        throw new InputError(reason, input.name, line.number + 1);
      }
      const grown = asBuffer(localArray(Uint8Array, Math.min(2 * held, MAX_LINE_BYTES)));
      grown.set(line.bytes);
      line.bytes = grown;
      line.view = asView(grown);
    }
    const count = await input.read(line.bytes.subarray(held)).catch((error: unknown) => {
      throw atLine(error, line.number + 1);
    });
    line.isUnended = count === 0;
    if (count === 0) return visitLines(line, held, visit);
    const lastFeed = line.bytes.subarray(held, held + count).lastIndexOf(LINE_FEED);
    const whole = lastFeed < 0 ? 0 : held + lastFeed + 1;
    held += count;
    if (whole === 0) continue;
    visitLines(line, whole, visit);
    line.bytes.copyWithin(0, whole, held);
    held -= whole;
    yield;
  }
}

/** Calls `visit` with every line that is not blank. Memory is bounded by the longest line. */
export async function forEachLine(input: Input, visit: (line: Line) => void): Promise<void> {
  const blocks = visitBlocks(input, visit);
  while (!(await blocks.next()).done);
}
