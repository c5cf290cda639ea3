// The numbers of the SAM specification that reading and writing share.

/** The bits of a record's FLAG. */
export const enum Flag {
  Paired = 0x1,
  Proper = 0x2,
  Unmapped = 0x4,
  MateUnmapped = 0x8,
  Reversed = 0x10,
  MateReversed = 0x20,
  FirstMate = 0x40,
  LastMate = 0x80,
  Secondary = 0x100,
  FailsChecks = 0x200,
  Supplementary = 0x800,
  /** Secondary or supplementary: the read has another record. */
  NotPrimary = 0x900,
}

/** Where a BAM record's fields lie (section 4.2). Its size does not count the size field. */
export const enum BamField {
  Size = 0,
  Reference = 4,
  Position = 8,
  NameBytes = 12,
  Quality = 13,
  Bin = 14,
  CigarSteps = 16,
  Flag = 18,
  Letters = 20,
  MateReference = 24,
  MatePosition = 28,
  TemplateLength = 32,
  Name = 36,
}

/** A step of a CIGAR in BAM has its operation in the low four bits, and its length above them. */
export const enum Step {
  Aligned,
  Insertion,
  Deletion,
  Skip,
  SoftClip,
  HardClip,
}

export const STEP_LETTERS: string = 'MIDNSH';
/** The name and type of the tag that holds a CIGAR of over 65,535 steps. A count and the steps follow. */
export const LONG_CIGAR_TAG: string = 'CGBI';
/** Each quality of a BAM record that has none. */
export const NO_QUALITY: number = 0xff;
/** What text adds to a quality. */
export const LOWEST_QUALITY: number = 0x21;

export type SamFormat = 'sam' | 'bam';
