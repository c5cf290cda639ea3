import { LINE_FEED, opensComment, SPACE } from '../../io/input.js';
import { asView, NumberList, withRoom } from '../../memory/arrays.js';
import type { FastxCursor } from './fastx-cursor.js';
import type { ReadFormat } from './read-format.js';
import type { SamDecoder } from '../sam/decoder.js';

/** What is noted of each record. */
const enum Field {
  Start,
  NameEnd,
  LettersStart,
  LettersEnd,
  /** 0 in FASTA. */
  QualityStart,
  End,
  Letters,
  /** Its number in its text, which counts other shards' reads too. */
  Ordinal,
  Count,
}

const DELETE: number = 0x7f;
const NOTHING: DataView = asView(new Uint8Array(0));

/**
 * A batch's reads as their file has them. SAM and BAM are here the FASTQ that `samtools fastq` makes of them, so a read
 * is as it was sequenced, whatever its flag. The public fields describe the read last moved to.
 */
export class ReadRecords {
  /** Of the input; of the first file, if there are two. */
  format: ReadFormat = 'fasta';
  /** The read's letters begin at `lettersAt`, with no blank or line end among them. */
  letters: DataView = NOTHING;
  lettersAt: number = 0;
  /** The same for its qualities, as FASTQ writes them, if it has any. */
  qualities: DataView | undefined = undefined;
  qualitiesAt: number = 0;
  /** The header after the name, without the blanks around it. Empty in SAM and BAM. */
  comment: DataView = NOTHING;
  commentStart: number = 0;
  commentEnd: number = 0;
  /** Of a SAM or BAM record, and otherwise 0 and empty. The tags are in that format's encoding; in SAM, tabs part them. */
  flag: number = 0;
  tags: DataView = NOTHING;
  tagsStart: number = 0;
  tagsEnd: number = 0;
  private readonly fields: NumberList = new NumberList();
  private text: Uint8Array = new Uint8Array(0);
  private decoder: SamDecoder | undefined;
  /** Holds the letters and qualities of a read that has them on several lines. */
  private unwrapped: Uint8Array = new Uint8Array(0);

  begin(text: Uint8Array, format: ReadFormat, decoder: SamDecoder | undefined): void {
    this.fields.length = this.flag = this.tagsStart = this.tagsEnd = 0;
    this.text = text;
    this.comment = asView(text);
    this.format = format;
    this.decoder = decoder;
    this.tags = decoder ? asView(decoder.source) : NOTHING;
  }

  add(cursor: FastxCursor): void {
    const at = this.fields.length;
    const fields = this.fields.extend(Field.Count);
    fields[at + Field.Start] = cursor.start;
    fields[at + Field.NameEnd] = cursor.nameEnd;
    fields[at + Field.LettersStart] = cursor.lettersStart;
    fields[at + Field.LettersEnd] = cursor.lettersEnd;
    fields[at + Field.QualityStart] = cursor.qualityStart;
    fields[at + Field.End] = cursor.end;
    fields[at + Field.Letters] = cursor.letterCount;
    fields[at + Field.Ordinal] = cursor.reads - 1;
  }

  /** The record is `[start, end)` of the batch's text. It may lack its last line feed, or an empty read's empty quality. */
  start(read: number): number {
    return this.fields.items[read * Field.Count + Field.Start];
  }

  end(read: number): number {
    return this.fields.items[read * Field.Count + Field.End];
  }

  /** Where its name ends in the text, with any `/1` or `/2`. */
  nameEnd(read: number): number {
    return this.fields.items[read * Field.Count + Field.NameEnd];
  }

  isFastq(read: number): boolean {
    return this.fields.items[read * Field.Count + Field.QualityStart] > 0;
  }

  moveTo(read: number): void {
    const { text, decoder } = this;
    const fields = this.fields.items;
    const at = read * Field.Count;
    const count = fields[at + Field.Letters];
    const lettersStart = fields[at + Field.LettersStart];
    const qualityStart = fields[at + Field.QualityStart];
    let commentStart = fields[at + Field.NameEnd];
    const commentEnd = decoder ? commentStart : this.visibleEnd(commentStart, lettersStart);
    while (commentStart < commentEnd && text[commentStart] <= SPACE) commentStart++;
    this.commentStart = commentStart;
    this.commentEnd = commentEnd;
    this.letters = this.comment;
    this.lettersAt = lettersStart;
    this.qualities = qualityStart > 0 ? this.comment : undefined;
    this.qualitiesAt = qualityStart;
    if (decoder) return this.takeSamFields(decoder, fields[at + Field.Ordinal]);
    const lettersEnd = this.visibleEnd(lettersStart, fields[at + Field.LettersEnd]);
    const qualityEnd = qualityStart > 0 ? this.visibleEnd(qualityStart, fields[at + Field.End]) : count;
    if (lettersEnd - lettersStart !== count || qualityEnd - qualityStart !== count)
      this.unwrap(count, lettersEnd, qualityEnd);
  }

  private takeSamFields(decoder: SamDecoder, ordinal: number): void {
    this.flag = decoder.flag(ordinal);
    this.tagsStart = decoder.tagsStart(ordinal);
    this.tagsEnd = decoder.tagsEnd(ordinal);
    if (decoder.lacksQuality(ordinal)) this.qualities = undefined;
  }

  private visibleEnd(from: number, to: number): number {
    let end = to;
    while (end > from && this.text[end - 1] <= SPACE) end--;
    return end;
  }

  private unwrap(count: number, lettersEnd: number, qualityEnd: number): void {
    const { text } = this;
    const unwrapped = (this.unwrapped = withRoom(this.unwrapped, 2 * count));
    let used = 0;
    for (let at = this.lettersAt, isComment = false; at < lettersEnd; at++) {
      const byte = text[at];
      isComment = isComment ? byte !== LINE_FEED : opensComment(byte);
      // Above ASCII there can only be a byte-order mark.
      if (!isComment && byte > SPACE && byte < DELETE) unwrapped[used++] = byte;
    }
    this.letters = asView(unwrapped);
    this.lettersAt = 0;
    if (!this.qualities) return;
    for (let at = this.qualitiesAt; at < qualityEnd; at++) if (text[at] > SPACE) unwrapped[used++] = text[at];
    this.qualities = this.letters;
    this.qualitiesAt = count;
  }
}
