import { describe, expect, it } from 'vitest';
import { Random } from '../../bench/support/random.js';
import { randomRecords, toBam, toSam } from '../support/sam-records.js';
import { fixture, itNeeding, panmem, run, scratch } from '../support/cli.js';
import { lines, report } from '../support/library.js';
import { readBack } from '../support/read-back.js';

const file = scratch();
const record = (name, flag, cigar = '4M', sequence = 'ACGT') => ({ name, flag, cigar, sequence, hasQuality: true });
const REGION = [record('a', 0x800, '9H4M'), record('b', 0x810, '4M9H'), record('c', 0x100, '4M', '')];

async function totals(reads, options) {
  let last;
  await report('>s\nACGT', reads, { ...options, onProgress: (progress) => (last = progress) });
  return last;
}

describe.each([
  ['SAM', (records) => toSam(records)],
  ['BAM', (records) => toBam(records)],
])('%s', (_, store) => {
  const warningsOf = async (records, size = undefined) => (await readBack(Buffer.from(store(records)), size)).warnings;

  it('has each record counted once, as a read or as passed over, in one shard', async () => {
    const random = new Random(3);
    const records = randomRecords(random, 300, () => random.letters(random.pick([0, 20, 20, 20, 3000])));
    const whole = await totals(store(records), { threads: 2, batchBytes: 2000 });
    expect([whole.reads + whole.skippedRecords, whole.skippedRecords > 50]).toEqual([300, true]);
    const first = await totals(store(records), { shard: { index: 1, count: 2 } });
    const second = await totals(store(records), { shard: { index: 2, count: 2 } });
    expect(first.skippedRecords + second.skippedRecords).toBe(whole.skippedRecords);
  });

  it('gets one warning that counts the hard-clipped reads', async () => {
    const clipped = ['12H4M', '4M3H', '1H1S3M1H'].map((cigar, i) => record(`h${i}`, 16 * (i % 2), cigar));
    const others = [record('s', 0, '2S2M'), record('s', 0x800, '2M2H'), record('u', 4), record('n', 0, '4S9N')];
    for (const size of [60, undefined]) {
      expect(await warningsOf([...clipped, ...others], size)).toEqual([expect.stringMatching(/3 reads are hard-clip/)]);
    }
    expect(await warningsOf(others)).toEqual([]);
  });

  it('gets a warning if it has records but no read', async () => {
    expect(await warningsOf(REGION)).toEqual([expect.stringContaining('no record gives a read')]);
    expect(await warningsOf([])).toEqual([]);
  });
});

itNeeding(['samtools'], 'a hard clip is seen in a CIGAR that BAM keeps in a tag', async () => {
  const long = (name, clip) => record(name, 0, `${'1M1I'.repeat(35_000)}${clip}`, 'A'.repeat(70_000));
  run('samtools', ['view', '-b', '-o', file('long.bam'), file('long.sam', toSam([long('a', '5H'), long('b', '')]))]);
  expect((await readBack(file('long.bam'))).warnings).toEqual([expect.stringContaining('1 read is hard-clipped')]);
});

it('the summary counts the records that were passed over, and only if there are any', () => {
  const find = (records, ...flags) =>
    lines(panmem(['find', fixture('graph.gfa'), '-', ...flags], { input: toSam(records) }).stderr).at(-1);
  expect(find(REGION)).toMatch(/^panmem: 0 reads, 0 bases, 0 MEMs \(passed over 3 .* records\) in /);
  expect(JSON.parse(find(REGION, '--log-json'))).toMatchObject({ reads: 0, skippedRecords: 3 });
  expect(find([record('a', 0)])).toMatch(/^panmem: 1 read, 4 bases, 0 MEMs in /);
  expect(JSON.parse(find([record('a', 0)], '--log-json'))).not.toHaveProperty('skippedRecords');
});
