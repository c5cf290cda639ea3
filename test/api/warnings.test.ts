import { once } from 'node:events';
import { describe, expect, it } from 'vitest';
import { Random } from '../../bench/support/random.js';
import { inCommandTerms } from '../../src/cli/wording.js';
import { fixture } from '../support/cli.js';
import * as library from '../support/library.js';
import { bubbles, toGfa } from '../support/random-graph.js';

const { expandCompact, InputError, openSearcher, report, reportMems, rows, textOf, UsageError } = library;

/** What a call gives, and the warnings that it gave. */
async function listening(call) {
  const warnings = [];
  return { result: await call((message) => warnings.push(message)), warnings };
}
const reportListening = (graph, reads, options) =>
  listening((onWarning) => report(graph, reads, { ...options, onWarning }));

/** Twin alleles, which a read of as many letters crosses by `2 ** count` walks. */
function twins(count, name = 'q') {
  const letters = new Random(count).letters(count);
  const { segments, links } = bubbles(count, ['A', 'A']);
  const graph = { segments: segments.map((segment, i) => ({ ...segment, label: letters[i >> 1] })), links };
  return [toGfa(graph), `>${name}\n${letters}\n`];
}

describe('counting formats', () => {
  const options = { mode: 'super', minLength: 20 };

  it('count exactly below 2^53, without listing', async () => {
    expect(await reportListening(...twins(52), { ...options, format: 'bed' })).toEqual({
      result: `q\t0\t52\t${2n ** 52n}\n`,
      warnings: [],
    });
    const maxMems = Number.MAX_SAFE_INTEGER;
    expect(await report(...twins(60), { ...options, format: 'count', maxMems })).toBe(
      `q\t60\t${maxMems}\t60\tlm:i:${maxMems}\n`,
    );
  });

  it.each([53, 1100])('mark a count of 2^%i, with a warning', async (count) => {
    for (const [format, result] of [
      ['bed', `q\t0\t${count}\t9007199254740992+\n`],
      ['count', `q\t${count}\t9007199254740992+\t${count}\n`],
    ]) {
      expect(await reportListening(...twins(count), { ...options, format })).toEqual({
        result,
        warnings: [expect.stringContaining('2^53')],
      });
    }
  });
});

describe('walks that no haplotype takes cost nothing', () => {
  const [gfa, reads] = twins(60);
  const graph = `${gfa}P\th\t${Array.from({ length: 60 }, (_, block) => `b${block}_${block % 2}+`).join()}\t*\n`;

  it.each([{ minSupport: 1 }, { minSupport: 1, format: 'bed' }, { format: 'paf' }])('under %j', async (options) => {
    expect(rows(await report(graph, reads, { mode: 'super', ...options }))).toHaveLength(1);
  });
});

describe('the notice of very many MEMs', () => {
  it('comes once, long before one read’s endless output ends, and names options that are not in use', async () => {
    const [graph, reads] = twins(60).map((text) => Buffer.from(text));
    const { warnings } = await listening(async (onWarning) => {
      let bytes = 0;
      for await (const piece of reportMems(graph, reads, { mode: 'super', threads: 1, onWarning }))
        if ((bytes += piece.length) > 15e6) break;
    });
    expect(warnings).toEqual([expect.stringMatching(/MEMs a read.*maxOcc.*minSupport.*'bed'/)]);
    expect(warnings[0]).not.toMatch(/super|compact/);
  });

  it('comes as soon when the lines are few and long', async () => {
    const { result, warnings } = await reportListening(...twins(9, 'q'.repeat(20_000)), { minLength: 9, threads: 1 });
    expect([rows(result).length < 1000, warnings]).toEqual([true, [expect.stringContaining('MEMs a read')]]);
  });

  it('is not given for many reads with few MEMs each', async () => {
    const { result, warnings } = await reportListening('>s\nGATTACAT\n', '>r\nGATTACAT\n'.repeat(12_000), {
      minLength: 8,
    });
    expect([rows(result).length, warnings]).toEqual([12_000, []]);
  });
});

