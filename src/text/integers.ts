/** `Math.min` for numbers whose difference fits 32 signed bits. It needs no branch and no floating point. */
export function lesser(a: number, b: number): number {
  const difference = (a - b) | 0;
  return (b + (difference & (difference >> 31))) | 0;
}

/** `Math.max`, on the same terms as `lesser`. */
export function greater(a: number, b: number): number {
  const difference = (a - b) | 0;
  return (a - (difference & (difference >> 31))) | 0;
}

/** `Math.abs(a - b)`, on the same terms as `lesser`. */
export function distance(a: number, b: number): number {
  const difference = (a - b) | 0;
  return ((difference ^ (difference >> 31)) - (difference >> 31)) | 0;
}
