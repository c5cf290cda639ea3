/** The letters of BAM's sixteen codes, and their complements. */
export const CODE_LETTERS: string = '=ACMGRSVTWYHKDBN';
export const CODE_COMPLEMENTS: string = '=TGKCYSBAWRDMHVN';

/** What a cursor has found. */
export const enum Found {
  Record,
  /** A header line or a blank one. */
  Filler,
  /** The text ends first. */
  Part,
  Damage,
}

/** Looks at one SAM or BAM record of a text at a time. The fields describe the one last moved to. */
export abstract class RecordCursor {
  end: number = 0;
  flag: number = 0;
  nameStart: number = 0;
  nameEnd: number = 0;
  lettersStart: number = 0;
  letterCount: number = 0;
  lacksQuality: boolean = false;
  tagsStart: number = 0;
  tagsEnd: number = 0;
  /** What is wrong, after `Found.Damage`. */
  fault: string = '';

  constructor(readonly text: Buffer) {}

  abstract moveTo(at: number): Found;
  /** Whether the record's CIGAR says that letters of its read were left out. */
  abstract isHardClipped(): boolean;
  /** Writes letters of the text, reversed and complemented if asked. Returns a byte that is no letter, or else -1. */
  abstract spell(from: number, count: number, isReversed: boolean, target: DataView, at: number): number;
  /** The same for the qualities of the `count` letters at `from`, as FASTQ has them. */
  abstract spellQualities(from: number, count: number, isReversed: boolean, target: DataView, at: number): number;
}
