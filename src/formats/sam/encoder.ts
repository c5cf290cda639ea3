import {
  knownFrom,
  reverseComplementWindow,
  windowBefore,
  windowFrom,
  type PackedLetters,
} from '../../text/letters.js';
import { asView } from '../../memory/arrays.js';
import { Steps } from './alignment-text.js';

const NOTHING: DataView = asView(new Uint8Array(0));

/** The eleven fields that every record has. One object is filled again for each. */
export class Fields {
  /** The name is `name[nameStart, nameEnd)`, which is not empty. */
  name: DataView = NOTHING;
  nameStart: number = 0;
  nameEnd: number = 0;
  flag: number = 0;
  /** Contigs and positions count from 0, and are -1 where there is none. */
  contig: number = -1;
  position: number = -1;
  referenceLetters: number = 0;
  quality: number = 0;
  readonly steps: Steps = new Steps();
  mateContig: number = -1;
  matePosition: number = -1;
  templateLength: number = 0;
  /** The read as it was sequenced: `length` letters from `lettersAt`, and as many qualities in FASTQ's code if it has any. */
  letters!: PackedLetters;
  lettersAt: number = 0;
  length: number = 0;
  qualities: DataView | undefined = undefined;
  qualitiesAt: number = 0;
}

/** A tag's two characters, as a little-endian number. */
export function tagName(name: string): number {
  return name.charCodeAt(0) | (name.charCodeAt(1) << 8);
}

/** Writes records as SAM or as BAM. Each method takes where to write, and returns where it ended. */
export interface Encoder {
  putFields(view: DataView, at: number, fields: Fields): number;
  putInteger(view: DataView, at: number, name: number, value: number): number;
  /** The value follows, and then `textEnd`. */
  beginText(view: DataView, at: number, name: number): number;
  readonly textEnd: number;
  /** Ends the record that began at `start`. */
  finish(view: DataView, start: number, at: number, fields: Fields): number;
}

/** The 16 letters from `done` on, of the read or of its reverse complement. An `N` shows as some other letter. */
export function letterWindow({ letters, lettersAt, length }: Fields, isReverse: boolean, done: number): number {
  return isReverse
    ? reverseComplementWindow(windowBefore(letters.words, lettersAt + length - done))
    : windowFrom(letters.words, lettersAt + done);
}

/** Where the read's first `N` from `from` on is, or its length. */
export function nextUnknown({ letters, lettersAt, length }: Fields, from: number): number {
  return from + knownFrom(letters.unknown, lettersAt + from, length - from);
}

/** Copies the qualities, turned if asked, and takes `lowering` from each. */
export function putQualities(
  view: DataView,
  at: number,
  { qualitiesAt: from, length }: Fields,
  qualities: DataView,
  isReverse: boolean,
  lowering: number,
): number {
  const lowerings = lowering * 0x01010101;
  let done = 0;
  if (isReverse) {
    for (; done + 4 <= length; done += 4)
      view.setInt32(at + done, qualities.getInt32(from + length - 4 - done, false) - lowerings, true);
  } else
    for (; done + 4 <= length; done += 4)
      view.setInt32(at + done, qualities.getInt32(from + done, true) - lowerings, true);
  for (; done < length; done++)
    view.setUint8(at + done, qualities.getUint8(from + (isReverse ? length - 1 - done : done)) - lowering);
  return at + length;
}
