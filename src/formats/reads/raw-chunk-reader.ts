import { InputError } from '../../errors.js';
import { MAX_BLOCK_BYTES } from '../../io/compression/bgzf.js';
import { ByteStream } from '../../io/byte-stream.js';
import type { GivenUp, GzipLayer } from '../../io/compression/gzip.js';
import { SplitGzip } from '../../io/compression/split-gzip/split-gzip.js';
import type { Input } from '../../io/input.js';
import type { Shortcut } from '../sam/bam-cursor.js';
import type { Load, Loaded } from './loads.js';
import { HEADROOM, MOST_CHUNK_BYTES, type TextSpace, type TextSpaces } from './text-spaces.js';

/** Some of a file's text, cut anywhere: `length` bytes from `HEADROOM` on in its space. */
export interface RawChunk {
  readonly space: TextSpace;
  readonly length: number;
  readonly isLast: boolean;
  /** How many of the file's stored bytes have given the text up to its end. */
  readonly storedBytes: number;
  /** What stopped the reading just after it. */
  readonly fault?: { readonly error: unknown };
  readonly shortcut?: Shortcut;
}

/** When and how the workers share the inflating of ordinary gzip. */
export interface GzipSharing {
  /** For ranges and drafts. */
  readonly spaces: TextSpaces;
  /** How many drafts of a stream to keep under way. */
  readonly depth: number;
  /** How much of a stream to keep, so that the workers can begin it again. */
  readonly keptBytes: number;
  /** Asked again and again while one thread inflates. */
  isDue(): boolean;
}

/** The threads and the memory that raw chunks are read with. */
export interface Loader {
  readonly spaces: TextSpaces;
  /** How many loads to keep under way. */
  readonly depth: number;
  readonly gzipSharing?: GzipSharing;
  load(load: Load): Promise<Loaded>;
}

/** A raw chunk whose place in the file is settled, so that the next can be begun. */
interface Begun {
  readonly raw: RawChunk | Promise<RawChunk>;
}

/** One raw chunk of a stream is read while the one before is cut. */
const STREAM_DEPTH: number = 2;

/**
 * Reads a file's text in raw chunks, in order and ahead of their use. The first comes through the input's stream, so
 * a small file needs no worker. After it, workers read the ranges of a regular file, and inflate BGZF and,
 * when that is due, ordinary gzip. All else stays a stream.
 */
export class RawChunkReader {
  private readonly queue: Promise<RawChunk>[] = [];
  private turn: Promise<unknown> = Promise.resolve();
  private begin: (loader: Loader, size: number) => Promise<Begun> = this.fromStream;
  private stream: Pick<ByteStream, 'read'>;
  private leastDepth: number = 1;
  /** The bytes of text in the raw chunks begun. */
  private position: number = 0;
  private hasEnded: boolean = false;
  private split: SplitGzip | undefined;

  constructor(
    private readonly input: Input,
    private readonly isBam: boolean,
  ) {
    this.stream = input;
  }

  /** The next raw chunk. Those that are begun from now on get about `size` bytes. */
  next(loader: Loader, size: number): Promise<RawChunk> {
    this.topUp(loader, size, Math.max(this.leastDepth, this.begin === this.fromStream ? 1 : loader.depth));
    this.leastDepth = Math.max(this.leastDepth, STREAM_DEPTH);
    return this.queue.shift() as Promise<RawChunk>;
  }

  /** Keeps up to `bytes` of text read ahead, from now on. */
  readAhead(loader: Loader, bytes: number): void {
    this.leastDepth = Math.ceil(bytes / MOST_CHUNK_BYTES);
    this.topUp(loader, MOST_CHUNK_BYTES, this.leastDepth);
  }

  private topUp(loader: Loader, size: number, depth: number): void {
    while (this.queue.length < depth && !this.hasEnded) {
      const begun = this.turn.then(() => (this.hasEnded ? undefined : this.begin(loader, size)));
      this.turn = begun;
      // What was asked for past the end is never taken, and a failure is raised in its turn.
      const raw = begun.then((started) => started?.raw as RawChunk | Promise<RawChunk>);
      raw.catch(() => undefined);
      this.queue.push(raw);
    }
  }

