// What users of other mappers have been hurt by: pairs' fields, names, groups, tags, and files that only look whole.
import { existsSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { Random } from '../../bench/support/random.js';
import { OutputBuffer } from '../../src/formats/output/output-buffer.js';
import { ReadParser } from '../../src/formats/reads/read-parser.js';
import { headerBytes } from '../../src/formats/sam/header.js';
import { RecordWriter } from '../../src/formats/sam/record-writer.js';
import { Projection } from '../../src/map/project/projection.js';
import { contigsOf } from '../../src/map/project/reference.js';
import { times } from '../map/cases.js';
import { reverseComplement } from '../support/brute-force.js';
import { panmem, scratch } from '../support/cli.js';
import { bgzf } from '../support/file-forms.js';
import { openSearcher, rows } from '../support/library.js';
import { toFasta, toFastq } from '../support/random-graph.js';
import { placesOf } from './cases.js';
import { bamToSam, headerOf, mapBytes, mapSam, recordsOf, replay } from './replay.js';

const file = scratch();
const random = new Random(7);
const CONTIGS = { two: random.letters(6000), one: random.letters(2000) };
const FASTA = toFasta(Object.entries(CONTIGS).map(([name, sequence]) => ({ name, sequence })));
const forward = (start, length = 100, contig = 'two') => CONTIGS[contig].slice(start, start + length);
const reverse = (...args) => reverseComplement(forward(...args));
const paired = (...pairs) => pairs.flatMap((mates, i) => mates.map((sequence) => ({ name: `p${i}`, sequence })));
const mapPairs = async (reads, options = {}) =>
  replay(await mapSam(FASTA, reads, { paired: true, ...options }), reads, CONTIGS).flat();
/** Letters that match none of those at this place. */
const unlike = (letters) => letters.replace(/./g, reverseComplement);

async function warningsOf(graph, reads, options = {}) {
  const warnings = [];
  const text = await mapSam(graph, reads, { ...options, onWarning: (message) => warnings.push(message) });
  return { text, warnings };
}

describe('a pair', () => {
  const adapted = [forward(1000, 70) + unlike(forward(1070, 30)), reverse(1000, 70) + unlike(reverse(970, 30))];
  it.each([
    ['faces inward', [reverse(1300), forward(1000)], ['83 1300 100M', '163 1000 100M'], -400],
    ['is shorter than its reads, with adapter', adapted, ['99 1000 70M30S', '147 1000 30S70M'], 70],
    ['has mates of two lengths', [forward(1000, 40), reverse(1200, 151)], ['99 1000 40M', '147 1200 151M'], 351],
    ['has clips', [unlike(forward(980, 20)) + forward(1000), reverse(1300)], ['99 1000 20S100M', '147 1300 100M'], 400],
    ["has a contig's first and last letters", [forward(0), reverse(5900)], ['97 0 100M', '145 5900 100M'], 6000],
    ['hangs over both ends', ['ACGTT' + forward(0), 'ACGTT' + reverse(5900)], ['97 0 5S100M', '145 5900 100M5S'], 6000],
    ['faces outward', [reverse(1000), forward(1300)], ['81 1000 100M', '161 1300 100M'], 200],
    ['lies on two contigs', [forward(1000), reverse(1300, 100, 'one')], ['97 1000 100M', '145 1300 100M'], 0],
    ['has a mate from nowhere', [reverse(1000), random.letters(100)], ['89 1000 100M', '165 1000 *'], 0],
    ['has a mate trimmed to nothing', ['', forward(1000)], ['69 1000 *', '137 1000 100M'], 0],
    ['has no place', ['', random.letters(100)], ['77 -1 *', '141 -1 *'], 0],
  ])('that %s', async (_, mates, places, span) => {
    const records = await mapPairs(paired(mates));
    expect([placesOf(records), records[0].span]).toEqual([places, span]);
  });

  it('is proper by what the first pairs show, even amplicons of one length, or by what is given, or else by a wide guess', async () => {
    const [amplicons, longer] = [times(40, () => [forward(1000), reverse(1200)]), [forward(3000), reverse(3700)]];
    const outcome = async (pairs, fragment = undefined) => {
      let totals;
      const records = await mapPairs(paired(...pairs), { fragment, onProgress: (progress) => (totals = progress) });
      return [records[0].flag & 2, records.at(-1).flag & 2, totals.properPairs, totals.fragment?.mean];
    };
    expect(await outcome([...amplicons, longer])).toEqual([2, 0, 40, 300]);
    expect(await outcome([...amplicons, longer], { mean: 700, deviation: 100 })).toEqual([2, 2, 41, 700]);
    expect(await outcome([amplicons[0], longer])).toEqual([2, 2, 2, undefined]);
  });

  it.each([
    ['Casava', (mate) => `M1:7:FC:1:2:3:4 ${mate}:N:0:ACGT`],
    ['slashes', (mate) => `M1:7:FC:1:2:3:4/${mate}`],
  ])('has one name in SAM and two in GAF, with names of %s', async (kind, nameOf) => {
    const files = [forward(0), reverse(200)].map((sequence, i) =>
      file(`${kind}${i}.fq`, toFastq([{ name: nameOf(i + 1), sequence }])),
    );
    const name = 'M1:7:FC:1:2:3:4';
    expect(recordsOf(await mapSam(FASTA, files, { paired: true }))).toMatchObject([
      { name, flag: 99 },
      { name, flag: 147 },
    ]);
    expect(
      rows(await mapSam(FASTA, files, { paired: true, format: 'gaf' })).map((row) => [row[0], ...row.slice(16)]),
    ).toEqual([
      [`${name}/1`, `fn:Z:${name}/2`, 'pd:b:1'],
      [`${name}/2`, `fp:Z:${name}/1`, 'pd:b:1'],
    ]);
    await expect(mapSam(FASTA, files)).rejects.toThrow(/look like mates.*`paired`/);
    expect((await warningsOf(FASTA, files, { format: 'gaf' })).warnings).toEqual([expect.stringContaining('`paired`')]);
  });

  it("is told apart in the library's objects, as are unmapped reads", async () => {
    const searcher = await openSearcher(Buffer.from(FASTA), { threads: 1 });
    const reads = [...paired([forward(0), reverse(200)], [forward(0), '']), { name: 'lone', sequence: forward(9) }];
    const seen = [];
    for await (const { query, mate, proper, cigar, cs } of searcher.mapStream(reads, {
      paired: true,
      unmapped: true,
      cs: true,
    }))
      seen.push([query, mate, proper, cigar, cs].join(' ').trim());
    expect(seen).toEqual([
      'p0 1 true 100= :100',
      'p0 2 true 100= :100',
      'p1 1 false 100= :100',
      'p1 2 false',
      'lone   100= :100',
    ]);
    expect([searcher.map('ACGT'), searcher.map('ACGT', 'x', { unmapped: true })]).toMatchObject([
      [],
      [{ query: 'x', walk: [] }],
    ]);
    await searcher.close();
  });
});

it('an unmapped line of PAF has numbers where PAF has numbers', async () => {
  expect(await mapSam(FASTA, '>r\nACGT\n', { format: 'paf', unmapped: true })).toBe(
    'r 4 0 0 * * 0 0 0 0 0 0\n'.replaceAll(' ', '\t'),
  );
});

describe('a name', () => {
  const readsNamed = (...names) => names.map((name) => ({ name, sequence: forward(0) }));

  it('that SAM forbids is escaped, and stays apart from others', async () => {
    const reads = readsNamed('@a', 'plain@', 'é', `${'x'.repeat(300)}1`, `${'x'.repeat(300)}2`, 'x'.repeat(254), '');
    const { text, warnings } = await warningsOf(FASTA, reads);
    const names = recordsOf(text).map(({ name }) => name);
    expect([...names.slice(0, 3), ...names.slice(5)]).toEqual(['%40a', 'plain%40', '%C3%A9', 'x'.repeat(254), '*']);
    expect([names[3].length, names[3] === names[4]]).toEqual([254, false]);
    expect(warnings).toEqual([expect.stringContaining("5 reads' names had to change")]);
    expect(bamToSam(await mapBytes(FASTA, reads, { format: 'bam' }))).toBe(text);
  });

  it('of a contig is escaped too', async () => {
    const { text, warnings } = await warningsOf(FASTA.replace('two', '*a,b'), readsNamed('r'));
    expect([headerOf(text)[1], recordsOf(text)[0].contig]).toEqual(['@SQ\tSN:%2Aa%2Cb\tLN:6000', '%2Aa%2Cb']);
    expect(warnings).toEqual([expect.stringContaining('"*a,b" is written as')]);
  });

  it('that vg would take for a header gets a warning in GAF', async () => {
    const warnings = async (name) => (await warningsOf(FASTA, readsNamed(name), { format: 'gaf' })).warnings;
    expect([await warnings('a@'), await warnings('@a')]).toEqual([[], [expect.stringContaining('vg')]]);
  });

  it('of a contig that SAM cannot hold is an error', () =>
    expect(mapSam(`S\t1\tACGT\nW\tG\t0\tz\t2147483644\t2147483648\t>1\n`, '', { onto: 'G' })).rejects.toThrow(
      /"G#0#z" has over/,
    ));
});

describe('read groups and tags', () => {
  const groupsOf = (text) => [
    headerOf(text).filter((line) => line.startsWith('@RG')),
    recordsOf(text).map(({ tags }) => tags.RG),
  ];
  const single = (name) => file(`${name}.fa`, `>${name}\n${forward(0)}\n`);
  const unaligned = (name, tags, flag = 4) =>
    `${name}\t${flag}\t*\t0\t0\t*\t*\t0\t0\t${reverse(0, 30)}\t${'I'.repeat(30)}\t${tags.join('\t')}\n`;
  const carried = (text) => recordsOf(text).map(({ fields }) => fields.slice(3));

  it('are a default, one for all, or one for each input', async () => {
    const groups = async (readGroup) => groupsOf(await mapSam(FASTA, [single('a'), single('b')], { readGroup }));
    expect(await groups(undefined)).toEqual([
      [expect.stringMatching(/^@RG\tID:default\tSM:.+\tPL:.+$/)],
      ['default', 'default'],
    ]);
    expect(await groups('@RG\\tID:x\\tSM:s')).toEqual([['@RG\tID:x\tSM:s'], ['x', 'x']]);
    expect(await groups(['@RG\tID:x', '@RG\tID:y'])).toEqual([
      ['@RG\tID:x', '@RG\tID:y'],
      ['x', 'y'],
    ]);
  });

  it.each([
    ['ID:x', /does not begin with @RG/],
    ['@RG\\tSM:s', /has no ID/],
    ['@RG\\tID:x\n@SQ', /not a tag/],
    [['@RG\tID:x', '@RG\tID:x\tSM:s'], /two different read groups/],
    [['@RG\tID:x', '@RG\tID:y', '@RG\tID:z'], /3 times for 2 files/],
  ])('refuses %j', (readGroup, message) =>
    expect(mapSam(FASTA, [single('a'), single('b')], { readGroup })).rejects.toThrow(message),
  );

  it('of SAM and BAM are carried over, but for those of an earlier alignment', async () => {
    const kept = [
      'MM:Z:C+m,0,1;',
      'ML:B:C,3,250',
      'rq:f:0.5',
      'np:i:-70000',
      'XE:A:x',
      'zm:i:4000000000',
      'sn:B:f,1.5,-2',
      'XH:H:1AE3',
    ];
    const header = '@RG\tID:a\tSM:s\n@RG\tID:b\tSM:s\n';
    const original = `OQ:Z:#${'5'.repeat(29)}`;
    const sam =
      header +
      unaligned('r', ['NM:i:9', ...kept, 'SA:Z:x', 'RG:Z:b', 'XS:i:1']) +
      unaligned('q', ['RG:Z:a', original], 0x204);
    const text = await mapSam(FASTA, sam);
    expect(groupsOf(text)).toEqual([header.trim().split('\n'), ['b', 'a']]);
    expect(carried(text)).toEqual([
      ['RG:Z:b', ...kept],
      ['RG:Z:a', `OQ:Z:${'5'.repeat(29)}#`],
    ]);
    expect(recordsOf(text).map(({ flag }) => flag)).toEqual([16, 0x210]);
    const bam = await mapBytes(FASTA, sam, { format: 'bam' });
    expect([bamToSam(bam), await mapSam(FASTA, bam), bamToSam(await mapBytes(FASTA, bam, { format: 'bam' }))]).toEqual([
      text,
      text,
      text,
    ]);
    expect(groupsOf(await mapSam(FASTA, sam, { readGroup: '@RG\tID:new' }))).toEqual([['@RG\tID:new'], ['new', 'new']]);
    await expect(mapSam(FASTA, unaligned('r', ['np:i:many']))).rejects.toThrow(
      /the read "r" has the field "np:i:many"/,
    );
  });

  it('come from comments if asked, and what is no tag becomes CO', async () => {
    const reads = ['BC:Z:AC GT\tNM:i:7\tXY:i:3', '1:N:0:ACGT', '']
      .map((comment, i) => `>r${i} ${comment}\n${forward(0)}\n`)
      .join('');
    const group = 'RG:Z:default';
    expect(carried(await mapSam(FASTA, reads, { copyComments: true }))).toEqual([
      [group, 'BC:Z:AC GT', 'XY:i:3'],
      [group, 'CO:Z:1:N:0:ACGT'],
      [group],
    ]);
    expect(carried(await mapSam(FASTA, reads))).toEqual([[group], [group], [group]]);
  });

  it.each([{ readGroup: '@RG\tID:x' }, { copyComments: true }, { dict: 'x.dict' }])(
    '%j is refused for GAF',
    (options) => expect(mapSam(FASTA, '', { ...options, format: 'gaf' })).rejects.toThrow(/does nothing for GAF/),
  );
});

it('BAM holds a CIGAR of over 65,535 operations in the tag CG', () => {
  // The mapper would need a read of a million letters for so many gaps.
  const [insertions, matchRun, insertionRun] = [33_000, 4, 6];
  const batch = new ReadParser({ keepsRecords: true }).parse(
    Buffer.from(`>r\n${'A'.repeat(2 * insertions + 1)}\n`),
    'fasta',
  );
  const contigs = contigsOf([Buffer.from('c')], [insertions + 1]);
  const reference = { contigs, letters: batch.letters, tractStarts: [0], tractContigs: [0], tractOffsets: [0] };
  const cigar = [matchRun, ...times(insertions, () => [insertionRun, matchRun]).flat()];
  const projection = new Projection(
    reference,
    { quality: 60, score: 0, isPrimary: true },
    0,
    2 * insertions + 1,
    false,
    0,
    0,
    cigar,
  );
  const [sam, bam] = ['sam', 'bam'].map((format) => {
    const [output, space] = [new OutputBuffer(), Buffer.alloc(1 << 23)];
    output.begin(space, () => undefined);
    const writer = new RecordWriter(reference, { format, groups: [{ own: [] }] }, output);
    writer.load(batch);
    writer.writeRead(0, [projection]);
    return Buffer.concat([
      headerBytes({ contigs, readGroups: [], program: {} }, format),
      space.subarray(0, output.finish()),
    ]);
  });
  expect(recordsOf(String(sam))[0].cigar).toBe(`1M${'1I1M'.repeat(insertions)}`);
  expect(bamToSam(bgzf(bam, 60_000))).toBe(String(sam));
});

describe('the command', () => {
  const END_MARKER = Buffer.from('1f8b08040000000000ff0600424302001b0003000000000000000000', 'hex');
  const reference = file('ref.fa', FASTA);
  const reads = paired(...times(30, (i) => [forward(50 * i), reverse(50 * i + 200)]));
  const mates = [0, 1].map((mate) => file(`r${mate}.fq`, toFastq(reads.filter((_, i) => i % 2 === mate))));

  it("takes the format from the output's name, and puts itself in @PG on one line", () => {
    const group = "@RG\tID:it's\tSM:s";
    const { status, stderr } = panmem([
      'map',
      reference,
      ...mates,
      '--paired',
      '--read-group',
      group,
      '-o',
      file('a\nb.bam'),
    ]);
    expect([status, stderr]).toEqual([
      0,
      expect.stringMatching(/^[^\n]*30 of 30 pairs proper \(fragments of 300 letters[^\n]*\n$/),
    ]);
    const bam = readFileSync(file('a\nb.bam'));
    expect(bam.subarray(-END_MARKER.length)).toEqual(END_MARKER);
    expect(headerOf(bamToSam(bam)).at(-1)).toMatch(
      /^@PG\tID:panmem\tPN:panmem\tVN:[\d.]+\tCL:panmem map [^\t]*@RG\\tID[^\t]*a\\x0ab\.bam'$/,
    );
    panmem([
      'map',
      reference,
      ...mates,
      '--paired',
      '--fragment',
      '300,20',
      '--read-group',
      group,
      '-o',
      file('out.sam.gz'),
    ]);
    expect(recordsOf(String(gunzipSync(readFileSync(file('out.sam.gz')))))).toEqual(recordsOf(bamToSam(bam)));
  });

  it('leaves no BAM that looks whole if a file of mates ends early', () => {
    const args = [
      'map',
      reference,
      mates[0],
      file('short.fq', toFastq(reads.filter((_, i) => i % 2 === 1 && i < 50))),
      '--paired',
    ];
    expect(panmem([...args, '-o', file('failed.bam')])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('short.fq'),
    });
    expect(existsSync(file('failed.bam'))).toBe(false);
    const { status, stdout } = panmem([...args, '--format', 'bam', '--batch-bytes', '500'], { encoding: 'latin1' });
    expect([status, stdout.endsWith(END_MARKER.toString('latin1'))]).toEqual([1, false]);
  });
});
