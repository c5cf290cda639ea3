import { crc32 } from '../../crc32.js';

const FIXED_BYTES: number = 10;
const DEFLATE: number = 8;

const enum Flag {
  HasCrc = 2,
  HasExtra = 4,
  HasName = 8,
  HasComment = 16,
  Reserved = 0xe0,
}

/**
 * The size of the gzip header (RFC 1952) that `bytes` begin with, or `Infinity` if they end inside it. A fault is given
 * in zlib's words.
 */
export function memberHeaderSize(bytes: Uint8Array): number | string {
  if (bytes.length >= 2 && (bytes[0] !== 0x1f || bytes[1] !== 0x8b)) return 'incorrect header check';
  if (bytes.length < 4) return Infinity;
  const flags = bytes[3];
  if (bytes[2] !== DEFLATE) return 'unknown compression method';
  if (flags & Flag.Reserved) return 'unknown header flags set';
  const twoBytes = (at: number): number => (at + 2 > bytes.length ? Infinity : bytes[at] + 256 * bytes[at + 1]);
  const pastZero = (at: number): number => bytes.indexOf(0, at) + 1 || Infinity;
  let size = FIXED_BYTES;
  if (flags & Flag.HasExtra) size += 2 + twoBytes(size);
  if (flags & Flag.HasName) size = pastZero(size);
  if (flags & Flag.HasComment) size = pastZero(size);
  if (flags & Flag.HasCrc) {
    if (twoBytes(size) === Infinity) return Infinity;
    if (twoBytes(size) !== (crc32(bytes.subarray(0, size)) & 0xffff)) return 'header crc mismatch';
    size += 2;
  }
  return size > bytes.length ? Infinity : size;
}
