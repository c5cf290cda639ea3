import { existsSync } from 'node:fs';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { toFasta, toVcf } from '../support/brute-force-variants.js';
import { panmem, scratch } from '../support/cli.js';
import { bgzf, FILE_FORMS } from '../support/file-forms.js';
import { buildIndex, inspectGraph, reportMems, savedIndex, textOf } from '../support/library.js';
import { buildFromText } from './support.js';

const file = scratch();
const FASTA = toFasta({ chr1: 'ACGTACGTRC', chr2: 'ttggccaa' });
const record = (position, ref, alt, more = {}) => ({
  contig: 'chr1',
  position,
  ref,
  alts: alt.split(','),
  calls: ['0|1', '1|1'],
  ...more,
});
const vcfOf = (...records) => toVcf(records, ['one', 'two']);
const VCF = vcfOf(record(2, 'T', 'A', { contig: 'chr2' }), record(2, 'C', 'T'), record(4, 'TAC', 'T,TA'));
const failure = (work) =>
  work.then(
    () => 'accepted',
    (error) => `${error.name} ${error.line}: ${error.reason}`,
  );

it.each(
  Object.entries({
    ...FILE_FORMS,
    'lower case': (text) => text.replace('TAC\tT,TA', 'tac\tt,ta'),
    'no lines with ##': (text) => text.replace(/^##.*\n/, ''),
    'a header in the middle, from cat': (text) => text.replace(/\nchr1/, `\n${vcfOf()}chr1`),
    'reference blocks': (text) => `${text}chr1\t7\t.\tG\t<NON_REF>\t.\t.\tEND=10\tGT:DP\t0/0:30\t./.:0\n`,
    'GT after another key': (text) => text.replaceAll('GT\t0|1\t1|1', 'DP:GT\t3:0|1\t.:1|1'),
  }),
)('a VCF with %s gives the same graph', async (_, form) => {
  expect((await buildFromText(FASTA, form(VCF))).gfa).toBe((await buildFromText(FASTA, VCF)).gfa);
});

it('an ambiguous letter on either side explains a REF that differs', async () => {
  const { variants } = await buildFromText(FASTA, vcfOf(record(1, 'N', 'T'), record(9, 'G', 'C')));
  expect(variants.alleles).toBe(2);
});

it('an empty column is a missing call', async () => {
  const { paths } = await buildFromText(FASTA, vcfOf(record(1, 'A', 'T'), record(5, 'A', 'T', { calls: ['1|1', ''] })));
  expect(paths.filter(({ name }) => name === 'two#1#chr1').map(({ letters }) => letters)).toEqual(['TCGT', 'CGTNC']);
});

it('what is left out is counted, with one warning for each kind', async () => {
  const { variants, warnings } = await buildFromText(
    FASTA,
    vcfOf(
      record(0, 'N', '.[chr2:1[,T'),
      record(1, 'A', '<INS>,<DEL>,*,<*>'),
      record(2, 'C', '<DEL>,<INV>', { info: 'SVLEN=-2,50' }),
      record(3, 'G', 'C'),
      record(3, 'G', 'C', { contig: 'chrUn' }),
    ),
  );
  expect(variants).toEqual({
    records: 4,
    alleles: 2,
    samples: 2,
    haplotypes: 4,
    strayRecords: 1,
    passedOverAlleles: 5,
    unphasedSamples: 0,
    clashes: 3,
  });
  expect(warnings).toEqual([
    expect.stringContaining('left out 1 record on 1 contig that the reference lacks: "chrUn"'),
    expect.stringMatching(
      /passed over 5 alleles \(1 symbolic.*1 with a breakend; 1 with neither SVLEN nor END; 2 past/,
    ),
    expect.stringContaining('3 called alleles clash with an earlier one'),
  ]);
});

it.each([
  [vcfOf(record(5, 'A', 'T'), record(2, 'C', 'T')), '4: the records are not sorted: chr1:2 comes after chr1:5'],
  [vcfOf(record(2, 'CC', 'T')), '3: REF is "CC" at chr1:2, but the reference has "CG"'],
  [vcfOf(record(10, 'CA', 'T')), `3: REF "CA" at chr1:10 lies outside the contig's 10 letters`],
  [
    VCF.replaceAll('chr', ''),
    '3: no contig of the variants is in the reference: they have "2", "1", and data in memory has "chr1", "chr2"',
  ],
  [vcfOf(record(2, 'C', '-')), '3: ALT "-" must be letters'],
  [vcfOf(record('2.0', 'C', 'T')), '3: POS "2.0" must be a whole number'],
  [
    vcfOf(record(2, 'C', 'T', { calls: ['0|2', '0|0'] })),
    '3: the genotype "0|2" of sample "one" has allele 2, but the record has 1 ALT',
  ],
  [
    vcfOf(record(2, 'C', 'T', { calls: ['0|0', '0|0', '0|0'] })),
    '3: the record has 3 calls, but the header names 2 samples',
  ],
  [VCF.replace('GT', 'gt'), '3: FORMAT "gt" must be keys such as GT'],
  [VCF.replace('two', 'one'), '2: the sample "one" is named twice'],
  [VCF.replaceAll('\t', ' '), '2: the header must have the columns'],
  [FASTA, '1: this is not a VCF file'],
  ['', 'undefined: the file is empty'],
  [bgzf(VCF).subarray(0, -28), '5: the BGZF end marker is missing'],
  [gzipSync(VCF).subarray(0, -4), '6: the gzip data is cut short'],
  [bgzf('BCF\x02\x02\x10\0\0\0##fileformat=VCF'), 'undefined: the file is BCF'],
])('error %# gives the line and the cause, whether or not haplotypes are used', async (vcf, expected) => {
  const options = { vcf: Buffer.from(vcf) };
  expect(await failure(buildFromText(FASTA, vcf))).toContain(`InputError ${expected}`);
  expect(await failure(textOf(reportMems(Buffer.from(FASTA), [], options)))).toContain(`InputError ${expected}`);
});

it('a file that is cut anywhere inside its last record is refused', async () => {
  for (let end = VCF.lastIndexOf('chr1') + 1; end < VCF.length - 1; end++) {
    expect(await failure(buildFromText(FASTA, VCF.slice(0, end)))).toMatch(/^InputError 5: .*cut short/);
  }
});

it('variants need a FASTA reference, and are no graph', async () => {
  for (const graph of ['S\t1\tACGT\n', await savedIndex(FASTA)]) {
    expect(await failure(buildFromText(graph, VCF))).toContain(
      'this is not FASTA, and `vcf` needs the FASTA reference',
    );
    expect(await failure(inspectGraph(Buffer.from(graph), { vcf: Buffer.from(VCF) }))).toContain('this is not FASTA');
  }
  expect(await failure(inspectGraph(Buffer.from(VCF)))).toContain(
    'the file is VCF, which panmem takes only as variants',
  );
});

it('streams of variants are closed, even if they are never read', async () => {
  const vcf = [Readable.from([Buffer.from(VCF)]), Readable.from([Buffer.from(VCF)])];
  expect(await failure(inspectGraph(file('absent.fa'), { vcf }))).toContain('cannot read it');
  expect(vcf.map(({ destroyed }) => destroyed)).toEqual([true, true]);
});

describe('the command', () => {
  const [fasta, vcf] = [file('reference.fa', FASTA), file('panel.vcf', VCF)];

  it('reads variants from standard input, and gives one summary', async () => {
    const { stdout, stderr } = panmem(['build', fasta, '--vcf', '-'], { input: VCF });
    expect(stdout).toBe((await buildFromText(FASTA, VCF)).gfa);
    expect(stderr).toMatch(
      /^panmem: took 3 VCF records, 4 alleles and 4 haplotypes of 2 samples; left out nothing;.*\n$/,
    );
  });

  it('names the file that fails, and leaves no output', () => {
    const wrong = file('wrong.vcf', vcfOf(record(2, 'G', 'T')));
    const { status, stderr } = panmem(['index', fasta, '--vcf', vcf, '--vcf', wrong, '-o', file('graph.pmi')]);
    expect([status, existsSync(file('graph.pmi'))]).toEqual([1, false]);
    expect(stderr).toContain(`${wrong}, line 3: REF is "G"`);
  });

  it('does not write over the variants, or read standard input twice', () => {
    expect(panmem(['find', fasta, fasta, '--vcf', vcf, '-o', vcf]).status).toBe(2);
    expect(panmem(['map', fasta, '-', '--vcf', '-']).stderr).toContain('the variants and the reads cannot both be');
  });
});

describe('several FASTA files', () => {
  const [host, phage] = [
    file('host.fa', toFasta({ chr1: 'ACGTACGTRC' })),
    file('phage.fa.gz', gzipSync('\n>chr2\nttggccaa')),
  ];

  it('are one reference, with or without variants', async () => {
    for (const options of [{}, { vcf: Buffer.from(VCF) }]) {
      expect(Buffer.concat([...(await buildIndex([host, phage], options))])).toEqual(await savedIndex(FASTA, options));
    }
  });

  it('must not share a name', () => {
    const again = file('again.fa', '>x\nA\n>chr2\nA\n');
    const { status, stderr } = panmem(['index', host, phage, again, '-o', file('all.pmi')]);
    expect(status).toBe(1);
    expect(stderr).toContain(`${again}, line 3: segment "chr2" is defined twice, first in ${phage} on line 2`);
  });

  it('must all be FASTA', async () => {
    const gfa = file('graph.gfa', 'S\t1\tACGT\n');
    for (const files of [
      [host, gfa],
      [gfa, host],
    ])
      await expect(buildIndex(files)).rejects.toThrow(`${gfa}: this is not FASTA`);
  });
});
