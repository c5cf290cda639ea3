import { setImmediate } from 'node:timers/promises';
import { beginPhase, type Advance, type OnPhase } from '../../io/phases.js';

/**
 * Long work that pauses every few milliseconds and says what fraction of it is done. In a pause, its thread can report
 * progress, heed a signal or hand tasks to other threads.
 */
export type Pausable<T> = Generator<number, T, void>;

/** How many nodes are dealt with between two pauses. */
export const NODES_PER_PAUSE: number = 4096;

/** The same work, as the part `[from, to]` of a larger one. */
export function* asPart<T>(work: Pausable<T>, from: number, to: number): Pausable<T> {
  for (;;) {
    const state = work.next();
    if (state.done) return state.value;
    yield from + (to - from) * state.value;
  }
}

export function runWhole<T>(work: Pausable<T>, advance?: Advance): T {
  for (;;) {
    const state = work.next();
    if (state.done) return state.value;
    advance?.(state.value);
  }
}

/** Does the work as a phase of this name. A timer's abort comes only when the event loop turns, so with a signal it does. */
export async function runPhase<T>(
  work: Pausable<T>,
  options: { readonly onPhase?: OnPhase; readonly signal?: AbortSignal },
  phase: string,
): Promise<T> {
  const advance = beginPhase(options, phase);
  for (;;) {
    if (options.signal) await setImmediate();
    options.signal?.throwIfAborted();
    const state = work.next();
    if (state.done) return state.value;
    advance(state.value);
  }
}

/**
 * Resumes the work while this thread would only wait for `other`, and then the rest at once, as a phase of this name. If `other`
 * fails, the work is dropped.
 */
export async function runBeside<T>(
  work: Pausable<T>,
  other: Promise<unknown>,
  options: { readonly onPhase?: OnPhase; readonly signal?: AbortSignal },
  phase: string,
): Promise<T> {
  let isWaiting = true;
  const stop = (): boolean => (isWaiting = false);
  void other.then(stop, stop);
  let state: IteratorResult<number, T> | undefined;
  for (await setImmediate(); isWaiting && !state?.done; await setImmediate()) state = work.next();
  await other;
  return state?.done ? state.value : runPhase(work, options, phase);
}
