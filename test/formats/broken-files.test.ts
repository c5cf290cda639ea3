import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { fixture, panmem, scratch } from '../support/cli.js';
import { bgzf, FILE_FORMS } from '../support/file-forms.js';
import {
  buildFounderGraph,
  expandCompact,
  InputError,
  inspectGraph,
  inspectHaplotypes,
  lines,
  report,
  reportMems,
  textOf,
} from '../support/library.js';
import { forSeeds } from '../support/random-graph.js';

const file = scratch();
const [GRAPH, READS] = ['graph.gfa', 'reads.fq'].map((name) => readFileSync(fixture(name), 'utf8'));
const GOOD = '@a\nACGT\n+\nIIII\n';

function expectOneMessage({ status, stderr }, path, line, cause) {
  expect(lines(stderr)).toEqual([expect.stringMatching(cause)]);
  expect(stderr).toContain(`panmem: error: ${path}${line === undefined ? '' : `, line ${line}`}: `);
  expect(status).toBe(1);
}

async function expectInputError(call, path, line, cause) {
  const error = await call.catch((error) => error);
  expect(error).toBeInstanceOf(InputError);
  expect(error).toMatchObject({ file: path, line, reason: expect.stringMatching(cause) });
  expect(error.message).not.toContain('\n');
}

describe('a broken graph gets one message with the file, the line and the cause', () => {
  it.each([
    ['a link to an unknown segment', 'S\ta\tA\nL\ta\t+\tb\t+\t0M\nS\tc\tA\n', 2, /unknown segment "b"/],
    ['a path through an unknown segment', 'S\ta\tA\n\nP\tp\ta+,z-\t*\n', 3, /unknown segment "z"/],
    ['a walk through an unknown segment', 'W\ts\t0\tc\t0\t1\t>a<z\nS\ta\tA\n', 1, /unknown segment "z"/],
    ['a segment given twice', 'S\ta\tA\r\nS\ta\tA\r\n', 2, /twice, first on line 1/],
    ['a record given twice', '>a\nAC\n>a x\nGT\n', 3, /twice, first on line 1/],
    ['"*" for a sequence', 'S\ta\t*\tLN:i:5\n', 1, /"\*" for its sequence/],
    ['only empty sequences', '>a\n>b\n', undefined, /graph is empty/],
    ['a cut segment', 'S\ta\tA\nS\tb', 2, /ends before its sequence/],
    ['">" in a name', 'S\ta>b\tA\n', 1, /has "<" or ">"/],
    ['"<" in a name', '>a<b\nA\n', 1, /has "<" or ">"/],
    ['a malformed overlap', 'S\ta\tAC\nL\ta\t+\ta\t+\t1Q\n', 2, /"1Q" must be a CIGAR/],
    ['a cut link', 'S\ta\tAC\nL\ta\t+\ta', 2, /ends before/],
    ['a bad orientation', 'S\ta\tAC\nL\ta\t+\ta\tx\t0M', 2, /orientation "x"/],
    ['a step without an orientation', 'S\ta\tAC\nP\tp\ta+,a', 2, /must end in/],
    ['spaces for tabs', 'S a AC\n', 1, /needs tabs/],
    ['a digit in a sequence', '>a\nAC\nG7T\n', 3, /"7" in a sequence/],
    ['no content', '', undefined, /graph is empty/],
    ['only a header', 'H\tVN:Z:1.0\n', undefined, /graph is empty/],
    ['GFA 2', 'H\tVN:Z:2.0\n', 1, /GFA 2.*as GFA 1/],
    ['GFA 2 without a header', 'S\ta\t2\tAC\n', 1, /GFA 2.*as GFA 1/],
    ['other text', '#chrom\tstart\nchr1\t5\n', 1, /not a graph/],
    ['variants', '##fileformat=VCFv4.2\nchr1\t5\n', undefined, /the file is VCF/],
  ])('%s', async (_, content, line, cause) => {
    await expectInputError(inspectHaplotypes(file('graph', content)), file('graph'), line, cause);
  });

  it('from the command too', () => {
    const path = file('graph', 'S\ta\tA\nS\ta\tC\n');
    expectOneMessage(panmem(['find', path, fixture('reads.fq')]), path, 2, /twice/);
  });
});

