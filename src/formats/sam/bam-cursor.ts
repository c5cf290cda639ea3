import { InputError } from '../../errors.js';
import type { Input } from '../../io/input.js';
import { asView } from '../../memory/arrays.js';
import { ReadGroupLines } from './sam-cursor.js';
import { CODE_COMPLEMENTS, CODE_LETTERS, Found, RecordCursor } from './cursor.js';
import { BamField, LONG_CIGAR_TAG, LOWEST_QUALITY, NO_QUALITY, Step } from './fields.js';

const HIGHEST_QUALITY: number = 0x7e;
const OPERATION_BITS: number = 0xf;
const SKIPPED_BYTES: number = 1 << 16;
/** So many sound records in a row are taken for a sign that the first is a real one. */
const CONVINCING_RECORDS: number = 4;
/** Longer records are so few that they need no shortcut. */
const GUESSED_BYTES: number = 1 << 14;
const RECORDS_NEAR_END: number = 16;

/** The two letters that each byte holds, as a little-endian pair. */
function pairsOf(letters: string, isSwapped: boolean): Uint16Array {
  return Uint16Array.from({ length: 256 }, (_, byte) => {
    const [high, low] = [letters.charCodeAt(byte >> 4), letters.charCodeAt(byte & 15)];
    return isSwapped ? low | (high << 8) : high | (low << 8);
  });
}
const FORWARD_PAIRS: Uint16Array = pairsOf(CODE_LETTERS, false);
const REVERSE_PAIRS: Uint16Array = pairsOf(CODE_COMPLEMENTS, true);

export class BamCursor extends RecordCursor {
  private readonly view: DataView;

  constructor(text: Buffer) {
    super(text);
    this.view = asView(text);
  }

  moveTo(at: number): Found {
    const { text, view } = this;
    if (at + BamField.Name > text.length) return Found.Part;
    const end = at + 4 + view.getInt32(at + BamField.Size, true);
    const nameEnd = at + BamField.Name + text[at + BamField.NameBytes] - 1;
    const lettersStart = nameEnd + 1 + 4 * view.getUint16(at + BamField.CigarSteps, true);
    const letterCount = view.getInt32(at + BamField.Letters, true);
    const qualityStart = lettersStart + ((letterCount + 1) >>> 1);
    if (letterCount < 0 || nameEnd < at + BamField.Name || qualityStart + letterCount > end) {
      return this.damage('its fields do not fit its size');
    }
    if (
      view.getInt32(at + BamField.Reference, true) < -1 ||
      view.getInt32(at + BamField.Position, true) < -1 ||
      view.getInt32(at + BamField.MateReference, true) < -1 ||
      view.getInt32(at + BamField.MatePosition, true) < -1
    ) {
      return this.damage('it has a negative reference or position');
    }
    if (nameEnd < text.length && text[nameEnd] !== 0) return this.damage('its name has no end');
    if (end > text.length) return Found.Part;
    this.end = end;
    this.flag = view.getUint16(at + BamField.Flag, true);
    this.nameStart = at + BamField.Name;
    this.nameEnd = nameEnd;
    this.lettersStart = lettersStart;
    this.letterCount = letterCount;
    this.lacksQuality = letterCount > 0 && text[qualityStart] === NO_QUALITY;
    this.tagsStart = qualityStart + letterCount;
    this.tagsEnd = end;
    return Found.Record;
  }

  isHardClipped(): boolean {
    const { text, view, lettersStart, letterCount, tagsStart } = this;
    const cigarStart = this.nameEnd + 1;
    if (lettersStart - cigarStart !== 8 || view.getUint32(cigarStart, true) !== 16 * letterCount + Step.SoftClip) {
      return this.hasHardClip(cigarStart, lettersStart);
    }
    // Two steps that clip the whole read stand in for more than 65,535, which are in a tag.
    const tag = text.subarray(tagsStart, this.end - 4).indexOf(LONG_CIGAR_TAG);
    if (tag < 0) return this.hasHardClip(cigarStart, lettersStart);
    const stepsStart = tagsStart + tag + LONG_CIGAR_TAG.length + 4;
    return this.hasHardClip(stepsStart, Math.min(this.end, stepsStart + 4 * view.getUint32(stepsStart - 4, true)));
  }

