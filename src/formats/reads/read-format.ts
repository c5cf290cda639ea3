export type AlignmentFormat = 'sam' | 'bam';
export type ReadFormat = 'fasta' | 'fastq' | AlignmentFormat;

/** Both strands of a batch are addressed by signed 32-bit numbers. */
export const MAX_READ_LETTERS: number = 1_000_000_000;

export function holdsAlignments(format: ReadFormat): format is AlignmentFormat {
  return format === 'sam' || format === 'bam';
}