describe('broken reads get one message with the file, the line and the cause', () => {
  it.each([
    ['a record cut after its header', `${GOOD}@b\n`, 5, /"b" is cut short/],
    ['a record cut in its sequence', `${GOOD}@b\nAC`, 6, /"b" is cut short/],
    ['a record without its last lines', `@b\nACGT\n${GOOD}`, 3, /"b" is cut short/],
    ['a record cut in its quality', `${GOOD}@b\nACGT\n+\nII`, 8, /4 letters but 2 quality/],
    ['a short quality', `@b\nACGT\n+\nIII\n${GOOD}`, 4, /4 letters but 3 quality/],
    ['a short quality that the next header would fill', `@b\nACGT\n+\nII\n${GOOD}`, 4, /4 letters but 2 quality/],
    ['a long quality', `${GOOD}@b\nACGT\n+\nIIIII\n`, 8, /4 letters but 5 quality/],
    ['a missing header', `${GOOD}ACGT\n+\nIIII\n`, 5, /must begin with "@"/],
    ['mixed line ends', '>a\nAC\n>b\rAC\r', 3, /mixes LF and CR/],
    ['a zero byte', `>a\n${'ACGT'.repeat(9)}\0\n`, 2, /byte 0x00/],
    ['bare sequences', 'ACGT\n', 1, /not reads/],
    ['a gzip without its trailer', gzipSync(GOOD).subarray(0, -4), 5, /gzip data is cut short/],
    [
      'a gzip with a wrong checksum',
      Buffer.concat([gzipSync(GOOD).subarray(0, -8), Buffer.alloc(8, 1)]),
      undefined,
      /gzip data is damaged/,
    ],
    ['zeros between gzip members', Buffer.concat([gzipSync(GOOD), Buffer.alloc(9), gzipSync(GOOD)]), 5, /damaged/],
    ['a cut BGZF block', bgzf(GOOD.repeat(2), GOOD.length).subarray(0, -60), 5, /gzip data is cut short/],
  ])('%s', async (_, content, line, cause) => {
    const search = textOf(reportMems(fixture('graph.gfa'), [fixture('reads.fq'), file('reads', content)]));
    await expectInputError(search, file('reads'), line, cause);
  });

  it('counts the line across batches and threads', () => {
    const path = file('many', `${READS.repeat(400)}@bad\nACGT\n+\nIII\n${READS}`);
    expectOneMessage(
      panmem(['find', fixture('graph.gfa'), path, '-t', '3']),
      path,
      400 * 48 + 4,
      /"bad" has 4 letters but 3/,
    );
  });
});

