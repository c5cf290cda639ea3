import { createReadStream, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { bruteForce } from '../support/brute-force.js';
import { fixture, panmem, ROOT, run } from '../support/cli.js';
import * as library from '../support/library.js';
import { bubbles, forSeeds, randomGraph, randomQuery, toGfa } from '../support/random-graph.js';

const { InputError, openSearcher, rows, UsageError } = library;
const ENDLESS_GRAPH = Buffer.from(toGfa(bubbles(60, ['A', 'A'])));
const ENDLESS_READS = [{ name: 'q', sequence: 'A'.repeat(60) }];

async function collect(mems) {
  const all = [];
  for await (const mem of mems) all.push(mem);
  return all;
}

describe('a searcher', () => {
  it('finds and streams the brute force’s MEMs as objects', async () => {
    await forSeeds(40, async (random) => {
      const graph = randomGraph(random);
      const reads = ['a', 'bé', 'a'].map((name) => ({ name, sequence: randomQuery(random, graph) }));
      const expected = reads.map(({ name, sequence }) =>
        bruteForce(graph, sequence, { minLength: 4, maxSteps: 20_000 }).map((mem) => ({ query: name, ...mem })),
      );
      const searcher = await openSearcher(Buffer.from(toGfa(graph)), { minLength: 4 });
      expect(reads.map(({ name, sequence }) => searcher.find(sequence, name))).toEqual(expected);
      expect(await collect(searcher.stream(reads))).toEqual(expected.flat());
      await searcher.close();
    });
  });

  it('streams paths, bytes and Node streams through a pool, side by side, with progress', async () => {
    const searcher = await openSearcher(fixture('graph.gfa'), { threads: 2, haplotypesOnly: true });
    const once = await collect(searcher.stream(createReadStream(fixture('reads.fq'))));
    const printed = rows(panmem(['find', fixture('graph.gfa'), fixture('reads.fq'), '--haplotypes-only']).stdout);
    expect(once.map((mem) => [mem.query, mem.walk.join(''), `hc:i:${mem.haplotypeCount}`])).toEqual(
      printed.map((row) => [row[0], row[5], row[13]]),
    );
    expect(await collect(searcher.stream([fixture('reads.fq'), fixture('reads.fq')]))).toEqual([...once, ...once]);

    const many = Buffer.from(readFileSync(fixture('reads.fq'), 'utf8').repeat(300));
    const paused = searcher.stream(many)[Symbol.asyncIterator]();
    await paused.next();
    const seen = [];
    const mems = await collect(searcher.stream(many, { onProgress: (progress) => seen.push(progress) }));
    expect(mems).toEqual(Array(300).fill(once).flat());
    expect(seen.length).toBeGreaterThan(1);
    expect(seen.at(-1)).toEqual({ reads: 3600, bases: 360_000, mems: mems.length, limitedReads: 0, fraction: 1 });
    await searcher.close();
    await expect(paused.next()).rejects.toThrow('closed');
    expect(() => searcher.find('ACGT')).toThrow(UsageError);
  });

  it('stops an endless search on a signal or a break, and can go on', async () => {
    const searcher = await openSearcher(ENDLESS_GRAPH, { threads: 1 });
    const controller = new AbortController();
    const consume = async () => {
      for await (const mem of searcher.stream(ENDLESS_READS, { signal: controller.signal }))
        controller.abort(new Error(`at ${mem.query}`));
    };
    await expect(consume()).rejects.toThrow('at q');
    for await (const mem of searcher.stream(ENDLESS_READS)) if (mem.start === 0) break;
    expect(await collect(searcher.stream([{ name: 'none', sequence: 'ACGT' }]))).toEqual([]);
    await searcher.close();
  });

  it('stops on a signal while its input is silent', async () => {
    const searcher = await openSearcher(fixture('graph.gfa'));
    const silent = { [Symbol.asyncIterator]: () => ({ next: () => new Promise(() => undefined) }) };
    await expect(collect(searcher.stream(silent, { signal: AbortSignal.timeout(50) }))).rejects.toMatchObject({
      name: 'TimeoutError',
    });
    await expect(openSearcher(silent, { signal: AbortSignal.timeout(50) })).rejects.toMatchObject({
      name: 'TimeoutError',
    });
    const controller = new AbortController();
    const opening = openSearcher(silent, { signal: controller.signal });
    controller.abort(new Error('at once'));
    await expect(opening).rejects.toThrow('at once');
  });

  it('marks the MEMs of a limited query', async () => {
    const searcher = await openSearcher(ENDLESS_GRAPH, { maxMems: 3 });
    expect(searcher.find('A'.repeat(60)).map((mem) => mem.limited)).toEqual([true, true, true]);
  });

  it('throws typed errors', async () => {
    const error = await openSearcher(Buffer.from('S\ta\tA\nL\ta\t+\tb\t+\t0M\n')).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error).toMatchObject({
      file: 'data in memory',
      line: 2,
      reason: expect.stringContaining('unknown segment "b"'),
    });
    for (const options of [
      { minLength: 0 },
      { minLength: 1.5 },
      { mode: 'best' },
      { threads: -1 },
      { finder: 'bwt' },
    ]) {
      await expect(openSearcher(fixture('graph.gfa'), options)).rejects.toThrow(UsageError);
    }
    const searcher = await openSearcher(fixture('graph.gfa'));
    expect(() => searcher.find('ACGT\n>other\nACGT')).toThrow(InputError);
    expect(() => searcher.find(undefined)).toThrow(UsageError);
    for (const reads of [[{ name: 'a', seq: 'ACGT' }], [null], new URL('file:///reads.fq'), undefined])
      await expect(collect(searcher.stream(reads))).rejects.toThrow(UsageError);
    await expect(openSearcher(new URL('file:///graph.gfa'))).rejects.toThrow(UsageError);
  });

  it('warns of one sequence that looks like protein', async () => {
    const warnings = [];
    const searcher = await openSearcher(fixture('graph.gfa'), { onWarning: (text) => warnings.push(text) });
    for (const sequence of ['MEEPQSDPSVEPPLSQETFSDLWKLL', 'ACGT']) searcher.find(sequence, 'p');
    expect(warnings).toEqual([expect.stringMatching(/^p: .*protein/)]);
  });

  it('logs nothing, and lets a process end even if it is never closed', () => {
    const script = `
      import { openSearcher } from 'panmem';
      const searcher = await openSearcher(Buffer.from('S\\ta\\tACGT\\nJ\\ta\\t+\\ta\\t+\\t*\\n'), { minLength: 4, strand: 'forward' });
      let count = 0;
      for await (const mem of searcher.stream(Buffer.from('>r\\nACGT\\n'.repeat(50000)))) count++;
      process.exitCode = count === 50000 ? 7 : 1;`;
    expect(run(process.execPath, ['--input-type=module', '-e', script], { cwd: ROOT })).toEqual({
      status: 7,
      stdout: '',
      stderr: '',
    });
  });
});

it('the package exports these names', async () => {
  expect(Object.keys(await import('../../dist/library/main.js')).sort()).toEqual([
    ...['InputError', 'PanmemError', 'ResourceError', 'UsageError'],
    ...[
      'buildFounderGraph',
      'buildIndex',
      'buildVariationGraph',
      'expandCompact',
      'filterReads',
      'inspectGraph',
      'inspectHaplotypes',
      'openSearcher',
      'plotMems',
      'reportAlignments',
      'reportMems',
    ],
  ]);
});
