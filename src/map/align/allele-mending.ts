import { findEdge, isBlunt, nodeLength, nodeLetter } from '../../graph/graph.js';
import { N } from '../../text/letters.js';
import { appendRun, lengthOf, Operation, operationOf, readLetters, walkLetters, type Cigar } from '../cigar.js';
import type { MapContext } from '../context.js';
import { WalkText } from '../walk-text.js';

/**
 * Beside a gap, edit distance may have chosen the wrong allele of a SNP. Wherever a mismatch faces a node of one letter, this
 * takes one with the read's letter instead, if that has the same neighbours. It changes the walk, and returns the new CIGAR.
 * No other CIGAR gains more by it, so a best one stays the best. The CIGAR starts at `walkStart` in the walk's string.
 */
export function withAllelesMended(
  context: MapContext,
  cigar: Cigar,
  read: Uint8Array,
  target: Uint8Array,
  walk: number[],
  walkStart: number,
): Cigar {
  const { graph } = context;
  if (walk.length === 1 || !isBlunt(graph)) return cigar;
  const text = new WalkText(graph, walk);
  const mended: Cigar = [];
  for (let i = 0, at = 0, position = 0; i < cigar.length; i++) {
    const run = cigar[i];
    if (operationOf(run) !== Operation.Mismatch) appendRun(mended, operationOf(run), lengthOf(run));
    for (let n = 0; operationOf(run) === Operation.Mismatch && n < lengthOf(run); n++) {
      text.seek(walkStart + position + n);
      const isMended = read[at + n] !== N && takeAllele(context, walk, text.step, read[at + n]);
      if (isMended) target[position + n] = read[at + n];
      appendRun(mended, isMended ? Operation.Match : Operation.Mismatch, 1);
    }
    at += readLetters(run);
    position += walkLetters(run);
  }
  return mended;
}

function takeAllele({ graph, successors }: MapContext, walk: number[], step: number, letter: number): boolean {
  if (step === 0 || nodeLength(graph, walk[step]) !== 1) return false;
  for (let edge = successors.edgeStarts[walk[step - 1]]; edge < successors.edgeStarts[walk[step - 1] + 1]; edge++) {
    const node = successors.edgeTargets[edge] | 0;
    if (nodeLength(graph, node) !== 1 || nodeLetter(graph, node, 0) !== letter) continue;
    if (step + 1 < walk.length && findEdge(graph, node, walk[step + 1]) < 0) continue;
    walk[step] = node;
    return true;
  }
  return false;
}
