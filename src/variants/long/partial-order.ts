/**
 * The letters of one site's long alleles and of the reference, and which must come before which.
 *
 * Letters lie in *texts*. Text 0 is the contig, and each other is a part of an allele that shares nothing with earlier ones.
 * Within a text, *keys* give the order: `3p + 2` is letter `p`, and on the contig `3p` and `3p + 1` are the stops before it.
 */
import { pointOf } from '../sites.js';

export const REFERENCE: number = 0;

export interface Mark {
  readonly text: number;
  readonly key: number;
}

/** The letters `[start, end)` of a text. */
export interface Substring {
  readonly text: number;
  readonly start: number;
  readonly end: number;
}

export function letterKey(offset: number): number {
  return 3 * offset + 2;
}

export function stopKey(stop: number): number {
  return 3 * pointOf(stop) + (stop & 1);
}

export function firstMark({ text, start }: Substring): Mark {
  return { text, key: letterKey(start) };
}

export function lastMark({ text, end }: Substring): Mark {
  return { text, key: letterKey(end - 1) };
}

/** For each text, the ways out of it in one direction: from which key, and to where. */
type Jumps = Map<number, { readonly key: number; readonly to: Mark }[]>;

function addJump(jumps: Jumps, from: Mark, to: Mark): void {
  const list = jumps.get(from.text) ?? [];
  jumps.set(from.text, list);
  list.push({ key: from.key, to });
}

/** For each text that can be reached in a direction, 1 or -1, the first key at which it is. */
function reach(jumps: Jumps, start: Mark, direction: number): Map<number, number> {
  const reached = new Map<number, number>();
  for (const open = [start]; open.length > 0;) {
    const { text, key } = open.pop() as Mark;
    const before = reached.get(text) ?? direction * Infinity;
    if (direction * key >= direction * before) continue;
    reached.set(text, key);
    for (const jump of jumps.get(text) ?? []) {
      if (direction * jump.key >= direction * key && direction * jump.key < direction * before) open.push(jump.to);
    }
  }
  return reached;
}

export class PartialOrder {
  private readonly forwards: Jumps = new Map();
  private readonly backwards: Jumps = new Map();
  private readonly known: Set<string> = new Set();

  /** Says that one mark comes before another. */
  add(from: Mark, to: Mark): void {
    const name = `${from.text} ${from.key} ${to.text} ${to.key}`;
    if (from.text === to.text || this.known.has(name)) return;
    this.known.add(name);
    addJump(this.forwards, from, to);
    addJump(this.backwards, to, from);
  }

  /** The part of each walk that can be put between two marks without closing a cycle. */
  between(after: Mark, before: Mark, walks: readonly (readonly Substring[])[]): Substring[][] {
    const earlier = reach(this.backwards, after, -1);
    const later = reach(this.forwards, before, 1);
    return walks.map((walk) =>
      walk.flatMap(({ text, start, end }) => {
        const first = Math.max(start, Math.floor(((earlier.get(text) ?? -1) + 1) / 3));
        const stop = Math.min(end, Math.floor((later.get(text) ?? Infinity) / 3));
        return first < stop ? [{ text, start: first, end: stop }] : [];
      }),
    );
  }
}
