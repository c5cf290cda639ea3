// From the substrings that a site's long alleles are made of, to segments and their place in the numbering.
import { letterKey, REFERENCE, stopKey, type Substring } from './partial-order.js';

/** Letters of long alleles that the reference lacks. */
export interface OwnSegment {
  readonly letters: Uint8Array;
  /** The key of the last stop or letter of the contig that must come before it. */
  key: number;
  /** Its place in the graph, once it has one. */
  segment: number;
}

export interface LongAllele {
  readonly allele: number;
  /** Each is a substring of the reference, or a segment. */
  readonly steps: readonly (Substring | OwnSegment)[];
}

export interface LongSite {
  readonly alleles: readonly LongAllele[];
  /** Each comes after all that lead to it. */
  readonly segments: readonly OwnSegment[];
}

/** An allele, the stop that it leaves, and what it spells. */
export interface SharedWalk {
  readonly allele: number;
  readonly from: number;
  readonly substrings: readonly Substring[];
}

export function isOwn(step: Substring | OwnSegment): step is OwnSegment {
  return 'letters' in step;
}

/** For each text but the contig, its segments by their offsets. A segment ends wherever a substring begins or ends. */
function cutTexts(texts: readonly Uint8Array[], walks: readonly SharedWalk[]): Map<number, OwnSegment>[] {
  const cuts = texts.map(() => new Set<number>());
  for (const { text, start, end } of walks.flatMap(({ substrings }) => substrings)) {
    if (text !== REFERENCE) cuts[text].add(start).add(end);
  }
  return texts.map((letters, text) => {
    const offsets = [...cuts[text]].sort((a, b) => a - b);
    return new Map(
      offsets
        .slice(1)
        .map((end, i) => [offsets[i], { letters: letters.subarray(offsets[i], end), key: 0, segment: -1 }]),
    );
  });
}

/** Kahn's algorithm, which also passes each segment's key on to those that follow it. */
function sortSegments(segments: readonly OwnSegment[], links: readonly [OwnSegment, OwnSegment][]): OwnSegment[] {
  const states = new Map(segments.map((segment) => [segment, { waiting: 0, next: [] as OwnSegment[] }]));
  const stateOf = (segment: OwnSegment): { waiting: number; next: OwnSegment[] } =>
    states.get(segment) ?? { waiting: 0, next: [] };
  for (const [from, to] of links) {
    stateOf(from).next.push(to);
    stateOf(to).waiting++;
  }
  const sorted = segments.filter((segment) => stateOf(segment).waiting === 0);
  for (const segment of sorted) {
    for (const next of stateOf(segment).next) {
      next.key = Math.max(next.key, segment.key);
      if (--stateOf(next).waiting === 0) sorted.push(next);
    }
  }
  return sorted;
}

export function cutIntoSegments(texts: readonly Uint8Array[], walks: readonly SharedWalk[]): LongSite {
  const segmentsOfText = cutTexts(texts, walks);
  const links: [OwnSegment, OwnSegment][] = [];
  const alleles = walks.map(({ allele, from, substrings }) => {
    const steps: (Substring | OwnSegment)[] = [];
    for (const substring of substrings) {
      if (substring.text === REFERENCE) steps.push(substring);
      for (let at = substring.start; substring.text !== REFERENCE && at < substring.end;) {
        const segment = segmentsOfText[substring.text].get(at) as OwnSegment;
        const last = steps.at(-1);
        if (last && isOwn(last)) links.push([last, segment]);
        else segment.key = Math.max(segment.key, last ? letterKey(last.end - 1) : stopKey(from));
        steps.push(segment);
        at += segment.letters.length;
      }
    }
    return { allele, steps };
  });
  const segments = segmentsOfText.flatMap((byOffset) => [...byOffset.values()]);
  return { alleles, segments: sortSegments(segments, links) };
}
