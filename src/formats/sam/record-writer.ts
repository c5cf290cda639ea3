import type { ProjectedPair, Projection } from '../../map/project/projection.js';
import type { Reference } from '../../map/project/reference.js';
import { asView } from '../../memory/arrays.js';
import { quote } from '../messages.js';
import type { AlignmentWriter } from '../output/alignment-writer.js';
import { projectionEdits } from '../output/edit-string.js';
import { putBytes, putNumber, putText, type OutputBuffer } from '../output/output-buffer.js';
import type { ReadBatch } from '../reads/read-parser.js';
import type { ReadRecords } from '../reads/read-records.js';
import { cigarRoom, differencesRoom, putDifferences, Steps } from './alignment-text.js';
import { BamEncoder } from './bam-encoder.js';
import { CarriedTags } from './carried-tags.js';
import { Fields, tagName, type Encoder } from './encoder.js';
import { Flag, type SamFormat } from './fields.js';
import { isLegalReadName, legalReadName } from './names.js';
import type { InputGroups } from './read-groups.js';
import { SamEncoder } from './sam-encoder.js';

/** Enough for a record's name, its numbers, its tags' names, and what is written past an end. */
const RECORD_ROOM: number = 640;
/** The same for one alignment in `SA`. */
const PART_ROOM: number = 64;
const COMMA: number = 0x2c;
const SEMICOLON: number = 0x3b;
const NO_NAME: Buffer = Buffer.from('*');

const [NM, MD, AS, MC, MQ, SA, CS] = ['NM', 'MD', 'AS', 'MC', 'MQ', 'SA', 'cs'].map(tagName);

export interface RecordSettings {
  readonly format: SamFormat;
  /** For each input. */
  readonly groups: readonly InputGroups[];
  readonly copyComments: boolean;
  readonly cs: boolean;
}

/** Decides what a read's records say, and has an encoder write them. */
export class RecordWriter implements AlignmentWriter<Projection> {
  oddNames: number = 0;
  private readonly encoder: Encoder;
  private readonly fields: Fields = new Fields();
  private readonly mateSteps: Steps = new Steps();
  private readonly partSteps: Steps = new Steps();
  private readonly contigNames: DataView;
  private readonly longestContigName: number = 0;
  private readonly carriedByInput: CarriedTags[] = [];
  private carried!: CarriedTags;
  private batch!: ReadBatch;
  private records!: ReadRecords;
  private text!: DataView;

  constructor(
    private readonly reference: Reference,
    private readonly settings: RecordSettings,
    private readonly output: OutputBuffer,
  ) {
    const { names, nameStarts, lengths } = reference.contigs;
    this.encoder = settings.format === 'sam' ? new SamEncoder(reference.contigs) : new BamEncoder();
    this.contigNames = asView(names);
    for (let contig = 0; contig < lengths.length; contig++)
      this.longestContigName = Math.max(this.longestContigName, nameStarts[contig + 1] - nameStarts[contig]);
  }

  /** The batch must have its `records`. */
  load(batch: ReadBatch): void {
    const { format, groups, copyComments } = this.settings;
    this.batch = batch;
    this.records = batch.records as ReadRecords;
    this.text = asView(batch.text);
    this.fields.letters = batch.letters;
    this.carried = this.carriedByInput[batch.input] ??= new CarriedTags(format, groups[batch.input], copyComments);
  }

  writeRead(read: number, projections: readonly Projection[]): void {
    this.mateSteps.count = 0;
    this.writeRecords(read, projections, 0, undefined);
  }

  writePair(read: number, { first, second, isProper }: ProjectedPair): void {
    const { starts } = this.batch;
    const flag = Flag.Paired | (isProper ? Flag.Proper : 0);
    const a = first.length > 0 ? first[0] : undefined;
    const b = second.length > 0 ? second[0] : undefined;
    this.mateSteps.fill(b, starts[read + 2] - starts[read + 1]);
    this.writeRecords(read, first, flag | Flag.FirstMate, b);
    this.mateSteps.fill(a, starts[read + 1] - starts[read]);
    this.writeRecords(read + 1, second, flag | Flag.LastMate, a);
  }

  private writeRecords(read: number, all: readonly Projection[], pairFlag: number, mate: Projection | undefined): void {
    this.moveTo(read);
    const flag = pairFlag | (this.records.flag & Flag.FailsChecks);
    if (all.length === 0) this.writeRecord(undefined, all, flag | Flag.Unmapped, mate);
    for (let i = 0; i < all.length; i++) {
      const rank = i === 0 ? 0 : all[i].isPrimary ? Flag.Supplementary : Flag.Secondary;
      this.writeRecord(all[i], all, flag | rank | (all[i].isReverse ? Flag.Reversed : 0), mate);
    }
  }

