import { InputError, type Warn } from '../errors.js';
import type { Source } from '../types.js';
import { onAbort } from './abort.js';
import { ByteStream } from './byte-stream.js';
import { GzipLayer } from './compression/gzip.js';
import { beginPhase, type OnPhase } from './phases.js';
import { namesDescriptor, openRaw, sourceName, unreadable, type RawInput } from './raw-input.js';
import { foreignFormatReason, isBam, isGzip, isZstd, type Content } from './sniff.js';
import { errorCode } from './system-error.js';

export const TAB: number = 9;
export const LINE_FEED: number = 10;
export const CARRIAGE_RETURN: number = 13;
export const SPACE: number = 32;
/** Offsets into a line or a record are signed 32-bit numbers. */
export const MAX_LINE_BYTES: number = 2_000_000_000;
const HEAD_BYTES: number = 4096;
/** Of compression, one inside another. */
const MAX_LAYERS: number = 4;

export interface InputOptions {
  readonly warn: Warn;
  readonly signal?: AbortSignal;
  /** With it, reading a source is a phase. See `beginPhase` for other work. */
  readonly onPhase?: OnPhase;
}

/** A source's content: inflated, in UTF-8 or a one-byte encoding with no byte-order mark, with LF or CRLF line ends. */
export interface Input extends InputOptions {
  /** What messages call it. */
  readonly name: string;
  /** Its first few thousand bytes. */
  readonly head: Buffer;
  /** As many, from the first line that is neither blank nor a comment. */
  readonly opening: Buffer;
  /** Whether the content is not text, and so has been left as it is. */
  readonly binary: boolean;
  /** Set when the content is a regular file's bytes, unchanged. */
  readonly file: RawInput['file'];
  /** The same for text, where reading began at the file's start. A reader may go on by position. */
  readonly textFile?: RawInput['file'];
  /** Set when the content is that of gzip or BGZF, unchanged. */
  readonly gzip?: GzipLayer;
  /** How many of the source's stored bytes have been read. */
  storedBytesRead(): number;
  /** Fills some of `target` and says how much; 0 means the end. */
  read(target: Buffer): Promise<number>;
  /** The next `count` bytes, or fewer at the end or a fault, without reading past them. */
  peek(count: number): Promise<Buffer>;
  close(): void;
}

export function isBlank(byte: number): boolean {
  return byte === SPACE || byte === TAB || byte === CARRIAGE_RETURN;
}

/** `;` opens a comment in the oldest FASTA files, and `#` in some others. */
export function opensComment(byte: number): boolean {
  return byte === 0x3b || byte === 0x23;
}

function utf16Encoding(head: Buffer): string | undefined {
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  // Without a mark, the first letters of any of our formats still have a zero half.
  if (head[0] > 0 && head[1] === 0 && head[2] > 0 && head[3] === 0) return 'utf-16le';
  if (head[0] === 0 && head[1] > 0 && head[2] === 0 && head[3] > 0) return 'utf-16be';
  return undefined;
}

async function* toUtf8(stream: ByteStream, encoding: string): AsyncGenerator<Buffer> {
  const decoder = new TextDecoder(encoding);
  for await (const chunk of stream.chunks()) yield Buffer.from(decoder.decode(chunk, { stream: true }));
  yield Buffer.from(decoder.decode());
}

/** Whether the first line ends in carriage returns with no line feed after them. */
async function endsLinesWithReturn(stream: ByteStream): Promise<boolean> {
  for (let count = HEAD_BYTES; count < MAX_LINE_BYTES / 8; count *= 8) {
    const bytes = await stream.peek(count);
    const feed = bytes.indexOf(LINE_FEED);
    let at = bytes.subarray(0, feed < 0 ? bytes.length : feed).indexOf(CARRIAGE_RETURN);
    while (at >= 0 && bytes[at] === CARRIAGE_RETURN) at++;
    if (at >= 0 && at < bytes.length) return at !== feed;
    if (feed >= 0 || bytes.length < count) break;
  }
  return false;
}

