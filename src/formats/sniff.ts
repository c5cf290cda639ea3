import type { Input } from '../io/input.js';

export type Format = 'empty' | 'fasta' | 'fastq' | 'gbz' | 'gfa' | 'index' | 'unknown';

/** The first bytes of an index file. As in PNG, they show a transfer in text mode. */
export const INDEX_MAGIC: Buffer = Buffer.from('\x89PMI\r\n\x1a\0', 'latin1');

/** Tells a format from the first line that is neither blank nor a comment. */
export function sniffFormat(input: Input): Format {
  if (input.head.subarray(0, 4).equals(INDEX_MAGIC.subarray(0, 4))) return 'index';
  if (input.binary) return input.head.toString('latin1', 0, 4) === 'GBZ ' ? 'gbz' : 'unknown';
  const text = input.opening.toString('latin1');
  if (text === '') return 'empty';
  if (text[0] === '>') return 'fasta';
  if (text[0] === '@') return 'fastq';
  return /^(?:[A-Za-z]\t|H\s|S )/.test(text) || /\n[HSL]\t/.test(text) ? 'gfa' : 'unknown';
}
