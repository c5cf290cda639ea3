/**
 * Lets a site's long alleles share their letters with the reference and with each other.
 *
 * The alleles come longest first. Each is aligned to what is most like it among the reference and the earlier ones, and
 * shares the long matches. Each part between those is then treated in the same way, against what may lie there without
 * closing a cycle. So an allele shares nothing with one that a haplotype could have beside it.
 */
import { localArray } from '../../memory/arrays.js';
import { unpackLetters, type PackedLetters } from '../../text/letters.js';
import { pointOf, type Sites } from '../sites.js';
import { LEAST_SHARED, LONGEST_SHARED, type RunFinder } from './common-runs.js';
import { firstMark, lastMark, PartialOrder, REFERENCE, stopKey, type Substring, type Mark } from './partial-order.js';
import { cutIntoSegments, type LongSite, type SharedWalk } from './segments.js';

/** A longer string is a long allele. */
export const LONGEST_PLAIN: number = 50;
/** How many of the likeliest strings a part is aligned to, before it is taken to be new. */
const MOST_TRIED: number = 3;

/** The letters of a contig, which lie from `start` on. */
export interface Contig {
  readonly letters: PackedLetters;
  readonly start: number;
}

function lengthOf(walk: readonly Substring[]): number {
  return walk.reduce((sum, { start, end }) => sum + end - start, 0);
}

function isAlignable(length: number): boolean {
  return length >= LEAST_SHARED && length <= LONGEST_SHARED;
}

/** The letters `[from, to)` of what a walk spells. */
function sliceOf(walk: readonly Substring[], from: number, to: number): Substring[] {
  const slice = [];
  for (let i = 0, at = 0; i < walk.length && at < to; i++) {
    const { text, start, end } = walk[i];
    if (at + end - start > from) {
      slice.push({ text, start: start + Math.max(0, from - at), end: Math.min(end, start + to - at) });
    }
    at += end - start;
  }
  return slice;
}

function joinNeighbours(walk: readonly Substring[]): Substring[] {
  const joined: Substring[] = [];
  for (const substring of walk) {
    const last = joined.at(-1);
    if (last?.text !== substring.text || last.end !== substring.start) joined.push(substring);
    else joined[joined.length - 1] = { ...last, end: substring.end };
  }
  return joined;
}

class Sharing {
  /** The contig's place is kept empty. */
  readonly texts: Uint8Array[] = [new Uint8Array(0)];
  readonly walks: SharedWalk[] = [];
  private readonly order: PartialOrder = new PartialOrder();
  /** The texts that are too short to be found by alignment, by their letters and the marks on either side. */
  private readonly shortTexts: Map<string, Substring> = new Map();

  constructor(
    private readonly contig: Contig,
    private readonly finder: RunFinder,
  ) {}

  add(allele: number, from: number, to: number, letters: Uint8Array): void {
    const interval = [{ text: REFERENCE, start: pointOf(from), end: pointOf(to) }];
    const others = [interval, ...this.walks.map(({ substrings }) => substrings)];
    const [after, before] = [from, to].map((stop) => ({ text: REFERENCE, key: stopKey(stop) }));
    this.walks.push({ allele, from, substrings: joinNeighbours(this.share(letters, after, before, others)) });
  }

  /** A walk that spells the letters between two marks. */
  private share(
    letters: Uint8Array,
    after: Mark,
    before: Mark,
    others: readonly (readonly Substring[])[],
  ): Substring[] {
    if (letters.length === 0) return [];
    if (letters.length < LEAST_SHARED) return [this.shortSubstring(letters, after, before)];
    const candidates = this.order.between(after, before, others).filter((walk) => isAlignable(lengthOf(walk)));
    if (candidates.length === 0 || !isAlignable(letters.length)) return [this.newText(letters, after, before)];
    const strings = candidates.map((walk) => this.spell(walk));
    const common = this.finder.commonWords(letters, strings);
    const likeliest = [...candidates.keys()]
      .filter((i) => common[i] > 0)
      .sort((a, b) => common[b] - common[a] || strings[a].length - strings[b].length);
    for (const i of likeliest.slice(0, MOST_TRIED)) {
      const runs = this.finder.commonRuns(letters, strings[i]);
      if (runs.length === 0) continue;
      const shared = runs.map(({ otherStart, length }) => sliceOf(candidates[i], otherStart, otherStart + length));
      const afters = [after, ...shared.map((walk) => lastMark(walk[walk.length - 1]))];
      const befores = [...shared.map((walk) => firstMark(walk[0])), before];
      afters.forEach((mark, part) => this.order.add(mark, befores[part]));
      return afters.flatMap((mark, part) => {
        const start = part === 0 ? 0 : runs[part - 1].start + runs[part - 1].length;
        const rest = letters.subarray(start, runs[part]?.start);
        return [...this.share(rest, mark, befores[part], candidates), ...(shared[part] ?? [])];
      });
    }
    return [this.newText(letters, after, before)];
  }

  /** A small difference from the aligned string is often one that the site has already. */
  private shortSubstring(letters: Uint8Array, after: Mark, before: Mark): Substring {
    const direct = { text: after.text, start: Math.floor((after.key + 1) / 3), end: Math.floor(before.key / 3) };
    const fits = after.text === before.text && lengthOf([direct]) === letters.length;
    if (fits && Buffer.compare(this.spell([direct]), letters) === 0) return direct;
    const name = `${after.text} ${after.key} ${before.text} ${before.key} ${letters.join('')}`;
    const substring = this.shortTexts.get(name) ?? this.newText(letters, after, before);
    this.shortTexts.set(name, substring);
    return substring;
  }

  private newText(letters: Uint8Array, after: Mark, before: Mark): Substring {
    const substring = { text: this.texts.push(letters) - 1, start: 0, end: letters.length };
    this.order.add(after, firstMark(substring));
    this.order.add(lastMark(substring), before);
    return substring;
  }

  private spell(walk: readonly Substring[]): Uint8Array {
    const { contig } = this;
    const letters = localArray(Uint8Array, lengthOf(walk));
    let at = 0;
    for (const { text, start, end } of walk) {
      if (text === REFERENCE) unpackLetters(contig.letters, contig.start + start, contig.start + end, letters, at);
      else letters.set(this.texts[text].subarray(start, end), at);
      at += end - start;
    }
    return letters;
  }
}

/** `alleles` are distinct, long, and of one site. */
export function shareLongAlleles(
  sites: Sites,
  alleles: readonly number[],
  contig: Contig,
  finder: RunFinder,
): LongSite {
  const sharing = new Sharing(contig, finder);
  for (const allele of [...alleles].sort(
    (a, b) => sites.lengthOf(b) - sites.lengthOf(a) || sites.compareAlleles(a, b),
  )) {
    sharing.add(allele, sites.froms.items[allele], sites.tos.items[allele], sites.lettersOf(allele));
  }
  return cutIntoSegments(sharing.texts, sharing.walks);
}
