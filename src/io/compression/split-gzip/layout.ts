// What `symbols.ts` and its WebAssembly twin agree on. Both compilers read this file, so it holds only enums.
/* eslint-disable @typescript-eslint/prefer-literal-enum-member -- each size is derived where it is named */

export const enum Size {
  /** How far back deflate may copy from. */
  Window = 1 << 15,
  LongestCode = 15,
  /** Codes of up to so many bits are found in the small first part of a table. */
  ShortCode = 10,
  ShortEntries = 1 << ShortCode,
  TableEntries = ShortEntries + (1 << LongestCode),
  /** The most bits of one match: two codes, and their extra bits. */
  LongestSymbolBits = 48,
  /** The letters that are inflated before they are moved out. With the window, they stay in the processor's cache. */
  Step = 1 << 18,
  /** A match has up to 258 letters, and is copied in whole words. */
  Overrun = 320,
  MostInput = 3 << 19,
  /** Zeros after the input, so that a block's header can be read before its end is checked. */
  InputPadding = 1 << 10,
}

/** The parts of a workspace, as offsets in bytes. */
export const enum At {
  /** Two 32-bit cells: the next bit of the input, and the next letter of the output. */
  Bit = 0,
  Out = 4,
  LiteralTable = 16,
  DistanceTable = LiteralTable + 4 * Size.TableEntries,
  /** 16-bit letters: the window, and then a step. */
  Output = DistanceTable + 4 * Size.TableEntries,
  Input = Output + 2 * (Size.Window + Size.Step + Size.Overrun),
  End = Input + Size.MostInput + Size.InputPadding,
}

/** A table's entry has its code's length in the low byte. An entry of 0 says that the code is a long one. */
export const enum Entry {
  LengthMask = 0xff,
  ExtraBitsShift = 8,
  ExtraBitsMask = 15,
  IsLiteral = 1 << 12,
  /** A match's length or distance. */
  IsMatch = 1 << 13,
  IsBlockEnd = 1 << 14,
  IsInvalid = 1 << 15,
  ValueShift = 16,
}

/** Why a run over a block's symbols stopped. */
export const enum Halt {
  Limit,
  BlockEnd,
  InvalidLiteral,
  InvalidDistance,
  TooFarBack,
}
