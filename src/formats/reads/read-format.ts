import type { SamFormat } from '../sam/fields.js';

export type ReadFormat = 'fasta' | 'fastq' | SamFormat;

/** Both strands of a batch are addressed by signed 32-bit numbers. */
export const MAX_READ_LETTERS: number = 1_000_000_000;

export function isSamOrBam(format: ReadFormat): format is SamFormat {
  return format === 'sam' || format === 'bam';
}