it('names with a colon get one warning when GAF is written', async () => {
  const [reference, reads] = ['>plain\nAC\n>HLA-A*01:01\nGATTACA\n>x:1-2\nCC\n', '>r\nGATTACA\n>s\nGATTACA\n'];
  const colon = [expect.stringMatching(/"HLA-A\*01:01".*colon/)];
  const { result, warnings } = await reportListening(reference, reads, { minLength: 7, compact: true });
  expect([rows(result)[0][5], warnings]).toEqual(['>HLA-A*01:01', colon]);
  const expanding = (onWarning) => textOf(expandCompact(Buffer.from(reference), Buffer.from(result), { onWarning }));
  expect((await listening(expanding)).warnings).toEqual(colon);
  expect((await reportListening(reference, reads, {})).warnings).toEqual(colon);
  expect((await reportListening(reference, reads, { format: 'paf' })).warnings).toEqual([]);
});

it('the pieces of expandCompact stay valid', async () => {
  const [graph, reads] = twins(9, 'q'.repeat(5000));
  const compact = await report(graph, reads, { minLength: 9, compact: true });
  const pieces = [];
  for await (const piece of expandCompact(Buffer.from(graph), Buffer.from(compact))) pieces.push(piece);
  expect(pieces.length).toBeGreaterThan(2);
  expect(Buffer.concat(pieces).toString() === (await report(graph, reads, { minLength: 9 }))).toBe(true);
});

describe('an unknown option', () => {
  const graph = fixture('example.gfa');

  it.each(
    Object.entries({
      openSearcher: (options) => openSearcher(graph, options),
      stream: async (options) => textOf((await openSearcher(graph)).stream([], options)),
      reportMems: (options) => textOf(reportMems(graph, [], options)),
      expandCompact: (options) => textOf(expandCompact(graph, Buffer.from(''), options)),
      buildIndex: (options) => library.buildIndex(graph, options),
      inspectGraph: (options) => library.inspectGraph(graph, options),
      buildFounderGraph: (options) => library.buildFounderGraph(fixture('alignment.fa'), options),
    }),
  )('gets a warning from %s', async (name, call) => {
    const { warnings } = await listening((onWarning) => call({ colour: 'red', unset: undefined, onWarning }));
    expect(warnings.filter((text) => text.includes('option'))).toEqual([expect.stringMatching(`^${name} .*"colour"`)]);
  });

  it('goes to the process’s warnings if no one listens, with the name that was meant', async () => {
    const [[warning]] = await Promise.all([once(process, 'warning'), openSearcher(graph, { k: 12 })]);
    expect(warning).toMatchObject({ name: 'PanmemWarning', message: expect.stringMatching(/"k".*minLength/) });
  });
});

describe('a refusal names the library’s options, and the command’s flags', () => {
  const linked = 'S\ta\tACGT\nL\ta\t+\ta\t+\t0M\n';
  const withPath = `${linked}P\tGRCh38#0#chr1\ta+\t*\n`;

  it.each([
    [withPath, { compact: true, maxOcc: 2 }, UsageError, '`maxOcc`', '--max-occ'],
    [withPath, { compact: true, minSupport: 0 }, UsageError, '`minSupport`', '--min-support'],
    [withPath, { compact: true, onto: 'GRCh38' }, UsageError, '`onto`', '--onto'],
    [withPath, { compact: true, mode: 'super' }, UsageError, "`mode: 'super'`", '--mode super'],
    [withPath, { onto: 'GRCh38', format: 'bed' }, UsageError, "`format: 'bed'`", '--format bed'],
    [withPath, { onto: 'GRCh3' }, UsageError, 'GRCh38', '--onto'],
    [withPath, { onto: [''] }, UsageError, '`onto`', '--onto'],
    [withPath, { finder: 'bwt' }, UsageError, "`finder: 'walk'`", '--finder walk'],
    [linked, { format: 'paf' }, UsageError, "`format: 'gaf'`", '--format gaf'],
    [linked, { minSupport: 1 }, InputError, '`minSupport`', '--min-support'],
    [linked, { onto: 'x' }, InputError, '`onto`', '--onto'],
  ])('case %#', async (graph, options, type, inLibrary, inCommand) => {
    const error = await report(graph, '', options).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(type);
    expect(error.message).toContain(inLibrary);
    expect(error.message).not.toContain('--');
    expect(inCommandTerms(error.message)).toContain(inCommand);
    expect(inCommandTerms(error.message)).not.toContain('`');
  });

  it('and leaves other text alone', () => {
    expect(inCommandTerms('`ls`.gfa: see `buildIndex()`')).toBe('`ls`.gfa: see "panmem index"');
  });
});
