// What SAM and BAM alike write of an alignment as text: the CIGAR, and the value of `MD`.
import { lengthOf, Operation, operationOf } from '../../map/cigar.js';
import type { Projection } from '../../map/project/projection.js';
import { ALPHABET, letterAt, type PackedLetters } from '../../text/letters.js';
import { NUMBER_ROOM, putNumber } from '../output/output-buffer.js';
import { Step, STEP_LETTERS } from './fields.js';

const CARET: number = 0x5e;

/** A projection's CIGAR as BAM has it: with clips, and with `M` for both `=` and `X`. Each object is filled again and again. */
export class Steps {
  count: number = 0;
  items: Uint32Array = new Uint32Array(64);

  /** With no projection there are none. */
  fill(projection: Projection | undefined, readLength: number): void {
    this.count = 0;
    if (!projection) return;
    const { cigar, start, end, isReverse } = projection;
    if (cigar.length + 2 > this.items.length) this.items = new Uint32Array(2 * cigar.length);
    this.add(Step.SoftClip, isReverse ? readLength - end : start);
    let aligned = 0;
    for (let i = 0; i < cigar.length; i++) {
      const operation = operationOf(cigar[i]);
      if (operation < Operation.Insertion) aligned += lengthOf(cigar[i]);
      else {
        this.add(Step.Aligned, aligned);
        this.add(operation === Operation.Insertion ? Step.Insertion : Step.Deletion, lengthOf(cigar[i]));
        aligned = 0;
      }
    }
    this.add(Step.Aligned, aligned);
    this.add(Step.SoftClip, isReverse ? start : readLength - end);
  }

  /** Writes no tab after them. */
  putText(view: DataView, from: number): number {
    let at = from;
    for (let i = 0; i < this.count; i++) {
      at = putNumber(view, at, this.items[i] >>> 4);
      view.setUint8(at - 1, STEP_LETTERS.charCodeAt(this.items[i] & 15));
    }
    return at;
  }

  private add(step: Step, length: number): void {
    if (length > 0) this.items[this.count++] = (length << 4) | step;
  }
}

/** The most bytes of a projection's CIGAR, in either encoding. */
export function cigarRoom({ cigar }: Projection): number {
  return NUMBER_ROOM * (cigar.length + 2);
}

export function differencesRoom(projection: Projection): number {
  return cigarRoom(projection) + 2 * projection.edits;
}

/** Writes the value of `MD`, and a tab. */
export function putDifferences(
  view: DataView,
  from: number,
  { cigar, locus }: Projection,
  reference: PackedLetters,
): number {
  let at = from;
  let matched = 0;
  for (let i = 0, position = locus; i < cigar.length; i++) {
    const operation = operationOf(cigar[i]);
    const length = lengthOf(cigar[i]);
    if (operation === Operation.Insertion) continue;
    if (operation === Operation.Match) matched += length;
    else {
      for (let done = 0; done < length; done++) {
        if (operation === Operation.Mismatch || done === 0) at = putNumber(view, at, matched) - 1;
        if (operation === Operation.Deletion && done === 0) view.setUint8(at++, CARET);
        view.setUint8(at++, ALPHABET.charCodeAt(letterAt(reference, position + done)));
        matched = 0;
      }
    }
    position += length;
  }
  return putNumber(view, at, matched);
}
