import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { Random } from '../../bench/support/random.js';
import { InputError } from '../../src/errors.js';
import { BAM_HEADER, bamRecord, randomRecords, toBam, toRawBam, toSam } from '../support/sam-records.js';
import { itNeeding, run, scratch } from '../support/cli.js';
import { bgzf } from '../support/file-forms.js';
import { lines, report } from '../support/library.js';
import { forSeeds } from '../support/random-graph.js';
import { readBack } from '../support/read-back.js';

const file = scratch();
const record = (name, flag, sequence, hasQuality = true) => ({ name, flag, sequence, hasQuality });
const readsOf = async (source, size = undefined) => (await readBack(Buffer.from(source), size)).reads;

describe('SAM and BAM', () => {
  it.each([toSam, toBam, toRawBam])('give each read once, as it was sequenced (%#)', async (store) => {
    const { reads, warnings } = await readBack(
      Buffer.from(
        store([
          record('pair', 0x91, 'AACRG'),
          record('other', 0x100, 'TT'),
          record('pair', 0x41, 'CCCA'),
          record('pair', 0x841, 'CC'),
          record('unpaired', 0x44, 'AC=N'),
          record('empty', 0x4, ''),
          record('twice', 0x4, 'AA', false),
          record('twice', 0x4, 'CC'),
          record('twice', 0x4, 'GG'),
          record('failed', 0x610, 'AAAC'),
        ]),
      ),
    );
    expect(reads).toEqual(['pair/1 CCCA', 'pair/2 CNGTT', 'unpaired ACNN', 'twice CC', 'failed GTTT']);
    expect(warnings).toEqual([expect.stringContaining('leaves out 2')]);
  });

  itNeeding(['samtools'], 'give the reads of samtools fastq, however they are cut', () =>
    forSeeds(4, async (random) => {
      const records = randomRecords(random, 700);
      const sam = file('reads.sam', toSam(records));
      const bam = file('reads.bam', toBam(records, random.between(100, 3000)));
      run('samtools', ['view', '-b', '-o', file('theirs.bam'), sam]);
      const expected = await readsOf(run('samtools', ['fastq', bam]).stdout);
      expect(expected.length).toBeGreaterThan(400);
      for (const path of [sam, bam, file('theirs.bam')]) {
        for (const size of [random.between(30, 300), random.between(2000, 12_000), undefined]) {
          expect((await readBack(path, size)).reads).toEqual(expected);
        }
      }
    }),
  );

  it('are told from FASTQ, with or without a header, in any text form', async () => {
    const records = [record('a', 0, 'ACGT'), record('b', 4, 'GG', false)];
    const sam = toSam(records);
    const forms = [toSam(records, ''), toSam(records, '@CO\tfirst\n'), sam.replaceAll('\n', '\r\n'), sam.trimEnd()];
    for (const form of [...forms, gzipSync(sam)]) expect(await readsOf(form)).toEqual(['a ACGT', 'b GG']);
    expect(await readsOf('@RG\tID:1\nAC\n+\nII\n')).toEqual(['RG AC']);
    for (const none of [toSam([]), toBam([])]) expect(await readsOf(none)).toEqual([]);
  });

  it('are not misread when a tag holds what look like records', async () => {
    const fakes = Buffer.concat(Array.from({ length: 30 }, (_, i) => bamRecord(record(`fake${i}`, 4, 'TTTT'))));
    const records = Array.from({ length: 40 }, (_, i) => ({ ...record(`r${i}`, 4, 'AC'), tags: fakes }));
    expect(await readsOf(toBam(records, 999), 5000)).toEqual(records.map(({ name }) => `${name} AC`));
  });

  it('give the same MEMs in the workers, with reads long enough to be sliced', async () => {
    const random = new Random(1);
    const reference = random.letters(5000);
    const piece = (start) => reference.slice(start, start + random.pick([30, 30, 30, 3000]));
    const records = randomRecords(random, 200, () => piece(random.below(2000)));
    const fasta = (await readsOf(toSam(records))).map((read) => `>${read.replace(' ', '\n')}\n`).join('');
    const expected = await report(`>s\n${reference}`, fasta);
    expect(lines(expected).length).toBeGreaterThan(100);
    expect(await report(`>s\n${reference}`, toBam(records), { threads: 2, batchBytes: 2000 })).toBe(expected);
  });
});

