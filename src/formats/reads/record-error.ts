import { InputError } from '../../errors.js';

/** A fault in a record. Like its line, its number counts from the start of a chunk until it is placed. */
export class RecordError extends InputError {
  constructor(
    reason: string,
    readonly record: number | undefined,
    line?: number,
    /** Whether it lies in the second of two files of mates. */
    readonly isInSecond: boolean = false,
  ) {
    super(reason, undefined, line);
  }
}

/** Says of a fault that has yet to be placed that it lies in the second file. */
export function inSecondFile(error: unknown): unknown {
  if (!(error instanceof InputError) || error.line === undefined) return error;
  return new RecordError(error.reason, undefined, error.line, true);
}
