import { LINE_FEED, TAB } from '../../io/input.js';
import type { Contigs } from '../../map/project/reference.js';
import { asView } from '../../memory/arrays.js';
import { SPELLING } from '../../text/letter-packer.js';
import { putBytes, putNumber, putSigned } from '../output/output-buffer.js';
import { letterWindow, nextUnknown, putQualities, type Encoder, type Fields } from './encoder.js';
import { Flag } from './fields.js';

const ABSENT: number = 0x2a;
const SAME: number = 0x3d;
const UNKNOWN: number = 0x4e;

function putByteAndTab(view: DataView, at: number, byte: number): number {
  view.setUint16(at, byte | (TAB << 8), true);
  return at + 2;
}

function putTab(view: DataView, at: number): number {
  view.setUint8(at, TAB);
  return at + 1;
}

/** It may touch 15 bytes after the letters. */
function putLetters(view: DataView, at: number, fields: Fields, isReverse: boolean): number {
  const { length } = fields;
  for (let done = 0; done < length; done += 16) {
    const window = letterWindow(fields, isReverse, done);
    view.setInt32(at + done, SPELLING[window & 0xff], true);
    view.setInt32(at + done + 4, SPELLING[(window >>> 8) & 0xff], true);
    view.setInt32(at + done + 8, SPELLING[(window >>> 16) & 0xff], true);
    view.setInt32(at + done + 12, SPELLING[window >>> 24], true);
  }
  for (let i = nextUnknown(fields, 0); i < length; i = nextUnknown(fields, i + 1))
    view.setUint8(at + (isReverse ? length - 1 - i : i), UNKNOWN);
  return at + length;
}

/** Every field ends in a tab, and the last tab becomes the line's end. */
export class SamEncoder implements Encoder {
  readonly textEnd: number = TAB;
  private readonly names: DataView;
  private readonly nameStarts: Uint32Array;

  constructor({ names, nameStarts }: Contigs) {
    this.names = asView(names);
    this.nameStarts = nameStarts;
  }

  putFields(view: DataView, from: number, fields: Fields): number {
    const { contig, mateContig, steps, qualities, length } = fields;
    const isReverse = (fields.flag & Flag.Reversed) !== 0;
    let at = putTab(view, putBytes(view, from, fields.name, fields.nameStart, fields.nameEnd));
    at = this.putContig(view, putNumber(view, at, fields.flag), contig);
    at = putNumber(view, putNumber(view, at, fields.position + 1), fields.quality);
    at = steps.count > 0 ? putTab(view, steps.putText(view, at)) : putByteAndTab(view, at, ABSENT);
    at = mateContig === contig && contig >= 0 ? putByteAndTab(view, at, SAME) : this.putContig(view, at, mateContig);
    at = putSigned(view, putNumber(view, at, fields.matePosition + 1), fields.templateLength);
    at = length > 0 ? putTab(view, putLetters(view, at, fields, isReverse)) : putByteAndTab(view, at, ABSENT);
    if (!qualities || length === 0) return putByteAndTab(view, at, ABSENT);
    return putTab(view, putQualities(view, at, fields, qualities, isReverse, 0));
  }

  putInteger(view: DataView, at: number, name: number, value: number): number {
    view.setInt32(at, name | 0x693a0000, true); // ":i"
    view.setUint8(at + 4, 0x3a);
    return putSigned(view, at + 5, value);
  }

  beginText(view: DataView, at: number, name: number): number {
    view.setInt32(at, name | 0x5a3a0000, true); // ":Z"
    view.setUint8(at + 4, 0x3a);
    return at + 5;
  }

  finish(view: DataView, _start: number, at: number): number {
    view.setUint8(at - 1, LINE_FEED);
    return at;
  }

  private putContig(view: DataView, at: number, contig: number): number {
    if (contig < 0) return putByteAndTab(view, at, ABSENT);
    return putTab(view, putBytes(view, at, this.names, this.nameStarts[contig], this.nameStarts[contig + 1]));
  }
}