async function peekOpening(stream: ByteStream): Promise<Buffer> {
  for (let count = HEAD_BYTES, at = 0, inComment = false; ; count *= 8) {
    const bytes = await stream.peek(count);
    for (; at < bytes.length; at++) {
      const byte = bytes[at];
      inComment = inComment ? byte !== LINE_FEED : opensComment(byte);
      if (!inComment && !isBlank(byte) && byte !== LINE_FEED) {
        return (await stream.peek(at + HEAD_BYTES)).subarray(at);
      }
    }
    if (bytes.length < count || count > MAX_LINE_BYTES / 8) return bytes.subarray(at);
  }
}

async function* returnsToFeeds(stream: ByteStream): AsyncGenerator<Buffer> {
  for await (const chunk of stream.chunks()) {
    for (let at = 0; (at = chunk.indexOf(CARRIAGE_RETURN, at)) >= 0;) chunk[at] = LINE_FEED;
    yield chunk;
  }
}

/** Opens a source, telling its compression and encoding from its content. The caller closes it. */
export async function openInput(source: Source, options: InputOptions, expected?: Content): Promise<Input> {
  const { warn, signal, onPhase } = options;
  signal?.throwIfAborted();
  const name = sourceName(source);
  const advance = beginPhase(options, `reading ${name}`);
  const raw = await openRaw(source);
  const close = (): void => {
    stopListening();
    raw.close();
  };
  const stopListening = onAbort(signal, close);
  let storedBytes = 0;
  const stored = new ByteStream(async (target) => {
    try {
      const count = await raw.stream.read(target);
      signal?.throwIfAborted();
      storedBytes += count;
      advance(raw.file?.size ? Math.min(1, storedBytes / raw.file.size) : undefined);
      return count;
    } catch (error) {
      signal?.throwIfAborted();
      throw typeof source === 'string' && errorCode(error) ? unreadable(source, error) : error;
    }
  });
  try {
    // The listener has missed an abort that came while the source was being opened.
    signal?.throwIfAborted();
    const path = typeof source === 'string' && raw.file && !namesDescriptor(source) ? source : undefined;
    const file = path !== undefined && raw.file ? { path, ...raw.file } : undefined;
    let stream = stored;
    let gzip: GzipLayer | undefined;
    let head = await stream.peek(HEAD_BYTES);
    for (let layers = 0; layers < MAX_LAYERS && (isGzip(head) || isZstd(head)); layers++) {
      gzip = isGzip(head) ? new GzipLayer(stream, name, warn, layers === 0 ? file : undefined) : undefined;
      stream = gzip?.content ?? ByteStream.from((await import('./compression/zstd.js')).unzstd(stream, name));
      head = await stream.peek(HEAD_BYTES);
    }
    // With nothing to show, the look-ahead may be holding a fault back.
    if (head.length === 0) await stream.read(Buffer.alloc(1));
    const isPlainFile = path !== undefined && stream === stored;
    const refuseForeign = (bytes: Buffer, holder?: string): void => {
      const reason = foreignFormatReason(bytes, holder, expected);
      if (reason) throw new InputError(reason, name);
    };
    refuseForeign(head, isPlainFile ? path : undefined);

    const encoding = utf16Encoding(head);
    const binary = !encoding && (isBam(head) || head.subarray(0, 16).includes(0));
    const hasMark = head.toString('latin1', 0, 3) === '\xef\xbb\xbf';
    if (encoding) stream = ByteStream.from(toUtf8(stream, encoding));
    else if (hasMark) stream.skip(3);
    if (!binary && (await endsLinesWithReturn(stream))) stream = ByteStream.from(returnsToFeeds(stream));
    const decodedHead = await stream.peek(HEAD_BYTES);
    refuseForeign(decodedHead);
    return {
      name,
      head: decodedHead,
      opening: binary ? head : await peekOpening(stream),
      binary,
      file: binary && stream === stored ? raw.file : undefined,
      textFile: isPlainFile && !binary && !hasMark && stream === stored ? raw.file : undefined,
      gzip: stream === gzip?.content ? gzip : undefined,
      warn,
      signal,
      onPhase,
      storedBytesRead: () => storedBytes,
      read: (target) => stream.read(target),
      peek: (count) => stream.peek(count),
      close,
    };
  } catch (error) {
    close();
    throw error;
  }
}

/** Gives a fault of the stream, which knows no lines, the line that its reader had reached. */
export function atLine(error: unknown, line: number): unknown {
  return error instanceof InputError && error.line === undefined
    ? new InputError(error.reason, error.file, line)
    : error;
}
