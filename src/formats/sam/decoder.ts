import { CARRIAGE_RETURN, LINE_FEED } from '../../io/input.js';
import { asBuffer, asView, localArray, NumberList } from '../../memory/arrays.js';
import { FASTA_HEADER } from '../fasta.js';
import { notALetterReason } from '../messages.js';
import { FASTQ_HEADER, FASTQ_SEPARATOR } from '../reads/fastx-cursor.js';
import { isSameName, ONE, pairNameEnd, SLASH } from '../reads/read-names.js';
import type { Parsing } from '../reads/read-parser.js';
import { RecordError } from '../reads/record-error.js';
import { Flag, type SamFormat } from './fields.js';
import { Found, type RecordCursor } from './cursor.js';
import { BamCursor } from './bam-cursor.js';
import { MAX_READ_LETTERS } from '../reads/read-format.js';
import { SamCursor } from './sam-cursor.js';

const NEITHER_MATE: number = 2;
/** What `samtools fastq` writes for a record without qualities. */
const DEFAULT_QUALITY: number = 0x42;

/** What is noted of each read's record, for `paired` and `keepsRecords`. */
const enum Note {
  Flag,
  Record,
  TagsStart,
  TagsEnd,
  LacksQuality,
  Count,
}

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

function mateOf(flag: number): number {
  const mate = flag & (Flag.FirstMate | Flag.LastMate);
  return mate === Flag.FirstMate ? 0 : mate === Flag.LastMate ? 1 : NEITHER_MATE;
}

/** The record that stands for one read of the name at hand. */
class Choice {
  isMade: boolean = false;
  lacksQuality: boolean = false;
  isHardClipped: boolean = false;
  flag: number = 0;
  lettersStart: number = 0;
  letterCount: number = 0;
  tagsStart: number = 0;
  tagsEnd: number = 0;
  record: number = 0;
  line: number = 0;
}

/**
 * Turns whole SAM or BAM records into FASTA or FASTQ, with the reads, names and order of `samtools fastq`. Primary records that
 * follow each other under one name give at most three reads: a first mate, a last mate and one that is neither, in that
 * order. Each comes from its first record that has qualities, or else from its first.
 */
export class SamDecoder {
  /** Of the last text. BAM has no lines. */
  lines: number = 0;
  counts: RecordCounts = noRecords();
  /** For each read, where its record's name ends in the decoded text: before a mate's `/1` or `/2`. */
  readonly nameEnds: NumberList = new NumberList();
  readonly givesFastq: boolean;
  /** The last text, in which the tags lie. */
  source: Uint8Array = new Uint8Array(0);
  private readonly isPaired: boolean;
  private readonly notes: NumberList = new NumberList();
  private readonly choices: readonly Choice[] = [new Choice(), new Choice(), new Choice()];
  private decoded: Uint8Array = new Uint8Array(0);
  private view: DataView = asView(this.decoded);
  private used: number = 0;

  /** `isInShard` takes a name, as a range of a text. */
  constructor(
    private readonly isInShard: (text: Uint8Array, from: number, to: number) => boolean,
    { paired, keepsRecords }: Parsing,
  ) {
    this.isPaired = Boolean(paired);
    this.givesFastq = Boolean(keepsRecords);
  }

  /** The decoded text is valid until the next call. */
  decode(text: Uint8Array, format: SamFormat): Uint8Array {
    const cursor = format === 'bam' ? new BamCursor(asBuffer(text)) : new SamCursor(asBuffer(text), true);
    // In either format a record is longer than its FASTA.
    const room = (this.givesFastq ? 2 : 1) * text.length;
    if (this.decoded.length < room) {
      this.decoded = localArray(Uint8Array, room + (room >>> 2));
      this.view = asView(this.decoded);
    }
    this.lines = this.used = this.nameEnds.length = this.notes.length = 0;
    this.source = text;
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
    return this.decoded.subarray(0, this.used);
  }

  /** These take a read's number in the last text. */
  flag(read: number): number {
    return this.notes.items[read * Note.Count + Note.Flag];
  }

  recordNumber(read: number): number {
    return this.notes.items[read * Note.Count + Note.Record];
  }

  tagsStart(read: number): number {
    return this.notes.items[read * Note.Count + Note.TagsStart];
  }

  tagsEnd(read: number): number {
    return this.notes.items[read * Note.Count + Note.TagsEnd];
  }

