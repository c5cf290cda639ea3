import { optionName, UsageError, type Warn } from '../../errors.js';
import {
  firstReads,
  holdsBothMates,
  lookInStep,
  looksInterleaved,
  type SeenRead,
} from '../../formats/reads/mate-signs.js';
import type { ReadChunker } from '../../formats/reads/read-chunker.js';
import { isSamOrBam } from '../../formats/reads/read-format.js';

/** Of each file, so many reads are kept to compare later files with. */
const KEPT_READS: number = 8;

/** Tells a user who has not asked for pairs, once, that the files look like mates. */
export class MateCheck {
  /** By the name of their first read. */
  private readonly earlier: Map<string, { readonly file: string; readonly reads: readonly SeenRead[] }> = new Map();
  private hasWarned: boolean = false;

  constructor(
    private readonly isError: boolean,
    private readonly warn: Warn,
  ) {}

  /** Takes a file that has just been opened. */
  async add(chunker: ReadChunker): Promise<void> {
    const reads = this.hasWarned ? [] : await firstReads(chunker);
    if (reads.length === 0) return;
    const file = chunker.input.name;
    const other = this.earlier.get(reads[0].name);
    if (isSamOrBam(chunker.format)) {
      if (holdsBothMates(reads)) this.object(`${file} holds mates`);
    } else if (looksInterleaved(reads)) this.object(`${file} looks like interleaved mates`);
    else if (other && lookInStep(other.reads, reads)) this.object(`${other.file} and ${file} look like mates`);
    else this.earlier.set(reads[0].name, { file, reads: reads.slice(0, KEPT_READS) });
  }

  private object(finding: string): void {
    const option = optionName('paired');
    if (this.isError) throw new UsageError(`${finding}, which this output would not mark as such; give ${option}`);
    if (!this.hasWarned)
      this.warn(`${finding}, but each read is taken on its own; to keep mates together, give ${option}`);
    this.hasWarned = true;
  }
}
