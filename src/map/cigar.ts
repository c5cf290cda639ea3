/** A CIGAR's operations. A *run* of one is four times its length, plus the operation. */
export const enum Operation {
  Match,
  Mismatch,
  Insertion,
  Deletion,
}

/** Runs, in the read's order. */
export type Cigar = number[];

export const OPERATION_LETTERS: string = '=XID';

export function operationOf(run: number): Operation {
  return run & 3;
}

export function lengthOf(run: number): number {
  return run >>> 2;
}

export function readLetters(run: number): number {
  return operationOf(run) === Operation.Deletion ? 0 : lengthOf(run);
}

export function walkLetters(run: number): number {
  return operationOf(run) === Operation.Insertion ? 0 : lengthOf(run);
}

/** Adds to a CIGAR, so that no run is empty and no two neighbours have one operation. */
export function appendRun(cigar: Cigar, operation: Operation, length: number): void {
  if (length === 0) return;
  const last = cigar.length - 1;
  // One double among them would make the engine keep all CIGARs as doubles. A run may pass 2³¹, so it is unsigned.
  if (last >= 0 && operationOf(cigar[last]) === operation) cigar[last] = (cigar[last] + 4 * length) >>> 0;
  else cigar.push((4 * length + operation) >>> 0);
}

export function appendCigar(cigar: Cigar, more: Readonly<Cigar>): void {
  for (const run of more) appendRun(cigar, operationOf(run), lengthOf(run));
}
