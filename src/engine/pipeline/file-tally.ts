import { InputError, optionName, type Warn } from '../../errors.js';
import { warnOfOddLetters, type LetterCounts } from '../../formats/messages.js';
import { noRecords, type RecordCounts } from '../../formats/sam/decoder.js';
import { RecordError } from '../../formats/reads/record-error.js';
import type { TextTally } from '../../formats/reads/read-parser.js';
import { counted, grouped } from '../../io/numbers.js';

/** A file sorted by position is not read to its end to learn that few of its mates are side by side. */
const TELLING_READS: number = 200_000;
const TELLING_SHARE: number = 0.9;

/** What is known of one file of reads, or of two files of mates, from the chunks so far. */
export class FileTally {
  private readonly second: FileTally | undefined;
  private lines: number = 0;
  private reads: number = 0;
  private loneReads: number = 0;
  private readonly counts: RecordCounts = noRecords();
  private letters: LetterCounts = { length: 0, aminoAcids: 0, gaps: 0 };
  private readonly warned: Set<string> = new Set();

  constructor(
    private readonly name: string,
    private readonly warn: Warn,
    secondName?: string,
  ) {
    this.second = secondName === undefined ? undefined : new FileTally(secondName, warn);
  }

  add({ lines, reads, loneReads, letters, recordCounts, second }: TextTally): void {
    this.lines += lines;
    this.reads += reads;
    this.loneReads += loneReads;
    if (this.reads >= TELLING_READS && this.loneReads > TELLING_SHARE * this.reads) this.refuseLoneReads();
    if (recordCounts) {
      for (const key of Object.keys(this.counts) as (keyof RecordCounts)[]) this.counts[key] += recordCounts[key];
    }
    this.letters = {
      length: this.letters.length + letters.length,
      aminoAcids: this.letters.aminoAcids + letters.aminoAcids,
      gaps: this.letters.gaps + letters.gaps,
    };
    warnOfOddLetters(this.letters, this.name, (message) => {
      if (!this.warned.has(message)) this.warn(message);
      this.warned.add(message);
    });
    if (second) this.second?.add(second);
  }

  finish(): void {
    const { name } = this;
    const { records, reads, hardClipped, repeats } = this.counts;
    if (2 * this.loneReads > this.reads) this.refuseLoneReads();
    if (repeats > 0) {
      this.warn(
        `${name}: primary records that follow each other with the same name and mate are taken for one read, as ` +
          `samtools fastq takes them, which leaves out ${repeats}; if they are different reads, give them different names`,
      );
    }
    if (hardClipped > 0) {
      this.warn(
        `${name}: ${counted(hardClipped, 'read is', 'reads are')} hard-clipped; the clipped letters are not in the ` +
          'file, so they are not searched, and positions count from the first letter that is; for whole reads, give ' +
          'the file that was aligned',
      );
    }
    if (records > 0 && reads === 0) {
      this.warn(
        `${name}: no record gives a read, since each is secondary, supplementary or empty; such records are often ` +
          'hard-clipped, and the whole read is in its primary record, which may lie in another region',
      );
    }
  }

  /** Errors of a chunk count lines and records from the chunk's first; this places them in the file. */
  place(error: unknown): unknown {
    if (!(error instanceof InputError)) return error;
    const inRecord = error instanceof RecordError ? error : undefined;
    const file = (inRecord?.isInSecond && this.second) || this;
    const line = error.line === undefined ? undefined : file.lines + error.line;
    if (inRecord?.record !== undefined) {
      return new InputError(
        `record ${(file.counts.records || file.reads) + inRecord.record}: ${error.reason}`,
        file.name,
        line,
      );
    }
    return line === undefined ? error : new InputError(error.reason, file.name, line);
  }

  private refuseLoneReads(): never {
    throw new InputError(
      `most reads have no mate beside them (${grouped(this.loneReads)} of ${grouped(this.reads)} so far); if the file is ` +
        `sorted by position, bring mates together with samtools collate; if the mates are in another file, give that too; ` +
        `for single reads, leave out ${optionName('paired')}`,
      this.name,
    );
  }
}
