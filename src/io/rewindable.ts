import { ByteStream } from './byte-stream.js';

/** A stream that can be read again from its start, for as long as little enough of it has been read. */
export class Rewindable {
  /** The first reading. It ends at `rewind`. */
  readonly stream: ByteStream = new ByteStream((target) => (this.reading = this.readAndKeep(target)));
  private kept: Buffer[] | undefined = [];
  private keptBytes: number = 0;
  private reading: Promise<number> = Promise.resolve(0);
  private isRewound: boolean = false;

  constructor(
    private readonly source: ByteStream,
    /** Asked at each read. */
    private readonly mostKeptBytes: () => number,
  ) {}

  /** Not once the source has ended, when there is nothing left to gain. */
  get canRewind(): boolean {
    return this.kept !== undefined && this.keptBytes <= this.mostKeptBytes();
  }

  rewind(): ByteStream {
    this.isRewound = true;
    const kept = this.kept as Buffer[];
    return new ByteStream(async (target) => {
      // A read that is under way belongs to what is kept, and so does its failure.
      await (kept.length > 0 ? undefined : this.reading);
      const chunk = kept.shift();
      if (!chunk) return this.source.read(target);
      const count = chunk.copy(target);
      if (count < chunk.length) kept.unshift(chunk.subarray(count));
      return count;
    });
  }

  private async readAndKeep(target: Buffer): Promise<number> {
    if (this.isRewound) return this.reading.then(() => 0);
    const count = await this.source.read(target);
    this.keptBytes += count;
    if (!this.isRewound && (count === 0 || !this.canRewind)) this.kept = undefined;
    if (count > 0) this.kept?.push(Buffer.from(target.subarray(0, count)));
    return count;
  }
}
