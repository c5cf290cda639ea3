import { BlockCutter } from '../../io/compression/bgzf-writer.js';
import { runChore, type ChoreResult, type Deflate, type Write } from '../threads/chores.js';
import type { Crew } from '../threads/crew.js';

/** Where a job's text goes. */
export interface OutputTarget {
  /** Whether it is to be written as BGZF. */
  readonly isCompressed: boolean;
  /** Set for a regular file of the job's own, which any thread may write at any position. Gives its descriptor. */
  readonly openFile?: () => number;
  /** Appends. */
  write(bytes: Uint8Array): Promise<void>;
  /** The error to end with, for a system's error in opening or writing the file. */
  failure(error: unknown): Error;
}

/** Some of a job's output, with room before it as `slots.ts` leaves. The bytes are the taker's until it releases them. */
export interface OutputChunk {
  /** Which of the job's outputs it belongs to. */
  readonly output: number;
  readonly bytes: Uint8Array;
  release(): void;
}

/** Takes a job's output in order, and has the crew compress and write it. */
export class OutputWriter {
  private readonly cutter: BlockCutter = new BlockCutter();
  /** Settles when every chunk so far has its place in the output. */
  private placed: Promise<void> = Promise.resolve();
  private position: number = 0;
  private readonly writing: Set<Promise<void>> = new Set();

  /** `onFailure` hears of a failure at once, for a caller that is waiting for something else. */
  constructor(
    private readonly target: OutputTarget,
    private readonly crew: Crew,
    private readonly onFailure: (error: unknown) => void,
  ) {}

  get isPlainStream(): boolean {
    return !this.target.isCompressed && !this.target.openFile;
  }

  add({ bytes, release }: OutputChunk): void {
    const ready = this.target.isCompressed ? this.compress(bytes) : bytes;
    this.placed = Promise.all([ready, this.placed]).then(([stored]) => this.place(stored, release));
    this.placed.catch(this.onFailure);
  }

  /** Waits until the chunks so far are written, but for text that does not fill a block. */
  async flush(): Promise<void> {
    await this.placed;
    await Promise.all(this.writing);
  }

  /** After `flush`: writes what marks the output as whole. */
  async end(): Promise<void> {
    if (!this.target.isCompressed) return;
    const end = this.cutter.finish();
    if (this.target.openFile) this.check(runChore(this.writeAtEnd(end, this.target.openFile)) as ChoreResult<Write>);
    else await this.target.write(end);
  }

  /** Overwrites the bytes, and the room before them, with the blocks that they complete. */
  private async compress(bytes: Uint8Array): Promise<Uint8Array> {
    const memory = new Uint8Array(bytes.buffer);
    const text = this.cutter.cutInPlace(bytes);
    return memory.subarray(0, text.length > 0 ? await this.run({ kind: 'deflate', text, target: memory }) : 0);
  }

  private async place(bytes: Uint8Array, release: () => void): Promise<void> {
    const { target } = this;
    if (bytes.length === 0) return release();
    if (!target.openFile) return target.write(bytes).then(release);
    const written = this.run(this.writeAtEnd(bytes, target.openFile)).then((fault) => {
      this.check(fault);
      this.writing.delete(written);
      release();
    });
    this.writing.add(written);
    written.catch(this.onFailure);
  }

  private writeAtEnd(bytes: Uint8Array, openFile: () => number): Write {
    const { position } = this;
    this.position += bytes.length;
    try {
      return { kind: 'write', descriptor: openFile(), position, bytes };
    } catch (error) {
      throw this.target.failure(error);
    }
  }

  private check(fault: ChoreResult<Write>): void {
    if (fault) throw this.target.failure(Object.assign(new Error(fault.message), { code: fault.code }));
  }

  /** A job that is too small to have started a thread does not start one for this. */
  private async run<C extends Deflate | Write>(chore: C): Promise<ChoreResult<C>> {
    return this.crew.hasStarted ? this.crew.chore(chore) : (runChore(chore) as ChoreResult<C>);
  }
}
