// From the chosen lines of a graph to a `Reference`.
import { ResourceError } from '../../errors.js';
import { MAX_BASES, nodeLength, nodeLetter, segmentCount, type Graph } from '../../graph/graph.js';
import { haplotypeName, nameLength, type Haplotypes } from '../../haplotypes/haplotypes.js';
import { chosenPieces, tracePieces } from '../../haplotypes/positions/choose.js';
import { grouped } from '../../io/numbers.js';
import { localArray, sharedArray, sharedCopy } from '../../memory/arrays.js';
import {
  knownFrom,
  N,
  reverseComplementWindow,
  windowBefore,
  windowFrom,
  wordsFor,
  type PackedLetters,
} from '../../text/letters.js';
import { successorsByName } from '../successors.js';
import { coverWithAlleles } from './alleles.js';
import { contigsOf, type Reference } from './reference.js';
import { placeSegments } from './segment-places.js';

interface Tract {
  readonly name: number;
  /** Where it begins in its contig, and among the reference's letters and steps. */
  readonly offset: number;
  readonly start: number;
  readonly firstStep: number;
}

/** The steps of the chosen lines, by name and position, so that the order of a file's lines does not matter. */
export interface Trace {
  readonly chosen: Uint8Array;
  readonly steps: Uint32Array;
  /** Where each step begins among the reference's letters. */
  readonly positions: Uint32Array;
  readonly tracts: readonly Tract[];
  readonly letterCount: number;
}

/** Pieces of one name that follow each other with no letter between them make one tract. O(steps). */
export function traceLines(graph: Graph, haplotypes: Haplotypes, chosen: Uint8Array): Trace {
  const { pieceCoordinates, pieceSteps, pieceLines, lineNames, nameBases } = haplotypes;
  const pieces = chosenPieces(haplotypes, chosen).sort((a, b) => pieceCoordinates[a] - pieceCoordinates[b]);
  const stepCount = pieces.reduce((sum, piece) => sum + pieceSteps[piece], 0);
  const [steps, positions] = [localArray(Uint32Array, stepCount), localArray(Uint32Array, stepCount)];
  const tracts: Tract[] = [];
  let step = 0;
  let letterCount = 0;
  /** From a coordinate of the last tract to its position. */
  let shift = 0;
  const visit = (node: number, _row: number, coordinate: number): void => {
    steps[step] = node;
    positions[step++] = coordinate + shift;
    letterCount = coordinate + shift + nodeLength(graph, node);
  };
  for (const piece of pieces) {
    const [name, coordinate] = [lineNames[pieceLines[piece]], pieceCoordinates[piece]];
    if (tracts.at(-1)?.name !== name || coordinate + shift !== letterCount) {
      tracts.push({ name, offset: coordinate - nameBases[name], start: letterCount, firstStep: step });
      shift = letterCount - coordinate;
    }
    tracePieces(graph, haplotypes, [piece], visit);
    if (letterCount > MAX_BASES)
      throw new ResourceError(`the reference has more than ${grouped(MAX_BASES)} letters, the limit`);
  }
  return { chosen, steps, positions, tracts, letterCount };
}

/** Two names, quoted, of which one has more than the given share of a tract's letters in segments of the other. */
export function sharingNames(graph: Graph, haplotypes: Haplotypes, trace: Trace, share: number): string | undefined {
  const { steps, tracts } = trace;
  if (tracts.length < 2) return undefined;
  /** The first name to pass each segment, plus 1. */
  const owners = localArray(Uint32Array, segmentCount(graph));
  for (const [tract, { name, start, firstStep }] of tracts.entries()) {
    const stopStep = tracts[tract + 1]?.firstStep ?? steps.length;
    let spare = share * ((tracts[tract + 1]?.start ?? trace.letterCount) - start);
    for (let step = firstStep; step < stopStep; step++) {
      const owner = (owners[steps[step] >> 1] ||= name + 1) - 1;
      if (owner !== name && (spare -= nodeLength(graph, steps[step])) < 0)
        return [owner, name].map((each) => JSON.stringify(haplotypeName(haplotypes, each))).join(' and ');
    }
  }
  return undefined;
}

/** Copies 16 letters at a time. Where links overlap, the same letters are written twice. */
function spellTrace(graph: Graph, { steps, positions, letterCount }: Trace): PackedLetters {
  const { letters, labelStarts } = graph;
  const words = sharedArray(Int32Array, wordsFor(letterCount));
  const unknown = sharedArray(Int32Array, letters.unknown.length > 0 ? (letterCount >>> 5) + 1 : 0);
  for (let step = 0; step < steps.length; step++) {
    const node = steps[step];
    const from = labelStarts[node >> 1];
    const length = labelStarts[(node >> 1) + 1] - from;
    for (let done = 0; done < length; done += 16) {
      let window =
        node & 1
          ? reverseComplementWindow(windowBefore(letters.words, from + length - done))
          : windowFrom(letters.words, from + done);
      if (length - done < 16) window &= (1 << (2 * (length - done))) - 1;
      const position = positions[step] + done;
      const shift = (position & 15) << 1;
      words[(position >>> 4) + 1] |= window << shift;
      words[(position >>> 4) + 2] |= (window >>> 1) >>> (31 - shift);
    }
    if (knownFrom(letters.unknown, from, length) === length) continue;
    for (let i = 0, position = positions[step]; i < length; i++, position++)
      if (nodeLetter(graph, node, i) === N) unknown[position >>> 5] |= 1 << (position & 31);
  }
  return { length: letterCount, words, unknown };
}

export function tracedReference(graph: Graph, haplotypes: Haplotypes, trace: Trace): Reference {
  const { names, nameStarts, lineNames } = haplotypes;
  const { chosen, steps, positions, tracts, letterCount } = trace;
  // SAM has no contig of no letters.
  const order = [...new Set(lineNames)].filter((name) => chosen[name] && nameLength(haplotypes, name) > 0);
  const contigOfName = new Map(order.map((name, contig) => [name, contig]));
  const places = placeSegments(graph, steps, positions);
  return {
    contigs: contigsOf(
      order.map((name) => names.subarray(nameStarts[name], nameStarts[name + 1])),
      order.map((name) => nameLength(haplotypes, name)),
    ),
    letters: spellTrace(graph, trace),
    tractStarts: sharedCopy(Uint32Array.from([...tracts.map(({ start }) => start), letterCount])),
    tractContigs: sharedCopy(Uint32Array.from(tracts, ({ name }) => contigOfName.get(name) ?? 0)),
    tractOffsets: sharedCopy(Float64Array.from(tracts, ({ offset }) => offset)),
    traced: { places, alleles: coverWithAlleles(graph, successorsByName(graph), haplotypes.gbwt, places, steps) },
  };
}
