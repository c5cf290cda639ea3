import { InputError } from '../../../errors.js';
import { loadKernel } from '../../../memory/kernel.js';
import { readRange } from '../../file-range.js';
import { findBlock } from './block-finder.js';
import {
  cursorAt,
  FIRST_PLACEHOLDER,
  Stage,
  Stop,
  TOO_FAR_BACK,
  type Cursor,
  type Draft,
  type DraftTask,
  type MemberEnd,
} from './draft.js';
import { fillTables, FIXED_LENGTHS, HeaderReader, type CodeLengths } from './huffman.js';
import { At, Halt, Size } from './layout.js';
import { memberHeaderSize } from './member-header.js';
import { peek, plainSymbols, type InflateSymbols } from './symbols.js';

const enum BlockType {
  Stored,
  FixedCodes,
  OwnCodes,
}

const TRAILER_BYTES: number = 8;

/** Nothing to go on, a reason to stop, or a fault in zlib's words. */
type Outcome = undefined | Stop | string;

/** Inflates gzip from any place into drafts, in a workspace of fixed size (see `layout.ts`). */
export class Drafter {
  private readonly inflateSymbols: InflateSymbols;
  private readonly cells: Int32Array;
  private readonly literalTable: Int32Array;
  private readonly distanceTable: Int32Array;
  private readonly output: Uint16Array;
  private readonly inputBytes: Uint8Array;
  private readonly input: DataView;
  private readonly headers: HeaderReader;
  private readonly placeholders: Uint16Array = new Uint16Array(Size.Window).map((_, at) => FIRST_PLACEHOLDER + at);
  /** What the tables were filled from. */
  private tabled: CodeLengths | undefined;

  private task!: DraftTask;
  private cursor!: Cursor;
  private memberEnds: MemberEnd[] = [];
  /** The letters that have been moved to the task's array. */
  private moved: number = 0;
  /** In `output`: the next letter, and the first of the member, or 0 if that lies further back. */
  private out: number = 0;
  private floor: number = 0;

  constructor(usesKernel: boolean = true) {
    const kernel = usesKernel ? loadKernel<{ inflateSymbols: InflateSymbols }>('symbols') : undefined;
    const memory = kernel?.reserve(At.End / 4).buffer ?? new ArrayBuffer(At.End);
    this.inflateSymbols = kernel?.functions.inflateSymbols ?? plainSymbols(memory);
    this.cells = new Int32Array(memory, 0, 2);
    this.literalTable = new Int32Array(memory, At.LiteralTable, Size.TableEntries);
    this.distanceTable = new Int32Array(memory, At.DistanceTable, Size.TableEntries);
    this.output = new Uint16Array(memory, At.Output, Size.Window + Size.Step + Size.Overrun);
    this.inputBytes = new Uint8Array(memory, At.Input, Size.MostInput + Size.InputPadding);
    this.input = new DataView(memory, At.Input);
    this.headers = new HeaderReader(this.input);
  }

  /** Nothing, if the task leaves the start to be found and none is. */
  draft(task: DraftTask): Draft | undefined {
    const { stored, from, stopBit } = task;
    this.load(stored);
    const startBit = from?.bit ?? findBlock(this.input, Math.min(stopBit, 8 * stored.length));
    if (startBit < 0) return undefined;
    this.task = task;
    this.cursor = from ? { ...from } : cursorAt(startBit, Stage.BlockHeader);
    this.memberEnds = [];
    this.output.set(this.placeholders);
    this.out = Size.Window;
    this.moved = this.floor = 0;
    let outcome: Outcome;
    while ((outcome = this.advance()) === undefined);
    this.moveOut(this.out - Size.Window);
    const { cursor: end, moved: length, memberEnds } = this;
    const why = typeof outcome === 'string' ? { stop: Stop.Fault, fault: outcome } : { stop: outcome };
    return { startBit, end, length, memberEnds, ...why };
  }

  private load(stored: DraftTask['stored']): void {
    const target = this.inputBytes.subarray(0, stored.length);
    if ('descriptor' in stored) {
      const { fault } = readRange(stored.descriptor, stored.position, target);
      if (fault !== undefined) throw new InputError(fault);
    } else target.set(stored);
    this.inputBytes.fill(0, stored.length, stored.length + Size.InputPadding);
  }

  private advance(): Outcome {
    // V8 copies to and from shared memory byte by byte, unless both sides are aligned alike. So whole steps are moved.
    if (this.out >= Size.Window + Size.Step) this.moveOut(Size.Step);
    const room = this.task.letters.length - this.moved - Size.Overrun;
    const outLimit = Size.Window + Math.min(Size.Step, room);
    if (this.out >= outLimit) return Stop.NoRoom;
    switch (this.cursor.stage) {
      case Stage.MemberHeader:
        return this.memberHeader();
      case Stage.BlockHeader:
        return this.blockHeader();
      case Stage.StoredBytes:
        return this.storedBytes(outLimit);
      case Stage.Symbols:
        return this.symbols(outLimit);
      case Stage.Trailer:
        return this.trailer();
      case Stage.Padding:
        return this.padding();
    }
  }

