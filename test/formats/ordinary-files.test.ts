import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Random } from '../../bench/support/random.js';
import { reverseComplement } from '../support/brute-force.js';
import { CLI, fixture, panmem, run, scratch } from '../support/cli.js';
import { bgzf, FILE_FORMS } from '../support/file-forms.js';
import { buildFounderGraph, inspectGraph, lines, report, rows, textOf } from '../support/library.js';
import { forSeeds, toFasta, toFastq } from '../support/random-graph.js';

const file = scratch();
const [GRAPH, READS, REFERENCE, ALIGNMENT] = ['graph.gfa', 'reads.fq', 'reference.fa', 'alignment.fa'].map((name) =>
  readFileSync(fixture(name), 'utf8'),
);
const RECORDS = [...READS.matchAll(/@(.*)\n(.*)\n\+\n.*\n/g)].map(([, name, sequence]) => ({ name, sequence }));
const CLEAN = await report(GRAPH, READS);
const wrap = (text, width) => text.replace(new RegExp(`.{1,${width}}`, 'g'), '$&\n');
const build = async (alignment) => textOf((await buildFounderGraph(Buffer.from(alignment))).gfa());

async function reportAndWarnings(graph, reads, options = {}) {
  const warnings = [];
  return { text: await report(graph, reads, { ...options, onWarning: (message) => warnings.push(message) }), warnings };
}

it('the clean files have MEMs on both strands and across nodes', () => {
  expect(CLEAN).toMatch(/\t>\d+>\d+/);
  expect(CLEAN).toMatch(/\t<\d+<\d+/);
});

it('any length of leading comments and blank lines changes nothing', async () => {
  for (const lead of ['# a comment\n'.repeat(5000), '\n'.repeat(4095), `#${'x'.repeat(40_000)}\n`]) {
    expect(await report(lead + GRAPH, lead + READS)).toBe(CLEAN);
    expect(await report(lead + REFERENCE, READS)).toBe(await report(REFERENCE, READS));
    expect(await build(lead + ALIGNMENT)).toBe(await build(ALIGNMENT));
  }
});

describe.each(Object.entries(FILE_FORMS))('%s', (_, form) => {
  it('changes nothing in find, inspect or build', async () => {
    expect(await reportAndWarnings(form(GRAPH), form(READS))).toEqual({ text: CLEAN, warnings: [] });
    expect(await report(form(REFERENCE), form(toFasta(RECORDS)))).toBe(await report(REFERENCE, READS));
    expect(await inspectGraph(Buffer.from(form(GRAPH)))).toEqual(await inspectGraph(Buffer.from(GRAPH)));
    expect(await build(form(ALIGNMENT))).toBe(await build(ALIGNMENT));
  });

  it('changes nothing when the reads are cut into batches', async () => {
    expect(await report(GRAPH, form(READS), { batchBytes: 900, threads: 1 })).toBe(CLEAN);
  });
});

describe('the command', () => {
  const shell = (script) =>
    run('bash', ['-c', `set -o pipefail; panmem() { "$NODE" "$CLI" "$@" -q; }; ${script}`], {
      cwd: fixture(''),
      env: { ...process.env, NODE: process.execPath, CLI },
    });

  it.each([
    'cat reads.fq | panmem find graph.gfa -',
    'panmem find graph.gfa - < reads.fq',
    'gzip -c graph.gfa | panmem find /dev/stdin reads.fq',
    'panmem find <(gzip -c graph.gfa) <(head -n 8 reads.fq) /dev/null <(tail -n +9 reads.fq | gzip)',
    '{ head -c 1 reads.fq; sleep 0.3; tail -c +2 reads.fq; } | panmem find graph.gfa -',
  ])('reads pipes: %s', (script) => {
    expect(shell(script)).toEqual({ status: 0, stdout: CLEAN, stderr: '' });
  });

  it('tells formats by content, not by name', () => {
    const paths = [
      file('graph.fa', FILE_FORMS.gzip(GRAPH)),
      file('reads.gfa.gz', READS),
      file('reads', toFasta(RECORDS)),
    ];
    expect(panmem(['find', ...paths]).stdout).toBe(CLEAN + CLEAN);
  });

  it('takes an empty read file', () => {
    const paths = [file('empty', ''), file('empty.gz', FILE_FORMS.gzip('')), file('blank', '\n\n')];
    expect(panmem(['find', fixture('graph.gfa'), ...paths])).toMatchObject({
      status: 0,
      stdout: '',
      stderr: expect.stringContaining('0 reads'),
    });
  });

  it('gives names back byte for byte, in any encoding', () => {
    const latin1 = (text) => Buffer.from(text, 'latin1');
    const paths = [
      file('g', latin1('S\tg\xe8ne\tACGTT\n')),
      file('r', Buffer.concat([latin1('>\xe9\xa0x y\nACGTT\n'), Buffer.from('>样本à\nACGTT\n')])),
    ];
    panmem(['find', ...paths, '-k', '5', '-o', file('out')]);
    const rest = latin1('\t5\t0\t5\t+\t>g\xe8ne\t5\t0\t5\t5\t5\t255\tcg:Z:5=\n');
    expect(readFileSync(file('out'))).toEqual(Buffer.concat([latin1('\xe9\xa0x'), rest, Buffer.from('样本à'), rest]));
  });
});