  spell(from: number, count: number, isReversed: boolean, target: DataView, at: number): number {
    const { text } = this;
    const pairs = count >> 1;
    if (isReversed) {
      for (let i = 0, to = at + count - 2; i < pairs; i++, to -= 2)
        target.setUint16(to, REVERSE_PAIRS[text[from + i]], true);
      if (count & 1) target.setUint8(at, REVERSE_PAIRS[text[from + pairs]] >> 8);
    } else {
      for (let i = 0, to = at; i < pairs; i++, to += 2) target.setUint16(to, FORWARD_PAIRS[text[from + i]], true);
      if (count & 1) target.setUint8(at + count - 1, FORWARD_PAIRS[text[from + pairs]] & 0xff);
    }
    return -1;
  }

  spellQualities(from: number, count: number, isReversed: boolean, target: DataView, at: number): number {
    const { text, view } = this;
    const start = from + ((count + 1) >>> 1);
    let i = 0;
    for (; i + 4 <= count; i += 4) {
      const word = view.getInt32(start + i, true);
      // A value that FASTQ cannot write has or gets its top bit.
      if ((word | (word + 0x22222222)) & 0x80808080) break;
      target.setInt32(isReversed ? at + count - 4 - i : at + i, word + 0x21212121, !isReversed);
    }
    for (; i < count; i++) {
      target.setUint8(
        isReversed ? at + count - 1 - i : at + i,
        Math.min(HIGHEST_QUALITY, text[start + i] + LOWEST_QUALITY),
      );
    }
    return -1;
  }

  /** Only the first and the last of the steps in `[from, to)` can be one. */
  private hasHardClip(from: number, to: number): boolean {
    const { text } = this;
    return (
      from < to &&
      ((text[from] & OPERATION_BITS) === Step.HardClip || (text[to - 4] & OPERATION_BITS) === Step.HardClip)
    );
  }

  private damage(detail: string): Found {
    this.fault = `the BAM record is damaged (${detail}); copy or make the file again`;
    return Found.Damage;
  }
}

/** If a record begins at `first`, then so does one at `late`, near the text's end. */
export interface Shortcut {
  readonly first: number;
  readonly late: number;
}

/**
 * Only the record before tells where a BAM record begins. So a thread that holds a raw chunk from the middle of a file
 * guesses its first record, and follows the records from there. The guess is checked before it is used, and only saves
 * time. O(records).
 */
export function findShortcut(text: Buffer): Shortcut | undefined {
  const cursor = new BamCursor(text);
  const starts = new Uint32Array(RECORDS_NEAR_END);
  for (let first = 0; first < Math.min(text.length, GUESSED_BYTES); first++) {
    let count = 0;
    for (let at = first; cursor.moveTo(at) === Found.Record; at = cursor.end) starts[count++ % starts.length] = at;
    if (count >= CONVINCING_RECORDS)
      return { first, late: count > starts.length ? starts[count % starts.length] : first };
  }
  return undefined;
}

/** Reads past the header: its text, and the names and lengths of the references. Returns the text's `@RG` lines. */
export async function readBamHeader(input: Input): Promise<string[]> {
  const groups = new ReadGroupLines();
  const scratch = Buffer.alloc(SKIPPED_BYTES);
  const fail = (state: string): never => {
    throw new InputError(`the BAM header, before record 1, is ${state}; copy or make the file again`, input.name);
  };
  const read = async (count: number, take?: (bytes: Buffer) => void): Promise<void> => {
    for (let done = 0; done < count;) {
      const at = done % SKIPPED_BYTES;
      const length = (await input.read(scratch.subarray(at, at + count - done))) || fail('cut short');
      take?.(scratch.subarray(at, at + length));
      done += length;
    }
  };
  const readCount = async (least: number): Promise<number> => {
    await read(4);
    return scratch.readInt32LE(0) >= least ? scratch.readInt32LE(0) : fail('damaged');
  };
  await read(4);
  await read(await readCount(0), (bytes) => groups.add(bytes));
  for (let references = await readCount(0); references > 0; references--) await read((await readCount(1)) + 4);
  return groups.finish();
}
