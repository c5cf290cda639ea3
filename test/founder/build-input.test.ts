import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/errors.js';
import { forSeeds } from '../support/random-graph.js';
import { build } from './build-support.js';

const CLEAN = '>a\nACGTTGCA-GNC\n>é\n--GTAGCATGAC\n';

describe('an alignment as people have it', () => {
  it.each([
    ['gzip', gzipSync(CLEAN)],
    ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
    ['CR', CLEAN.replaceAll('\n', '\r')],
    ['a byte-order mark', `\ufeff${CLEAN}`],
    ['UTF-16', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
    ['lower case, U and dots', CLEAN.toLowerCase().replaceAll('t', 'u').replaceAll('-', '.')],
    ['tildes for gaps', CLEAN.replaceAll('-', '~')],
    ['IUPAC codes', CLEAN.replace('N', 'r')],
    ['wrapping, blanks and descriptions', '\n>a first row\nACGTT \n\nGCA-G NC\n>é\tsecond\n--GTAGCATGAC'],
  ])('gives the same graph with %s', async (_, content) => {
    const { text } = await build(content);
    expect(text).toBe((await build(CLEAN)).text);
    expect(text).toContain('P\té\t');
  });

  it.each([
    ['IUPAC codes', '>a\nACRYN\n', /written as N \(2 in all\)/],
    ['protein', '>a\nMKVLEEFIQP\n', /look like protein/],
    ['a row of gaps', '>a\nACGT\n>b\n----\n', /only gaps get no path: "b"/],
  ])('warns of %s', async (_, content, warning) => {
    expect((await build(content)).warnings).toContainEqual(expect.stringMatching(warning));
  });

  it.each([
    [true, ['ACGTAC', '..T...', '....G.']],
    [true, ['ACGTAC', 'AC.TAC']],
    [true, ['..T...', 'ACGTAC']],
    [false, ['AC.TAC', 'ACGTAC']],
    [false, ['AC.TAC', 'A...AC']],
  ])('keeps dots as gaps, and warns (%s) that they may repeat a row in %j', async (warns, rows) => {
    const { text, warnings } = await build(rows);
    expect(text).toBe((await build(rows.map((row) => row.replaceAll('.', '-')))).text);
    expect(warnings).toEqual(warns ? [expect.stringContaining('"as in the first row"')] : []);
  });

  it('renames only the rows whose names GFA cannot hold', async () => {
    const names = ['a', 'a', 'a_2', '', '*x', 'a', 'b|c/1-9'];
    const { paths, warnings } = await build(names.map((name) => `>${name}\nACGT\n`).join(''));
    expect(paths.map(({ name }) => name)).toEqual(['a', 'a_3', 'a_2', 'row4', '_*x', 'a_4', 'b|c/1-9']);
    expect(warnings).toEqual([expect.stringContaining('"a" to "a_3", "" to "row4"')]);
  });

  it('numbers the segments clear of rows that are named by numbers', async () => {
    const { lines } = await build('>5\nACGT\n>2\nACGT\n>100\nACGT\n');
    expect(lines('S').map(([name]) => name)).toEqual(['6', '7', '8', '9']);
  });
});

describe('a file that is no alignment', () => {
  it.each([
    ['a short row', '>a\nACGT\n>b\nACG\n>c\nACGT\n', 3, /row "b" has 3 columns .* "a", has 4: the file is not aligned/],
    ['a long last row', '>a\nACGT\n>b\nACG\nTT\n', 3, /row "b" has 5 columns/],
    ['a digit', '>a\nACGT\n>b\nAC1T\n', 4, /"1" in a sequence is not a letter/],
    ['nothing', '', undefined, /empty/],
    ['only gaps', '>a\n--\n', undefined, /no row has a letter/],
    ['PHYLIP', ' 2 4\na ACGT\nb ACGT\n', 1, /is PHYLIP.*write aligned FASTA, Clustal or Stockholm$/],
    ['NEXUS', '#NEXUS\nbegin data;\n', 1, /is NEXUS/],
    ['MEGA', '#mega\n!Title x;\n', 1, /is MEGA/],
    ['MSF', ' x.msf  MSF: 4  Type: N  Check: 1 ..\n', 1, /is MSF/],
    ['long XMFA without its header', `> 1:1-5000 + a\n${'ACGTA'.repeat(1000)}\n=\n`, 3, /is XMFA/],
    ['a row out of place', 'CLUSTAL W\n\na AC\nb AC\nc AC\n\na GT\nc GT\n', 8, /"c" stands where .* has "b"/],
    ['a block that lacks one of two namesakes', 'CLUSTAL\n\na AC\na AC\n\na GT\n\na GT\na GT\n\na GT\n', 9, /rows/],
    ['a block with a row too many', 'CLUSTAL\n\na AC\na AC\n\na GT\na GT\na GT\na GT\n', 8, /the 2 rows/],
    ['Clustal cut in a line', 'CLUSTAL W\n\na AC\nb AC\n\na GT\nb G', 7, /"b" has 1 columns in this block/],
    ['Clustal cut in a block', 'CLUSTAL W\n\na AC\nb AC\n\na GT\n', 6, /has 1 of the 2 rows/],
    ['a digit in Clustal', 'CLUSTAL W\n\na AC\nb AC\n\na G1T\nb GGT\n', 6, /"1" in a sequence/],
    ['a name without letters', 'CLUSTAL W\n\na AC\nb\n', 4, /"b" is not a name, a space/],
    ['Clustal without rows', 'CLUSTAL W\n\n', undefined, /empty/],
    ['Stockholm without its end', '# STOCKHOLM 1.0\na ACGT\n', 2, /cut short/],
    ['two Stockholm alignments', '# STOCKHOLM 1.0\na ACGT\n//\n'.repeat(2), 4, /give one alignment/],
    ['FASTQ', '@a\nACGT\n+\nIIII\n', 1, /FASTQ/],
    ['GFA', 'S\ta\tACGT\n', 1, /a graph already/],
    ['bare rows', 'ACGT\nACGT\n', 1, /give aligned FASTA/],
  ])('is refused: %s', async (_, content, line, reason) => {
    await expect(build(content)).rejects.toMatchObject({
      name: 'InputError',
      line,
      reason: expect.stringMatching(reason),
    });
  });

  it('gives a graph or a clean error however it is damaged', () =>
    forSeeds(300, async (random) => {
      const text = random.pick([
        CLEAN,
        'CLUSTAL W\n\na AC\nb AC\n  **\n\na GT\nb G-\n',
        '# STOCKHOLM 1.0\na ACGT\nb AC.T\n//\n',
      ]);
      const bytes = random.chance(0.2) ? gzipSync(text) : Buffer.from(text);
      bytes[random.below(bytes.length)] = random.pick([random.below(256), ...Buffer.from('>\n- ')]);
      const outcome = await build(bytes.subarray(0, bytes.length - random.below(3))).catch((error) => error);
      expect(outcome instanceof InputError || outcome.paths.length > 0).toBe(true);
    }));
});
