import { InputError, ResourceError } from '../errors.js';
import { nodeLength, segmentCount, type Graph } from '../graph/graph.js';
import { forEachStep, haplotypeCount, pieceCount } from '../graph/paths.js';
import { localArray, NumberList } from '../memory/arrays.js';
import { buildBwtRuns } from '../text/bwt-runs.js';
import { complement, letterAt, N, type PackedLetters } from '../text/letters.js';
import { buildCountingIndex, PatternCounter, type CountingIndex } from './pattern-counter.js';
import { MAX_TEXT_LENGTH, PrefixFreeParser, type Parse } from '../text/prefix-free-parse.js';
import { FIRST_LETTER } from '../text/run-length-bwt.js';
import type { Strand } from '../types.js';

/** Raised whenever the meaning of `HaplotypeIndex` changes, so that a stored one is rebuilt and not misread. */
export const HAPLOTYPE_LAYOUT: number = 1;

/**
 * The paper's Corollary 2: run-length BWTs of the haplotypes and of their reverse complements. With one for each strand,
 * both searches read the query from left to right, which is the order that its MEMs come in.
 */
export interface HaplotypeIndex {
  readonly forward: CountingIndex;
  readonly reverse: CountingIndex;
}

const SEPARATOR: Uint8Array = Uint8Array.of(FIRST_LETTER + N);

function checkHaplotypes(graph: Graph): void {
  if (haplotypeCount(graph.paths) === 0) {
    throw new InputError(
      'the graph has no haplotypes (P or W lines) to filter by; add them, or search without the filter',
    );
  }
  let length = pieceCount(graph.paths);
  for (let piece = 0; piece < pieceCount(graph.paths); piece++) {
    forEachStep(graph.paths, piece, (node) => (length += nodeLength(graph, node)));
  }
  if (length > MAX_TEXT_LENGTH) {
    throw new ResourceError(
      `the haplotypes spell ${length} letters, and the filter's limit is ${MAX_TEXT_LENGTH}; ` +
        'keep fewer haplotypes or a smaller region',
    );
  }
}

/** The symbols of each `>` node and of each `<` node, written backwards, in the places of the segment's label. */
function labelsBackwards(graph: Graph): [Uint8Array, Uint8Array] {
  const { letters, labelStarts } = graph;
  const forward = localArray(Uint8Array, letters.length);
  const reverse = localArray(Uint8Array, letters.length);
  for (let segment = 0; segment < segmentCount(graph); segment++) {
    const end = labelStarts[segment + 1];
    for (let position = labelStarts[segment], mirror = end - 1; position < end; position++, mirror--) {
      const code = letterAt(letters, position);
      forward[mirror] = FIRST_LETTER + code;
      reverse[position] = FIRST_LETTER + complement(code);
    }
  }
  return [forward, reverse];
}

/** Parses the haplotypes written backwards or, with `flip` 1, their reverse complements written backwards. */
function parseHaplotypes(graph: Graph, labels: readonly Uint8Array[], flip: 0 | 1): Parse {
  const { paths, labelStarts } = graph;
  const parser = new PrefixFreeParser();
  const steps = new NumberList();
  const addStep = (node: number): void => steps.push(node ^ flip);
  for (let piece = 0; piece < pieceCount(paths); piece++) {
    steps.length = 0;
    forEachStep(paths, piece, addStep);
    const nodes = flip ? steps.view() : steps.view().reverse();
    for (let step = 0; step < nodes.length; step++) {
      const node = nodes[step];
      parser.append(labels[node & 1], labelStarts[node >> 1], labelStarts[(node >> 1) + 1]);
    }
    parser.append(SEPARATOR, 0, 1);
  }
  return parser.finish();
}

/** Reads every letter of every haplotype twice, but holds and sorts only what is distinct in them. */
export function buildHaplotypeIndex(graph: Graph): HaplotypeIndex {
  checkHaplotypes(graph);
  const labels = labelsBackwards(graph);
  const index = (flip: 0 | 1): CountingIndex => buildCountingIndex(buildBwtRuns(parseHaplotypes(graph, labels, flip)));
  return { forward: index(0), reverse: index(1) };
}

function isOwnReverseComplement(letters: PackedLetters, from: number, to: number): boolean {
  for (let left = from, right = to - 1; left <= right; left++, right--) {
    if (letterAt(letters, left) !== complement(letterAt(letters, right))) return false;
  }
  return true;
}

/** One thread's view of the index. MEMs with one start share a search, and those with one interval share its answer. */
export class HaplotypeCounter {
  private readonly forward: PatternCounter;
  private readonly reverse: PatternCounter | undefined;
  private letters!: PackedLetters;
  private queryStart: number = 0;
  /** The last question and its answer. */
  private start: number = -1;
  private end: number = -1;
  private occurrences: number = 0;

  constructor(index: HaplotypeIndex, strand: Strand) {
    this.forward = new PatternCounter(index.forward);
    this.reverse = strand === 'both' ? new PatternCounter(index.reverse) : undefined;
  }

  /** Takes the query `letters[from, to)`. O(1). */
  beginQuery(letters: PackedLetters, from: number, to: number): void;
  beginQuery(letters: PackedLetters, from: number): void {
    this.letters = letters;
    this.queryStart = from;
    this.start = -1;
  }

  /**
   * The places in the haplotypes that spell `query[start, end)` or, under strand `both`, its reverse complement.
   * The interval is a MEM's, so it has no `N`. Any order of calls is right; by start and then by end is fastest.
   */
  count(start: number, end: number): number {
    const { forward, reverse, letters } = this;
    if (start !== this.start) {
      forward.restart();
      reverse?.restart();
    } else if (end === this.end) return this.occurrences;
    this.start = start;
    this.end = end;
    const from = this.queryStart + start;
    const asWritten = forward.count(letters.words, from, end - start);
    const mirrored = reverse ? reverse.count(letters.words, from, end - start) : 0;
    const samePlaces =
      mirrored > 0 && mirrored === asWritten && isOwnReverseComplement(letters, from, from + end - start);
    return (this.occurrences = samePlaces ? asWritten : asWritten + mirrored);
  }
}
