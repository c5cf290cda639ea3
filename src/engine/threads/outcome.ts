import { InputError, PanmemError, ResourceError } from '../../errors.js';
import { RecordError } from '../../formats/reads/record-error.js';

/** A task's result or error as plain data: an error that is thrown across threads loses its class and fields. */
export type Outcome<T> =
  | { readonly value: T }
  | {
      readonly reason: string;
      readonly line?: number;
      readonly inRecord?: Pick<RecordError, 'record' | 'isInSecond'>;
      readonly isInput: boolean;
    };

/** Gives a failed allocation, which the runtime reports as a `RangeError`, a message for users. */
export function explainAllocation(error: unknown): unknown {
  const failed = error instanceof RangeError && /allocat|memory|invalid typed array length/i.test(error.message);
  return failed
    ? new ResourceError('cannot allocate memory: run with more memory, fewer threads or a smaller input')
    : error;
}

/** Any error but one of panmem's own is thrown again, and ends the thread. */
export function failedOutcome(thrown: unknown): Outcome<never> {
  const error = explainAllocation(thrown);
  const inRecord = error instanceof RecordError ? { record: error.record, isInSecond: error.isInSecond } : undefined;
  if (error instanceof InputError) return { reason: error.reason, line: error.line, inRecord, isInput: true };
  if (error instanceof PanmemError) return { reason: error.message, isInput: false };
  throw error;
}

export function toOutcome<T>(work: () => T): Outcome<T> {
  try {
    return { value: work() };
  } catch (error) {
    return failedOutcome(error);
  }
}

export function fromOutcome<T>(outcome: Outcome<T>): T {
  if ('value' in outcome) return outcome.value;
  const { reason, line, inRecord } = outcome;
  if (inRecord) throw new RecordError(reason, inRecord.record, line, inRecord.isInSecond);
  throw outcome.isInput ? new InputError(reason, undefined, line) : new ResourceError(reason);
}
