import { expect, it } from 'vitest';
import { ReadParser } from '../../src/formats/reads/read-parser.js';
import { bamRecord, toSam } from '../support/sam-records.js';

const COUNT = 3;
const NAMES = Array.from({ length: 60 }, (_, i) => `r${i}`);
const record = (name, flag) => ({ name, flag, sequence: 'ACGT', hasQuality: true });
const ENCODERS = {
  sam: (records) => Buffer.from(toSam(records)),
  bam: (records) => Buffer.concat(records.map(bamRecord)),
};

/** The names of each shard's reads. */
function shares(bytes, format) {
  return Array.from({ length: COUNT }, (_, i) => {
    const parser = new ReadParser({ shard: { index: i + 1, count: COUNT } });
    // An earlier text must leave nothing behind.
    parser.parse(ENCODERS.sam([record('earlier', 0x41)]), 'sam');
    const { count, text, names } = parser.parse(bytes, format);
    return Array.from(
      { length: count },
      (_, read) => `${Buffer.from(text.slice(names[2 * read], names[2 * read + 1]))}`,
    );
  });
}

const fastaShares = (names) => shares(Buffer.from(names.map((name) => `>${name}\nACGT\n`).join('')), 'fasta');

it.each(['sam', 'bam'])('mates of %s go to the shard of their name, side by side or apart', (format) => {
  const expected = fastaShares(NAMES);
  expect(expected.every((share) => share.length > 0)).toBe(true);
  const together = NAMES.flatMap((name) => [record(name, 0x41), record(name, 0x81)]);
  expect(shares(ENCODERS[format](together), format)).toEqual(
    expected.map((share) => share.flatMap((name) => [`${name}/1`, `${name}/2`])),
  );
  const apart = [0x41, 0x81].flatMap((flag) => NAMES.map((name) => record(name, flag)));
  expect(shares(ENCODERS[format](apart), format)).toEqual(
    expected.map((share) => [1, 2].flatMap((mate) => share.map((name) => `${name}/${mate}`))),
  );
});

it.each(['sam', 'bam'])('a /1 that the file itself has counts, in %s as in FASTA', (format) => {
  const names = NAMES.map((name) => `${name}/1`);
  const expected = fastaShares(names);
  expect(expected).not.toEqual(fastaShares(NAMES).map((share) => share.map((name) => `${name}/1`)));
  expect(shares(ENCODERS[format](names.map((name) => record(name, 4))), format)).toEqual(expected);
});