  private moveTo(read: number): void {
    const { fields, records, text } = this;
    const { names, starts } = this.batch;
    records.moveTo(read);
    fields.lettersAt = starts[read];
    fields.length = starts[read + 1] - starts[read];
    fields.qualities = records.qualities;
    fields.qualitiesAt = records.qualitiesAt;
    fields.name = text;
    const from = (fields.nameStart = names[2 * read]);
    const to = (fields.nameEnd = names[2 * read + 1]);
    if (from < to && isLegalReadName(text, from, to)) return;
    const name = from < to ? legalReadName(this.nameBytes()) : NO_NAME;
    if (from < to) this.oddNames++;
    fields.name = asView(name);
    fields.nameStart = 0;
    fields.nameEnd = name.length;
  }

  private nameBytes(): Buffer {
    const { name, nameStart, nameEnd } = this.fields;
    return Buffer.from(name.buffer, name.byteOffset + nameStart, nameEnd - nameStart);
  }

  private readonly quotedName = (): string => quote(this.nameBytes());

  /** An unmapped read stands where its mate does, so that sorting keeps them together. */
  private place(
    own: Projection | undefined,
    all: readonly Projection[],
    flag: number,
    mate: Projection | undefined,
  ): void {
    const { fields } = this;
    const place = own ?? mate;
    const matePlace = flag & Flag.Paired ? (mate ?? all.at(0)) : undefined;
    fields.contig = place ? place.contig : -1;
    fields.position = place ? place.position : -1;
    fields.referenceLetters = own ? own.referenceLetters : 0;
    fields.quality = own ? own.quality : 0;
    fields.steps.fill(own, fields.length);
    fields.mateContig = matePlace ? matePlace.contig : -1;
    fields.matePosition = matePlace ? matePlace.position : -1;
    const isOnOneContig = own !== undefined && mate !== undefined && own.contig === mate.contig;
    // As samtools fixmate and Picard count it.
    fields.templateLength = isOnOneContig ? mate.fivePrimeEnd - own.fivePrimeEnd : 0;
    fields.flag = isOnOneContig ? flag : flag & ~Flag.Proper;
    if (flag & Flag.Paired) fields.flag |= !mate ? Flag.MateUnmapped : mate.isReverse ? Flag.MateReversed : 0;
  }

  private writeRecord(
    own: Projection | undefined,
    all: readonly Projection[],
    flag: number,
    mate: Projection | undefined,
  ): void {
    const { encoder, fields, output, reference } = this;
    this.place(own, all, flag, mate);
    const carried = this.carried.of(this.records, own?.isReverse === true, this.quotedName);
    const edits = own && this.settings.cs ? projectionEdits(reference, fields.letters, fields.lettersAt, own) : '';
    const isSplit = own !== undefined && own.isPrimary && all.length > 1 && all[1].isPrimary;
    let room = RECORD_ROOM + 2 * (this.longestContigName + fields.length) + carried.byteLength + edits.length;
    if (own) room += cigarRoom(own) + differencesRoom(own);
    if (mate) room += cigarRoom(mate);
    if (isSplit) for (const part of all) room += PART_ROOM + this.longestContigName + cigarRoom(part);
    output.reserve(room);

    const { view, used: start } = output;
    let at = encoder.putFields(view, start, fields);
    if (own) {
      at = encoder.beginText(view, encoder.putInteger(view, at, NM, own.edits), MD);
      at = this.endText(view, putDifferences(view, at, own, reference.letters) - 1);
    }
    at = encoder.putInteger(view, at, AS, own ? own.score : 0);
    if (mate) {
      at = this.endText(view, this.mateSteps.putText(view, encoder.beginText(view, at, MC)));
      at = encoder.putInteger(view, at, MQ, mate.quality);
    }
    if (isSplit) at = this.endText(view, this.putOtherParts(view, encoder.beginText(view, at, SA), own, all));
    at = putBytes(view, at, carried, 0, carried.byteLength);
    if (edits) at = this.endText(view, putText(view, encoder.beginText(view, at, CS), edits));
    output.used = encoder.finish(view, start, at, fields);
  }

  private endText(view: DataView, at: number): number {
    view.setUint8(at, this.encoder.textEnd);
    return at + 1;
  }

  /** The value of `SA`. */
  private putOtherParts(view: DataView, from: number, own: Projection, all: readonly Projection[]): number {
    const { nameStarts } = this.reference.contigs;
    const putWith = (at: number, value: number, mark: number): number => {
      const end = putNumber(view, at, value);
      view.setUint8(end - 1, mark);
      return end;
    };
    let at = from;
    for (const part of all) {
      if (part === own || !part.isPrimary) continue;
      at = putText(
        view,
        putBytes(view, at, this.contigNames, nameStarts[part.contig], nameStarts[part.contig + 1]),
        ',',
      );
      at = putText(view, putWith(at, part.position + 1, COMMA), part.isReverse ? '-,' : '+,');
      this.partSteps.fill(part, this.fields.length);
      at = putText(view, this.partSteps.putText(view, at), ',');
      at = putWith(putWith(at, part.quality, COMMA), part.edits, SEMICOLON);
    }
    return at;
  }
}