describe('a cut or damaged file is an error with the number of the record', () => {
  const records = Array.from({ length: 600 }, (_, i) => record(`r${1000 + i}`, i % 3 ? 4 : 0x104, 'ACGTACGTAC'));
  const recordBytes = bamRecord(records[0]).length;
  const startOf = (number) => BAM_HEADER.length + (number - 1) * recordBytes;
  const raw = toRawBam(records);
  const changed = (bytes, at, value) => Buffer.from(bytes).fill(value, at, at + 1);
  const blocksBefore = (at) => bgzf(raw.subarray(0, at)).subarray(0, -28);
  const blocksFrom = (at) => bgzf(raw.subarray(at));
  const sam = toSam(records);

  it.each([
    ['BAM cut in a record', bgzf(raw.subarray(0, startOf(500) + 40)), /: record 500: the BAM record is cut short/],
    ['BAM cut between blocks', blocksBefore(startOf(500)), /: record 500: .*end marker is missing/],
    [
      'BAM cut in a block',
      Buffer.concat([blocksBefore(startOf(500)), blocksFrom(startOf(500)).subarray(0, 20)]),
      /: record 500: the gzip data is cut short/,
    ],
    [
      'a damaged block',
      Buffer.concat([blocksBefore(startOf(500)), changed(blocksFrom(startOf(500)), 30, 0)]),
      /: record 500: the gzip data is damaged/,
    ],
    ['a wrong size', bgzf(changed(raw, startOf(500), 9)), /: record 500: the BAM record is damaged/],
    ['a line end in a name', bgzf(changed(raw, startOf(500) + 37, 10)), /: record 500: the name/],
    ['a cut header', bgzf(raw.subarray(0, 30)), /BAM header, before record 1, is cut short/],
    ['SAM cut in a record', sam.slice(0, sam.indexOf('r1499') + 12), /line 503: record 500: .*fewer than 11/],
    ['SAM cut in its quality', sam.slice(0, sam.indexOf('r1500') - 12), /line 503: record 500: .*10 letters but 8/],
    ['a bad flag', sam.replace('r1499\t4', 'r1499\tx'), /line 503: record 500: .*flag, "x"/],
    ['a bad letter', sam.replace(/(r1499.*?)ACGT/, '$1AC!T'), /line 503: record 500: "!"/],
    ['SAM in a cut gzip', gzipSync(sam).subarray(0, -4), /line 604: record 601: the gzip data is cut short/],
  ])('%s', async (_, content, message) => {
    for (const size of [700, undefined]) await expect(readsOf(content, size)).rejects.toThrow(message);
  });

  it('from a worker too', async () => {
    const bam = bgzf(changed(raw, startOf(500), 9));
    await expect(report('>s\nACGT', bam, { threads: 1, batchBytes: 3000 })).rejects.toThrow(/: record 500: the BAM/);
  });
});

it('any changed or cut BAM ends in reads or an InputError, and a change to its blocks never alters a read', async () => {
  const records = randomRecords(new Random(2), 150);
  const [raw, bam] = [toRawBam(records), toBam(records)];
  const whole = await readsOf(bam);
  const outcomes = { reads: 0, errors: 0 };
  await forSeeds(300, async (random) => {
    const isStored = random.chance(0.3);
    let bytes = Buffer.from(isStored ? bam : raw);
    const at = random.between(20, bytes.length - 5);
    if (random.chance(0.2)) bytes = bytes.subarray(0, at);
    else if (random.chance(0.5)) bytes[at] ^= 1 << random.below(8);
    else bytes.writeInt32LE(random.pick([0, -1, 2 ** 31 - 1, -(2 ** 31), 70_000]), at);
    const outcome = await readsOf(isStored ? bytes : bgzf(bytes, 4000), random.pick([900, 5000])).catch(
      (error) => error,
    );
    if (!Array.isArray(outcome)) expect(outcome).toBeInstanceOf(InputError);
    else if (isStored) expect(outcome).toEqual(whole);
    outcomes[Array.isArray(outcome) ? 'reads' : 'errors']++;
  });
  expect(Math.min(outcomes.reads, outcomes.errors)).toBeGreaterThan(50);
});
