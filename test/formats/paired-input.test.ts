import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { Random } from '../../bench/support/random.js';
import { scratch } from '../support/cli.js';
import { bgzf, FILE_FORMS } from '../support/file-forms.js';
import { forSeeds } from '../support/random-graph.js';
import { readFilesBack } from '../support/read-files-back.js';
import { toBam, toSam } from '../support/sam-records.js';

const file = scratch();

function someRead(random, name, mate, longest = 90) {
  const sequence = random.letters(random.chance(0.1) ? 0 : random.between(1, longest), 'ACGTacgtNR');
  const comment = random.pick(['', `${mate}:N:0:ACGT`, 'a > b @ c']);
  return { input: 0, name, mate, sequence, quality: random.letters(sequence.length, '@+>I#'), comment, tags: '' };
}

/** Mates side by side. The second is often much the longer. */
function somePairs(random, count) {
  const longest = random.pick([5, 90, 400]);
  return Array.from({ length: count }, (_, i) => [
    someRead(random, `r${i}`, 1),
    someRead(random, `r${i}`, 2, longest),
  ]).flat();
}

const wrapped = (text, width) => text.replace(new RegExp(`.{${width}}(?!$)`, 'g'), '$&\n');

function toText(reads, { isFasta = false, width = 1000, hasSuffix = true } = {}) {
  const record = ({ name, mate, comment, sequence, quality }) =>
    `${isFasta ? '>' : '@'}${name}${hasSuffix && mate ? `/${mate}` : ''}${comment && ` ${comment}`}\n` +
    `${wrapped(sequence, width)}\n${isFasta ? '' : `+\n${wrapped(quality, width)}\n`}`;
  return reads.map(record).join('');
}

const someStyle = (random) => ({
  isFasta: random.chance(0.3),
  width: random.pick([7, 1000, 1000]),
  hasSuffix: random.chance(0.5),
});
const someForm = (random) => random.pick([(text) => text, (text) => text, ...Object.values(FILE_FORMS)]);
const asStored = (read, { isFasta }) => ({ ...read, quality: isFasta ? undefined : read.quality });
const only = (reads, mate) => reads.filter((read) => read.mate === mate);
const twoFiles = (reads) => [1, 2].map((mate) => file(`r${mate}.fq`, toText(only(reads, mate))));
const asRecords = (reads) =>
  reads.map(({ name, mate, sequence }) => ({
    name,
    flag: [4, 0x4d, 0x8d][mate],
    sequence: sequence.toUpperCase(),
    hasQuality: true,
  }));
const PAIRS = somePairs(new Random(1), 60);

