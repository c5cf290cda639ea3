import { InputError, PanmemError, ResourceError } from '../errors.js';

/** A task's result or error as plain data: an error that is thrown across threads loses its class and fields. */
export type Outcome<T> =
  { readonly value: T } | { readonly reason: string; readonly line?: number; readonly isInput: boolean };

/** Gives a failed allocation, which the runtime reports as a `RangeError`, a message for users. */
export function explainAllocation(error: unknown): unknown {
  const failed = error instanceof RangeError && /allocat|memory|invalid typed array length/i.test(error.message);
  return failed
    ? new ResourceError('cannot allocate memory: run with more memory, fewer threads or a smaller input')
    : error;
}

export async function toOutcome<T>(work: () => Promise<T>): Promise<Outcome<T>> {
  try {
    return { value: await work() };
  } catch (thrown) {
    const error = explainAllocation(thrown);
    if (error instanceof InputError) return { reason: error.reason, line: error.line, isInput: true };
    if (error instanceof PanmemError) return { reason: error.message, isInput: false };
    throw error;
  }
}

export function fromOutcome<T>(outcome: Outcome<T>): T {
  if ('value' in outcome) return outcome.value;
  throw outcome.isInput ? new InputError(outcome.reason, undefined, outcome.line) : new ResourceError(outcome.reason);
}
