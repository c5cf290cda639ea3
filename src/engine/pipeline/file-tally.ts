import { InputError, type Warn } from '../../errors.js';
import { warnOfOddLetters, type LetterCounts } from '../../formats/messages.js';
import { noRecords, type RecordCounts } from '../../formats/reads/sam-decoder.js';
import { RecordError } from '../../formats/reads/sam-record.js';
import type { TextTally } from '../../formats/reads/read-parser.js';
import { counted } from '../../io/numbers.js';

/** What is known of one file of reads from its chunks so far. */
export class FileTally {
  private lines: number = 0;
  private readonly counts: RecordCounts = noRecords();
  private letters: LetterCounts = { length: 0, aminoAcids: 0, gaps: 0 };
  private readonly warned: Set<string> = new Set();

  constructor(
    private readonly name: string,
    private readonly warn: Warn,
  ) {}

  add({ lines, letters, recordCounts }: TextTally): void {
    this.lines += lines;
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
  }

  finish(): void {
    const { name } = this;
    const { records, reads, hardClipped, repeats } = this.counts;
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
    const line = error.line === undefined ? undefined : this.lines + error.line;
    if (error instanceof RecordError) {
      return new InputError(`record ${this.counts.records + error.record}: ${error.reason}`, this.name, line);
    }
    return line === undefined ? error : new InputError(error.reason, this.name, line);
  }
}