describe('mates come whole and in order', () => {
  it('from two files, in any form and at any batch size', () =>
    forSeeds(60, async (random) => {
      const reads = somePairs(random, random.below(50));
      const styles = [someStyle(random), someStyle(random)];
      const sources = styles.map((style, i) => file(`r${i}`, someForm(random)(toText(only(reads, i + 1), style))));
      const found = await readFilesBack(sources, { size: random.pick([60, 700, 5000, 1 << 18]) });
      expect(found.reads).toEqual(reads.map((read) => asStored(read, styles[read.mate - 1])));
    }));

  it('from one file, where a few are alone and a name may come again', () =>
    forSeeds(60, async (random) => {
      const isOneName = random.chance(0.2);
      const reads = somePairs(random, 70).flatMap((read, i) => {
        if (isOneName) return { ...read, name: 'r' };
        return read.mate === 2 && random.chance(0.2)
          ? [read, someRead(random, random.pick([read.name, `s${i}`]), 0)]
          : read;
      });
      const style = someStyle(random);
      const source = file('both', someForm(random)(toText(reads, style)));
      const found = await readFilesBack([source], { size: random.pick([60, 700, 5000]) });
      expect(found.reads).toEqual(reads.map((read) => asStored(read, style)));
    }));

  it.each([
    ['SAM', toSam, 'XX:Z:tag'],
    ['BAM', toBam, 'XXZtag\0'],
  ])('from %s, by their flags, with tags and empty mates', async (_, encode, tags) => {
    const reads = [...PAIRS.slice(0, 8), { ...PAIRS[0], name: 'alone', mate: 0, sequence: 'ACGT' }, ...PAIRS.slice(8)];
    const records = asRecords(reads);
    records.splice(0, 2, records[1], { ...records[0], flag: 0x841 }, records[0]);
    records[3].name += '/1';
    records[4].name += '/2';
    const expected = reads.map((read) => ({
      ...read,
      sequence: read.sequence.toUpperCase(),
      quality: '@'.repeat(read.sequence.length),
      comment: '',
      tags,
    }));
    for (const size of [50, 900])
      expect((await readFilesBack([Buffer.from(encode(records))], { size })).reads).toEqual(expected);
  });

  it('from several inputs, which are numbered', async () => {
    const sources = [...twoFiles(PAIRS), file('a.sam', toSam(asRecords(PAIRS))), ...twoFiles(PAIRS)];
    const { reads, seen } = await readFilesBack(sources, { before: (files) => files.describe() });
    expect(reads.map(({ input }) => input)).toEqual([0, 1, 2].flatMap((input) => PAIRS.map(() => input)));
    expect(seen.map(({ names, format }) => [names.length, format])).toEqual([
      [2, 'fastq'],
      [1, 'sam'],
      [2, 'fastq'],
    ]);
  });

  it('into one shard, which is the same for every kind of file', async () => {
    const kinds = [twoFiles(PAIRS), [file('both', toText(PAIRS, { hasSuffix: false }))], [toBam(asRecords(PAIRS))]];
    const all = [];
    for (const index of [1, 2, 3]) {
      const namesOf = async (sources) =>
        (await readFilesBack(sources, { shard: { index, count: 3 } })).reads.map(({ name, mate }) => `${name}/${mate}`);
      const [first, ...others] = await Promise.all(kinds.map(namesOf));
      expect([first.length > 0, ...others]).toEqual([true, first, first]);
      all.push(...first);
    }
    expect(all.sort()).toEqual(PAIRS.map(({ name, mate }) => `${name}/${mate}`).sort());
  });
});

it('the first pairs are the same for every kind of file, and are still read', async () => {
  const reads = somePairs(new Random(2), 2500).map((read) => ({ ...read, sequence: read.sequence.toUpperCase() }));
  const expected = reads
    .slice(0, 4000)
    .map(({ sequence }, i) => `>${i >> 1}\n${sequence}\n`)
    .join('');
  const halves = [reads.slice(0, 100), reads.slice(100)].flatMap((half) =>
    [1, 2].map((mate) => Buffer.from(toText(only(half, mate)))),
  );
  for (const sources of [halves, [Readable.from([gzipSync(toText(reads))])], [toBam(asRecords(reads), 60_000)]]) {
    const found = await readFilesBack(sources, { size: 40_000, before: (files) => files.firstPairs(2000) });
    expect(String(found.seen) === expected).toBe(true);
    expect(found.reads.map(({ sequence }) => sequence).join() === reads.map(({ sequence }) => sequence).join()).toBe(
      true,
    );
  }
});

it('the read groups of a long SAM header are known before its reads', async () => {
  const header = `${'@SQ\tSN:c\tLN:9\n'.repeat(900)}@RG\tID:é\r\n@CO\t@RG\tID:no\n@RG\tID:b\n`;
  const stream = Readable.from([Buffer.from(toSam(asRecords(PAIRS), header))]);
  const { reads, seen } = await readFilesBack([stream], { before: (files) => files.describe() });
  expect([reads.length, seen[0].readGroups]).toEqual([PAIRS.length, ['@RG\tID:é', '@RG\tID:b']]);
});