describe('reads', () => {
  it('may be wrapped, with any quality, wherever the batches are cut', async () => {
    await forSeeds(12, async (random) => {
      const records = [...RECORDS, ...RECORDS, ...RECORDS].flatMap((record) =>
        random.chance(0.2) ? [{ name: 'empty', sequence: '' }, record] : [record],
      );
      const width = random.pick([1, 7, 50, 100]);
      const fastq = records.map(({ name, sequence }) => {
        const wrapped = (text) => (random.chance(0.5) ? `${text}\n` : wrap(text, width));
        return `@${name} x\n${wrapped(sequence)}+${random.pick(['', `${name} x`])}\n${wrapped(random.letters(sequence.length, random.pick(['@', '@+', '@+>#AI'])))}`;
      });
      const fasta = records.map(({ name, sequence }) => `>${name}\ta > b\n${wrap(sequence, width)}`);
      const options = { batchBytes: random.between(50, 3000), threads: 1 };
      expect(await report(GRAPH, random.pick([fastq, fastq, fasta]).join(''), options)).toBe(CLEAN.repeat(3));
    });
  });

  it('may be in lower case or RNA, and so may the graph', async () => {
    const lowerRna = (text) => text.replace(/\b[ACGT]+\b/g, (letters) => letters.toLowerCase().replaceAll('t', 'u'));
    expect(await report(lowerRna(GRAPH), READS)).toBe(CLEAN);
    expect(await report(GRAPH, lowerRna(READS))).toBe(CLEAN);
  });

  it('have IUPAC codes read as N, which matches nothing', async () => {
    for (const code of 'NRYSWKMBDHVnry') {
      const text = await report(`>s\nAACC${code}GGAT\n`, `>r\nAACC${code}GGAT\n`, { minLength: 4, strand: 'forward' });
      expect(rows(text).map((row) => row.slice(2, 4).join('-'))).toEqual(['0-4', '5-9']);
    }
  });

  it('are counted when they are empty or have no name', async () => {
    const reads = toFastq([
      { name: 'a', sequence: '' },
      { name: '', sequence: 'AC' },
      { name: ' b c', sequence: '' },
    ]);
    expect(await report(GRAPH, reads, { format: 'count' })).toBe('a\t0\t0\t0\n*\t2\t0\t0\nb\t0\t0\t0\n');
  });

  it('get one warning if they look like protein or have gaps, and so does a graph', async () => {
    const protein = '>p\nMKVLEEQPFILSTEDGAW*\n';
    expect((await reportAndWarnings(GRAPH, protein.repeat(9), { batchBytes: 50 })).warnings).toEqual([
      expect.stringContaining('protein'),
    ]);
    expect((await reportAndWarnings(protein, READS)).warnings).toEqual([expect.stringContaining('protein')]);
    expect((await reportAndWarnings(ALIGNMENT, READS)).warnings).toEqual([expect.stringContaining('gap signs')]);
  });

  it('get a warning if BGZF lacks its end marker', async () => {
    expect(await reportAndWarnings(GRAPH, bgzf(READS).subarray(0, -28))).toEqual({
      text: CLEAN,
      warnings: [expect.stringContaining('end marker')],
    });
  });

  it('may be as long as a small chromosome, on one line or many', async () => {
    const chromosome = new Random(8).letters(1_500_000);
    const line = (name) =>
      `${name}\t1500000\t0\t1500000\t+\t<c\t1500000\t0\t1500000\t1500000\t1500000\t255\tcg:Z:1500000=\n`;
    const sequence = reverseComplement(chromosome);
    const options = { minLength: 40, mode: 'super' };
    expect(await report(`S\tc\t${chromosome}`, `>a\n${sequence}\n>b\nACGT\n>c\n${wrap(sequence, 61)}`, options)).toBe(
      line('a') + line('c'),
    );
    expect(
      await report(
        `>c\n${chromosome}`,
        toFastq([
          { name: 'a', sequence },
          { name: 'b', sequence },
        ]),
        options,
      ),
    ).toBe(line('a') + line('b'));
  });
});

