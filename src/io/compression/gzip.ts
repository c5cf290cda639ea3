import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { promisify } from 'node:util';
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { createGunzip, gunzip, type Gunzip } from 'node:zlib';
import { InputError, type Warn } from '../../errors.js';
import {
  CUT_REASON,
  damagedReason,
  inflateBlocks,
  inflateOptions,
  MAX_BLOCK_BYTES,
  type InflatedBlocks,
} from './bgzf.js';
import { BgzfScanner, type Blocks } from './bgzf-scanner.js';
import { ByteStream, CHUNK_BYTES } from '../byte-stream.js';
import type { FileRange } from '../file-range.js';
import { Rewindable } from '../rewindable.js';
import { pipeAdvice } from '../shell-word.js';
import { isBam } from '../sniff.js';
import { errorCode, errorMessage } from '../system-error.js';

const INFLATED_CHUNK_BYTES: number = 1 << 20;
const CHUNKS_AHEAD: number = 4;
/** Groups of blocks start small, so that a look at a file's format inflates little. */
const FIRST_GROUP_BYTES: number = 1 << 12;

let closedPort: MessagePort | undefined;

/**
 * Frees the memory that a chunk lies in, by transferring it to nowhere. Left to the collector, zlib's buffers bring on one full
 * collection after another. But from the first call on, the engine checks at each use of a typed array whether that is freed,
 * which costs a parser or a search on this thread a tenth of its speed.
 */
function free({ buffer }: Buffer): void {
  if (!closedPort) (closedPort = new MessageChannel().port1).close();
  closedPort.postMessage(undefined, [buffer as ArrayBuffer]);
}

function checkPadding(bytes: Buffer): void {
  if (bytes.equals(Buffer.alloc(bytes.length))) return;
  throw Object.assign(new Error('zero bytes stand between its members'), { code: 'Z_DATA_ERROR' });
}

/** A stream's chunks. Each is read while the one before is in use, and is valid until the next is asked for. */
async function* readingAhead(stream: ByteStream): AsyncGenerator<Buffer> {
  let chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  let spare = Buffer.allocUnsafe(CHUNK_BYTES);
  for (let count = await stream.read(chunk); count > 0; [chunk, spare] = [spare, chunk]) {
    const following = stream.read(spare);
    // A fault is raised in its turn.
    following.catch(() => undefined);
    yield chunk.subarray(0, count);
    count = await following;
  }
}

/**
 * Gives the inflater a whole stream, and waits for its end. It takes a zero byte after a member for padding and ends
 * there, so this checks that only zeros follow: else a zeroed part of a file would drop the rest in silence.
 */
