import { putBytes, putText } from '../output/output-buffer.js';
import { letterWindow, nextUnknown, putQualities, type Encoder, type Fields } from './encoder.js';
import { BamField, Flag, LONG_CIGAR_TAG, LOWEST_QUALITY, NO_QUALITY, Step } from './fields.js';

const MOST_STEPS: number = 0xffff;
/** The types of tags: `C`, `i` and `Z`. */
const enum Type {
  Byte = 0x43,
  Integer = 0x69,
  Text = 0x5a,
}

/** BAM's two bytes, as a little-endian pair, for each packed byte of four letters. A letter's code there is one bit of four. */
const CODES: Uint16Array = Uint16Array.from({ length: 256 }, (_, packed) =>
  [4, 0, 12, 8].reduce((bits, shift, i) => bits | ((1 << ((packed >> (2 * i)) & 3)) << shift), 0),
);

/** The smallest bin of a BAI index that holds `[start, end)` (section 5.3). Beyond 2^29 no reader uses it. */
function binOf(start: number, end: number): number {
  for (let shift = 14; shift < 29; shift += 3)
    if (start >> shift === (end - 1) >> shift) return ((1 << (29 - shift)) - 1) / 7 + (start >> shift);
  return 0;
}

/** It may touch 7 bytes after the letters. */
function putLetters(view: DataView, at: number, fields: Fields, isReverse: boolean): number {
  const { length } = fields;
  for (let done = 0; done < length; done += 16) {
    const window = letterWindow(fields, isReverse, done);
    view.setInt32(at + (done >> 1), CODES[window & 0xff] | (CODES[(window >>> 8) & 0xff] << 16), true);
    view.setInt32(at + (done >> 1) + 4, CODES[(window >>> 16) & 0xff] | (CODES[window >>> 24] << 16), true);
  }
  for (let i = nextUnknown(fields, 0); i < length; i = nextUnknown(fields, i + 1)) {
    const place = isReverse ? length - 1 - i : i;
    view.setUint8(at + (place >> 1), view.getUint8(at + (place >> 1)) | (place & 1 ? 0x0f : 0xf0));
  }
  const end = at + ((length + 1) >> 1);
  if (length & 1) view.setUint8(end - 1, view.getUint8(end - 1) & 0xf0);
  return end;
}

function putSteps(view: DataView, at: number, steps: ArrayLike<number>, count: number): number {
  for (let i = 0; i < count; i++) view.setUint32(at + 4 * i, steps[i], true);
  return at + 4 * count;
}

export class BamEncoder implements Encoder {
  readonly textEnd: number = 0;

  putFields(view: DataView, start: number, fields: Fields): number {
    const { position, referenceLetters, steps, length, qualities } = fields;
    const isReverse = (fields.flag & Flag.Reversed) !== 0;
    const isLong = steps.count > MOST_STEPS;
    view.setInt32(start + BamField.Reference, fields.contig, true);
    view.setInt32(start + BamField.Position, position, true);
    view.setUint8(start + BamField.NameBytes, fields.nameEnd - fields.nameStart + 1);
    view.setUint8(start + BamField.Quality, fields.quality);
    view.setUint16(start + BamField.Bin, binOf(position, position + Math.max(1, referenceLetters)), true);
    view.setUint16(start + BamField.CigarSteps, isLong ? 2 : steps.count, true);
    view.setUint16(start + BamField.Flag, fields.flag, true);
    view.setInt32(start + BamField.Letters, length, true);
    view.setInt32(start + BamField.MateReference, fields.mateContig, true);
    view.setInt32(start + BamField.MatePosition, fields.matePosition, true);
    view.setInt32(start + BamField.TemplateLength, fields.templateLength, true);
    let at = putBytes(view, start + BamField.Name, fields.name, fields.nameStart, fields.nameEnd);
    view.setUint8(at++, 0);
    // Two steps that span the read and its place stand in for a CIGAR that only a tag can hold.
    if (isLong) at = putSteps(view, at, [16 * length + Step.SoftClip, 16 * referenceLetters + Step.Skip], 2);
    else at = putSteps(view, at, steps.items, steps.count);
    at = putLetters(view, at, fields, isReverse);
    if (qualities) return putQualities(view, at, fields, qualities, isReverse, LOWEST_QUALITY);
    for (let i = 0; i < length; i++) view.setUint8(at + i, NO_QUALITY);
    return at + length;
  }

  putInteger(view: DataView, at: number, name: number, value: number): number {
    const isByte = value >= 0 && value <= 0xff;
    view.setInt32(at, name | ((isByte ? Type.Byte : Type.Integer) << 16), true);
    view.setInt32(at + 3, value, true);
    return at + (isByte ? 4 : 7);
  }

  beginText(view: DataView, at: number, name: number): number {
    view.setInt32(at, name | (Type.Text << 16), true);
    return at + 3;
  }

  finish(view: DataView, start: number, from: number, { steps }: Fields): number {
    let at = from;
    if (steps.count > MOST_STEPS) {
      at = putText(view, at, LONG_CIGAR_TAG);
      view.setUint32(at, steps.count, true);
      at = putSteps(view, at + 4, steps.items, steps.count);
    }
    view.setInt32(start + BamField.Size, at - start - 4, true);
    return at;
  }
}
