/*
 * Inflates one gzip stream on many threads, after pugz (Kerbiriou and Chikhi, 2019) and rapidgzip (Knespel and Brunst,
 * 2023). For each range of the stored bytes, a thread finds a block's start by trial, and makes a draft from there. Such a
 * guess counts only if the text before it ends at that very bit. Whatever no guess covers is drafted from where that text
 * ends, so the result never depends on what was found.
 */
import { InputError } from '../../../errors.js';
import { ByteStream } from '../../byte-stream.js';
import type { FileRange } from '../../file-range.js';
import { CUT_REASON, damagedReason } from '../bgzf.js';
import { cursorAt, Stage, Stop, TOO_FAR_BACK, type Cursor, type Draft, type DraftTask } from './draft.js';
import type { SettledDraft } from './fill-in.js';
import { MemberCheck } from './member-check.js';
import {
  MOST_RANGE_BYTES,
  OVERLAP_BYTES,
  rangesOfFile,
  rangesOfStream,
  type NextRange,
  type Space,
  type Spaces,
  type StoredRange,
} from './stored-ranges.js';
import { Window } from './window.js';

/** The threads and the memory that drafts are made with. */
export interface Drafters {
  readonly spaces: Spaces;
  /** How many ranges to keep under way beyond the one in use. At least one. */
  readonly depth: number;
  /** The most text of one draft. A range is cut to give three quarters of it. */
  readonly mostLetters: number;
  draft(task: DraftTask): Promise<Draft | undefined>;
}

/** How much of a part's text is sound, and what stopped the reading just after that. */
export interface PartEnd {
  readonly length: number;
  readonly fault?: { readonly error: unknown };
}

/** The next part of the text, which any thread can fill in. */
export interface Part {
  readonly draft: SettledDraft;
  readonly isLast: boolean;
  /** How many of the stored bytes have given the text up to its end. */
  readonly storedBytes: number;
  /** Takes what `fillIn` gives, checks it in its turn, and frees the draft. Each part's is called before the next's. */
  finish(crcs: Promise<readonly number[]>): Promise<PartEnd>;
}

interface Drafted {
  readonly draft: Draft;
  readonly space: Space;
  readonly letters: Uint16Array;
}

interface Range extends StoredRange {
  /** Taken away when it has been used or refuted. */
  guess?: Promise<Drafted | undefined>;
}

/** A search that fails costs more than inflating does. After so many in a row, only one range in so many is searched. */
const PATIENCE: number = 8;

/** Its failure waits until it is awaited. */
function inItsTurn<T>(work: Promise<T>): Promise<T> {
  work.catch(() => undefined);
  return work;
}

export class SplitGzip {
  private readonly nextRange: NextRange;
  private readonly ranges: Promise<Range | undefined>[] = [];
  /** Where the text so far ends, in the first of the ranges. */
  private cursor: Cursor = cursorAt(0, Stage.MemberHeader);
  private readonly window: Window = new Window();
  private readonly members: MemberCheck = new MemberCheck();
  private checked: Promise<PartEnd> | undefined;
  private partsGiven: number = 0;
  private rangesRead: number = 0;
  private fruitlessRanges: number = 0;
  /** In the ranges before the first. */
  private bitsPassed: number = 0;
  /** Of the recent drafts, with the older ones fading. It starts as in FASTQ. */
  private readonly recent: { bits: number; letters: number } = { bits: 2, letters: 1 };

  /** The first `skipped` bytes of the text are left out. */
  constructor(
    stored: ByteStream | FileRange,
    private skipped: number,
    private readonly name: string,
    private readonly drafters: Drafters,
  ) {
    this.nextRange = stored instanceof ByteStream ? rangesOfStream(stored, drafters.spaces) : rangesOfFile(stored);
  }