async function feed(stream: ByteStream, inflater: Gunzip): Promise<void> {
  let wake = (): void => undefined;
  const ended = once(inflater, 'end');
  ended.then(
    () => wake(),
    () => wake(),
  );
  let given = 0;
  for await (const chunk of readingAhead(stream)) {
    if (inflater.bytesWritten === given) {
      await new Promise<void>((resolve) => inflater.write(chunk, (wake = () => resolve())));
    }
    given += chunk.length;
    const unused = Math.min(chunk.length, given - inflater.bytesWritten);
    if (unused === 0) continue;
    await ended;
    checkPadding(chunk.subarray(-unused));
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
  try {
    while (ready.length > 0 || !outcome) {
      const chunk = ready.shift();
      inflater.resume();
      if (chunk) yield chunk;
      else await new Promise<void>((resolve) => (wake = resolve));
    }
  } finally {
    inflater.destroy();
  }
  if (outcome.error) throw outcome.error;
}

/** Inflates on a thread of Node's. Damage is then looked for on this one, to learn its place. */
async function inflateGroup({ stored, textBytes }: Blocks): Promise<InflatedBlocks> {
  const text = await promisify(gunzip)(stored, inflateOptions(textBytes)).catch(() => undefined);
  return text?.length === textBytes ? { text } : inflateBlocks(stored, textBytes);
}

/** Ordinary members, for others to inflate from their start. */
export interface GivenUp {
  readonly stored: ByteStream | FileRange;
  /** How much of their text has been given. */
  readonly textBytes: number;
}

/** The text of a gzip or BGZF stream. A reader with threads of its own can take the inflating over. */
export class GzipLayer {
  readonly content: ByteStream;
  readonly blocks: BgzfScanner;
  /** Whether `content` has ended early, so that the text goes on in `blocks`, and then in `afterBlocks()`. */
  isHandedOver: boolean = false;
  /** Whether the data has turned out to be ordinary gzip, which this class inflates on one thread. */
  isSerial: boolean = false;
  /** Ordinary gzip can be given up until so much of it has been read. At first that covers a look at its start. */
  mostKeptBytes: number = 16 << 20;
  /** Asked between chunks of ordinary gzip: whether to end the text early, and leave it `givenUp`. */
  shouldGiveUp: () => boolean = () => false;
  givenUp: GivenUp | undefined;
  /** Whether to `free` ordinary gzip's text once the next chunk is asked for. That is for a thread which only passes it on. */
  freesChunks: boolean = false;
  private isWanted: boolean = false;
  private holdsBam: boolean | undefined;

  constructor(
    stream: ByteStream,
    private readonly name: string,
    private readonly warn: Warn,
    /** The file that holds just this stream, if one does. */
    private readonly file?: { readonly path: string; readonly descriptor: number; readonly size: number },
  ) {
    this.blocks = new BgzfScanner(stream);
    this.content = ByteStream.from(this.inflate());
  }

  /** Asks for `content` to end after the blocks that it has begun, unless it is past them all. */
  handOver(): void {
    this.isWanted = true;
  }

  /** The text of whatever follows the blocks: ordinary members, padding or nothing. */
  async *afterBlocks(): AsyncGenerator<Buffer> {
    const rest = this.blocks.remainder();
    try {
      this.isSerial = (await rest.peek(MAX_BLOCK_BYTES))[0] > 0;
      if (this.isSerial) return yield* this.ordinaryMembers(rest);
      for await (const chunk of rest.chunks()) checkPadding(chunk);
    } catch (error) {
      const code = errorCode(error);
      if (!code?.startsWith('Z_')) throw error;
      throw new InputError(code === 'Z_BUF_ERROR' ? CUT_REASON : damagedReason(errorMessage(error)), this.name);
    }
    if (!this.blocks.lacksEndMarker) return;
    // BAM's blocks usually end where records do, so nothing else would show a cut between two of them.
    if (this.holdsBam) {
      const reason =
        'the BAM file may be cut short: its end marker is missing; copy or make it again, or, to take the records ' +
        `that it has, ${pipeAdvice('gzip -dc', this.file?.path)}`;
      throw new InputError(reason, this.name);
    }
    this.warn(`${this.name}: the BGZF end marker is missing, so the compressed file may be cut short`);
  }

  /** zlib cannot say where in the stored bits it stands, so whoever takes over has to begin again. */
  private async *ordinaryMembers(stream: ByteStream): AsyncGenerator<Buffer> {
    const stored = new Rewindable(stream, () => this.mostKeptBytes);
    let textBytes = 0;
    let last: Buffer | undefined;
    for await (const chunk of inflateMembers(stored.stream)) {
      // zlib fills a buffer with one chunk after another, so it is done with that once a chunk lies elsewhere.
      if (this.freesChunks && last && last.buffer !== chunk.buffer) free(last);
      last = chunk;
      yield chunk;
      textBytes += chunk.length;
      if (!stored.canRewind || !this.shouldGiveUp()) continue;
      const [{ file }, position, again] = [this, this.blocks.takenBytes, stored.rewind()];
      const range = file && { descriptor: file.descriptor, position, length: file.size - position };
      this.givenUp = { stored: range ?? again, textBytes };
      return;
    }
  }

  /** Inflates groups of blocks side by side, for as long as there are blocks. */
  private async *inflate(): AsyncGenerator<Buffer> {
    const inflating: Promise<InflatedBlocks>[] = [];
    const mostAhead = Math.min(CHUNKS_AHEAD, availableParallelism());
    for (let size = FIRST_GROUP_BYTES; !(this.isHandedOver = this.isWanted);) {
      const blocks = await this.blocks.take(Buffer.allocUnsafe(Math.max(size, MAX_BLOCK_BYTES)), size);
      if (!blocks) break;
      const group = inflateGroup(blocks);
      // A fault is raised when the group's turn comes.
      group.catch(() => undefined);
      if (inflating.push(group) > (size < INFLATED_CHUNK_BYTES ? 0 : mostAhead)) {
        yield* this.textOf(await (inflating.shift() as Promise<InflatedBlocks>));
      }
      size = Math.min(2 * size, INFLATED_CHUNK_BYTES);
    }
    for (const group of inflating) yield* this.textOf(await group);
    if (!this.isHandedOver) yield* this.afterBlocks();
  }

  private *textOf({ text, fault }: InflatedBlocks): Generator<Buffer> {
    if (text.length > 0) this.holdsBam ??= isBam(text);
    yield text;
    if (fault !== undefined) throw new InputError(fault, this.name);
  }
}
