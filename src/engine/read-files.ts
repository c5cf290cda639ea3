import { accessSync, constants, fstatSync, statSync } from 'node:fs';
import { UsageError, type Warn } from '../errors.js';
import { ReadChunker } from '../formats/reads/read-chunker.js';
import { isStandardInput, unreadable } from '../io/raw-input.js';
import type { Source } from '../types.js';

/** A source's stored size, or `Infinity` for a stream. A path that cannot be read is an error. */
export function storedSize(source: Source): number {
  if (typeof source !== 'string') return source instanceof Uint8Array ? source.length : Infinity;
  try {
    const status = isStandardInput(source) ? fstatSync(0) : statSync(source);
    if (!isStandardInput(source)) accessSync(source, constants.R_OK);
    return status.isFile() || status.isDirectory() ? status.size : Infinity;
  } catch (error) {
    throw unreadable(source, error);
  }
}

/** An inherited descriptor may share its position with every opening of it. */
function canBeReadTwice(source: Source): boolean {
  if (typeof source !== 'string' || isStandardInput(source) || source.startsWith('/dev/fd/')) return false;
  return storedSize(source) < Infinity;
}

/** The files of reads, opened one at a time. */
export class ReadFiles {
  /** `Infinity` if any is a stream. */
  readonly storedBytes: number;
  private readonly sources: Source[];
  private current: ReadChunker | undefined;
  private currentIsUnread: boolean = false;
  private bytesBefore: number = 0;
  /** Closes the current file, even one whose first bytes are still awaited. */
  private readonly closing: AbortController = new AbortController();

  /** Checks every path at once, so that a misspelt last one does not waste a night. */
  constructor(
    sources: readonly Source[],
    private readonly warn: Warn,
  ) {
    if (sources.filter(isStandardInput).length > 1) throw new UsageError('standard input ("-") can be read only once');
    this.sources = [...sources];
    this.storedBytes = sources.reduce((sum: number, source) => sum + storedSize(source), 0);
  }

  /** Looks into the files, so that swapped arguments or a foreign format show before any work. */
  async checkFormats(): Promise<void> {
    const later = this.sources.slice(1).filter(canBeReadTwice);
    // A pipe's writer may be waiting for the graph to be read first.
    if (this.sources.length > 0 && storedSize(this.sources[0]) < Infinity) {
      await this.next();
      this.currentIsUnread = true;
    }
    for (const source of later) (await ReadChunker.open(source, { warn: () => undefined })).input.close();
  }

  /** Closes the current file and opens the next. */
  async next(): Promise<ReadChunker | undefined> {
    if (this.currentIsUnread) {
      this.currentIsUnread = false;
      return this.current;
    }
    this.bytesBefore += this.current?.input.storedBytesRead() ?? 0;
    this.current?.input.close();
    this.current = undefined;
    const source = this.sources.shift();
    if (source !== undefined)
      this.current = await ReadChunker.open(source, { warn: this.warn, signal: this.closing.signal });
    return this.current;
  }

  /** The share of the stored bytes that has been read, if their number is known. */
  fractionRead(): number | undefined {
    if (this.storedBytes === Infinity) return undefined;
    const read = this.bytesBefore + (this.current?.input.storedBytesRead() ?? 0);
    return read < this.storedBytes ? read / this.storedBytes : 1;
  }

  close(): void {
    this.closing.abort();
  }
}
