import { gunzipSync, gzipSync, type ZlibOptions } from 'node:zlib';
import { errorCode, errorMessage } from '../system-error.js';

/*
 * BGZF (section 4.1 of the SAM specification) is gzip in members of at most 64 kB, each with its size in its header.
 * So the blocks can be told apart without inflating them, and any thread can work on any of them.
 */
export const BGZF_HEADER_BYTES: number = 18;
export const MAX_BLOCK_BYTES: number = 1 << 16;
/** As in `bgzip`: the most text that fits a block even if it does not shrink. */
export const BLOCK_TEXT_BYTES: number = 0xff00;
/** An empty block, which ends a whole file. */
const END_MARKER: Buffer = Buffer.from('1f8b08040000000000ff0600424302001b0003000000000000000000', 'hex');
/** On GAF the default level takes nearly three times as long, and saves a seventh of the size. */
export const DEFLATE_OPTIONS: ZlibOptions = { level: 1, chunkSize: MAX_BLOCK_BYTES / 2 };
const GZIP_HEADER_BYTES: number = 10;
const SIZE_FIELD: number = 16;

/** The size of the block whose header is at `at`, or 0 if no block's header is there. */
export function blockSize(bytes: Buffer, at: number): number {
  if (at + BGZF_HEADER_BYTES > bytes.length) return 0;
  if (bytes.readUInt32BE(at) !== 0x1f8b0804 || bytes.readUInt16BE(at + 12) !== 0x4243) return 0;
  const size = bytes.readUInt16LE(at + SIZE_FIELD) + 1;
  return size >= END_MARKER.length ? size : 0;
}

/** The bytes of text that the block which ends at `end` claims to hold. */
export function claimedText(bytes: Buffer, end: number): number {
  return bytes.readUInt32LE(end - 4);
}

export const CUT_REASON: string = 'the gzip data is cut short (truncated); copy or download the file again';

export function damagedReason(detail: string): string {
  return `the gzip data is damaged (${detail}); copy or download the file again`;
}

/** The text of blocks up to the first that is damaged, and what is wrong with that one. */
export interface InflatedBlocks {
  readonly text: Buffer;
  readonly fault?: string;
}

/** Makes zlib fill one buffer, and stop if the blocks hold more than they claim. */
export function inflateOptions(textBytes: number): ZlibOptions {
  return { chunkSize: textBytes + 64, maxOutputLength: textBytes + 1 };
}

function inflateExactly(blocks: Buffer, textBytes: number): InflatedBlocks {
  let detail = 'a block has the wrong length';
  try {
    const text = gunzipSync(blocks, inflateOptions(textBytes));
    if (text.length === textBytes) return { text };
  } catch (error) {
    if (errorCode(error)?.startsWith('Z_')) detail = errorMessage(error);
    else if (errorCode(error) !== 'ERR_BUFFER_TOO_LARGE') throw error;
  }
  return { text: Buffer.alloc(0), fault: damagedReason(detail) };
}

/** Inflates whole blocks, which claim `textBytes` in all. */
export function inflateBlocks(blocks: Buffer, textBytes: number): InflatedBlocks {
  const whole = inflateExactly(blocks, textBytes);
  if (whole.fault === undefined) return whole;
  // The text before the fault gives it a place.
  const sound: Buffer[] = [];
  for (let at = 0, end; at < blocks.length; at = end) {
    end = at + blockSize(blocks, at);
    const { text, fault } = inflateExactly(blocks.subarray(at, end), claimedText(blocks, end));
    if (fault !== undefined) return { text: Buffer.concat(sound), fault };
    sound.push(text);
  }
  return whole;
}

/** Writes a gzip member that zlib made to `target` as a block, and returns the position after it. */
export function putBlock(member: Buffer, target: Buffer, at: number): number {
  const size = BGZF_HEADER_BYTES + member.copy(target, at + BGZF_HEADER_BYTES, GZIP_HEADER_BYTES);
  END_MARKER.copy(target, at, 0, SIZE_FIELD);
  target.writeUInt16LE(size - 1, at + SIZE_FIELD);
  return at + size;
}

/** How far blocks can run ahead of their text, if it does not shrink. */
export function mostGrowth(textBytes: number): number {
  return Math.ceil(textBytes / BLOCK_TEXT_BYTES) * (MAX_BLOCK_BYTES - BLOCK_TEXT_BYTES);
}

/** Compresses text, and returns the blocks' size. `target` may overlap it, if it begins `mostGrowth` bytes sooner. */
export function deflateBlocks(text: Uint8Array, target: Buffer): number {
  let end = 0;
  for (let at = 0; at < text.length; at += BLOCK_TEXT_BYTES) {
    end = putBlock(gzipSync(text.subarray(at, at + BLOCK_TEXT_BYTES), DEFLATE_OPTIONS), target, end);
  }
  return end;
}

/** The end of a file: a block for the text that is left, if any, and the marker. */
export function lastBlocks(text: Uint8Array): Buffer {
  const target = Buffer.allocUnsafe(MAX_BLOCK_BYTES);
  return Buffer.concat([target.subarray(0, deflateBlocks(text, target)), END_MARKER]);
}