  lacksQuality(read: number): boolean {
    return this.notes.items[read * Note.Count + Note.LacksQuality] !== 0;
  }

  /** Whether the flags make this read a first mate, and the next a last one. */
  areMates(read: number): boolean {
    return mateOf(this.flag(read)) === 0 && mateOf(this.flag(read + 1)) === 1;
  }

  private skip(text: Uint8Array, nameStart: number, nameEnd: number): void {
    if (this.isInShard(text, nameStart, this.isPaired ? pairNameEnd(text, nameStart, nameEnd) : nameEnd))
      this.counts.skipped++;
  }

  private consider(cursor: RecordCursor): void {
    const { flag, lacksQuality, lettersStart, letterCount } = cursor;
    const choice = this.choices[mateOf(flag)];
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
    choice.tagsStart = cursor.tagsStart;
    choice.tagsEnd = cursor.tagsEnd;
    choice.record = this.counts.records;
    choice.line = this.lines;
  }

  private writeReads(cursor: RecordCursor, nameStart: number, nameEnd: number): void {
    const { decoded } = this;
    const { text } = cursor;
    for (let mate = 0; mate <= NEITHER_MATE; mate++) {
      const choice = this.choices[mate];
      if (!choice.isMade) continue;
      choice.isMade = false;
      const { flag, lettersStart, letterCount, record, line } = choice;
      // A mate that was trimmed to nothing is still half of its pair.
      const isMate = this.isPaired && mate !== NEITHER_MATE;
      if (letterCount === 0 && !isMate) {
        this.skip(text, nameStart, nameEnd);
        continue;
      }
      this.counts.reads++;
      if (choice.isHardClipped) this.counts.hardClipped++;
      if (letterCount > MAX_READ_LETTERS) {
        this.fail(`the read passes the limit of ${MAX_READ_LETTERS} letters; split it`, record, line);
      }
      let at = this.used;
      decoded[at++] = this.givesFastq ? FASTQ_HEADER : FASTA_HEADER;
      const end = isMate ? pairNameEnd(text, nameStart, nameEnd) : nameEnd;
      for (let from = nameStart; from < end && text[from] !== 0; from++) {
        const byte = (decoded[at++] = text[from]);
        if (byte === LINE_FEED || byte === CARRIAGE_RETURN) {
          this.fail('the name has a line end in it, so the record is damaged; repair or remove it', record, line);
        }
      }
      this.nameEnds.push(at);
      if (isMate || (flag & Flag.Paired && mate !== NEITHER_MATE)) {
        decoded[at++] = SLASH;
        decoded[at++] = ONE + mate;
      }
      decoded[at++] = LINE_FEED;
      const stray = cursor.spell(lettersStart, letterCount, (flag & Flag.Reversed) !== 0, this.view, at);
      if (stray >= 0) this.fail(notALetterReason(stray), record, line);
      decoded[at + letterCount] = LINE_FEED;
      this.used = at + letterCount + 1;
      if (this.givesFastq) this.writeQualities(cursor, choice);
      if (this.givesFastq || this.isPaired) this.note(choice);
    }
  }

  private writeQualities(cursor: RecordCursor, choice: Choice): void {
    const { flag, lettersStart, letterCount, record, line } = choice;
    const { decoded } = this;
    let at = this.used;
    decoded[at++] = FASTQ_SEPARATOR;
    decoded[at++] = LINE_FEED;
    if (choice.lacksQuality) decoded.fill(DEFAULT_QUALITY, at, at + letterCount);
    else if (cursor.spellQualities(lettersStart, letterCount, (flag & Flag.Reversed) !== 0, this.view, at) >= 0) {
      this.fail(
        'the qualities have a blank or a control character among them; repair or remove the record',
        record,
        line,
      );
    }
    decoded[at + letterCount] = LINE_FEED;
    this.used = at + letterCount + 1;
  }

  private note(choice: Choice): void {
    const at = this.notes.length;
    const notes = this.notes.extend(Note.Count);
    notes[at + Note.Flag] = choice.flag;
    notes[at + Note.Record] = choice.record;
    notes[at + Note.TagsStart] = choice.tagsStart;
    notes[at + Note.TagsEnd] = choice.tagsEnd;
    notes[at + Note.LacksQuality] = choice.lacksQuality ? 1 : 0;
  }

  private fail(reason: string, record: number = this.counts.records, line: number = this.lines): never {
    throw new RecordError(reason, record, line > 0 ? line : undefined);
  }
}
