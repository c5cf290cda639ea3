export const SLASH: number = 0x2f;
export const ONE: number = 0x31;

/** Whether `text[aFrom, aTo)` and `text[bFrom, bTo)` are equal. Reads' names differ mostly at their ends. */
export function isSameName(text: Uint8Array, aFrom: number, aTo: number, bFrom: number, bTo: number): boolean {
  if (aTo - aFrom !== bTo - bFrom) return false;
  for (let back = 1; back <= aTo - aFrom; back++) if (text[aTo - back] !== text[bTo - back]) return false;
  return true;
}

/** Where the name `text[from, to)` ends without a `/1` or `/2`. That much of it, mates share. */
export function pairNameEnd(text: Uint8Array, from: number, to: number): number {
  const hasSuffix = to - from >= 2 && text[to - 2] === SLASH && (text[to - 1] === ONE || text[to - 1] === ONE + 1);
  return hasSuffix ? to - 2 : to;
}
