import { CARRIAGE_RETURN, LINE_FEED } from '../../io/input.js';
import { asBuffer, asView, localArray, NumberList } from '../../memory/arrays.js';
import { FASTA_HEADER } from '../fasta.js';
import { notALetterReason } from '../messages.js';
import { Flag, Found, isSameName, RecordError, type RecordCursor } from './sam-record.js';
import { BamCursor } from './bam.js';
import { MAX_READ_LETTERS, type SamFormat } from './read-format.js';
import { SamCursor } from './sam.js';

const SLASH: number = 0x2f;
const ONE: number = 0x31;
const NEITHER_MATE: number = 2;

/** What became of SAM or BAM records. All but `skipped` count other shards' too. */
export interface RecordCounts {
  records: number;
  /** The records that gave a read, and those of them that lack some of its letters. */
  reads: number;
  hardClipped: number;
  /** The records that gave none. Each is counted in its name's shard, so that the shards' counts add up. */
  skipped: number;
  /** Primary records that were passed over for another of the same read. */
  repeats: number;
}

export function noRecords(): RecordCounts {
  return { records: 0, reads: 0, hardClipped: 0, skipped: 0, repeats: 0 };
}

/** The record that stands for one read of the name at hand. */
class Choice {
  isMade: boolean = false;
  lacksQuality: boolean = false;
  isHardClipped: boolean = false;
  flag: number = 0;
  lettersStart: number = 0;
  letterCount: number = 0;
  record: number = 0;
  line: number = 0;
}

/**
 * Turns whole SAM or BAM records into FASTA, with the reads, names and order of `samtools fastq`. Primary records that
 * follow each other under one name give at most three reads: a first mate, a last mate and one that is neither, in that
 * order. Each comes from its first record that has qualities, or else from its first.
 */
export class SamDecoder {
  /** Of the last text. BAM has no lines. */
  lines: number = 0;
  counts: RecordCounts = noRecords();
  /** For each read, where its record's name ends in the FASTA: before a mate's `/1` or `/2`. */
  readonly nameEnds: NumberList = new NumberList();
  private readonly choices: readonly Choice[] = [new Choice(), new Choice(), new Choice()];
  private fasta: Uint8Array = new Uint8Array(0);
  private view: DataView = asView(this.fasta);
  private used: number = 0;

  /** `isInShard` takes a name, as a range of a text. */
  constructor(private readonly isInShard: (text: Uint8Array, from: number, to: number) => boolean) {}

  /** The FASTA is valid until the next call. */
  decode(text: Uint8Array, format: SamFormat): Uint8Array {
    const cursor = format === 'bam' ? new BamCursor(asBuffer(text)) : new SamCursor(asBuffer(text), true);
    // In either format a record is longer than its FASTA.
    if (this.fasta.length < text.length) {
      this.fasta = localArray(Uint8Array, text.length + (text.length >> 2));
      this.view = asView(this.fasta);
    }
    this.lines = this.used = this.nameEnds.length = 0;
    this.counts = noRecords();
    for (const choice of this.choices) choice.isMade = false;
    const linesEach = format === 'sam' ? 1 : 0;
    let nameStart = 0;
    let nameEnd = -1;
    for (let at = 0; at < text.length; at = cursor.end) {
      const found = cursor.moveTo(at);
      this.lines += linesEach;
      if (found === Found.Filler) continue;
      this.counts.records++;
      if (found !== Found.Record) {
        // A fault in the records before this one comes first.
        this.writeReads(cursor, nameStart, nameEnd);
        this.fail(found === Found.Damage ? cursor.fault : 'the BAM record is cut short; copy or make the file again');
      }
      if (cursor.flag & Flag.NotPrimary) {
        this.skip(text, cursor.nameStart, cursor.nameEnd);
        continue;
      }
      if (!isSameName(text, nameStart, nameEnd, cursor.nameStart, cursor.nameEnd)) {
        this.writeReads(cursor, nameStart, nameEnd);
        ({ nameStart, nameEnd } = cursor);
      }
      this.consider(cursor);
    }
    this.writeReads(cursor, nameStart, nameEnd);
    return this.fasta.subarray(0, this.used);
  }

  private skip(text: Uint8Array, nameStart: number, nameEnd: number): void {
    if (this.isInShard(text, nameStart, nameEnd)) this.counts.skipped++;
  }

  private consider(cursor: RecordCursor): void {
    const { flag, lacksQuality, lettersStart, letterCount } = cursor;
    const mate = flag & (Flag.FirstMate | Flag.LastMate);
    const choice = this.choices[mate === Flag.FirstMate ? 0 : mate === Flag.LastMate ? 1 : NEITHER_MATE];
    if (choice.isMade) {
      this.counts.repeats++;
      this.skip(cursor.text, cursor.nameStart, cursor.nameEnd);
      if (lacksQuality || !choice.lacksQuality) return;
    }
    choice.isMade = true;
    choice.lacksQuality = lacksQuality;
    choice.isHardClipped = cursor.isHardClipped();
    choice.flag = flag;
    choice.lettersStart = lettersStart;
    choice.letterCount = letterCount;
    choice.record = this.counts.records;
    choice.line = this.lines;
  }

  private writeReads(cursor: RecordCursor, nameStart: number, nameEnd: number): void {
    const { fasta } = this;
    const { text } = cursor;
    for (let mate = 0; mate <= NEITHER_MATE; mate++) {
      const choice = this.choices[mate];
      if (!choice.isMade) continue;
      choice.isMade = false;
      const { flag, lettersStart, letterCount, record, line } = choice;
      if (letterCount === 0) {
        this.skip(text, nameStart, nameEnd);
        continue;
      }
      this.counts.reads++;
      if (choice.isHardClipped) this.counts.hardClipped++;
      if (letterCount > MAX_READ_LETTERS) {
        this.fail(`the read passes the limit of ${MAX_READ_LETTERS} letters; split it`, record, line);
      }
      let at = this.used;
      fasta[at++] = FASTA_HEADER;
      for (let from = nameStart; from < nameEnd && text[from] !== 0; from++) {
        const byte = (fasta[at++] = text[from]);
        if (byte === LINE_FEED || byte === CARRIAGE_RETURN) {
          this.fail('the name has a line end in it, so the record is damaged; repair or remove it', record, line);
        }
      }
      this.nameEnds.push(at);
      if (flag & Flag.Paired && mate !== NEITHER_MATE) {
        fasta[at++] = SLASH;
        fasta[at++] = ONE + mate;
      }
      fasta[at++] = LINE_FEED;
      const stray = cursor.spell(lettersStart, letterCount, (flag & Flag.Reversed) !== 0, this.view, at);
      if (stray >= 0) this.fail(notALetterReason(stray), record, line);
      fasta[at + letterCount] = LINE_FEED;
      this.used = at + letterCount + 1;
    }
  }

  private fail(reason: string, record: number = this.counts.records, line: number = this.lines): never {
    throw new RecordError(reason, record, line > 0 ? line : undefined);
  }
}
