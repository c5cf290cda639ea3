import { CARRIAGE_RETURN, isBlank, LINE_FEED } from '../../io/input.js';
import { asBuffer, asView, copyBytes } from '../../memory/arrays.js';
import { isByteOrderMark } from '../reads/fastx-cursor.js';
import { isSamOrBam } from '../reads/read-format.js';
import type { ReadBatch } from '../reads/read-parser.js';
import type { ReadRecords } from '../reads/read-records.js';
import { putBytes, putText, type OutputBuffer } from './output-buffer.js';

/** Fewer bytes are not worth a call of Node's copy. */
const LEAST_NATIVE_BYTES: number = 256;
/** A chromosome goes out in parts, so that it needs no space of its own. */
const MOST_COPIED_BYTES: number = 1 << 16;

/** Writes a batch's records to one output with the bytes that they had. Those that were adjacent are copied in one go. */
export class ReadCopier {
  private batch!: ReadBatch;
  private records!: ReadRecords;
  private text: Buffer = Buffer.alloc(0);
  private view: DataView = asView(this.text);
  /** The output's space, in both forms. */
  private target: { readonly view: DataView; readonly bytes: Buffer } | undefined;
  /** The text that is due, but not yet copied. */
  private from: number = 0;
  private to: number = 0;

  /** An output that `holdsOneMate` gets the reads of SAM and BAM without `/1` and `/2`, as from `samtools fastq -1 -2`. */
  constructor(
    private readonly output: OutputBuffer,
    private readonly holdsOneMate: boolean,
  ) {}

  /** The batch must have its records. */
  load(batch: ReadBatch): void {
    this.batch = batch;
    this.records = batch.records as ReadRecords;
    this.text = asBuffer(batch.text);
    this.view = asView(batch.text);
  }

  add(read: number): void {
    const { records, text } = this;
    const { names, starts } = this.batch;
    let start = records.start(read);
    if (this.holdsOneMate && isSamOrBam(records.format)) {
      this.append(start, names[2 * read + 1]);
      start = records.nameEnd(read);
    }
    let end = records.end(read);
    if (text[end - 1] !== LINE_FEED) end = this.endOfLastLine(start, end);
    this.append(start, end);
    if (text[end - 1] !== LINE_FEED) this.put('\n');
    // An empty quality is a blank line, which the parser takes for no part of the record.
    if (starts[read + 1] === starts[read] && records.isFastq(read))
      this.put(text[end - 2] === CARRIAGE_RETURN ? '\r\n' : '\n');
  }

  /** Ends the batch. */
  flush(): void {
    const { output, text, to } = this;
    for (let from = this.from, end; from < to; from = end) {
      end = Math.min(to, from + MOST_COPIED_BYTES);
      output.reserve(end - from);
      const { view, used } = output;
      if (end - from < LEAST_NATIVE_BYTES) output.used = putBytes(view, used, this.view, from, end);
      else
        output.used += copyBytes(
          new Uint8Array(text.buffer, text.byteOffset + from, end - from),
          this.bytesOf(view),
          used,
        );
    }
    this.from = this.to = 0;
  }

  private bytesOf(view: DataView): Buffer {
    if (this.target?.view !== view)
      this.target = { view, bytes: Buffer.from(view.buffer, view.byteOffset, view.byteLength) };
    return this.target.bytes;
  }

  /** Leaves out what only stands before the next header on its line: blanks, or the byte-order mark of a file that was appended. */
  private endOfLastLine(start: number, end: number): number {
    const { text } = this;
    const line = Math.max(start, text.lastIndexOf(LINE_FEED, end - 1) + 1);
    let at = line;
    while (at < end && (isBlank(text[at]) || isByteOrderMark(text, at))) at += isBlank(text[at]) ? 1 : 3;
    return at < end || line === start ? end : line;
  }

  private append(from: number, to: number): void {
    if (from !== this.to) {
      this.flush();
      this.from = from;
    }
    this.to = to;
  }

  private put(text: string): void {
    const { output } = this;
    this.flush();
    output.reserve(text.length);
    output.used = putText(output.view, output.used, text);
  }
}
