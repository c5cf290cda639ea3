import { commandName, InputError } from '../../errors.js';
import type { Msa } from '../../founder/msa.js';
import { isBlank, type Input } from '../../io/input.js';
import { scanFasta } from '../fasta.js';
import { foreignMsaName, sniffMsa, XMFA_REASON } from '../../io/sniff.js';
import { scanClustal, scanStockholm } from './interleaved.js';
import { RowCollector } from './row-collector.js';

const ACCEPTED: string = 'aligned FASTA, Clustal or Stockholm';
const XMFA_BLOCK_END: number = 0x3d;

function checkIsFasta(input: Input): void {
  const other = foreignMsaName(input.head);
  const format = sniffMsa(input);
  let reason = `this is not an alignment; give ${ACCEPTED}`;
  if (other) reason = `the file is ${other}, which panmem does not read; have your aligner write ${ACCEPTED}`;
  else if (format === 'fasta' || format === 'empty') return;
  else if (format === 'fastq') reason = `these are FASTQ reads, not an alignment; give ${ACCEPTED}`;
  else if (format !== 'unknown') {
    reason = `this is a graph already, not an alignment; search it with ${commandName('find')}`;
  }
  throw new InputError(reason, input.name, 1);
}

async function scanAlignedFasta(input: Input, collector: RowCollector): Promise<void> {
  checkIsFasta(input);
  await scanFasta(input, {
    header: (name, line) => collector.header(name, line),
    sequence(line) {
      const { bytes, start, end, number } = line;
      // XMFA without its header looks like FASTA up to the end of its first block.
      if (bytes[start] === XMFA_BLOCK_END && (end === start + 1 || isBlank(bytes[start + 1]))) {
        throw new InputError(XMFA_REASON, input.name, number);
      }
      collector.sequence(line);
    },
  });
}

/** Reads aligned FASTA, Clustal or Stockholm. The rows come back with names that a GFA path can have. */
export async function readMsa(input: Input): Promise<Msa> {
  const format = sniffMsa(input);
  const isStockholm = format === 'stockholm';
  const collector = new RowCollector(input, { dotsAreGaps: isStockholm });
  await (isStockholm ? scanStockholm : format === 'clustal' ? scanClustal : scanAlignedFasta)(input, collector);
  return collector.finish();
}
