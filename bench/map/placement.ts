/** Where a mapper's SAM, PAF or GAF puts simulated reads, beside where their names say that they are from. */
import { rows } from '../support/intervals.js';

const FLAG = { proper: 0x2, unmapped: 0x4, reverse: 0x10, secondMate: 0x80, notPrimary: 0x900 };
/** A read is at its true place if either end, clipped letters included, is this near, or within a tenth of its length. */
const SLACK: number = 20;

interface Place {
  readonly contig: string;
  readonly start: number;
  readonly end: number;
  readonly strand: string;
}

/** A read's primary line. */
export interface Placement {
  /** Without `/1` or `/2`. */
  readonly name: string;
  readonly mate: 0 | 1;
  /** Absent if the read is unmapped, or GAF does not say where on the reference it is. */
  readonly place?: Place;
  readonly quality: number;
  readonly isProper: boolean;
  readonly fields: readonly string[];
}

const isSam = (fields: readonly string[]): boolean => !/^[-+*]$/.test(fields[4]);

function placeInSam([, flag, contig, position, , cigar]: readonly string[]): Place | undefined {
  if (Number(flag) & FLAG.unmapped) return undefined;
  const start = Number(position) - 1 - Number(/^(\d+)[SH]/.exec(cigar)?.[1] ?? 0);
  let end = start;
  for (const [, count] of cigar.matchAll(/(\d+)[SHMD=X]/g)) end += Number(count);
  return { contig, start, end, strand: Number(flag) & FLAG.reverse ? '-' : '+' };
}

/** GAF on a graph is placed by the tags of `--onto`, and on a FASTA by its one step. */
function placeInPaf(fields: readonly string[]): Place | undefined {
  const [, length, from, to, , , targetLength, targetStart, targetEnd] = fields.slice(0, 9).map(Number);
  const [strand, target] = fields.slice(4);
  const tag = (name: string): string | undefined => fields.find((field, i) => i >= 12 && field.startsWith(name));
  const unclipped = (contig: string, start: number, end: number, strand: string): Place =>
    strand === '+'
      ? { contig, start: start - from, end: end + length - to, strand }
      : { contig, start: start - (length - to), end: end + from, strand };
  const [contig, position, sign] = ['rn:Z:', 'rp:i:', 'ro:A:'].map((name) => tag(name)?.slice(5));
  if (contig && sign) {
    const start = sign === '+' ? Number(position) : Number(position) + 1 - (targetEnd - targetStart);
    return unclipped(contig, start, start + targetEnd - targetStart, sign);
  }
  if (strand === '*') return undefined;
  if (target[0] === '<') return unclipped(target.slice(1), targetLength - targetEnd, targetLength - targetStart, '-');
  return unclipped(target.replace(/^>/, ''), targetStart, targetEnd, strand);
}

export async function* placementsIn(path: string): AsyncGenerator<Placement> {
  let previous = '';
  for await (const fields of rows(path)) {
    if (fields[0].startsWith('@')) continue;
    const name = fields[0].replace(/\/[12]$/, '');
    const flag = isSam(fields) ? Number(fields[1]) : 0;
    const mate = flag & FLAG.secondMate || fields[0].endsWith('/2') ? 1 : 0;
    if (isSam(fields)) {
      if (flag & FLAG.notPrimary) continue;
      const isProper = (flag & FLAG.proper) !== 0;
      yield { name, mate, place: placeInSam(fields), quality: Number(fields[4]), isProper, fields };
    } else if (fields[0] !== previous) {
      const isProper = fields.includes('pd:b:1');
      yield { name, mate, place: placeInPaf(fields), quality: Number(fields[11]) || 0, isProper, fields };
    }
    previous = fields[0];
  }
}

/** The names of `simulatePairs` have a place for each mate, and those of `noisyReads` one. */
function truePlace({ name, mate }: Placement): Place | undefined {
  const found = [...name.matchAll(/\|(?:from=)?([^|]+):(\d+)-(\d+):([-+])/g)].at(mate);
  return found && { contig: found[1], start: Number(found[2]), end: Number(found[3]), strand: found[4] };
}

/** Whether a read lies elsewhere than its name says, or nowhere. A real read's name says nothing. */
export function isMisplaced(placement: Placement): boolean {
  const [truth, { place }] = [truePlace(placement), placement];
  if (!truth || !place) return truth !== undefined;
  // A haplotype's name ends with its contig's.
  if (!`#${place.contig}`.endsWith(`#${truth.contig}`) || place.strand !== truth.strand) return true;
  const distance = Math.min(Math.abs(place.start - truth.start), Math.abs(place.end - truth.end));
  return distance > Math.max(SLACK, (truth.end - truth.start) / 10);
}

export type Band = readonly [least: number, most: number];
export const BANDS: readonly Band[] = [
  [0, 0],
  [1, 9],
  [10, 19],
  [20, 29],
  [30, 39],
  [40, 59],
  [60, 60],
];
export const bandName = ([least, most]: Band): string => (least === most ? `${least}` : `${least}–${most}`);

/** The counts of one output. */
export interface Tally {
  /** Those with a line. PAF and GAF may have none for an unmapped read. */
  reads: number;
  unmapped: number;
  proper: number;
  /** Mapped reads by quality, and the misplaced among them. */
  readonly mapped: number[];
  readonly misplaced: number[];
}

export async function tallyOf(path: string): Promise<Tally> {
  const byQuality = (): number[] => new Array<number>(61).fill(0);
  const tally: Tally = { reads: 0, unmapped: 0, proper: 0, mapped: byQuality(), misplaced: byQuality() };
  for await (const placement of placementsIn(path)) {
    const quality = Math.min(60, placement.quality);
    tally.reads++;
    if (placement.isProper) tally.proper++;
    if (!placement.place) tally.unmapped++;
    else {
      tally.mapped[quality]++;
      if (isMisplaced(placement)) tally.misplaced[quality]++;
    }
  }
  return tally;
}

/** The reads with a quality from `least` to `most`. */
export function inBand(byQuality: readonly number[], least: number, most: number = 60): number {
  return byQuality.slice(least, most + 1).reduce((sum, count) => sum + count, 0);
}

/** How many reads of a band would be misplaced, if each one's quality were exactly right. */
export function claimedIn({ mapped }: Tally, [least, most]: Band): number {
  const expected = mapped.map((count, quality) => count * 10 ** (-quality / 10));
  return inBand(expected, least, most);
}
