// SAM forbids some characters in names. Each is written as in a URL, so that names stay apart and can be restored.
import { hashName } from '../../graph/name-table.js';

export const LONGEST_READ_NAME: number = 254;

function percentCode(character: string): string {
  return `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
}

/** Takes and gives a character for each byte. */
export function legalContigName(name: string): string {
  return name.replace(/^[*=]|[^!-~]|["'(),<>[\\\]`{}]/g, percentCode);
}

/** A name that is too long ends in a hash of all of it. */
export function legalReadName(name: Buffer): Buffer {
  const legal = name.toString('latin1').replace(/[^!-?A-~]/g, percentCode);
  if (legal.length <= LONGEST_READ_NAME) return Buffer.from(legal, 'latin1');
  const hash = `~${hashName(name, 0, name.length).toString(16)}`;
  return Buffer.from(legal.slice(0, LONGEST_READ_NAME - hash.length) + hash, 'latin1');
}

/** Whether `text[from, to)` can stand as a read's name. It looks at four bytes at a time. */
export function isLegalReadName(text: DataView, from: number, to: number): boolean {
  if (to - from > LONGEST_READ_NAME) return false;
  let at = from;
  let faults = 0;
  for (; at + 4 <= to; at += 4) {
    const word = text.getInt32(at, true);
    // A byte gets its top bit from one of these if it is above "~", below "!", or "@".
    faults |= word | (word + 0x01010101) | (word - 0x21212121) | ((word ^ 0x40404040) - 0x01010101);
  }
  for (; at < to; at++) {
    const byte = text.getUint8(at);
    if (byte < 0x21 || byte > 0x7e || byte === 0x40) return false;
  }
  return (faults & 0x80808080) === 0;
}
