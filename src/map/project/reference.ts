import { segmentCount, type Graph } from '../../graph/graph.js';
import { asBuffer, sharedArray } from '../../memory/arrays.js';
import type { PackedLetters } from '../../text/letters.js';
import { codesOf } from './codes.js';
import type { Alleles } from './alleles.js';
import type { SegmentPlaces } from './segment-places.js';

/** The sequences of a header, in its order. Contig `c` is called `names[nameStarts[c], nameStarts[c + 1])`. */
export interface Contigs {
  readonly names: Uint8Array;
  readonly nameStarts: Uint32Array;
  readonly lengths: Float64Array;
}

/**
 * The linear sequences that hits are projected onto, in shared buffers.
 *
 * A clipped graph has only some *tracts* of a contig. All tracts lie end to end in `letters`. A *locus* is a place between
 * two of those letters on one strand: its position there, or minus that on the reverse strand. So loci grow along a walk
 * that follows the reference either way.
 */
export interface Reference {
  readonly contigs: Contigs;
  readonly letters: PackedLetters;
  /** Tract `t` has the letters `[tractStarts[t], tractStarts[t + 1])`, and begins at `tractOffsets[t]` in its contig. */
  readonly tractStarts: Uint32Array;
  readonly tractContigs: Uint32Array;
  readonly tractOffsets: Float64Array;
  /** Left out if each segment is a tract. */
  readonly traced?: { readonly places: SegmentPlaces; readonly alleles: Alleles };
}

export function contigName({ names, nameStarts }: Contigs, contig: number): string {
  return asBuffer(names).toString('utf8', nameStarts[contig], nameStarts[contig + 1]);
}

export function contigsOf(names: readonly Uint8Array[], lengths: readonly number[]): Contigs {
  const nameStarts = sharedArray(Uint32Array, names.length + 1);
  names.forEach((name, contig) => (nameStarts[contig + 1] = nameStarts[contig] + name.length));
  const contigs = {
    names: sharedArray(Uint8Array, nameStarts[names.length]),
    nameStarts,
    lengths: sharedArray(Float64Array, names.length),
  };
  names.forEach((name, contig) => contigs.names.set(name, nameStarts[contig]));
  contigs.lengths.set(lengths);
  return contigs;
}

/** For a graph without links, such as a FASTA's. It copies no letters. */
export function referenceOfSegments(graph: Graph): Reference {
  const { names, nameStarts, letters, labelStarts } = graph;
  const count = segmentCount(graph);
  const [lengths, tractContigs] = [sharedArray(Float64Array, count), sharedArray(Uint32Array, count)];
  for (let segment = 0; segment < count; segment++) {
    lengths[segment] = labelStarts[segment + 1] - labelStarts[segment];
    tractContigs[segment] = segment;
  }
  const tractOffsets = sharedArray(Float64Array, count);
  return { contigs: { names, nameStarts, lengths }, letters, tractStarts: labelStarts, tractContigs, tractOffsets };
}

/** The tract of the letter that follows a locus. O(log tracts). */
export function tractAt({ tractStarts }: Reference, locus: number): number {
  const position = locus < 0 ? -locus - 1 : locus;
  let low = 0;
  for (let high = tractStarts.length - 1; high - low > 1;) {
    const middle = (low + high) >>> 1;
    if (tractStarts[middle] <= position) low = middle;
    else high = middle;
  }
  return low;
}

/** The codes of the letters between two loci of one strand. */
export function spellLoci({ letters }: Reference, from: number, to: number): Uint8Array {
  return from >= 0 ? codesOf(letters, from, to, false) : codesOf(letters, -to, -from, true);
}
