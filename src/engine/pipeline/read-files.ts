import { setMaxListeners } from 'node:events';
import { accessSync, constants, fstatSync, statSync } from 'node:fs';
import { optionName, UsageError, type Warn } from '../../errors.js';
import { MateChunker } from '../../formats/reads/mate-chunker.js';
import type { Loader } from '../../formats/reads/raw-chunk-reader.js';
import { ReadChunker } from '../../formats/reads/read-chunker.js';
import { isSamOrBam, type ReadFormat } from '../../formats/reads/read-format.js';
import { TextSpaces } from '../../formats/reads/text-spaces.js';
import { isStandardInput, namesDescriptor, sourceName, unreadable } from '../../io/raw-input.js';
import type { Source } from '../../types.js';
import { MateCheck } from './mate-check.js';
import { FirstPairs, ReadInput, textsOf } from './read-input.js';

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

/** With the current file, these leave one of Node's four I/O threads for all else. */
const FILES_AHEAD: number = 2;
/** One gzip stream keeps about so many threads busy, so only more have any use for a second. */
const THREADS_PER_STREAM: number = 2;
/** The text that a file may inflate ahead of its turn. */
const BYTES_AHEAD_PER_THREAD: number = 16 << 20;
const MOST_BYTES_AHEAD: number = 256 << 20;

/** How a job wants its files taken. */
export interface Reading {
  /** `warn` and `refuse` are for a job that could take pairs and was not asked to: what it does if the files look like mates. */
  readonly pairing?: 'paired' | 'warn' | 'refuse';
  /** Hears once of each file that is not empty, as early as its format is known. It may throw. */
  onFormat?(name: string, format: ReadFormat): void;
}

/** One file, or two files of mates, before they are read. */
export interface InputDescription {
  readonly names: readonly string[];
  /** Of the first. It is unknown for a named pipe that must wait for its turn. */
  readonly format: ReadFormat | undefined;
  /** The `@RG` lines of SAM or BAM. */
  readonly readGroups: readonly string[];
}

interface ReadFile {
  readonly source: Source;
  readonly storedBytes: number;
  /** Set while it is open. */
  opening?: Promise<ReadChunker>;
  /** These are known once it has been open. */
  format?: ReadFormat;
  readGroups?: readonly string[];
  /** Whether the check found a file of ordinary gzip. */
  isSerialGzip?: boolean;
}

/** SAM and BAM hold their own mates. */
function mayNeedPartner(file: ReadFile | undefined): boolean {
  return file !== undefined && (file.format === undefined || !isSamOrBam(file.format));
}

/** The files of reads, in order. Few are open at a time, however many there are. */
export class ReadFiles {
  /** `Infinity` if any is a stream. */
  readonly storedBytes: number;
  readonly spaces: TextSpaces = new TextSpaces();
  private readonly files: readonly ReadFile[];
  private readonly isPaired: boolean;
  private readonly mateCheck: MateCheck | undefined;
  /** The files and the inputs that have been begun. */
  private filesBegun: number = 0;
  private inputsBegun: number = 0;
  private current: ReadChunker[] = [];
  /** Inputs that `firstPairs` has begun, and `next` has yet to give. */
  private readonly peeked: Promise<ReadInput | undefined>[] = [];
  private checking: Promise<void> | undefined;
  private bytesBefore: number = 0;
  /** Closes the open files, even one whose first bytes are still awaited. */
  private readonly closing: AbortController = new AbortController();

  /** Checks every path at once, so that a misspelt last one does not waste a night. */
  constructor(
    sources: readonly Source[],
    private readonly warn: Warn,
    private readonly reading: Reading = {},
  ) {
    if (sources.filter(isStandardInput).length > 1) throw new UsageError('standard input ("-") can be read only once');
    const { pairing } = reading;
    this.files = sources.map((source) => ({ source, storedBytes: storedSize(source) }));
    this.storedBytes = this.files.reduce((sum, file) => sum + file.storedBytes, 0);
    this.isPaired = pairing === 'paired';
    this.mateCheck = pairing && !this.isPaired ? new MateCheck(pairing === 'refuse', warn) : undefined;
    // Each open file listens for the end, and Node would take ten of them for a leak.
    setMaxListeners(0, this.closing.signal);
  }

  /**
   * Looks into the files, once, so that swapped arguments or a foreign format show before any work. It passes over
   * streams: a pipe's writer may be waiting for the graph or an earlier file to be read first.
   */
  check(): Promise<void> {
    return (this.checking ??= this.checkEach());
  }

  /** The inputs, before any is read. It opens the streams, but for named pipes after the first input: they may have one writer. */
  async describe(): Promise<InputDescription[]> {
    await this.check();
    const inputs: InputDescription[] = [];
    for (let at = 0, group; at < this.files.length; at += group.length) {
      const { source, format } = this.files[at];
      const mayOpen = at === 0 || format !== undefined || (typeof source === 'string' && namesDescriptor(source));
      if (mayOpen) await this.learnFormats(at);
      group = this.groupAt(at);
      const names = group.map((file) => sourceName(file.source));
      inputs.push({ names, format: group[0].format, readGroups: group[0].readGroups ?? [] });
    }
    return inputs;
  }