  /** One call at a time, and none after the last part. */
  async next(): Promise<Part> {
    const range = await this.currentRange();
    const { draft, space, letters } = await this.draftAtCursor(range);
    const { window, recent } = this;
    const stray = window.firstStray(letters);
    const fault = stray >= 0 ? this.damage(TOO_FAR_BACK) : this.faultAfter(draft, range);
    const skipped = Math.min(this.skipped, draft.length);
    const settled = { letters, window: window.bytes, memberEnds: draft.memberEnds.map(({ at }) => at), skipped };
    window.pass(draft, letters);
    this.skipped -= skipped;
    this.cursor = draft.end;
    this.partsGiven++;
    recent.bits = recent.bits / 2 + draft.end.bit - draft.startBit;
    recent.letters = recent.letters / 2 + draft.length;
    const finish = (filling: Promise<readonly number[]>): Promise<PartEnd> =>
      (this.checked = Promise.all([filling, this.checked]).then(([crcs]) => {
        space.release();
        const mismatch = stray >= 0 ? undefined : this.members.add(draft, crcs);
        const length = Math.max(0, (mismatch?.at ?? (stray >= 0 ? stray : draft.length)) - skipped);
        return { length, fault: mismatch ? this.damage(mismatch.fault) : fault };
      }));
    const isLast = fault !== undefined || (draft.stop === Stop.InputEnd && range.endBit === Infinity);
    if (isLast) range.space?.release();
    return { draft: settled, isLast, storedBytes: Math.floor((this.bitsPassed + draft.end.bit) / 8), finish };
  }

  private async currentRange(): Promise<Range> {
    for (;;) {
      // The first drafts show how large to cut the ranges.
      const depth = Math.min(this.drafters.depth, 1 + 4 * this.partsGiven);
      while (this.ranges.length <= depth) this.ranges.push(inItsTurn(this.readAfter(this.ranges.at(-1))));
      const range = (await this.ranges[0]) as Range;
      if (this.cursor.bit < range.endBit) return range;
      // A thread may still be reading the range.
      (await range.guess)?.space.release();
      range.space?.release();
      this.cursor = { ...this.cursor, bit: this.cursor.bit - range.endBit };
      this.bitsPassed += range.endBit;
      this.fruitlessRanges++;
      void this.ranges.shift();
    }
  }

  private async readAfter(previous: Promise<Range | undefined> | undefined): Promise<Range | undefined> {
    if (previous && ((await previous)?.endBit ?? Infinity) === Infinity) return undefined;
    const { bits, letters } = this.recent;
    const fitting = (0.75 * this.drafters.mostLetters * bits) / (8 * letters);
    const size = Math.min(MOST_RANGE_BYTES, Math.max(this.drafters.mostLetters / 64, fitting));
    const range: Range = await this.nextRange(8 * Math.ceil(size / 8));
    const index = this.rangesRead++;
    if (index > 0 && (this.fruitlessRanges < PATIENCE || index % PATIENCE === 0)) {
      range.guess = inItsTurn(this.draft(range, undefined, range.endBit));
    }
    return range;
  }

  /** The range's guess, if that starts at the cursor. Or else a new draft, up to the guess if that lies ahead. */
  private async draftAtCursor(range: Range): Promise<Drafted> {
    const { cursor } = this;
    const guess = await range.guess;
    const startBit = guess?.draft.startBit ?? -1;
    if (startBit > cursor.bit) return (await this.draft(range, cursor, startBit)) as Drafted;
    range.guess = undefined;
    if (guess && startBit === cursor.bit && cursor.stage === Stage.BlockHeader) {
      this.fruitlessRanges = 0;
      return guess;
    }
    guess?.space.release();
    return (await this.draft(range, cursor, range.endBit)) as Drafted;
  }

  private async draft({ stored }: Range, from: Cursor | undefined, stopBit: number): Promise<Drafted | undefined> {
    const { spaces, mostLetters } = this.drafters;
    const space = spaces.take(2 * mostLetters);
    const letters = new Uint16Array(space.bytes.buffer, space.bytes.byteOffset, mostLetters);
    const draft = await this.drafters.draft({ stored, from, stopBit, letters }).catch((error: unknown) => {
      throw error instanceof InputError ? new InputError(error.reason, this.name) : error;
    });
    if (draft) return { draft, space, letters: letters.subarray(0, draft.length) };
    space.release();
    return undefined;
  }

  private faultAfter({ stop, fault, end }: Draft, range: Range): PartEnd['fault'] {
    if (fault !== undefined) return this.damage(fault);
    if (stop !== Stop.InputEnd) return undefined;
    if (range.endBit < Infinity) {
      // Only a member's header can be longer than the overlap.
      return end.bit < range.endBit ? this.damage(`a header is longer than ${OVERLAP_BYTES} bytes`) : undefined;
    }
    const isBetweenMembers = end.stage === Stage.MemberHeader || end.stage === Stage.Padding;
    const isWhole = isBetweenMembers && end.bit === 8 * range.stored.length;
    return range.failure ?? (isWhole ? undefined : { error: new InputError(CUT_REASON, this.name) });
  }

  private damage(detail: string): PartEnd['fault'] {
    return { error: new InputError(damagedReason(detail), this.name) };
  }
}
