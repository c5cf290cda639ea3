import { counted } from '../io/numbers.js';
import type { AlignmentProgress } from '../types.js';

/** What a command's summary says, in words and as the fields of its JSON record. */
interface Summary {
  readonly message: string;
  readonly fields: object;
}

/** Puts a command's own `result` between what was read and what was passed over. */
export function summaryOfReads(
  {
    reads,
    bases,
    skippedRecords,
    loneReads,
  }: Pick<AlignmentProgress, 'reads' | 'bases' | 'skippedRecords' | 'loneReads'>,
  result: Summary,
): Summary {
  const notes = [
    loneReads && `${counted(loneReads, 'read has', 'reads have')} no mate`,
    skippedRecords && `passed over ${counted(skippedRecords, 'secondary, supplementary, repeated or empty record')}`,
  ].filter(Boolean);
  const message = `${counted(reads, 'read')}, ${counted(bases, 'base')}, ${result.message}`;
  return {
    message: notes.length > 0 ? `${message} (${notes.join('; ')})` : message,
    fields: { reads, bases, ...result.fields, skippedRecords, loneReads },
  };
}