  /** Up to `count` pairs from the start of the input, as interleaved FASTA, whatever the shard. They are still to be read. */
  async firstPairs(count: number): Promise<Uint8Array> {
    await this.check();
    const pairs = new FirstPairs(count);
    for (;;) {
      const opening = this.openNext();
      this.peeked.push(opening);
      const input = await opening;
      if (!input || !(await pairs.takeFrom(input, this.spaces))) return pairs.fasta;
    }
  }

  /** Closes the current input and opens the next. */
  next(): Promise<ReadInput | undefined> {
    return this.peeked.shift() ?? this.openNext();
  }

  /** If the current file is ordinary gzip, lets the next such files inflate beside it. Their text waits in memory. */
  async inflateAhead(loader: Loader, threads: number): Promise<void> {
    if (threads <= THREADS_PER_STREAM || this.current.length !== 1 || !this.current[0].input.gzip?.isSerial) return;
    const coming = this.files.slice(this.filesBegun, this.filesBegun + FILES_AHEAD);
    for (const file of coming.filter(({ isSerialGzip }) => isSerialGzip)) {
      // A failure to open it is raised in its turn.
      const chunker = await this.open(file).catch(() => undefined);
      chunker?.rawChunks.readAhead(loader, Math.min(MOST_BYTES_AHEAD, threads * BYTES_AHEAD_PER_THREAD));
    }
  }

  /** The share of the stored bytes that has been cut into chunks, if their number is known. */
  fractionRead(): number | undefined {
    if (this.storedBytes === Infinity) return undefined;
    const read = this.current.reduce((sum, { storedBytes }) => sum + storedBytes, this.bytesBefore);
    return read < this.storedBytes ? read / this.storedBytes : 1;
  }

  close(): void {
    this.closing.abort();
  }

  private async checkEach(): Promise<void> {
    for (const file of this.files.filter(({ storedBytes }) => storedBytes < Infinity)) {
      // An inherited descriptor cannot be read from its start again, so it stays open, and warns now or never.
      const staysOpen = typeof file.source === 'string' && namesDescriptor(file.source);
      const { input } = await this.open(file, staysOpen ? this.warn : () => undefined);
      file.isSerialGzip = input.gzip?.isSerial;
      if (staysOpen) continue;
      input.close();
      file.opening = undefined;
    }
    if (this.files.some((file) => file.format && mayNeedPartner(file))) this.checkCount();
  }

  private checkCount(): void {
    const count = this.files.filter(mayNeedPartner).length;
    if (!this.isPaired || count === 1 || count % 2 === 0) return;
    throw new UsageError(
      `${optionName('paired')} takes FASTA and FASTQ files two by two, or one interleaved file, but there are ${count}`,
    );
  }

  /** Opens the streams of the input that begins with this file. Two open together, since one program may write both. */
  private async learnFormats(at: number): Promise<void> {
    const [file, partner] = [this.files[at], this.files.at(at + 1)];
    const mayPair = this.isPaired && mayNeedPartner(file) && partner !== undefined && partner.format === undefined;
    const opening = mayPair ? this.open(partner) : undefined;
    // A failure to open it is raised in its turn.
    opening?.catch(() => undefined);
    if (!file.format) await this.open(file);
    if (mayNeedPartner(file)) await opening;
  }

  /** The files of the input that begins with this one. */
  private groupAt(at: number): ReadFile[] {
    const file = this.files[at];
    if (!this.isPaired || !mayNeedPartner(file)) return [file];
    this.checkCount();
    if (mayNeedPartner(this.files[at + 1])) return [file, this.files[at + 1]];
    if (this.files.filter(mayNeedPartner).length === 1) return [file];
    throw new UsageError(
      `with ${optionName('paired')}, ${sourceName(file.source)} must be followed by the file of its mates`,
    );
  }

  private async openNext(): Promise<ReadInput | undefined> {
    for (const { input, storedBytes } of this.current.splice(0)) {
      this.bytesBefore += storedBytes;
      input.close();
    }
    if (this.filesBegun === this.files.length) return undefined;
    await this.learnFormats(this.filesBegun);
    const group = this.groupAt(this.filesBegun);
    this.filesBegun += group.length;
    const [first, second] = (this.current = await Promise.all(group.map((file) => this.open(file))));
    // What the chunkers hold must go when they are done.
    for (const file of group) file.opening = undefined;
    const names = this.current.map(({ input }) => input.name);
    if (!second) return new ReadInput(this.inputsBegun++, names, textsOf(first, this.isPaired));
    if (names[0] === names[1] && typeof group[0].source === 'string')
      this.warn(`${names[0]} is given for both mates, so each read is paired with itself`);
    const mates = new MateChunker(
      first,
      second,
      group.every(({ storedBytes }) => storedBytes === Infinity),
    );
    return new ReadInput(this.inputsBegun++, names, (loader, size) => mates.next(loader, size));
  }

  private open(file: ReadFile, warn: Warn = this.warn): Promise<ReadChunker> {
    return (file.opening ??= ReadChunker.open(file.source, { warn, signal: this.closing.signal }).then(
      async (chunker) => {
        if (!file.format) await this.lookInto(file, chunker);
        return chunker;
      },
    ));
  }

  private async lookInto(file: ReadFile, chunker: ReadChunker): Promise<void> {
    const { input, format } = chunker;
    if (input.opening.length > 0) this.reading.onFormat?.(input.name, format);
    if (this.reading.pairing) file.readGroups = await chunker.readGroups();
    await this.mateCheck?.add(chunker);
    file.format = format;
  }
}