describe('other faults of input', () => {
  it('a cut gzip is an error in every command', () => {
    for (const [command, name] of [
      ['inspect', 'graph.gfa'],
      ['build', 'alignment.fa'],
    ]) {
      const { status, stderr } = panmem([command, file('cut', gzipSync(readFileSync(fixture(name))).subarray(0, -30))]);
      expect([status, stderr]).toEqual([
        1,
        expect.stringMatching(/^panmem: error: .*cut, line \d+: the gzip data is cut short.*\n$/),
      ]);
    }
  });

  it('swapped arguments are recognised', () => {
    expectOneMessage(panmem(['find', fixture('reads.fq'), fixture('graph.gfa')]), fixture('graph.gfa'), 1, /swapped/);
    expectOneMessage(panmem(['find', fixture('reads.fq'), fixture('reference.fa')]), fixture('reads.fq'), 1, /swapped/);
  });

  it('a missing file is found before any output', () => {
    const result = panmem(['find', fixture('graph.gfa'), fixture('reads.fq'), file('absent')]);
    expectOneMessage(result, file('absent'), undefined, /no such file/);
    expect(result.stdout).toBe('');
    expectOneMessage(panmem(['find', file(), fixture('reads.fq')]), file(), undefined, /directory/);
  });

  it('expand refuses plain GAF and another graph', () => {
    const find = (...options) => panmem(['find', fixture('graph.gfa'), fixture('reads.fq'), ...options]).stdout;
    expectOneMessage(panmem(['expand', fixture('graph.gfa'), file('plain', find())]), file('plain'), 1, /no mk tag/);
    expectOneMessage(
      panmem(['expand', fixture('reference.fa'), file('compact', find('--compact'))]),
      file('compact'),
      1,
      /give the graph/,
    );
  });

  it('expand refuses a line that is cut inside κ, and warns of limited reads', async () => {
    const expand = (text, options = {}) => textOf(expandCompact(Buffer.from(GRAPH), Buffer.from(text), options));
    const compact = await report(GRAPH, READS, { compact: true });
    expect(await expand(compact.slice(0, -1))).toBe(await report(GRAPH, READS));
    for (const cut of [compact.slice(0, -2), lines(compact)[0].slice(0, -1)])
      await expect(expand(cut)).rejects.toThrow('cut short');
    const warnings = [];
    await expand(await report(GRAPH, READS, { compact: true, maxMems: 1 }), {
      onWarning: (text) => warnings.push(text),
    });
    expect(warnings).toEqual([expect.stringContaining('lack MEMs')]);
  });

  it('a later file’s format is checked before any search', () => {
    const result = panmem(['find', fixture('graph.gfa'), fixture('reads.fq'), file('later', 'BZh91AY&SY')]);
    expect(result).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining('bzip2 -dc') });
  });
});

describe('a damaged fixture gives a result or a clean error', async () => {
  const compact = await report(GRAPH, READS, { compact: true });

  function damage(random, text) {
    let bytes = Buffer.from(random.chance(0.25) ? random.pick(Object.values(FILE_FORMS))(text) : text);
    for (let count = random.between(1, 3); count > 0; count--) {
      const from = random.below(bytes.length);
      const to = from + random.pick([0, 1, 1, 5, 200, bytes.length]);
      const filler = random.pick([
        [],
        [random.below(256)],
        Buffer.from(random.letters(1, '\t\n\r@>+-*,;0N ')),
        bytes.subarray(random.below(from), from),
      ]);
      bytes = Buffer.concat([bytes.subarray(0, from), Buffer.from(filler), bytes.subarray(to)]);
    }
    return bytes;
  }

  it.each([
    ['graph', GRAPH, async (bytes) => [await report(bytes, READS, { minLength: 12 }), await inspectGraph(bytes)]],
    ['graph with haplotypes and overlaps', readFileSync(fixture('version2.gfa'), 'utf8'), inspectHaplotypes],
    ['reference', readFileSync(fixture('reference.fa'), 'utf8'), (bytes) => report(bytes, READS)],
    ['reads', READS, (bytes) => report(GRAPH, bytes)],
    [
      'alignment',
      readFileSync(fixture('alignment.fa'), 'utf8'),
      async (bytes) => textOf((await buildFounderGraph(bytes)).gfa()),
    ],
    ['compact file', compact, (bytes) => textOf(expandCompact(Buffer.from(GRAPH), bytes))],
  ])('%s', async (_, text, use) => {
    const seen = { results: 0, errors: 0 };
    await forSeeds(250, async (random) => {
      try {
        await use(damage(random, text));
        seen.results++;
      } catch (error) {
        if (!(error instanceof InputError) || error.file === undefined || error.message.includes('\n')) throw error;
        seen.errors++;
      }
    });
    expect(Math.min(seen.results, seen.errors)).toBeGreaterThan(3);
  });

  it('reads give the same result or line however they are cut into batches', async () => {
    await forSeeds(20, async (random) => {
      const bytes = damage(random, READS);
      const outcome = (options) => report(GRAPH, bytes, options).catch((error) => error.line);
      expect(await outcome({ batchBytes: random.between(100, 1200), threads: 1 })).toEqual(await outcome({}));
    });
  });
});
