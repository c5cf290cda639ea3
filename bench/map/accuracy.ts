/** How well a program's lines align a set of reads. */
import { truthOf, type Truth } from '../support/noisy-reads.js';
import type { PlainGraph } from '../support/plain-graph.js';
import { walkOf, type AlignmentLine } from '../support/replay.js';

export const CONFIDENT_QUALITY = 30;

export const percent = (part: number, whole: number, digits: number = 1): string =>
  `${((100 * part) / whole).toFixed(digits)}%`;

export interface Accuracy {
  readonly reads: number;
  readonly letters: number;
  readonly aligned: number;
  readonly wellAligned: number;
  /** The simulated reads that are not well aligned. */
  readonly poorlyAligned: readonly { name: string; planted: number; lines: readonly AlignmentLine[] }[];
  readonly firstLineMatches: number;
  /** Letters of the reads that some line has as `=`, secondary lines aside. */
  readonly matchedLetters: number;
  /** Reads whose first line has `CONFIDENT_QUALITY` or more. */
  readonly confident: number;
  /** Those of them that cover none of the five letters in the read's name. */
  readonly misplaced: readonly AlignmentLine[];
}

/** A line's edits, plus the letters of the read that it leaves out. */
export const editsAndLeftOut = ({ columns, matches, length, start, end }: AlignmentLine): number =>
  columns - matches + length - (end - start);

export const isWellAligned = (first: AlignmentLine | undefined, planted: number): boolean =>
  first !== undefined && editsAndLeftOut(first) <= 1.05 * planted + 2;

/** Whether a line covers a letter of the read's true place, in a blunt graph. */
export function isAtTruePlace(graph: PlainGraph, line: AlignmentLine, { marks }: Truth): boolean {
  let end = 0;
  return walkOf(line).some((step) => {
    const start = end;
    end += graph.segments.get(step.slice(1))?.length ?? 0;
    return marks.some(([segment, offset]) => {
      const position = step[0] === '>' ? start + offset : end - 1 - offset;
      return segment === step.slice(1) && position >= line.targetStart && position < line.targetEnd;
    });
  });
}

function countMatchedLetters(length: number, lines: readonly AlignmentLine[]): number {
  const isMatched = new Uint8Array(length);
  for (const { start, end, strand, tags } of lines) {
    const operations = [...(tags['cg:Z'] ?? '').matchAll(/(\d+)([=XI])/g)];
    let at = start;
    for (const [, count, kind] of strand === '-' ? operations.reverse() : operations) {
      if (kind === '=') isMatched.fill(1, at, Math.min(end, at + Number(count)));
      at += Number(count);
    }
  }
  return isMatched.reduce((sum, one) => sum + one, 0);
}

export function accuracyOf(
  graph: PlainGraph,
  reads: ReadonlyMap<string, string>,
  lines: readonly AlignmentLine[],
): Accuracy {
  const linesOf = new Map(Array.from(reads.keys(), (name) => [name, [] as AlignmentLine[]]));
  for (const line of lines) if (line.tags['tp:A'] !== 'S') linesOf.get(line.name)?.push(line);
  const counts = { letters: 0, aligned: 0, wellAligned: 0, firstLineMatches: 0, matchedLetters: 0, confident: 0 };
  const poorlyAligned: Accuracy['poorlyAligned'][number][] = [];
  const misplaced: AlignmentLine[] = [];
  for (const [name, { length }] of reads) {
    const own = linesOf.get(name) as AlignmentLine[];
    const [first, truth] = [own.at(0), truthOf(name)];
    counts.letters += length;
    if (truth && isWellAligned(first, truth.edits)) counts.wellAligned++;
    else if (truth) poorlyAligned.push({ name, planted: truth.edits, lines: own });
    if (!first) continue;
    counts.aligned++;
    counts.firstLineMatches += first.matches;
    counts.matchedLetters += countMatchedLetters(length, own);
    if (first.quality < CONFIDENT_QUALITY) continue;
    counts.confident++;
    if (truth && !isAtTruePlace(graph, first, truth)) misplaced.push(first);
  }
  return { reads: reads.size, ...counts, poorlyAligned, misplaced };
}
