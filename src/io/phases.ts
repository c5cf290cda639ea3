import type { Phase } from '../types.js';

export type OnPhase = (phase: Phase) => void;

/** Says how much of a phase is done, from 0 to 1. It costs about 100 ns, so a hot loop calls it now and then. */
export type Advance = (fraction: number | undefined) => void;

/**
 * Announces a phase, which lasts until the next begins. `name` is for people: "indexing seeds". The listener is called
 * at once and needs no turn of the event loop, so a synchronous loop can report too.
 */
export function beginPhase({ onPhase }: { readonly onPhase?: OnPhase }, name: string): Advance {
  const advance: Advance = (fraction) => onPhase?.({ name, fraction });
  advance(undefined);
  return advance;
}
