// minimap2's short `cs`: a CIGAR with the letters of its edits, from which the read can be spelled without its file.
import { nodeLength, nodeLetter, overlapBetween, type Graph } from '../../graph/graph.js';
import { lengthOf, Operation, operationOf, readLetters, walkLetters, type Cigar } from '../../map/cigar.js';
import type { Hit } from '../../map/hit.js';
import type { Projection } from '../../map/project/projection.js';
import type { Reference } from '../../map/project/reference.js';
import { complement, letterAt, type PackedLetters } from '../../text/letters.js';

const LETTERS: string = 'acgtn';

/** Gives the code of the letter that so many aligned letters come before. It is asked in ascending order. */
type LetterSource = (offset: number) => number;

function editString(cigar: Readonly<Cigar>, read: LetterSource, target: LetterSource): string {
  let text = '';
  let [at, position] = [0, 0];
  for (const run of cigar) {
    const [operation, length] = [operationOf(run), lengthOf(run)];
    if (operation === Operation.Match) text += `:${length}`;
    else if (operation === Operation.Mismatch) {
      for (let i = 0; i < length; i++) text += `*${LETTERS[target(position + i)]}${LETTERS[read(at + i)]}`;
    } else {
      const isInsertion = operation === Operation.Insertion;
      text += isInsertion ? '+' : '-';
      for (let i = 0; i < length; i++) text += LETTERS[isInsertion ? read(at + i) : target(position + i)];
    }
    at += readLetters(run);
    position += walkLetters(run);
  }
  return text;
}

/** Along the walk. The read begins at `readStart` in `reads`. */
export function hitEdits(graph: Graph, reads: PackedLetters, readStart: number, hit: Hit): string {
  const { walk } = hit;
  let step = 0;
  /** The aligned letters before the node of that step. */
  let before = -hit.startOffset;
  const walkLetter = (offset: number): number => {
    for (; offset - before >= nodeLength(graph, walk[step]); step++)
      before += nodeLength(graph, walk[step]) - overlapBetween(graph, walk[step], walk[step + 1]);
    return nodeLetter(graph, walk[step], offset - before);
  };
  return editString(hit.cigar, (offset) => letterAt(reads, readStart + hit.start + offset), walkLetter);
}

/** Along the reference's forward strand. */
export function projectionEdits(
  { letters }: Reference,
  reads: PackedLetters,
  readStart: number,
  { cigar, start, end, isReverse, locus }: Projection,
): string {
  const read: LetterSource = isReverse
    ? (offset) => complement(letterAt(reads, readStart + end - 1 - offset))
    : (offset) => letterAt(reads, readStart + start + offset);
  return editString(cigar, read, (offset) => letterAt(letters, locus + offset));
}
