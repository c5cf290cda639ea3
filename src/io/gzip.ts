import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { promisify } from 'node:util';
import { createGunzip, gunzip, type Gunzip } from 'node:zlib';
import { InputError, type Warn } from '../errors.js';
import type { ByteStream } from './byte-stream.js';
import { errorCode, errorMessage } from './system-error.js';

const INFLATED_CHUNK_BYTES: number = 1 << 20;
const CHUNKS_AHEAD: number = 4;
const BGZF_HEADER_BYTES: number = 18;
const BGZF_END_MARKER_BYTES: number = 28;
const BGZF_GROUP_BYTES: number = 256 * 1024;

const inflateWhole = promisify(gunzip);

/**
 * Gives the inflater a whole stream, and waits for its end. It takes a zero byte after a member for padding and ends
 * there, so this checks that only zeros follow: else a zeroed stretch of a file would drop the rest in silence.
 */
async function feed(stream: ByteStream, inflater: Gunzip): Promise<void> {
  let wake = (): void => undefined;
  const ended = once(inflater, 'end');
  ended.then(
    () => wake(),
    () => wake(),
  );
  let given = 0;
  for await (const chunk of stream.chunks()) {
    if (inflater.bytesWritten === given) {
      await new Promise<void>((resolve) => inflater.write(chunk, (wake = () => resolve())));
    }
    given += chunk.length;
    const unused = Math.min(chunk.length, given - inflater.bytesWritten);
    if (unused === 0) continue;
    await ended;
    if (chunk.subarray(-unused).some((byte) => byte !== 0)) {
      throw Object.assign(new Error('zero bytes stand between its members'), { code: 'Z_DATA_ERROR' });
    }
  }
  if (inflater.bytesWritten === given) inflater.end();
  await ended;
}

/** Inflates any gzip members in turn, on a thread of Node's and a few chunks ahead of the reader. */
async function* inflateMembers(stream: ByteStream): AsyncGenerator<Buffer> {
  const inflater = createGunzip({ chunkSize: INFLATED_CHUNK_BYTES });
  // The stream's own iterator would drop the chunks before a fault, and with them the fault's line number.
  const ready: Buffer[] = [];
  let outcome: { error?: Error } | undefined;
  let wake = (): void => undefined;
  const settle = (error?: Error): void => {
    outcome ??= { error };
    wake();
  };
  inflater.on('error', settle);
  inflater.on('data', (chunk: Buffer) => {
    if (ready.push(chunk) >= CHUNKS_AHEAD) inflater.pause();
    wake();
  });
  feed(stream, inflater).then(() => settle(), settle);
  while (ready.length > 0 || !outcome) {
    const chunk = ready.shift();
    inflater.resume();
    if (chunk) yield chunk;
    else await new Promise<void>((resolve) => (wake = resolve));
  }
  if (outcome.error) throw outcome.error;
}

/** The size of the whole BGZF block at `at`, or 0 if there is none. */
function bgzfBlockSize(bytes: Buffer, at: number): number {
  if (at + BGZF_HEADER_BYTES > bytes.length) return 0;
  if (bytes.readUInt32BE(at) !== 0x1f8b0804 || bytes.toString('latin1', at + 12, at + 14) !== 'BC') return 0;
  const size = bytes.readUInt16LE(at + 16) + 1;
  return at + size <= bytes.length ? size : 0;
}

/** Inflates groups of BGZF blocks side by side, for as long as the stream has such blocks. */
async function* inflateBlocks(stream: ByteStream, warn: Warn): AsyncGenerator<Buffer> {
  const inflating: Promise<Buffer>[] = [];
  const groupsAhead = Math.min(CHUNKS_AHEAD, availableParallelism());
  let lastBlockSize = BGZF_END_MARKER_BYTES;
  for (;;) {
    const bytes = await stream.peek(BGZF_GROUP_BYTES);
    let end = 0;
    for (let size; (size = bgzfBlockSize(bytes, end)) > 0; end += size) lastBlockSize = size;
    if (end === 0) break;
    stream.skip(end);
    const group = inflateWhole(bytes.subarray(0, end), { chunkSize: 2 * INFLATED_CHUNK_BYTES });
    // A fault is raised when the group's turn comes.
    group.catch(() => undefined);
    if (inflating.push(group) > groupsAhead) yield await (inflating.shift() as Promise<Buffer>);
  }
  for (const group of inflating) yield await group;
  if (lastBlockSize !== BGZF_END_MARKER_BYTES && (await stream.peek(1)).length === 0) {
    warn('the BGZF end marker is missing, so the file may be cut short');
  }
}

/** The text of a gzip or BGZF stream. */
export async function* inflate(stream: ByteStream, name: string, warn: Warn): AsyncGenerator<Buffer> {
  try {
    yield* inflateBlocks(stream, (message) => warn(`${name}: ${message}`));
    if ((await stream.peek(1)).length > 0) yield* inflateMembers(stream);
    else await stream.read(Buffer.alloc(1)); // Raises a fault that the look-ahead has put off.
  } catch (error) {
    const code = errorCode(error);
    if (!code?.startsWith('Z_')) throw error;
    const cause = code === 'Z_BUF_ERROR' ? 'is cut short (truncated)' : `is damaged (${errorMessage(error)})`;
    throw new InputError(`the gzip data ${cause}; copy or download the file again`, name);
  }
}