describe.each([90, 2000, 1 << 18])('with batches of %i bytes, a fault has its file and place', (size) => {
  const plain = (count, mate) => Array.from({ length: count }, (_, i) => `@r${i}/${mate}\nACGT\n+\nIIII\n`).join('');
  const damaged = bgzf(plain(1, 2));
  damaged[20] ^= 1;
  it.each([
    [plain(300, 1), plain(200, 2), /^\S+r2.fq: record 201: the file ends .* in \S+r1.fq is "r200\/1"/],
    [plain(200, 1), plain(201, 2), /^\S+r1.fq: record 201: the file ends .* in \S+r2.fq is "r200\/2"/],
    ['', plain(3, 2), /^\S+r1.fq: record 1: the file ends/],
    [
      plain(300, 1),
      plain(300, 2).replace('r250/', 'x/'),
      /r2.fq, line 1001: record 251: "x\/2" is not the mate of "r250\/1", .*r1.fq/,
    ],
    [plain(300, 1), plain(300, 2).replace('r250/2\nA', 'r250/2\n1'), /r2.fq, line 1002: .*letter/],
    [plain(300, 1).slice(0, -3), plain(300, 2), /r1.fq, line 1200: .*cut short/],
    [plain(300, 1), Buffer.concat([bgzf(plain(200, 2)), damaged]), /r2.fq, line 801: the gzip data is damaged/],
  ])('%#', async (first, second, message) => {
    await expect(readFilesBack([file('r1.fq', first), file('r2.fq', second)], { size })).rejects.toThrow(message);
  });
});

it('files that cannot be paired are refused', async () => {
  const [first, second] = twoFiles(PAIRS);
  const sorted = file('sorted.bam', toBam(asRecords([...only(PAIRS, 1), ...only(PAIRS, 2)])));
  await expect(readFilesBack([first, second, first])).rejects.toMatchObject({
    name: 'UsageError',
    message: expect.stringMatching(/there are 3/),
  });
  await expect(readFilesBack([first, sorted, second])).rejects.toThrow(/r1.fq must be followed by/);
  await expect(readFilesBack([sorted])).rejects.toThrow(/sorted.bam: most reads have no mate .*samtools collate/);
  await expect(readFilesBack([first])).rejects.toThrow(/r1.fq: most reads have no mate/);
});

it('one file for both mates gets a warning', async () => {
  const [first, second] = twoFiles(PAIRS);
  expect((await readFilesBack([first, second, first, first])).warnings).toEqual([
    expect.stringMatching(/r1.fq is given for both mates/),
  ]);
});

describe('without pairing', () => {
  const warningsOf = async (sources) => (await readFilesBack(sources, { pairing: 'warn' })).warnings;

  it('files that look like mates get one warning, or an error', async () => {
    const bare = (reads) =>
      Buffer.from(
        toText(
          reads.map((read) => ({ ...read, comment: '' })),
          { hasSuffix: false },
        ),
      );
    const kinds = [
      [...twoFiles(PAIRS), ...twoFiles(PAIRS)],
      [bare(only(PAIRS, 1)), bare(only(PAIRS, 2))],
      [bare(PAIRS)],
      [toBam(asRecords(PAIRS))],
      [Buffer.from(toSam(asRecords(PAIRS)))],
    ];
    for (const sources of kinds) {
      expect(await warningsOf(sources)).toEqual([expect.stringMatching(/mates, but .*`paired`/)]);
      await expect(readFilesBack(sources, { pairing: 'refuse' })).rejects.toThrow(/mates, which .*`paired`/);
    }
  });

  it('others get none', async () => {
    const [first] = twoFiles(PAIRS);
    const assembly = (seed) => Buffer.from(`>chr1\n${new Random(seed).letters(3000)}\n`);
    const oneName = Buffer.from(toText(PAIRS.map((read) => ({ ...read, name: 'q', mate: 0, comment: '' }))));
    for (const sources of [[first, first], [assembly(1), assembly(2)], [oneName], [toBam(asRecords(only(PAIRS, 1)))]]) {
      expect(await warningsOf(sources)).toEqual([]);
    }
  });
});