describe('GFA', () => {
  const flip = (sign) => (sign === '+' ? '-' : '+');
  const toWalk = (_, name, steps) => `W\t${name}\t1\tchr\t*\t*\t>${steps.replaceAll('+', '').replaceAll(',', '>')}`;

  it.each([
    ['lines in any order', (text) => `${new Random(9).shuffled(lines(text)).join('\n')}\n`],
    ['repeated links', (text) => text.replace(/^L.*\n/gm, '$&$&')],
    [
      'links in both mirrors',
      (text) =>
        text.replace(
          /^L\t(\S+)\t(.)\t(\S+)\t(.).*\n/gm,
          (line, a, x, b, y) => `${line}L\t${b}\t${flip(y)}\t${a}\t${flip(x)}\t0M\n`,
        ),
    ],
    ['W lines', (text) => text.replace(/^P\t(\S+)\t(\S+).*/gm, toWalk)],
    ['P lines without overlaps', (text) => text.replaceAll('\t*\n', '\n')],
    ['P lines with a trailing tab', (text) => text.replaceAll('\t*\n', '\t\n')],
    ['P lines with zero overlaps', (text) => text.replaceAll('\t*\n', '\t0M,0M,*\n')],
    [
      'comments, tags and unknown lines',
      (text) => `# made by hand\nX\tanything\n${text.replaceAll('\n', '\tzz:Z:1 2\tLN:i:7\nQ\t1\n#S\tx\tA\n')}`,
    ],
  ])('may have %s', async (_, change) => {
    const options = { minLength: 5, haplotypesOnly: true };
    expect(change(GRAPH)).not.toBe(GRAPH);
    expect(await reportAndWarnings(change(GRAPH), READS, options)).toEqual({
      text: await report(GRAPH, READS, options),
      warnings: [],
    });
    expect(await inspectGraph(Buffer.from(change(GRAPH)))).toMatchObject({
      edges: GRAPH.match(/^L/gm).length,
      haplotypes: 4,
    });
  });

  it('has "*" overlaps taken as 0, with one warning', async () => {
    expect(await reportAndWarnings(GRAPH.replaceAll('0M', '*'), READS)).toEqual({
      text: CLEAN,
      warnings: [expect.stringContaining('overlap 0')],
    });
  });

  it('has J and C lines never crossed, with one warning', async () => {
    const graph = 'S\ta\tAACC\nS\tb\tGATT\nJ\ta\t+\tb\t+\t*\nC\ta\t+\tb\t+\t0\t4M\nJ\tb\t+\ta\t+\t5\n';
    const { text, warnings } = await reportAndWarnings(graph, '>r\nAACCGATT', { minLength: 4 });
    expect(rows(text).map((row) => row[5])).toEqual(['>a', '>b']);
    expect(warnings).toEqual([expect.stringContaining('line 3: J (jump)')]);
  });

  it('has no haplotype string across a jump of a P line', async () => {
    const graph = (joint) => `S\ta,1\tAACC\nS\tb\tGATT\nL\ta,1\t+\tb\t+\t0M\nP\tp\ta,1+${joint}\n`;
    const found = async (joint) =>
      lines(await report(graph(joint), '>r\nAACCGATT', { minLength: 8, haplotypesOnly: true })).length;
    expect([await found(',b+\t0M'), await found(';b+\t12J')]).toEqual([1, 0]);
  });
});