  private async fromStream(loader: Loader, size: number): Promise<Begun> {
    const { input } = this;
    const { textFile, gzip } = input;
    const { gzipSharing } = loader;
    if (gzip) gzip.freesChunks = true;
    if (gzip && gzipSharing) {
      gzip.mostKeptBytes = gzipSharing.keptBytes;
      gzip.shouldGiveUp = () => gzipSharing.isDue();
    }
    const space = loader.spaces.take(HEADROOM + size);
    const target = space.bytes.subarray(HEADROOM, HEADROOM + size);
    let length = 0;
    let fault: RawChunk['fault'];
    try {
      for (let count; length < size && (count = await this.stream.read(target.subarray(length))) > 0;) length += count;
    } catch (error) {
      fault = { error };
    }
    this.position += length;
    if (length === size) {
      gzip?.handOver();
      if (textFile && this.position < textFile.size) this.begin = this.fromRange;
    } else if (!fault && gzip?.givenUp) this.begin = this.fromDrafts;
    else if (!fault && this.stream === input && gzip?.isHandedOver) this.begin = this.fromBlocks;
    else this.hasEnded = true;
    return { raw: { space, length, fault, isLast: this.hasEnded, storedBytes: input.storedBytesRead() } };
  }

  private async fromRange(loader: Loader, size: number): Promise<Begun> {
    const { position } = this;
    const file = this.input.textFile as NonNullable<Input['textFile']>;
    const length = Math.min(size, file.size - position);
    const space = loader.spaces.take(HEADROOM + length);
    const target = space.bytes.subarray(HEADROOM, HEADROOM + length);
    this.position += length;
    this.hasEnded = this.position === file.size;
    return this.loading(loader, { kind: 'read', descriptor: file.descriptor, position, target }, space, this.position);
  }

  private async fromBlocks(loader: Loader, size: number): Promise<Begun> {
    const gzip = this.input.gzip as GzipLayer;
    const room = Math.max(size, MAX_BLOCK_BYTES);
    const space = loader.spaces.take(HEADROOM + room);
    const blocks = await gzip.blocks.take(space.bytes.subarray(HEADROOM, HEADROOM + room), size);
    if (!blocks) {
      space.release();
      this.stream = ByteStream.from(gzip.afterBlocks());
      this.begin = this.fromStream;
      return this.fromStream(loader, size);
    }
    const target = space.bytes.subarray(HEADROOM, HEADROOM + blocks.textBytes);
    const load: Load = { kind: 'inflate', blocks: blocks.stored, target, isBam: this.isBam };
    return this.loading(loader, load, space, this.input.storedBytesRead());
  }

  private async fromDrafts(loader: Loader): Promise<Begun> {
    const givenUp = this.input.gzip?.givenUp as GivenUp;
    const { draft, isLast, finish, ...part } = await (this.split ??= this.splitGzip(loader, givenUp)).next();
    const space = loader.spaces.take(HEADROOM + draft.letters.length);
    const target = space.bytes.subarray(HEADROOM, HEADROOM + draft.letters.length);
    const loading = loader.load({ kind: 'fill in', draft, target, isBam: this.isBam });
    const checking = finish(loading.then(({ crcs }) => crcs as number[]));
    // The drafts of a file begin again at its start, but the progress must not.
    const inFile = givenUp.stored instanceof ByteStream ? 0 : givenUp.stored.position + part.storedBytes;
    const storedBytes = Math.max(this.input.storedBytesRead(), inFile);
    this.hasEnded = isLast;
    const raw = checking.then(async (end) => ({
      ...end,
      space,
      isLast,
      storedBytes,
      shortcut: (await loading).shortcut,
    }));
    return { raw };
  }

  private splitGzip(loader: Loader, { stored, textBytes }: GivenUp): SplitGzip {
    const { spaces, depth } = loader.gzipSharing as GzipSharing;
    return new SplitGzip(stored, textBytes, this.input.name, {
      spaces,
      depth,
      mostLetters: MOST_CHUNK_BYTES,
      draft: async (task) => (await loader.load({ kind: 'draft', task })).draft,
    });
  }

  private loading(loader: Loader, load: Load, space: TextSpace, storedBytes: number): Begun {
    const isLast = this.hasEnded;
    const raw = loader.load(load).then(({ length, fault, shortcut }): RawChunk => {
      const error = fault === undefined ? undefined : new InputError(fault, this.input.name);
      return { space, length, isLast, storedBytes, shortcut, fault: error && { error } };
    });
    return { raw };
  }
}