  /** Moves letters to the task's array, and keeps the last of them as the window. */
  private moveOut(count: number): void {
    this.task.letters.set(this.output.subarray(Size.Window, Size.Window + count), this.moved);
    this.output.copyWithin(0, count, this.out);
    this.moved += count;
    this.out -= count;
    this.floor = Math.max(0, this.floor - count);
  }

  /** The input from the next whole byte on. */
  private rest(): Uint8Array {
    return this.inputBytes.subarray((this.cursor.bit + 7) >> 3, this.task.stored.length);
  }

  private skipBytes(count: number, stage: Stage): undefined {
    this.cursor.bit = ((this.cursor.bit + 7) & ~7) + 8 * count;
    this.cursor.stage = stage;
  }

  private memberHeader(): Outcome {
    const rest = this.rest();
    if (rest[0] === 0) return this.skipBytes(0, Stage.Padding);
    const size = memberHeaderSize(rest);
    if (typeof size === 'string') return size;
    if (size === Infinity) return Stop.InputEnd;
    this.floor = this.out;
    return this.skipBytes(size, Stage.BlockHeader);
  }

  private blockHeader(): Outcome {
    const { cursor, input } = this;
    const endBit = 8 * this.task.stored.length;
    const opening = peek(input, cursor.bit);
    const type: BlockType = (opening >> 1) & 3;
    let bit = cursor.bit + 3;
    if (bit > endBit) return Stop.InputEnd;
    if (type === BlockType.Stored) {
      const at = (bit + 7) >> 3;
      if ((bit = 8 * (at + 4)) > endBit) return Stop.InputEnd;
      cursor.bytesLeft = input.getUint16(at, true);
      if ((cursor.bytesLeft ^ input.getUint16(at + 2, true)) !== 0xffff) return 'invalid stored block lengths';
    } else if (type === BlockType.FixedCodes) cursor.lengths = FIXED_LENGTHS;
    else if (type === BlockType.OwnCodes) {
      if (cursor.bit >= this.task.stopBit) return Stop.Block;
      const lengths = this.headers.read(bit);
      if ((bit = this.headers.bit) > endBit) return Stop.InputEnd;
      if (typeof lengths === 'string') return lengths;
      cursor.lengths = lengths;
    } else return 'invalid block type';
    cursor.bit = bit;
    cursor.isLastBlock = (opening & 1) === 1;
    cursor.stage = type === BlockType.Stored ? Stage.StoredBytes : Stage.Symbols;
    return undefined;
  }

  private endBlock(): undefined {
    this.cursor.stage = this.cursor.isLastBlock ? Stage.Trailer : Stage.BlockHeader;
    this.cursor.lengths = undefined;
  }

  private storedBytes(outLimit: number): Outcome {
    const { cursor } = this;
    if (cursor.bytesLeft === 0) return this.endBlock();
    const bytes = this.rest().subarray(0, Math.min(cursor.bytesLeft, outLimit - this.out));
    if (bytes.length === 0) return Stop.InputEnd;
    this.output.set(bytes, this.out);
    this.out += bytes.length;
    cursor.bytesLeft -= bytes.length;
    return this.skipBytes(bytes.length, Stage.StoredBytes);
  }

  private symbols(outLimit: number): Outcome {
    const { cursor, cells } = this;
    // A symbol is begun only if it must end inside the input. In a whole stream the trailer leaves enough after the last.
    const bitLimit = 8 * this.task.stored.length - Size.LongestSymbolBits;
    if (cursor.bit >= bitLimit) return Stop.InputEnd;
    if (this.tabled !== cursor.lengths) {
      fillTables(this.literalTable, this.distanceTable, (this.tabled = cursor.lengths as CodeLengths));
    }
    cells[At.Bit >> 2] = cursor.bit;
    cells[At.Out >> 2] = this.out;
    const halt = this.inflateSymbols(bitLimit, outLimit, this.floor);
    cursor.bit = cells[At.Bit >> 2];
    this.out = cells[At.Out >> 2];
    if (halt === Halt.Limit) return undefined;
    if (halt === Halt.BlockEnd) return this.endBlock();
    if (halt === Halt.TooFarBack) return TOO_FAR_BACK;
    return halt === Halt.InvalidLiteral ? 'invalid literal/length code' : 'invalid distance code';
  }

  private trailer(): Outcome {
    const at = (this.cursor.bit + 7) >> 3;
    if (at + TRAILER_BYTES > this.task.stored.length) return Stop.InputEnd;
    const [crc, size] = [this.input.getUint32(at, true), this.input.getUint32(at + 4, true)];
    this.memberEnds.push({ at: this.moved + this.out - Size.Window, crc, size });
    return this.skipBytes(TRAILER_BYTES, Stage.MemberHeader);
  }

  private padding(): Outcome {
    const rest = this.rest();
    if (rest.some((byte) => byte !== 0)) return 'zero bytes stand between its members';
    return this.skipBytes(rest.length, Stage.Padding) ?? Stop.InputEnd;
  }
}
