// The tags that a read brings along: its group, those of its record in SAM or BAM, and those of its comment.
import { InputError } from '../../errors.js';
import { asView } from '../../memory/arrays.js';
import type { ReadRecords } from '../reads/read-records.js';
import { Flag, type SamFormat } from './fields.js';
import type { InputGroups } from './read-groups.js';
import { binaryTag, isTextTag, splitBinaryTags, textTag } from './tags.js';

/** The specification's tags of an alignment or its program, and those of bwa, Bowtie 2, minimap2, pbmm2, vg and samtools. */
const ALIGNMENT_TAGS: ReadonlySet<string> = new Set(
  (
    'AM AS BQ CC CG CP H0 H1 H2 HI IH MC MD MQ NH NM OA OC OP PG PQ SA SM TS UQ ' +
    'X0 X1 XA XB XG XM XN XO XS XT YS YT ZQ cg cm cs ct de dv mc mg ms nn pa rl s1 s2 tp zd'
  ).split(' '),
);
/** It has a character for each letter, in the order of the record's. */
const ORIGINAL_QUALITIES: string = 'OQ';

/** As text, or as BAM has it. */
type Tag = string | Buffer;

function nameOf(tag: Tag): string {
  return typeof tag === 'string' ? tag.slice(0, 2) : String.fromCharCode(tag[0], tag[1]);
}

function asText(tag: Tag): string {
  return typeof tag === 'string' ? tag : textTag(tag);
}

function bytesIn(view: DataView, from: number, to: number): Buffer {
  return Buffer.from(view.buffer, view.byteOffset + from, to - from);
}

/** The fields that are tags stay so. The others, such as Casava's `1:N:0:ATCACG`, become one `CO`. */
function tagsOfComment(comment: string): string[] {
  const fields = comment.split('\t');
  const text = fields.filter((field) => field !== '' && !isTextTag(field)).join(' ');
  return [...fields.filter(isTextTag), ...(text ? [`CO:Z:${text.replace(/[^ -~\x80-\xff]/g, ' ')}`] : [])];
}

/** One thread's way to the carried tags of one input's reads, in the output's encoding. In SAM, a tab follows each. */
export class CarriedTags {
  private readonly ownGroups: ReadonlySet<string>;
  private readonly usualGroup: string[];
  /** For a read that brings nothing. */
  private readonly plain: DataView;

  constructor(
    private readonly format: SamFormat,
    private readonly groups: InputGroups,
    private readonly copiesComments: boolean,
  ) {
    const groupTag = (id: string): string => `RG:Z:${Buffer.from(id).toString('latin1')}`;
    this.ownGroups = new Set(groups.own.map(groupTag));
    this.usualGroup = groups.usual === undefined ? [] : [groupTag(groups.usual)];
    this.plain = this.encode(this.usualGroup);
  }

  /** Of the read that `records` has moved to, for a record on the given strand. `name` is for a message. */
  of(records: ReadRecords, isReverse: boolean, name: () => string): DataView {
    const hasComment = this.copiesComments && records.commentEnd > records.commentStart;
    if (!hasComment && records.tagsEnd <= records.tagsStart) return this.plain;
    const found = hasComment
      ? tagsOfComment(bytesIn(records.comment, records.commentStart, records.commentEnd).toString('latin1'))
      : this.tagsOfRecord(records, name);
    const isTurned = isReverse !== ((records.flag & Flag.Reversed) !== 0);
    const kept = new Map<string, Tag>();
    for (const tag of found) {
      const key = nameOf(tag);
      if (ALIGNMENT_TAGS.has(key) || kept.has(key) || (key === 'RG' && !this.ownGroups.has(asText(tag)))) continue;
      const mustTurn = isTurned && key === ORIGINAL_QUALITIES && asText(tag)[3] === 'Z';
      kept.set(key, mustTurn ? `${key}:Z:${[...asText(tag).slice(5)].reverse().join('')}` : tag);
    }
    const group = kept.get('RG');
    kept.delete('RG');
    return this.encode([...(group ? [group] : this.usualGroup), ...kept.values()]);
  }

  private tagsOfRecord({ format, tags, tagsStart, tagsEnd }: ReadRecords, name: () => string): Tag[] {
    const bytes = bytesIn(tags, tagsStart, tagsEnd);
    const fail = (fault: string): never => {
      throw new InputError(`the read ${name()} has ${fault}; repair or remove its record`, this.groups.file);
    };
    if (format === 'bam') return splitBinaryTags(bytes) ?? fail('damaged tags');
    const fields = bytes.toString('latin1').split('\t');
    const odd = fields.find((field) => field !== '' && !ALIGNMENT_TAGS.has(nameOf(field)) && !isTextTag(field));
    if (odd !== undefined) fail(`the field ${JSON.stringify(odd.slice(0, 40))}, which is not a tag of SAM`);
    return fields.filter((field) => field !== '');
  }

  private encode(tags: readonly Tag[]): DataView {
    return asView(
      this.format === 'sam'
        ? Buffer.from(tags.map((tag) => `${asText(tag)}\t`).join(''), 'latin1')
        : Buffer.concat(tags.map((tag) => (typeof tag === 'string' ? binaryTag(tag) : tag))),
    );
  }
}
