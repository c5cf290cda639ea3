import { bgzf } from './file-forms.js';

const CODES = '=ACMGRSVTWYHKDBN';
const HEADER = '@HD\tVN:1.6\n@SQ\tSN:chr\tLN:100000\n@CO\ta comment\n';

/**
 * Records with all manner of flags, repeated names and missing fields. Within a name none with qualities follows one
 * without: there samtools 1.16 reuses the memory that holds the name, and muddles the reads after it.
 */
export function randomRecords(random, count, sequenceOf = () => random.letters(random.below(40), 'ACGTACGTNRY')) {
  let [name, hasQuality] = [0, true];
  return Array.from({ length: count }, () => {
    const mates = random.pick([0, 0, 0x41, 0x41, 0x81, 0x81, 0x40, 0x80, 0xc1, 0x1]);
    const others = random.pick([0, 0, 0x4, 0x10, 0x10, 0x14, 0x100, 0x810, 0x200, 0x400]);
    if (random.chance(0.6)) [name, hasQuality] = [name + 1, true];
    hasQuality &&= random.chance(0.8);
    const sequence = sequenceOf();
    return { name: `r${name}`, flag: mates | others, sequence: hasQuality ? sequence : sequence || 'A', hasQuality };
  });
}

const isMapped = ({ flag, sequence }) => !(flag & 4) && sequence !== '';

export function toSam(records, header = HEADER) {
  const line = ({ name, flag, sequence, hasQuality, cigar = `${sequence.length}M` }) => {
    const place = isMapped({ flag, sequence }) ? `chr\t7\t60\t${cigar}` : '*\t0\t0\t*';
    const quality = (hasQuality && '@'.repeat(sequence.length)) || '*';
    return `${name}\t${flag}\t${place}\t*\t0\t0\t${sequence || '*'}\t${quality}\tXX:Z:tag\n`;
  };
  return header + records.map(line).join('');
}

const words = (...values) => Buffer.from(Int32Array.from(values).buffer);

const cigarSteps = (text) =>
  text.match(/\d+\D/g).map((step) => (parseInt(step) << 4) | 'MIDNSHP=X'.indexOf(step.at(-1)));

export function bamRecord({
  name,
  flag,
  sequence,
  hasQuality,
  cigar: text = `${sequence.length}M`,
  tags = Buffer.from('XXZtag\0'),
}) {
  const cigar = isMapped({ flag, sequence }) ? cigarSteps(text) : [];
  const letters = Buffer.alloc((sequence.length + 1) >> 1);
  for (let i = 0; i < sequence.length; i++) letters[i >> 1] |= CODES.indexOf(sequence[i]) << (i & 1 ? 0 : 4);
  const body = Buffer.concat([
    words(cigar.length ? 0 : -1, cigar.length ? 6 : -1, name.length + 1, (flag << 16) | cigar.length, sequence.length),
    words(-1, -1, 0),
    Buffer.from(`${name}\0`),
    words(...cigar),
    letters,
    Buffer.alloc(sequence.length, hasQuality ? 31 : 0xff),
    tags,
  ]);
  return Buffer.concat([words(body.length), body]);
}

export const BAM_HEADER = Buffer.concat([
  Buffer.from('BAM\x01'),
  words(HEADER.length),
  Buffer.from(HEADER),
  words(1, 4),
  Buffer.from('chr\0'),
  words(100000),
]);

export const toRawBam = (records) => Buffer.concat([BAM_HEADER, ...records.map(bamRecord)]);

/** Its blocks end anywhere in the records, as those of htsjdk do. */
export const toBam = (records, blockBytes = 2000) => bgzf(toRawBam(records), blockBytes);
