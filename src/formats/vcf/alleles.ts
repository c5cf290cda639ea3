// A record's REF, ALT and INFO, as alleles.
import { MAX_BASES, type Graph } from '../../graph/graph.js';
import { grouped } from '../../io/numbers.js';
import { localArray } from '../../memory/arrays.js';
import { BYTE_CLASS, GAP } from '../../text/letter-packer.js';
import { ALPHABET, complement, letterAt, N, unpackLetters } from '../../text/letters.js';
import { sharedEnds, type Sites } from '../../variants/sites.js';
import { limitReason, quote } from '../messages.js';

/** Why an ALT is not in the graph, where that deserves a warning. */
export type PassedOver = 'symbolic' | 'breakends' | 'unsized' | 'outside';

/** One record's fields. The strings are Latin-1, a character for each byte. */
export interface AlleleFields {
  readonly contig: number;
  /** POS, from 1. */
  readonly position: number;
  readonly ref: string;
  readonly alts: readonly string[];
  /** Called only for a symbolic allele. */
  info(): string;
}

/** ALTs that say nothing of the sequence. */
const PLACEHOLDERS: ReadonlySet<string> = new Set(['*', '.', '<*>', '<NON_REF>']);
const SIZED: ReadonlySet<string> = new Set(['<DEL>', '<CN0>', '<INV>', '<DUP:TANDEM>']);
const BREAKEND: RegExp = /[[\]]|^\.[A-Za-z]|[A-Za-z]\.$/;
const NO_LETTERS: Uint8Array = new Uint8Array(0);
const STAR: number = 0x2a;
const SHOWN_LETTERS: number = 61;

/** The text's codes, unless it has something that is no letter. */
function codesOf(text: string): Uint8Array | undefined {
  const codes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) {
    const byte = text.charCodeAt(i);
    if (BYTE_CLASS[byte] >= GAP || byte === STAR) return undefined;
    codes[i] = Math.min(N, BYTE_CLASS[byte]);
  }
  return text === '' ? undefined : codes;
}

function quoted(text: string): string {
  return quote(Buffer.from(text, 'latin1'));
}

/** The letters after POS that a symbolic allele covers; not above 0 if the record does not say. */
function sizeOf(record: AlleleFields, alt: number): number {
  const info = record.info();
  const lengths = /(?:^|;)SVLEN=([^;]*)/.exec(info)?.[1].split(',') ?? [];
  const length = lengths[lengths.length === 1 ? 0 : alt] ?? '';
  if (/^[+-]?\d+$/.test(length) && Number(length) !== 0) return Math.abs(Number(length));
  return Number(/(?:^|;)END=(\d+)(?:;|$)/.exec(info)?.[1] ?? 0) - record.position;
}

export class AlleleReader {
  /** The ALTs that have become alleles, and those that have not. */
  taken: number = 0;
  readonly passedOver: Record<PassedOver, number> = { symbolic: 0, breakends: 0, unsized: 0, outside: 0 };
  private contigStart: number = 0;
  private contigLength: number = 0;

  constructor(
    private readonly reference: Graph,
    private readonly sites: Sites,
    private readonly fail: (reason: string) => never,
  ) {}

  /** Returns the record's site, or -1 if it adds nothing to the graph. `contigName` is for messages. */
  read(record: AlleleFields, contigName: string): number {
    const { contig, position, alts } = record;
    this.contigStart = this.reference.labelStarts[contig];
    this.contigLength = this.reference.labelStarts[contig + 1] - this.contigStart;
    const ref = codesOf(record.ref) ?? this.fail(`REF ${quoted(record.ref)} must be one or more letters`);
    // A breakend or a deletion at a telomere stands just outside its contig.
    const isTelomere = ref.length === 1 && (position === 0 || position === this.contigLength + 1);
    if (!isTelomere) this.checkRef(record, ref, contigName);
    alts.forEach((text, alt) => {
      const letters = codesOf(text);
      if (letters && isTelomere && position > 0) this.checkRef(record, ref, contigName);
      const isTaken = !letters
        ? this.readSymbol(record, alt)
        : isTelomere
          ? this.passOver('outside')
          : this.replace(position - 1, ref, letters);
      if (isTaken) this.taken++;
      else this.sites.addReferenceAllele();
    });
    return this.sites.endSite(contig, position);
  }

  private checkRef({ position, ref: text }: AlleleFields, ref: Uint8Array, contigName: string): void {
    const start = position - 1;
    const cure = 'check that the variants were called on this reference';
    if (start < 0 || start + ref.length > this.contigLength) {
      const length = grouped(this.contigLength);
      this.fail(
        `REF ${quoted(text)} at ${contigName}:${position} lies outside the contig's ${length} letters; ${cure}`,
      );
    }
    for (let i = 0; i < ref.length; i++) {
      const letter = letterAt(this.reference.letters, this.contigStart + start + i);
      if (letter === ref[i] || letter === N || ref[i] === N) continue;
      // A long REF is shown from where it differs.
      const from = i < SHOWN_LETTERS - 1 ? 0 : i;
      const found = this.lettersAt(start + from, start + Math.min(ref.length, from + SHOWN_LETTERS));
      this.fail(
        `REF is ${quoted(text.slice(from))} at ${contigName}:${position + from}, but the reference has ` +
          `${quoted(Array.from(found, (code) => ALPHABET[code]).join(''))}; ${cure}`,
      );
    }
  }

  private lettersAt(start: number, end: number): Uint8Array {
    const letters = localArray(Uint8Array, end - start);
    unpackLetters(this.reference.letters, this.contigStart + start, this.contigStart + end, letters, 0);
    return letters;
  }

  /** Adds the allele that puts `alt` in the place of `ref` at `start`, unless that changes nothing. */
  private replace(start: number, ref: Uint8Array, alt: Uint8Array): boolean {
    const { prefix, suffix } = sharedEnds(ref, alt);
    const [from, to] = [start + prefix, start + ref.length - suffix];
    const letters = prefix + suffix === 0 ? alt : alt.slice(prefix, alt.length - suffix);
    // The reference decides, since REF may be ambiguous where it is not.
    const isSame = (code: number, i: number): boolean =>
      code === letterAt(this.reference.letters, this.contigStart + from + i);
    return !(letters.length === to - from && letters.every(isSame)) && this.add(from, to, letters);
  }

  private add(start: number, end: number, letters: Uint8Array): true {
    if (this.sites.letterCount + letters.length > MAX_BASES) this.fail(limitReason(MAX_BASES, 'bases'));
    this.sites.addAllele(start, end, letters);
    return true;
  }

  private readSymbol(record: AlleleFields, alt: number): boolean {
    const text = record.alts[alt];
    if (PLACEHOLDERS.has(text)) return false;
    if (BREAKEND.test(text)) return this.passOver('breakends');
    if (!/<.+>|\*/.test(text)) this.fail(`ALT ${quoted(text)} must be letters, a symbolic allele or a breakend`);
    if (!SIZED.has(text)) return this.passOver('symbolic');
    const start = record.position;
    const end = start + sizeOf(record, alt);
    if (end <= start) return this.passOver('unsized');
    if (end > this.contigLength) return this.passOver('outside');
    if (text === '<DUP:TANDEM>') return this.add(end, end, this.lettersAt(start, end));
    if (text !== '<INV>') return this.add(start, end, NO_LETTERS);
    const interval = this.lettersAt(start, end);
    return this.replace(start, interval, interval.map(complement).reverse());
  }

  private passOver(reason: PassedOver): false {
    this.passedOver[reason]++;
    return false;
  }
}
